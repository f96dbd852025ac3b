// Multipole and local expansions. src/numerics/multipole/kernel.ts says what each routine does.
// A vector holds one complex number, or one part of the numbers of two points.
import { addProduct, bytes, laneSum } from "./address";

// In bytes: a source, and the places of its parts.
export const SOURCE = 40;
export const Y = 8;
export const CHARGE = 16;
export const DIPOLE = 24;

function pairOf(first: usize, second: usize, part: usize): v128 {
  return v128.load64_lane(second + part, v128.load64_zero(first + part), 1);
}

/** z·(re + i·im), given (re, re) and (−im, im). */
function times(z: v128, re: v128, im: v128): v128 {
  return addProduct(f64x2.mul(z, re), v128.shuffle<f64>(z, z, 1, 0), im);
}

function timesComplex(z: v128, w: v128): v128 {
  return times(z, v128.shuffle<f64>(w, w, 0, 0), v128.shuffle<f64>(f64x2.neg(w), w, 1, 3));
}

function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

export function formMoments(
  terms: i32,
  count: i32,
  sources: i32,
  x: f64,
  y: f64,
  radius: f64,
  work: i32,
  moments: i32,
): void {
  const sums = bytes(work),
    end = sums + bytes(4 * terms),
    scale = f64x2.splat(1 / radius);
  memory.fill(sums, 0, end - sums);
  for (let i = 0; i < count; i += 2) {
    // A last odd source fills both lanes, with no strength in the second.
    const p = bytes(sources) + SOURCE * i,
      paired = i + 1 < count,
      next = paired ? p + SOURCE : p,
      present = f64x2(1, paired ? 1 : 0);
    const wx = f64x2.mul(f64x2.sub(pairOf(p, next, 0), f64x2.splat(x)), scale),
      wy = f64x2.mul(f64x2.sub(pairOf(p, next, Y), f64x2.splat(y)), scale),
      charge = f64x2.mul(pairOf(p, next, CHARGE), present),
      dx = f64x2.mul(f64x2.mul(pairOf(p, next, DIPOLE), scale), present),
      dy = f64x2.mul(f64x2.mul(pairOf(p, next, DIPOLE + Y), scale), present);
    addTo(sums, charge);
    // Moment k is t·u, with t = w^(k−1) and u = q·w − k·d.
    let tx = f64x2.splat(1),
      ty = f64x2.splat(0),
      ux = f64x2.mul(charge, wx),
      uy = f64x2.mul(charge, wy);
    for (let at = sums + 32; at < end; at += 32) {
      ux = f64x2.sub(ux, dx);
      uy = f64x2.sub(uy, dy);
      addTo(at, f64x2.sub(f64x2.mul(tx, ux), f64x2.mul(ty, uy)));
      addTo(at + 16, addProduct(f64x2.mul(tx, uy), ty, ux));
      const real = f64x2.sub(f64x2.mul(tx, wx), f64x2.mul(ty, wy));
      ty = addProduct(f64x2.mul(tx, wy), ty, wx);
      tx = real;
    }
  }
  for (let k = 0; k < 2 * terms; k++) {
    store<f64>(bytes(moments + k), laneSum(v128.load(sums + bytes(2 * k))));
  }
}

function scaleTerms(terms: i32, from: usize, to: usize, ratio: f64): void {
  let power = 1.0;
  for (let at: usize = 0; at < bytes(2 * terms); at += 16, power *= ratio) {
    v128.store(to + at, f64x2.mul(v128.load(from + at), f64x2.splat(power)));
  }
}

export function shiftMoments(
  terms: i32,
  child: i32,
  x: f64,
  y: f64,
  ratio: f64,
  parent: i32,
): void {
  const first = bytes(child),
    last = bytes(child + 2 * terms - 2),
    re = f64x2.splat(x),
    im = f64x2(-y, y);
  scaleTerms(terms, first, first, ratio);
  for (let stop = first; stop < last; stop += 16) {
    for (let at = last; at > stop; at -= 16) addTo(at, times(v128.load(at - 16), re, im));
  }
  for (let k = 0; k < 2 * terms; k += 2) addTo(bytes(parent + k), v128.load(bytes(child + k)));
}

export function shiftLocal(terms: i32, parent: i32, x: f64, y: f64, ratio: f64, child: i32): void {
  const first = bytes(child),
    last = bytes(child + 2 * terms - 2),
    re = f64x2.splat(x),
    im = f64x2(-y, y);
  memory.copy(first, bytes(parent), bytes(2 * terms));
  for (let start = last; start > first; start -= 16) {
    for (let at = start - 16; at < last; at += 16) addTo(at, times(v128.load(at, 16), re, im));
  }
  scaleTerms(terms, first, first, ratio);
}

export function momentsToLocal(
  sourceTerms: i32,
  targetTerms: i32,
  moments: i32,
  table: i32,
  tableRow: i32,
  alphaX: f64,
  alphaY: f64,
  betaX: f64,
  betaY: f64,
  work: i32,
  local: i32,
): void {
  const scaled = bytes(work),
    end = scaled + bytes(2 * sourceTerms),
    step = bytes(tableRow),
    alpha = f64x2(alphaX, alphaY),
    alpha2 = timesComplex(alpha, alpha);
  // Even and odd powers are two chains of products, which the processor overlaps.
  let even = f64x2(1, 0),
    odd = alpha;
  for (let at = scaled, from = bytes(moments); at < end; at += 32, from += 32) {
    v128.store(at, timesComplex(v128.load(from), even));
    v128.store(at, timesComplex(v128.load(from, 16), odd), 16);
    even = timesComplex(even, alpha2);
    odd = timesComplex(odd, alpha2);
  }
  const beta = f64x2(betaX, betaY),
    beta2 = timesComplex(beta, beta);
  even = f64x2(1, 0);
  odd = beta;
  for (let l = 0; l < targetTerms; l += 4) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let at = scaled, row = bytes(table + l); at < end; at += 16, row += step) {
      const moment = v128.load(at);
      s0 = addProduct(s0, moment, v128.load64_splat(row));
      s1 = addProduct(s1, moment, v128.load64_splat(row, 8));
      s2 = addProduct(s2, moment, v128.load64_splat(row, 16));
      s3 = addProduct(s3, moment, v128.load64_splat(row, 24));
    }
    const to = bytes(local + 2 * l);
    addTo(to, timesComplex(s0, even));
    addTo(to + 16, timesComplex(s1, odd));
    even = timesComplex(even, beta2);
    odd = timesComplex(odd, beta2);
    addTo(to + 32, timesComplex(s2, even));
    addTo(to + 48, timesComplex(s3, odd));
    even = timesComplex(even, beta2);
    odd = timesComplex(odd, beta2);
  }
}

export function evaluateLocal(
  terms: i32,
  local: i32,
  x: f64,
  y: f64,
  radius: f64,
  count: i32,
  targets: i32,
  values: i32,
): void {
  const first = bytes(local),
    centre = f64x2(x, y),
    scale = f64x2.splat(1 / radius);
  for (let i = 0; i < count; i += 2) {
    const a = f64x2.mul(f64x2.sub(v128.load(bytes(targets + 2 * i)), centre), scale),
      b = f64x2.mul(
        f64x2.sub(v128.load(bytes(targets + 2 * min(i + 1, count - 1))), centre),
        scale,
      ),
      vx = v128.shuffle<f64>(a, b, 0, 2),
      vy = v128.shuffle<f64>(a, b, 1, 3);
    let re = f64x2.splat(0),
      im = re;
    for (let at = first + bytes(2 * terms); at > first;) {
      at -= 16;
      const real = f64x2.sub(addProduct(v128.load64_splat(at), re, vx), f64x2.mul(im, vy));
      im = addProduct(addProduct(v128.load64_splat(at, 8), re, vy), im, vx);
      re = real;
    }
    v128.store(bytes(values + i), re);
  }
}
