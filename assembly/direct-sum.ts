// The near field of a point sum, for two targets at a time.
import { addProduct, bytes } from "./address";
import { CHARGE, DIPOLE, SOURCE, Y } from "./expansions";

// In bytes: a point of an element's rule, and the places of its parts.
const RULE_POINT = 80;
const TANGENT = 16;
const SINGLE_WEIGHTS = 32;
const DOUBLE_WEIGHTS = 56;

function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** ½ ln x for x > 0, and a finite number for x = 0. WebAssembly has no logarithm of its own. */
function halfLog(x: v128): v128 {
  // x = 2^e·m with √½ ≤ m < √2. The exponent's bits go into the last places of 2^52.
  const shifted = i64x2.add(x, i64x2.splat(reinterpret<i64>(1.0) - reinterpret<i64>(Math.SQRT1_2)));
  const biased = v128.or(i64x2.shr_u(shifted, 52), both(4503599627370496.0));
  const e = f64x2.sub(biased, both(4503599627370496.0 + 1023));
  const m = i64x2.add(v128.and(shifted, i64x2.splat(0xfffffffffffff)), both(Math.SQRT1_2));
  // ½ ln m = artanh s = s + s³/3 + …, with |s| < 0.172: nine terms leave less than 2e-16.
  const s = f64x2.div(f64x2.sub(m, both(1)), f64x2.add(m, both(1)));
  const s2 = f64x2.mul(s, s),
    s4 = f64x2.mul(s2, s2);
  let even = addProduct(both(1.0 / 13), s4, both(1.0 / 17));
  let odd = addProduct(both(1.0 / 11), s4, both(1.0 / 15));
  even = addProduct(both(1.0 / 9), s4, even);
  odd = addProduct(both(1.0 / 7), s4, odd);
  even = addProduct(both(1.0 / 5), s4, even);
  odd = addProduct(both(1.0 / 3), s4, odd);
  even = addProduct(both(1), s4, even);
  return addProduct(f64x2.mul(e, both(Math.LN2 / 2)), s, addProduct(even, s2, odd));
}

export function addDirect(
  sourceCount: i32,
  sources: i32,
  count: i32,
  targets: i32,
  values: i32,
): void {
  const end = bytes(sources) + SOURCE * sourceCount;
  for (let i = 0; i < count; i += 2) {
    const a = v128.load(bytes(targets + 2 * i)),
      b = v128.load(bytes(targets + 2 * min(i + 1, count - 1))),
      x = v128.shuffle<f64>(a, b, 0, 2),
      y = v128.shuffle<f64>(a, b, 1, 3);
    let sum = v128.load(bytes(values + i));
    for (let p = bytes(sources); p < end; p += SOURCE) {
      const dx = f64x2.sub(x, v128.load64_splat(p)),
        dy = f64x2.sub(y, v128.load64_splat(p, Y)),
        square = addProduct(f64x2.mul(dx, dx), dy, dy),
        along = addProduct(
          f64x2.mul(dx, v128.load64_splat(p, DIPOLE)),
          dy,
          v128.load64_splat(p, DIPOLE + Y),
        ),
        term = addProduct(f64x2.div(along, square), v128.load64_splat(p, CHARGE), halfLog(square));
      sum = f64x2.add(sum, v128.and(term, f64x2.gt(square, both(0))));
    }
    v128.store(bytes(values + i), sum);
  }
}

export function integrateLayers(
  pointCount: i32,
  points: i32,
  x: f64,
  y: f64,
  count: i32,
  targets: i32,
  integrals: i32,
  stride: i32,
): void {
  const end = bytes(points) + RULE_POINT * pointCount,
    layer = bytes(stride),
    origin = f64x2(x, y);
  for (let i = 0; i < count; i += 2) {
    const a = f64x2.sub(v128.load(bytes(targets + 2 * i)), origin),
      b = f64x2.sub(v128.load(bytes(targets + 2 * min(i + 1, count - 1))), origin),
      tx = v128.shuffle<f64>(a, b, 0, 2),
      ty = v128.shuffle<f64>(a, b, 1, 3);
    let s0 = both(0),
      s1 = s0,
      s2 = s0,
      d0 = s0,
      d1 = s0,
      d2 = s0;
    for (let p = bytes(points); p < end; p += RULE_POINT) {
      const dx = f64x2.sub(v128.load64_splat(p), tx),
        dy = f64x2.sub(v128.load64_splat(p, Y), ty),
        square = addProduct(f64x2.mul(dx, dx), dy, dy),
        across = f64x2.sub(
          f64x2.mul(dx, v128.load64_splat(p, TANGENT + Y)),
          f64x2.mul(dy, v128.load64_splat(p, TANGENT)),
        ),
        angle = f64x2.div(across, square),
        log = halfLog(square);
      s0 = addProduct(s0, log, v128.load64_splat(p, SINGLE_WEIGHTS));
      s1 = addProduct(s1, log, v128.load64_splat(p, SINGLE_WEIGHTS + 8));
      s2 = addProduct(s2, log, v128.load64_splat(p, SINGLE_WEIGHTS + 16));
      d0 = addProduct(d0, angle, v128.load64_splat(p, DOUBLE_WEIGHTS));
      d1 = addProduct(d1, angle, v128.load64_splat(p, DOUBLE_WEIGHTS + 8));
      d2 = addProduct(d2, angle, v128.load64_splat(p, DOUBLE_WEIGHTS + 16));
    }
    const to = bytes(integrals + i);
    v128.store(to, s0);
    v128.store(to + layer, s1);
    v128.store(to + 2 * layer, s2);
    v128.store(to + 3 * layer, d0);
    v128.store(to + 4 * layer, d1);
    v128.store(to + 5 * layer, d2);
  }
}
