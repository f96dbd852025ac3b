// The passes that scale a matrix. Each treats the entries of a row alone, two at a time.
import { addProduct, bytes } from "./address";

export function multiply(n: i32, x: i32, alpha: f64, y: i32): void {
  const end = bytes(x + (n & ~1)),
    scale = f64x2.splat(alpha);
  let q = bytes(y);
  for (let p = bytes(x); p < end; p += 16, q += 16) {
    v128.store(p, f64x2.mul(f64x2.mul(v128.load(p), scale), v128.load(q)));
  }
  if (n & 1) store<f64>(end, load<f64>(end) * alpha * load<f64>(q));
}

function raised(old: v128, x: v128, scale: v128): v128 {
  return f64x2.pmax(old, f64x2.mul(f64x2.abs(x), scale));
}

export function raise(n: i32, alpha: f64, x: i32, y: i32): void {
  const end = bytes(x + (n & ~1)),
    scale = f64x2.splat(alpha);
  let q = bytes(y);
  for (let p = bytes(x); p < end; p += 16, q += 16) {
    v128.store(q, raised(v128.load(q), v128.load(p), scale));
  }
  if (n & 1) v128.store64_lane(q, raised(v128.load64_zero(q), v128.load64_zero(end), scale), 0);
}

function modulus(re: v128, im: v128, plane: i32): v128 {
  return plane ? f64x2.sqrt(addProduct(f64x2.mul(re, re), im, im)) : f64x2.abs(re);
}

export function moduli(n: i32, x: i32, plane: i32, y: i32): void {
  const end = bytes(x + (n & ~1)),
    apart = bytes(plane);
  let q = bytes(y);
  for (let p = bytes(x); p < end; p += 16, q += 16) {
    v128.store(q, modulus(v128.load(p), v128.load(p + apart), plane));
  }
  if (n & 1) {
    v128.store64_lane(q, modulus(v128.load64_zero(end), v128.load64_zero(end + apart), plane), 0);
  }
}
