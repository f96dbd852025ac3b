// The innermost loop of the complex product: a 2 × 4 tile of C, held in eight registers. Each number
// that is loaded serves two of the four real products, which saves a third of the loads.
import { addProduct, lessProduct } from "./address";

function takeFromRow(c: usize, left: v128, right: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), left));
  v128.store(c, f64x2.sub(v128.load(c, 16), right), 16);
}

/**
 * Takes (2 rows of A) · (a packed strip of B) from C. In the strip, four real parts alternate with
 * their imaginary parts. Steps are in bytes, and depth ≥ 1.
 */
export function complexTile(
  plane: usize,
  depth: i32,
  a0: usize,
  aStep: usize,
  b: usize,
  c: usize,
  cStep: usize,
): void {
  let re00 = f64x2.splat(0),
    re01 = re00,
    re10 = re00,
    re11 = re00;
  let im00 = re00,
    im01 = re00,
    im10 = re00,
    im11 = re00;
  let a1 = a0 + aStep,
    ai0 = a0 + plane,
    ai1 = a1 + plane;
  // Unrolled twice, with x + iy from A. The odd exits are never taken: like those of tile.ts, they
  // keep V8 from hoisting loads and running out of registers.
  for (let left = 2 * depth; ; left -= 4, b += 128, a0 += 16, a1 += 16, ai0 += 16, ai1 += 16) {
    let b0 = v128.load(b);
    let b1 = v128.load(b, 16);
    let x0 = v128.load64_splat(a0);
    let x1 = v128.load64_splat(a1);
    let y0 = v128.load64_splat(ai0);
    let y1 = v128.load64_splat(ai1);
    re00 = addProduct(re00, x0, b0);
    im00 = addProduct(im00, y0, b0);
    re01 = addProduct(re01, x0, b1);
    im01 = addProduct(im01, y0, b1);
    re10 = addProduct(re10, x1, b0);
    im10 = addProduct(im10, y1, b0);
    re11 = addProduct(re11, x1, b1);
    im11 = addProduct(im11, y1, b1);
    if (left === 1) break;

    b0 = v128.load(b, 32);
    b1 = v128.load(b, 48);
    re00 = lessProduct(re00, y0, b0);
    im00 = addProduct(im00, x0, b0);
    re01 = lessProduct(re01, y0, b1);
    im01 = addProduct(im01, x0, b1);
    re10 = lessProduct(re10, y1, b0);
    im10 = addProduct(im10, x1, b0);
    re11 = lessProduct(re11, y1, b1);
    im11 = addProduct(im11, x1, b1);
    if (left === 2) break;

    b0 = v128.load(b, 64);
    b1 = v128.load(b, 80);
    x0 = v128.load64_splat(a0, 8);
    x1 = v128.load64_splat(a1, 8);
    y0 = v128.load64_splat(ai0, 8);
    y1 = v128.load64_splat(ai1, 8);
    re00 = addProduct(re00, x0, b0);
    im00 = addProduct(im00, y0, b0);
    re01 = addProduct(re01, x0, b1);
    im01 = addProduct(im01, y0, b1);
    re10 = addProduct(re10, x1, b0);
    im10 = addProduct(im10, y1, b0);
    re11 = addProduct(re11, x1, b1);
    im11 = addProduct(im11, y1, b1);
    if (left === 3) break;

    b0 = v128.load(b, 96);
    b1 = v128.load(b, 112);
    re00 = lessProduct(re00, y0, b0);
    im00 = addProduct(im00, x0, b0);
    re01 = lessProduct(re01, y0, b1);
    im01 = addProduct(im01, x0, b1);
    re10 = lessProduct(re10, y1, b0);
    im10 = addProduct(im10, x1, b0);
    re11 = lessProduct(re11, y1, b1);
    im11 = addProduct(im11, x1, b1);
    if (left === 4) break;
  }
  takeFromRow(c, re00, re01);
  takeFromRow(c + cStep, re10, re11);
  takeFromRow(c + plane, im00, im01);
  takeFromRow(c + plane + cStep, im10, im11);
}
