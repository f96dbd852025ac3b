// The complex matrix product, in the blocks of gemm.ts.
import { bytes } from "./address";
import { complexTile } from "./complex-tile";
import { BLOCK, PACKED_B } from "./gemm";

/** The terms that are summed before C is updated. plain-field.ts has the same number. */
const DEPTH: i32 = 256;
const WIDTH: i32 = BLOCK / (2 * DEPTH);

/** Packs a block of B as the strips that `complexTile` reads. Steps are in bytes. */
function packB(plane: usize, depth: i32, width: i32, b: usize, bStep: usize): void {
  for (let p = 0; p < depth; p++, b += bStep) {
    let to = PACKED_B + bytes(8 * p);
    for (let from = b; from < b + bytes(width); from += 32, to += bytes(8 * depth)) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      v128.store(to, v128.load(from + plane), 32);
      v128.store(to, v128.load(from + plane, 16), 48);
    }
  }
}

/** C −= A·B in whole tiles: m is a multiple of 2, and n of 4. */
export function subtractTiles(
  plane: i32,
  m: i32,
  n: i32,
  k: i32,
  a: i32,
  aRow: i32,
  b: i32,
  bRow: i32,
  c: i32,
  cRow: i32,
): void {
  const apart = bytes(plane);
  for (let p = 0; p < k; p += DEPTH) {
    const depth = min(DEPTH, k - p);
    for (let first = 0; first < n; first += WIDTH) {
      const width = min(WIDTH, n - first);
      packB(apart, depth, width, bytes(b + p * bRow + first), bytes(bRow));
      for (let i = 0; i < m; i += 2) {
        const band = bytes(a + i * aRow + p);
        for (let j = 0; j < width; j += 4) {
          const strip = PACKED_B + bytes(2 * j * depth),
            corner = bytes(c + i * cRow + first + j);
          complexTile(apart, depth, band, bytes(aRow), strip, corner, bytes(cRow));
        }
      }
    }
  }
}
