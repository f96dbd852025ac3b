// The steps of elimination, for real and complex numbers. src/numerics/kernel/plain-field.ts is the
// same in JavaScript. They are here because a factorisation makes tens of thousands of them: as
// JavaScript they are hot enough for V8 to compile them anew for each new memory.
import { bytes } from "./address";
import { subtractTiles } from "./complex-gemm";
import { gemm } from "./gemm";
import { gemv, gevm } from "./matrix-vector";
import { divide, swap } from "./vector";

export function subtractProduct(
  plane: i32,
  m: i32,
  n: i32,
  k: i32,
  a: i32,
  aRow: i32,
  aColumn: i32,
  b: i32,
  bRow: i32,
  c: i32,
  cRow: i32,
): void {
  if (plane && aColumn === 1 && m > 1 && n > 3) {
    const rows = m & ~1,
      columns = n & ~3;
    subtractTiles(plane, rows, columns, k, a, aRow, b, bRow, c, cRow);
    if (rows < m)
      subtractProduct(
        plane,
        1,
        columns,
        k,
        a + rows * aRow,
        aRow,
        1,
        b,
        bRow,
        c + rows * cRow,
        cRow,
      );
    if (columns < n)
      subtractProduct(plane, m, n - columns, k, a, aRow, 1, b + columns, bRow, c + columns, cRow);
    return;
  }
  const terms = plane ? 4 : 1;
  for (let term = 0; term < terms; term++) {
    const sign = term === 1 ? 1.0 : -1.0,
      left = term === 1 || term === 2 ? a + plane : a,
      right = term & 1 ? b + plane : b,
      to = term & 2 ? c + plane : c;
    if (n > 1 || bRow > 1 || cRow > 1)
      gemm(m, n, k, sign, left, aRow, aColumn, right, bRow, 1, to, cRow);
    else if (aColumn === 1) gemv(m, k, sign, left, aRow, right, to);
    else gevm(k, m, sign, right, 1, left, aColumn, to);
  }
}

export function divideByEntry(plane: i32, n: i32, x: i32, divisor: i32): void {
  const c = load<f64>(bytes(divisor)),
    d = load<f64>(bytes(divisor + plane));
  if (!plane) return divide(n, x, c);
  // The reciprocal by Smith's rule.
  const wide = abs(c) >= abs(d),
    ratio = wide ? d / c : c / d,
    size = wide ? c + d * ratio : c * ratio + d,
    re = (wide ? 1 : ratio) / size,
    im = (wide ? -ratio : -1) / size;
  for (let p = bytes(x), q = bytes(x + plane); p < bytes(x + n); p += 8, q += 8) {
    const kept = load<f64>(p);
    store<f64>(p, kept * re - load<f64>(q) * im);
    store<f64>(q, kept * im + load<f64>(q) * re);
  }
}

export function substitute(
  plane: i32,
  n: i32,
  t: i32,
  tRow: i32,
  tColumn: i32,
  lower: bool,
  unitDiagonal: bool,
  x: i32,
  xRow: i32,
  columns: i32,
): void {
  for (let done = 0; done < n; done++) {
    const i = lower ? done : n - 1 - done,
      known = lower ? 0 : i + 1,
      weights = t + i * tRow + known * tColumn,
      row = x + i * xRow;
    if (done > 0)
      subtractProduct(
        plane,
        1,
        columns,
        done,
        weights,
        tRow,
        tColumn,
        x + known * xRow,
        xRow,
        row,
        xRow,
      );
    if (!unitDiagonal) divideByEntry(plane, columns, row, t + i * (tRow + tColumn));
  }
}

export function indexOfLargest(plane: i32, n: i32, x: i32): i32 {
  let best = 0.0,
    index = 0;
  for (let i = 0; i < n; i++) {
    const size = abs(load<f64>(bytes(x + i))) + abs(load<f64>(bytes(x + i + plane)));
    if (size > best) {
      best = size;
      index = i;
    }
  }
  return index;
}

export function swapBlocks(plane: i32, m: i32, n: i32, x: i32, y: i32, row: i32): void {
  for (let at = 0; at < m * row; at += row) {
    swap(n, x + at, y + at);
    if (plane) swap(n, x + at + plane, y + at + plane);
  }
}
