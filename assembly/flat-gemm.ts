// The product with a flat A, of four rows at most. Each entry of B is used too seldom to repay
// packing, so C takes in four rows of B at a time, in pieces that stay in the first-level cache.
import { addProduct, bytes } from "./address";
import { gevm } from "./matrix-vector";

const PIECE: i32 = 512;

function weight(alpha: f64, a: i32): v128 {
  return f64x2.splat(alpha * load<f64>(bytes(a)));
}

/** Adds (2 × 4 of A) · (4 × n of B) to two rows of C, for an even n. */
function addToTwoRows(
  n: i32,
  alpha: f64,
  a: i32,
  aRow: i32,
  aColumn: i32,
  b: i32,
  bRow: i32,
  c: i32,
  cRow: i32,
): void {
  const u0 = weight(alpha, a),
    u1 = weight(alpha, a + aColumn),
    u2 = weight(alpha, a + 2 * aColumn),
    u3 = weight(alpha, a + 3 * aColumn);
  a += aRow;
  const w0 = weight(alpha, a),
    w1 = weight(alpha, a + aColumn),
    w2 = weight(alpha, a + 2 * aColumn),
    w3 = weight(alpha, a + 3 * aColumn);
  const step = bytes(bRow),
    end = bytes(b + n);
  for (let p = bytes(b), y = bytes(c), z = bytes(c + cRow); p < end; p += 16, y += 16, z += 16) {
    const b0 = v128.load(p),
      b1 = v128.load(p + step),
      b2 = v128.load(p + 2 * step),
      b3 = v128.load(p + 3 * step);
    let sum = addProduct(addProduct(v128.load(y), u0, b0), u1, b1);
    v128.store(y, addProduct(addProduct(sum, u2, b2), u3, b3));
    sum = addProduct(addProduct(v128.load(z), w0, b0), w1, b1);
    v128.store(z, addProduct(addProduct(sum, w2, b2), w3, b3));
  }
}

export function flatGemm(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: i32,
  aRow: i32,
  aColumn: i32,
  b: i32,
  bRow: i32,
  c: i32,
  cRow: i32,
): void {
  for (let p = 0; p < k; p += 4) {
    for (let j = 0; j < n; j += PIECE) {
      const depth = min(4, k - p),
        width = min(PIECE, n - j),
        piece = b + p * bRow + j;
      for (let i = 0; i < m; i++) {
        const weights = a + i * aRow + p * aColumn,
          row = c + i * cRow + j;
        if (i + 1 < m && depth === 4 && width % 2 === 0) {
          addToTwoRows(width, alpha, weights, aRow, aColumn, piece, bRow, row, cRow);
          i++;
        } else gevm(depth, width, alpha, weights, aColumn, piece, bRow, row);
      }
    }
  }
}
