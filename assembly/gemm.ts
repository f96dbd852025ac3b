// The matrix product, after Goto and van de Geijn: a block of B is packed so that it streams from
// the outer caches, four rows of A stay in the first-level one, and a tile of C in registers.
import { bytes } from "./address";
import { flatGemm } from "./flat-gemm";
import { tile } from "./tile";

// Buffers at the start of memory, below RESERVED of src/numerics/kernel/workspace.ts.
const EDGE_TILE: usize = 1024;
const PACKED_A: usize = 2048;
export const PACKED_B: usize = 69632;
/** The doubles in a packed block of B. */
export const BLOCK: i32 = 131072;

/**
 * The terms that are summed before C is updated. With a narrow B, long rows of A stream best from
 * memory. src/numerics/kernel/plain.ts has the same rule.
 */
function blockDepth(n: i32): i32 {
  return n <= 8 ? 2048 : 256;
}

/** Copies a block whose rows and columns may be any distance apart into contiguous rows. */
function gather(
  rows: i32,
  columns: i32,
  from: usize,
  rowStep: usize,
  columnStep: usize,
  to: usize,
  toStep: usize,
): void {
  for (let i = 0; i < rows; i++, from += rowStep, to += toStep) {
    let source = from;
    for (let j = 0; j < columns; j++, source += columnStep)
      store<f64>(to + bytes(j), load<f64>(source));
  }
}

/** Packs a block of B as strips of four columns; the last strip is filled up with zeros. */
function packB(depth: i32, width: i32, b: usize, rowStep: usize, columnStep: usize): void {
  const strip = bytes(4 * depth);
  let done = 0;
  if (columnStep === 8) {
    done = width & ~3;
    for (let p = 0; p < depth; p++) {
      let from = b + (p as usize) * rowStep,
        to = PACKED_B + bytes(4 * p);
      for (let j = 0; j < done; j += 4, from += 32, to += strip) {
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
      }
    }
  }
  for (let j = done; j < width; j += 4) {
    const to = PACKED_B + bytes(j * depth);
    if (width - j < 4) memory.fill(to, 0, strip);
    gather(depth, min(4, width - j), b + (j as usize) * columnStep, rowStep, columnStep, to, 32);
  }
}

/** Like `tile`, where that would stick out of C. */
function edgeTile(
  rows: i32,
  columns: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  aStep: usize,
  b: usize,
  c: usize,
  cStep: usize,
): void {
  memory.fill(EDGE_TILE, 0, 128);
  gather(rows, columns, c, cStep, 8, EDGE_TILE, 32);
  tile(depth, alpha, a, aStep, b, EDGE_TILE, 32);
  gather(rows, columns, EDGE_TILE, 32, 8, c, cStep);
}

/** Adds the product with one block of B, of `depth` rows and `width` columns. Steps are in bytes. */
function addBlock(
  m: i32,
  width: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bColumn: usize,
  c: usize,
  cRow: usize,
): void {
  packB(depth, width, b, bRow, bColumn);
  if (width === 4 && aColumn === 8) {
    // This waits on memory. With one row from each quarter of A, a band reads on where the last one
    // stopped, and the processor's prefetching is not interrupted.
    const quarter = (m >> 2) as usize;
    for (let i: usize = 0; i < quarter; i++) {
      tile(depth, alpha, a + i * aRow, quarter * aRow, PACKED_B, c + i * cRow, quarter * cRow);
    }
    a += 4 * quarter * aRow;
    c += 4 * quarter * cRow;
    m &= 3;
  }
  for (let i = 0; i < m; i += 4, a += aRow << 2, c += cRow << 2) {
    const rows = min(4, m - i);
    let band = a,
      step = aRow;
    if (rows < 4 || aColumn !== 8) {
      band = PACKED_A;
      step = bytes(depth);
      if (rows < 4) memory.fill(band, 0, step << 2);
      gather(rows, depth, a, aRow, aColumn, band, step);
    }
    for (let j = 0, strip = PACKED_B; j < width; j += 4, strip += bytes(4 * depth)) {
      const columns = min(4, width - j),
        corner = c + bytes(j);
      if (rows === 4 && columns === 4) tile(depth, alpha, band, step, strip, corner, cRow);
      else edgeTile(rows, columns, depth, alpha, band, step, strip, corner, cRow);
    }
  }
}

export function gemm(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: i32,
  aRow: i32,
  aColumn: i32,
  b: i32,
  bRow: i32,
  bColumn: i32,
  c: i32,
  cRow: i32,
): void {
  if (m <= 4 && bColumn === 1) return flatGemm(m, n, k, alpha, a, aRow, aColumn, b, bRow, c, cRow);
  const depth = blockDepth(n),
    width = BLOCK / depth;
  for (let p = 0; p < k; p += depth) {
    for (let j = 0; j < n; j += width) {
      const left = bytes(a + p * aColumn),
        right = bytes(b + p * bRow + j * bColumn);
      addBlock(
        m,
        min(width, n - j),
        min(depth, k - p),
        alpha,
        left,
        bytes(aRow),
        bytes(aColumn),
        right,
        bytes(bRow),
        bytes(bColumn),
        bytes(c + j),
        bytes(cRow),
      );
    }
  }
}
