// The innermost loop of the matrix product: a 4 × 4 tile of C, held in eight registers.
import { addProduct } from "./address";

function addToRow(c: usize, alpha: v128, left: v128, right: v128): void {
  v128.store(c, addProduct(v128.load(c), alpha, left));
  v128.store(c, addProduct(v128.load(c, 16), alpha, right), 16);
}

/** Adds alpha · (4 rows of A) · (a packed strip of B) to C. Steps are in bytes, and depth ≥ 1. */
export function tile(
  depth: i32,
  alpha: f64,
  a0: usize,
  aStep: usize,
  b: usize,
  c: usize,
  cStep: usize,
): void {
  let c00 = f64x2.splat(0),
    c01 = c00,
    c10 = c00,
    c11 = c00;
  let c20 = c00,
    c21 = c00,
    c30 = c00,
    c31 = c00;
  let a1 = a0 + aStep,
    a2 = a1 + aStep,
    a3 = a2 + aStep;
  // Unrolled four times. The exits also keep V8 from hoisting loads and running out of registers.
  // Counting and addressing compete with the arithmetic, so B is read at fixed offsets.
  for (let left = depth; ; left -= 4, b += 128, a0 += 32, a1 += 32, a2 += 32, a3 += 32) {
    let b0 = v128.load(b);
    let b1 = v128.load(b, 16);
    let x = v128.load64_splat(a0);
    c00 = addProduct(c00, x, b0);
    c01 = addProduct(c01, x, b1);
    x = v128.load64_splat(a1);
    c10 = addProduct(c10, x, b0);
    c11 = addProduct(c11, x, b1);
    x = v128.load64_splat(a2);
    c20 = addProduct(c20, x, b0);
    c21 = addProduct(c21, x, b1);
    x = v128.load64_splat(a3);
    c30 = addProduct(c30, x, b0);
    c31 = addProduct(c31, x, b1);
    if (left === 1) break;

    b0 = v128.load(b, 32);
    b1 = v128.load(b, 48);
    x = v128.load64_splat(a0, 8);
    c00 = addProduct(c00, x, b0);
    c01 = addProduct(c01, x, b1);
    x = v128.load64_splat(a1, 8);
    c10 = addProduct(c10, x, b0);
    c11 = addProduct(c11, x, b1);
    x = v128.load64_splat(a2, 8);
    c20 = addProduct(c20, x, b0);
    c21 = addProduct(c21, x, b1);
    x = v128.load64_splat(a3, 8);
    c30 = addProduct(c30, x, b0);
    c31 = addProduct(c31, x, b1);
    if (left === 2) break;

    b0 = v128.load(b, 64);
    b1 = v128.load(b, 80);
    x = v128.load64_splat(a0, 16);
    c00 = addProduct(c00, x, b0);
    c01 = addProduct(c01, x, b1);
    x = v128.load64_splat(a1, 16);
    c10 = addProduct(c10, x, b0);
    c11 = addProduct(c11, x, b1);
    x = v128.load64_splat(a2, 16);
    c20 = addProduct(c20, x, b0);
    c21 = addProduct(c21, x, b1);
    x = v128.load64_splat(a3, 16);
    c30 = addProduct(c30, x, b0);
    c31 = addProduct(c31, x, b1);
    if (left === 3) break;

    b0 = v128.load(b, 96);
    b1 = v128.load(b, 112);
    x = v128.load64_splat(a0, 24);
    c00 = addProduct(c00, x, b0);
    c01 = addProduct(c01, x, b1);
    x = v128.load64_splat(a1, 24);
    c10 = addProduct(c10, x, b0);
    c11 = addProduct(c11, x, b1);
    x = v128.load64_splat(a2, 24);
    c20 = addProduct(c20, x, b0);
    c21 = addProduct(c21, x, b1);
    x = v128.load64_splat(a3, 24);
    c30 = addProduct(c30, x, b0);
    c31 = addProduct(c31, x, b1);
    if (left === 4) break;
  }
  const scale = f64x2.splat(alpha);
  addToRow(c, scale, c00, c01);
  addToRow(c + cStep, scale, c10, c11);
  addToRow(c + 2 * cStep, scale, c20, c21);
  addToRow(c + 3 * cStep, scale, c30, c31);
}
