import { complexQuotient, norm2 } from "../../dense/entries.js";
import type { ComplexArray } from "../../dense/types.js";
import { TINY } from "./francis.js";
import type { Similarity } from "./similarity.js";

type Pair = [number, number];

const size = ([re, im]: Pair): number => Math.abs(re) + Math.abs(im);
const over = (a: Pair, b: Pair): Pair => complexQuotient(a[0], a[1], b[0], b[1]);

/** a − b·c. */
function less(a: Pair, b: Pair, c: Pair): Pair {
  return [a[0] - b[0] * c[0] + b[1] * c[1], a[1] - b[0] * c[1] - b[1] * c[0]];
}

/** Back substitution in T − λI for one eigenvalue, with the vector at `x` and `y` (imaginary). */
function substitute(
  form: Similarity,
  k: number,
  lambda: Pair,
  x: number,
  y: number,
  noise: number,
): void {
  const { heap, kernel } = form.space;
  const end = k + form.blockFrom(k);
  const complex = end - k === 2;
  let largest = 1;

  const entry = (i: number, j: number): Pair =>
    i === j ? [form.get(i, i) - lambda[0], -lambda[1]] : [form.get(i, j), 0];

  const rightSide = (i: number, from: number): Pair => [
    -kernel.dot(end - from, form.at(i, from), x + from),
    complex ? -kernel.dot(end - from, form.at(i, from), y + from) : 0,
  ];

  /** At a repeated eigenvalue 0/0 arises; choosing 0 keeps its eigenvectors independent. */
  function quotient(right: Pair, pivot: Pair): Pair {
    if (size(pivot) <= noise && size(right) <= noise * largest) return [0, 0];
    const floor = Math.max(Number.EPSILON * size(lambda), TINY ** 0.5);
    return over(right, size(pivot) < floor ? [floor, 0] : pivot);
  }

  function store(i: number, value: Pair): void {
    heap[x + i] = value[0];
    if (complex) heap[y + i] = value[1];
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
    const factor = over(entry(otherRow, q), entry(p, q));
    const pivot = less(entry(otherRow, otherColumn), factor, entry(p, otherColumn));
    const second: Pair = own
      ? [1, 0]
      : quotient(less(rightSide(otherRow, i + 2), factor, right), pivot);
    store(otherColumn, second);
    store(q, over(less(right, entry(p, otherColumn), second), entry(p, q)));
  }

  if (complex) solveBlock(k, true);
  else store(k, [1, 0]);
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
    substitute(form, k, [re[k], im[k]], x, x + count, noise(Math.hypot(re[k], im[k])));
  }
  return rows;
}

/** Scales a vector in place to length 1, with its largest entry real and positive. */
export function normalize(vector: ComplexArray): ComplexArray {
  const { re, im } = vector;
  const length = Math.hypot(norm2(re), norm2(im));
  let [best, largest] = [0, 0];
  for (let i = 0; i < re.length; i++) {
    const square = (re[i] /= length) ** 2 + (im[i] /= length) ** 2;
    if (square > largest) [best, largest] = [i, square];
  }
  const [cos, sin] = [re[best] / Math.sqrt(largest), im[best] / Math.sqrt(largest)];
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
