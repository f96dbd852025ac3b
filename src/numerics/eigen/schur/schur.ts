/** The real Schur form, by QR with aggressive early deflation (Braman, Byers and Mathias 2002). */
import type { ComplexArray } from "../../dense/types.js";
import { blockModulus, schurEigenvalues } from "../blocks.js";
import { blockStart, francisIteration, francisStep, TINY } from "./francis.js";
import { reduceToHessenberg, reflect } from "./hessenberg.js";
import { moveBlockUp } from "./reorder.js";
import { makeReflector, MAX_WINDOW, Similarity } from "./similarity.js";

/** Up to this size the plain iteration is quicker. */
const SMALL = 110;
/** Rounds without a deflation, after which the plain iteration takes over. */
const MAX_STALLS = 6;

/** Writes a transformed window back at row `first`, and transforms the rest of T and Z with it. */
function applyWindow(form: Similarity, window: Similarity, low: number, first: number): void {
  const { n, row, space, tail } = form;
  const { heap, kernel } = space;
  const size = window.n;

  function copy(rows: number, columns: number, from: number, fromRow: number, to: number): void {
    for (let i = 0; i < rows; i++, from += fromRow)
      heap.copyWithin(to + i * row, from, from + columns);
  }

  function transformRows(at: number, columns: number): void {
    const product = space.zeros(size * columns);
    kernel.gemm(size, columns, size, 1, window.z, window.row, 1, at, row, 1, product, columns);
    copy(size, columns, product, columns, at);
  }

  copy(size, size, window.t, window.row, form.at(first, first));
  space.scoped(() => {
    const top = tail > 0 ? 0 : low;
    const above = form.at(top, first);
    const product = space.zeros((first - top) * size);
    kernel.gemm(first - top, size, size, 1, above, row, 1, window.z, 1, window.row, product, size);
    copy(first - top, size, product, size, above);
  });
  if (tail === 0) return;
  space.scoped(() => transformRows(form.at(first, first + size), n - first - size));
  space.scoped(() => transformRows(form.z + first * row, tail));
}

/**
 * Takes the last `size` rows up to `high` to Schur form. Their one link to the rows above becomes
 * a column, the spike, and eigenvalues whose part of it is negligible have converged. Returns the
 * others, which make good shifts.
 */
function deflateEarly(form: Similarity, low: number, high: number, size: number): ComplexArray {
  const { space } = form;
  const first = high + 1 - size;
  const link = form.get(first, first - 1);
  const window = new Similarity(space, size, size);
  for (let i = 0; i < size; i++) {
    space.heap.copyWithin(window.at(i, 0), form.at(first + i, first), form.at(first + i, high + 1));
  }
  francisIteration(window, 0, size - 1);

  const spike = (i: number): number => link * space.heap[window.z + i * window.row];
  let left = size;
  for (let kept = 0; kept < left;) {
    const start = left - window.blockUpTo(left - 1);
    const allowed = Math.max(
      TINY,
      Number.EPSILON * (blockModulus(window, start) || Math.abs(link)),
    );
    if (Math.max(Math.abs(spike(start)), Math.abs(spike(left - 1))) <= allowed) left = start;
    else {
      moveBlockUp(window, start, kept);
      kept += window.blockFrom(kept);
    }
  }
  const shifts = schurEigenvalues(window, left);
  if (left === size) return shifts;

  const v = space.take(size);
  for (let i = 0; i < left; i++) space.heap[v + i] = spike(i);
  const { tau, beta } = left > 0 ? makeReflector(space, left, v) : { tau: 0, beta: 0 };
  if (tau !== 0) reflect(window, 0, left, v, tau, 0);
  reduceToHessenberg(window, left);
  form.set(first, first - 1, beta);
  applyWindow(form, window, low, first);
  return shifts;
}

/** One step for each pair among the `count` smallest shifts, which keeps graded matrices graded. */
function sweep(
  form: Similarity,
  low: number,
  high: number,
  { re, im }: ComplexArray,
  count: number,
): void {
  const shifts = Array.from(re, (_, i) => ({ re: re[i], im: im[i] }))
    .sort((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im))
    .slice(0, count);
  for (const shift of shifts) {
    const start = blockStart(form, low, high);
    if (shift.im >= 0 && high - start >= 2) francisStep(form, start, high, shift);
  }
}

/** Overwrites T, whose entries should be about 1 at most, with its real Schur form. */
export function reduceToSchur(form: Similarity): void {
  reduceToHessenberg(form);
  let stalls = 0;
  for (let high = form.n - 1; high >= 0;) {
    const low = blockStart(form, 0, high);
    if (high - low < SMALL || stalls > MAX_STALLS) {
      francisIteration(form, low, high);
      [high, stalls] = [low - 1, 0];
      continue;
    }
    const size = Math.min(MAX_WINDOW, 16 + 4 * Math.floor((high - low) / 80));
    const shifts = form.space.scoped(() => deflateEarly(form, low, high, size));
    const deflated = size - shifts.re.length;
    high -= deflated;
    stalls = deflated > 0 ? 0 : stalls + 1;
    // After a good harvest, another is likely without any steps in between.
    if (deflated < size / 5) sweep(form, low, high, shifts, Math.ceil(0.6 * size));
  }
}
