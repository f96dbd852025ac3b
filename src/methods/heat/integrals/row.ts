import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray, Planes } from "../../../numerics/dense/types.js";
import { TERMS } from "./radial.js";

/**
 * One source point's moments, in blocks of `TERMS`: kernel after kernel, panel after panel, and a
 * block for each node whose elements reach that panel. Single precision halves the memory. Its
 * rounding is the same for every s, so the inversion doesn't magnify it.
 */
export interface MomentRow {
  panels: number;
  /** The first block of each kernel and panel, and last the number of blocks. */
  starts: Int32Array;
  /** The node of each block. */
  nodes: Uint16Array;
  moments: Float32Array;
}

/** A complex vector of zeros. */
export function complexZeros(length: number): ComplexArray {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/**
 * Adds each node's weight times ∫ kernel × shape function to `out`, at the s that `series` was made
 * for. A node whose weight is 0 costs next to nothing, and so does an imaginary part that `out` lacks.
 */
export function addRow(
  { panels, starts, nodes, moments }: MomentRow,
  kernel: number,
  { re, im }: ComplexArray,
  weights: Float64Array,
  [outRe, outIm]: Planes,
): void {
  for (let p = 0; p < panels; p++) {
    const [first, end] = [starts[kernel * panels + p], starts[kernel * panels + p + 1]];
    const k = p * TERMS;
    // A far panel's series is 0 where the kernel has died.
    if (first === end || (re[k] === 0 && im[k] === 0 && re[k + 1] === 0)) continue;
    // Assembly spends its time here, so a panel's coefficients are read once for all its nodes.
    // prettier-ignore
    const a0 = re[k], a1 = re[k + 1], a2 = re[k + 2], a3 = re[k + 3],
      a4 = re[k + 4], a5 = re[k + 5], a6 = re[k + 6], a7 = re[k + 7],
      b0 = im[k], b1 = im[k + 1], b2 = im[k + 2], b3 = im[k + 3],
      b4 = im[k + 4], b5 = im[k + 5], b6 = im[k + 6], b7 = im[k + 7];
    for (let block = first; block < end; block++) {
      const j = nodes[block];
      const weight = weights[j];
      if (weight === 0) continue;
      const m = block * TERMS;
      // prettier-ignore
      const m0 = moments[m], m1 = moments[m + 1], m2 = moments[m + 2], m3 = moments[m + 3],
        m4 = moments[m + 4], m5 = moments[m + 5], m6 = moments[m + 6], m7 = moments[m + 7];
      outRe[j] +=
        weight * (m0 * a0 + m1 * a1 + m2 * a2 + m3 * a3 + (m4 * a4 + m5 * a5 + m6 * a6 + m7 * a7));
      if (!outIm) continue;
      outIm[j] +=
        weight * (m0 * b0 + m1 * b1 + m2 * b2 + m3 * b3 + (m4 * b4 + m5 * b5 + m6 * b6 + m7 * b7));
    }
  }
}

/** For each density, ∫ kernel × density over the surface, as seen from each row's source. */
export function integrateRows(
  rows: readonly MomentRow[],
  kernel: number,
  series: ComplexArray,
  densities: readonly ComplexArray[],
): ComplexArray[] {
  const n = densities[0].re.length;
  const loaded = new Float64Array(n);
  for (const { re, im } of densities)
    for (let j = 0; j < n; j++) if (re[j] !== 0 || im[j] !== 0) loaded[j] = 1;
  const results = densities.map(() => complexZeros(rows.length));
  const [from, to] = [loaded.indexOf(1), loaded.lastIndexOf(1) + 1];
  if (from < 0) return results;
  const entries = complexZeros(n);
  const parts = series.im.some((value) => value !== 0) ? [entries.re, entries.im] : [entries.re];
  rows.forEach((row, i) => {
    for (const part of parts) part.fill(0, from, to);
    addRow(row, kernel, series, loaded, parts);
    densities.forEach((density, c) => {
      ({ re: results[c].re[i], im: results[c].im[i] } = complexDot(entries, density, from, to));
    });
  });
  return results;
}

/** A kernel's integral over the whole surface at s = 0. For q* it is −c of Guo et al. (2013), eq. 14. */
export function steadyIntegral({ panels, starts, moments }: MomentRow, kernel: number): number {
  // Every kernel's factor is then the constant 1, the first term of each panel.
  let sum = 0;
  for (let block = starts[kernel * panels]; block < starts[(kernel + 1) * panels]; block++)
    sum += moments[block * TERMS];
  return sum;
}

/** Σ a[j]·b[j]. */
export function complexDot(
  a: ComplexArray,
  b: ComplexArray,
  from = 0,
  to = a.re.length,
): ComplexNumber {
  let x = 0;
  let y = 0;
  for (let j = from; j < to; j++) {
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
