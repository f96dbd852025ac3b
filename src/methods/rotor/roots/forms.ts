/** A rotor's matrices by their few nonzero entries, and the energies of complex shapes. */
import type { Matrix } from "ml-matrix";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";

/**
 * A matrix has even + odd at (i, j), and even − odd at (j, i), with j ≤ i. Keeping the two parts
 * apart keeps rounding from giving an undamped rotor any damping.
 */
export interface Entry {
  i: number;
  j: number;
  even: number;
  odd: number;
}

/** A matrix as the symmetric and the skew parts of its entries, without the zeros. */
export function entriesOf(matrix: Matrix): Entry[] {
  const entries: Entry[] = [];
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j <= i; j++) {
      const below = matrix.get(i, j) / 2;
      const above = matrix.get(j, i) / 2;
      if (below !== 0 || above !== 0) {
        entries.push({ i, j, even: below + above, odd: below - above });
      }
    }
  }
  return entries;
}

/** The entries times a factor. */
export function scaled(entries: Entry[], factor: number): Entry[] {
  return entries.map(({ i, j, even, odd }) => ({ i, j, even: factor * even, odd: factor * odd }));
}

/** Visits the values of the matrix that the entries stand for. */
export function eachValue(
  entries: Entry[],
  visit: (row: number, column: number, value: number) => void,
): void {
  for (const { i, j, even, odd } of entries) {
    visit(i, j, even + odd);
    if (i !== j) visit(j, i, even - odd);
  }
}

/** The matrix times a vector. */
export function times(entries: Entry[], x: Float64Array): Float64Array {
  const product = new Float64Array(x.length);
  for (const { i, j, even, odd } of entries) {
    product[i] += (even + odd) * x[j];
    if (i !== j) product[j] += (even - odd) * x[i];
  }
  return product;
}

/** Each coordinate's own entry, or what couples it to its partner in the other plane. */
export function ownSizes(entries: Entry[], n: number): Float64Array {
  const sizes = new Float64Array(n);
  eachValue(entries, (row, column, value) => {
    if (Math.floor(row / 2) === Math.floor(column / 2)) sizes[row] += Math.abs(value);
  });
  return sizes;
}

/** x*·A·x. The real part comes from the symmetric part of A, and the imaginary from the skew. */
export function energy(entries: Entry[], { re, im }: ComplexArray): ComplexNumber {
  let [real, imaginary] = [0, 0];
  for (const { i, j, even, odd } of entries) {
    real += (i === j ? 1 : 2) * even * (re[i] * re[j] + im[i] * im[j]);
    imaginary += 2 * odd * (re[i] * im[j] - im[i] * re[j]);
  }
  return new ComplexNumber(real, imaginary);
}

/** How much the rounding of A's entries can change x*·A·x. */
export function energyRounding(entries: Entry[], { re, im }: ComplexArray): number {
  let sum = 0;
  for (const { i, j, even } of entries) {
    sum += Math.abs(even) * (Math.abs(re[i] * re[j]) + Math.abs(im[i] * im[j]));
  }
  return Number.EPSILON * sum;
}

/** u*·A·v for a symmetric A. */
export function inner(entries: Entry[], u: ComplexArray, v: ComplexArray): ComplexNumber {
  return overlap(u, { re: times(entries, v.re), im: times(entries, v.im) });
}

/** u*·v. */
export function overlap(u: ComplexArray, v: ComplexArray): ComplexNumber {
  let [re, im] = [0, 0];
  for (let i = 0; i < u.re.length; i++) {
    re += u.re[i] * v.re[i] + u.im[i] * v.im[i];
    im += u.re[i] * v.im[i] - u.im[i] * v.re[i];
  }
  return new ComplexNumber(re, im);
}

/** Σ factor·shape. */
export function superpose(...terms: [ComplexNumber, ComplexArray][]): ComplexArray {
  const [re, im] = [0, 1].map(() => new Float64Array(terms[0][1].re.length));
  for (const [a, x] of terms) {
    for (let i = 0; i < re.length; i++) {
      re[i] += a.re * x.re[i] - a.im * x.im[i];
      im[i] += a.re * x.im[i] + a.im * x.re[i];
    }
  }
  return { re, im };
}
