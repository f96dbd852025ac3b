import { ComplexNumber } from "../../complex-number.js";
import { norm2 } from "../../dense/entries.js";
import type { ComplexArray } from "../../dense/types.js";
import { TINY } from "./francis.js";
import type { Similarity } from "./similarity.js";

const size = ({ re, im }: ComplexNumber): number => Math.abs(re) + Math.abs(im);
const [ZERO, ONE] = [new ComplexNumber(0), new ComplexNumber(1)];

/** Back substitution in T − λI for one eigenvalue, with the vector at `x` and `y` (imaginary). */
function substitute(
  form: Similarity,
  k: number,
  lambda: ComplexNumber,
  x: number,
  y: number,
  noise: number,
): void {
  const { heap, kernel } = form.space;
  const end = k + form.blockFrom(k);
  const complex = end - k === 2;
  let largest = 1;

  const entry = (i: number, j: number): ComplexNumber =>
    new ComplexNumber(form.get(i, j)).minus(i === j ? lambda : ZERO);

  const rightSide = (i: number, from: number): ComplexNumber =>
    new ComplexNumber(
      -kernel.dot(end - from, form.at(i, from), x + from),
      complex ? -kernel.dot(end - from, form.at(i, from), y + from) : 0,
    );

  /** At a repeated eigenvalue 0/0 arises; choosing 0 keeps its eigenvectors independent. */
  function quotient(right: ComplexNumber, pivot: ComplexNumber): ComplexNumber {
    if (size(pivot) <= noise && size(right) <= noise * largest) return ZERO;
    const floor = Math.max(Number.EPSILON * size(lambda), TINY ** 0.5);
    return right.over(size(pivot) < floor ? floor : pivot);
  }

  function store(i: number, value: ComplexNumber): void {
    heap[x + i] = value.re;
    if (complex) heap[y + i] = value.im;
    largest = Math.max(largest, size(value));
  }

  /** Rows i and i + 1, with the largest entry of their block as the first pivot. */
  function solveBlock(i: number, own: boolean): void {
    let [p, q] = [i, i];
    for (let r = i; r < i + 2; r++) {
      for (let c = i; c < i + 2; c++) if (size(entry(r, c)) > size(entry(p, q))) [p, q] = [r, c];
    }
    const [otherRow, otherColumn] = [2 * i + 1 - p, 2 * i + 1 - q];
    const right = rightSide(p, i + 2);
    const factor = entry(otherRow, q).over(entry(p, q));
    const pivot = entry(otherRow, otherColumn).minus(factor.times(entry(p, otherColumn)));
    const second = own
      ? ONE
      : quotient(rightSide(otherRow, i + 2).minus(factor.times(right)), pivot);
    store(otherColumn, second);
    store(q, right.minus(entry(p, otherColumn).times(second)).over(entry(p, q)));
  }

  if (complex) solveBlock(k, true);
  else store(k, ONE);
  for (let i = k - 1; i >= 0; i -= form.blockUpTo(i)) {
    if (form.blockUpTo(i) === 2) solveBlock(i - 1, false);
    else store(i, quotient(rightSide(i, i + 1), entry(i, i)));
    if (largest < 1e10) continue;
    // The vectors of a defective eigenvalue grow with every row.
    kernel.divide(end, x, largest);
    if (complex) kernel.divide(end, y, largest);
    largest = 1;
  }
}

/**
 * The eigenvectors of the leading block of a Schur form with the eigenvalues `values`, as the rows
 * of a new square block of the workspace. A pair takes two rows: the real and the imaginary part.
 * Entries of T up to `noise(|eigenvalue|)` count as rounding.
 */
export function schurEigenvectors(
  form: Similarity,
  { re, im }: ComplexArray,
  noise: (size: number) => number,
): number {
  const count = re.length;
  const rows = form.space.zeros(count * count);
  for (let k = 0; k < count; k += form.blockFrom(k)) {
    const x = rows + k * count;
    const lambda = new ComplexNumber(re[k], im[k]);
    substitute(form, k, lambda, x, x + count, noise(lambda.abs()));
  }
  return rows;
}

/** Scales a vector in place to length 1, with its largest entry real and positive. */
export function normalize(vector: ComplexArray): ComplexArray {
  const { re, im } = vector;
  const length = Math.hypot(norm2(re), norm2(im));
  let best = 0;
  let largest = 0;
  for (let i = 0; i < re.length; i++) {
    const square = (re[i] /= length) ** 2 + (im[i] /= length) ** 2;
    if (square > largest) {
      best = i;
      largest = square;
    }
  }
  const cos = re[best] / Math.sqrt(largest);
  const sin = im[best] / Math.sqrt(largest);
  for (let i = 0; i < re.length; i++) {
    const x = re[i];
    re[i] = cos * x + sin * im[i];
    im[i] = cos * im[i] - sin * x + 0;
  }
  im[best] = 0;
  return vector;
}

/** Eigenvector k from rows laid out as `schurEigenvectors` does; `im` tells the pairs. */
export function unpackVector(
  readRow: (k: number) => Float64Array,
  im: Float64Array,
  k: number,
): ComplexArray {
  if (im[k] > 0) return { re: readRow(k), im: readRow(k + 1) };
  if (im[k] < 0) return { re: readRow(k - 1), im: readRow(k).map((value) => -value) };
  const re = readRow(k);
  return { re, im: new Float64Array(re.length) };
}
