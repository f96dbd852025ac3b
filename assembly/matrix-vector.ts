// Products with one vector. They are bound by memory, so each pass takes four rows at a time.
import { addProduct, bytes, laneSum } from "./address";

/** Adds up four partial sums, then the products from byte `at` on that filled no group of four. */
function finishDot(low: v128, high: v128, x: usize, y: usize, at: usize, end: usize): f64 {
  let sum = laneSum(f64x2.add(low, high));
  for (; at < end; at += 8) sum += load<f64>(x + at) * load<f64>(y + at);
  return sum;
}

export function dot(n: i32, x: i32, y: i32): f64 {
  const p = bytes(x),
    q = bytes(y),
    whole = bytes(n & ~3);
  let low = f64x2.splat(0),
    high = low;
  for (let at: usize = 0; at < whole; at += 32) {
    low = addProduct(low, v128.load(p + at), v128.load(q + at));
    high = addProduct(high, v128.load(p + at, 16), v128.load(q + at, 16));
  }
  return finishDot(low, high, p, q, whole, bytes(n));
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function fourDots(n: i32, alpha: f64, r0: usize, step: usize, x: usize, y: usize): void {
  const r1 = r0 + step,
    r2 = r1 + step,
    r3 = r2 + step;
  const whole = bytes(n & ~3),
    end = bytes(n);
  let low0 = f64x2.splat(0),
    low1 = low0,
    low2 = low0,
    low3 = low0;
  let high0 = low0,
    high1 = low0,
    high2 = low0,
    high3 = low0;
  for (let at: usize = 0; at < whole; at += 32) {
    const low = v128.load(x + at),
      high = v128.load(x + at, 16);
    low0 = addProduct(low0, v128.load(r0 + at), low);
    high0 = addProduct(high0, v128.load(r0 + at, 16), high);
    low1 = addProduct(low1, v128.load(r1 + at), low);
    high1 = addProduct(high1, v128.load(r1 + at, 16), high);
    low2 = addProduct(low2, v128.load(r2 + at), low);
    high2 = addProduct(high2, v128.load(r2 + at, 16), high);
    low3 = addProduct(low3, v128.load(r3 + at), low);
    high3 = addProduct(high3, v128.load(r3 + at, 16), high);
  }
  addTo(y, alpha * finishDot(low0, high0, r0, x, whole, end));
  addTo(y + 8, alpha * finishDot(low1, high1, r1, x, whole, end));
  addTo(y + 16, alpha * finishDot(low2, high2, r2, x, whole, end));
  addTo(y + 24, alpha * finishDot(low3, high3, r3, x, whole, end));
}

export function gemv(m: i32, n: i32, alpha: f64, a: i32, aRow: i32, x: i32, y: i32): void {
  let i = 0;
  for (; i + 4 <= m; i += 4)
    fourDots(n, alpha, bytes(a + i * aRow), bytes(aRow), bytes(x), bytes(y + i));
  for (; i < m; i++) addTo(bytes(y + i), alpha * dot(n, a + i * aRow, x));
}

function addRow(n: i32, weight: f64, row: usize, y: usize): void {
  const whole = bytes(n & ~1),
    w = f64x2.splat(weight);
  for (let at: usize = 0; at < whole; at += 16) {
    v128.store(y + at, addProduct(v128.load(y + at), w, v128.load(row + at)));
  }
  if (n & 1) addTo(y + whole, weight * load<f64>(row + whole));
}

export function addMultiple(n: i32, alpha: f64, x: i32, y: i32): void {
  addRow(n, alpha, bytes(x), bytes(y));
}

function addFourRows(
  n: i32,
  alpha: f64,
  x: usize,
  xStep: usize,
  r0: usize,
  step: usize,
  y: usize,
): void {
  const r1 = r0 + step,
    r2 = r1 + step,
    r3 = r2 + step,
    whole = bytes(n & ~1);
  const w0 = f64x2.splat(alpha * load<f64>(x));
  const w1 = f64x2.splat(alpha * load<f64>(x + xStep));
  const w2 = f64x2.splat(alpha * load<f64>(x + 2 * xStep));
  const w3 = f64x2.splat(alpha * load<f64>(x + 3 * xStep));
  for (let at: usize = 0; at < whole; at += 16) {
    let sum = addProduct(v128.load(y + at), w0, v128.load(r0 + at));
    sum = addProduct(sum, w1, v128.load(r1 + at));
    sum = addProduct(sum, w2, v128.load(r2 + at));
    v128.store(y + at, addProduct(sum, w3, v128.load(r3 + at)));
  }
  if (n & 1) {
    for (let i: usize = 0; i < 4; i++) {
      addTo(y + whole, alpha * load<f64>(x + i * xStep) * load<f64>(r0 + i * step + whole));
    }
  }
}

export function gevm(
  m: i32,
  n: i32,
  alpha: f64,
  x: i32,
  xStep: i32,
  a: i32,
  aRow: i32,
  y: i32,
): void {
  let i = 0;
  for (; i + 4 <= m; i += 4) {
    addFourRows(
      n,
      alpha,
      bytes(x + i * xStep),
      bytes(xStep),
      bytes(a + i * aRow),
      bytes(aRow),
      bytes(y),
    );
  }
  for (; i < m; i++)
    addRow(n, alpha * load<f64>(bytes(x + i * xStep)), bytes(a + i * aRow), bytes(y));
}

function updateFourRows(n: i32, alpha: f64, x: usize, y: usize, r0: usize, step: usize): void {
  const r1 = r0 + step,
    r2 = r1 + step,
    r3 = r2 + step,
    whole = bytes(n & ~1);
  const w0 = f64x2.splat(alpha * load<f64>(x));
  const w1 = f64x2.splat(alpha * load<f64>(x, 8));
  const w2 = f64x2.splat(alpha * load<f64>(x, 16));
  const w3 = f64x2.splat(alpha * load<f64>(x, 24));
  for (let at: usize = 0; at < whole; at += 16) {
    const pair = v128.load(y + at);
    v128.store(r0 + at, addProduct(v128.load(r0 + at), w0, pair));
    v128.store(r1 + at, addProduct(v128.load(r1 + at), w1, pair));
    v128.store(r2 + at, addProduct(v128.load(r2 + at), w2, pair));
    v128.store(r3 + at, addProduct(v128.load(r3 + at), w3, pair));
  }
  if (n & 1) {
    for (let i: usize = 0; i < 4; i++) {
      addTo(r0 + i * step + whole, alpha * load<f64>(x + i * 8) * load<f64>(y + whole));
    }
  }
}

export function rankOne(m: i32, n: i32, alpha: f64, x: i32, y: i32, a: i32, aRow: i32): void {
  let i = 0;
  for (; i + 4 <= m; i += 4)
    updateFourRows(n, alpha, bytes(x + i), bytes(y), bytes(a + i * aRow), bytes(aRow));
  for (; i < m; i++) addRow(n, alpha * load<f64>(bytes(x + i)), bytes(y), bytes(a + i * aRow));
}
