import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { steadySeries, TERMS } from "./radial.js";

/**
 * One source point's moments, kernel after kernel and node after node. Single precision halves the
 * memory. Its rounding is the same for every s, so the inversion doesn't magnify it.
 */
export interface MomentRow {
  /** Moments for each kernel. */
  length: number;
  moments: Float32Array;
  /** For each node, its first panel and the one after its last. */
  reach: Uint16Array;
}

/** A complex vector of zeros. */
export function complexZeros(length: number): ComplexArray {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** ∫ kernel × shape function for each node, at the s that `series` was made for. */
export function integrateRow(
  { length, moments, reach }: MomentRow,
  kernel: number,
  { re, im }: ComplexArray,
  out: ComplexArray = complexZeros(reach.length / 2),
): ComplexArray {
  const real = im.every((value) => value === 0);
  let from = kernel * length;
  for (let j = 0; j < out.re.length; j++) {
    let x = 0;
    let y = 0;
    for (let k = reach[2 * j] * TERMS, end = reach[2 * j + 1] * TERMS; k < end; k += 4, from += 4) {
      const a = moments[from];
      const b = moments[from + 1];
      const c = moments[from + 2];
      const d = moments[from + 3];
      x += a * re[k] + b * re[k + 1] + (c * re[k + 2] + d * re[k + 3]);
      if (!real) y += a * im[k] + b * im[k + 1] + (c * im[k + 2] + d * im[k + 3]);
    }
    out.re[j] = x;
    out.im[j] = y;
  }
  return out;
}

/** A kernel's integral over the whole surface at s = 0. For q* it is −c of Guo et al. (2013), eq. 14. */
export function steadyIntegral(row: MomentRow, kernel: number, panels: readonly number[]): number {
  return integrateRow(row, kernel, steadySeries(panels)).re.reduce((sum, value) => sum + value);
}

/** Σ a[j]·b[j]. */
export function complexDot(a: ComplexArray, b: ComplexArray): ComplexNumber {
  let [x, y] = [0, 0];
  for (let j = 0; j < a.re.length; j++) {
    x += a.re[j] * b.re[j] - a.im[j] * b.im[j];
    y += a.re[j] * b.im[j] + a.im[j] * b.re[j];
  }
  return new ComplexNumber(x, y);
}

/** Σ weights[a]·values[nodes[a]]. */
export function nodal(
  weights: ArrayLike<number>,
  nodes: readonly number[],
  { re, im }: ComplexArray,
): ComplexNumber {
  let [x, y] = [0, 0];
  for (let a = 0; a < nodes.length; a++) {
    x += weights[a] * re[nodes[a]];
    y += weights[a] * im[nodes[a]];
  }
  return new ComplexNumber(x, y);
}
