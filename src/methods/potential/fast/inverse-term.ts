/**
 * One term of the preconditioner's sum: the inverse of a block, less that of its leading part.
 *
 * With the block as L·U, its inverse is the sum over k of (column k of U⁻¹)·(row k of L⁻¹), and the
 * leading part's inverse is the start of that same sum. So the term is its last few pairs of vectors,
 * which are far smaller than the block. They only steer the iteration, so single precision will do.
 */
import type { Workspace } from "../../../numerics/kernel/workspace.js";
import { inFours } from "../../../numerics/multipole/plan.js";
import type { BlockGroup } from "./blocks.js";

/** A block's rows are all its unknowns, and its columns are the last ones, whose pairs are kept. */
export type InverseTerms = BlockGroup<Float32Array>;

/** The pairs are stored in strips of four. The factors are triangular, so a strip's vectors end early. */
function stripLength(n: number, pairs: number, first: number): number {
  return Math.min(n, n - pairs + first + 4);
}

/** The numbers stored for a block of n unknowns. */
export function termSize(n: number, pairs: number): number {
  let size = 0;
  for (let pair = 0; pair < pairs; pair += 4) size += 8 * stripLength(n, pairs, pair);
  return size;
}

/** The workspace that `storeTerm` needs. */
export function roomForTerm(n: number, pairs: number): number {
  return n * (n + 1 + 2 * inFours(pairs)) + 32;
}

/** Overwrites the block at `columns`, stored column by column, and puts its term at `values[at]`. */
export function storeTerm(
  space: Workspace,
  columns: number,
  n: number,
  pairs: number,
  values: Float32Array,
  at: number,
): void {
  const { heap, kernel } = space;
  const [rows, inverses] = [space.take(n * n), space.take(n)];
  kernel.transpose(n, n, columns, n, rows, n);
  // Doolittle's method leaves U in `rows`, and the columns of L in `columns`.
  for (let k = 0; k < n; k++) {
    const diagonal = k * n + k;
    kernel.gevm(k, n - k, -1, columns + k, n, rows + k, n, rows + diagonal);
    kernel.gevm(k, n - k, -1, rows + k, n, columns + k, n, columns + diagonal);
    // The order is the point, so there is no pivoting: a lost pivot costs iterations, not accuracy.
    const pivot = heap[rows + diagonal];
    const inverse = (heap[inverses + k] = Math.abs(pivot) > 1e-30 ? 1 / pivot : 0);
    for (let i = diagonal; i < k * n + n; i++) heap[columns + i] *= inverse;
  }

  // Back substitution, for all the pairs at once.
  const width = inFours(pairs);
  const left = space.zeros(2 * n * width),
    right = left + n * width;
  for (let k = n - 1; k >= 0; k--) {
    const inverse = heap[inverses + k],
      pair = k - (n - pairs);
    const beyond = k * n + k + 1,
      toLeft = left + k * width,
      toRight = right + k * width;
    if (pair >= 0) {
      heap[toLeft + pair] = 1;
      heap[toRight + pair] = inverse;
    }
    kernel.gevm(n - k - 1, width, -1, columns + beyond, 1, toLeft + width, width, toLeft);
    kernel.gevm(n - k - 1, width, -inverse, rows + beyond, 1, toRight + width, width, toRight);
  }
  for (let pair = 0; pair < pairs; pair += 4) {
    const length = stripLength(n, pairs, pair);
    for (let i = 0; i < length; i++) {
      for (let j = 0; j < 4; j++) {
        values[at + 4 * i + j] = heap[left + i * width + pair + j];
        values[at + 4 * (length + i) + j] = heap[right + i * width + pair + j];
      }
    }
    at += 8 * length;
  }
}

/** A task for the pool. It reads the strips in the order that they are stored. */
export function multiplyTerms(
  { sizes, rows, values, products }: InverseTerms,
  x: Float64Array,
): void {
  products.fill(0);
  for (let k = 0, first = 0, at = 0; k < sizes.length; k += 2) {
    const n = sizes[k],
      pairs = sizes[k + 1];
    for (let pair = 0; pair < pairs; pair += 4) {
      const end = first + stripLength(n, pairs, pair);
      let a = 0,
        b = 0,
        c = 0,
        d = 0;
      for (let i = first; i < end; i++, at += 4) {
        const factor = x[rows[i]];
        a += values[at] * factor;
        b += values[at + 1] * factor;
        c += values[at + 2] * factor;
        d += values[at + 3] * factor;
      }
      for (let i = first; i < end; i++, at += 4) {
        products[i] +=
          a * values[at] + b * values[at + 1] + c * values[at + 2] + d * values[at + 3];
      }
    }
    first += n;
  }
}
