/** Francis's implicit double-shift QR step, and the plain iteration built on it. */
import { ConvergenceError } from "../../contract.js";
import { blockRoots, splitIfReal } from "../blocks.js";
import type { Similarity } from "./similarity.js";

/** The two shifts re ± i·im. */
export interface Shift {
  re: number;
  im: number;
}

/** Negligible in a matrix scaled to about 1, and still far from underflow. */
export const TINY = 1e-290;

/** After this many steps without a deflation, small means small beside the whole block. */
const PATIENCE = 40;
const MAX_STEPS = 400;

/**
 * The first row of the unreduced block that ends at `high`. A subdiagonal entry is dropped if that
 * hardly changes its neighbours' eigenvalues (Ahues and Tisseur 1997), or if it is below `floor`.
 */
export function blockStart(
  form: Similarity,
  low: number,
  high: number,
  floor: number = TINY,
): number {
  for (let k = high; k > low; k--) {
    const below = Math.abs(form.get(k, k - 1));
    if (below > floor) {
      const a = form.get(k - 1, k - 1);
      const d = form.get(k, k);
      let nearby = Math.abs(a) + Math.abs(d);
      if (nearby === 0 && k - 2 >= low) nearby += Math.abs(form.get(k - 1, k - 2));
      if (nearby === 0 && k < high) nearby += Math.abs(form.get(k + 1, k));
      if (below > Number.EPSILON * nearby) continue;
      const change = (below / nearby) * Math.abs(form.get(k - 1, k));
      const gap = Math.max(Math.abs(a - d), Number.EPSILON * nearby);
      if (change > Number.EPSILON * Math.abs(d) * (gap / nearby) && change > TINY) continue;
    }
    form.set(k, k - 1, 0);
    return k;
  }
  return low;
}

/** Chases a bulge down rows `low` to `high`, which are three or more. */
export function francisStep(form: Similarity, low: number, high: number, { re, im }: Shift): void {
  const { n, row, tail } = form;
  const { heap, kernel } = form.space;
  const top = tail > 0 ? 0 : low;
  const end = tail > 0 ? n : high + 1;

  // The first column of (T − shift)·(T − conjugate shift), scaled against overflow.
  const lead = form.get(low, low) - re;
  const scale = Math.abs(lead) + Math.abs(im) + Math.abs(form.get(low + 1, low));
  const below = form.get(low + 1, low) / scale;
  let x = below * form.get(low, low + 1) + lead * (lead / scale) + im * (im / scale);
  let y = below * (lead + (form.get(low + 1, low + 1) - re));
  let z = below * form.get(low + 2, low + 1);

  for (let k = low; k < high - 1; k++) {
    const bulge = form.at(k, k - 1);
    if (k > low) {
      x = heap[bulge];
      y = heap[bulge + row];
      z = heap[bulge + 2 * row];
    }
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (y === 0 && z === 0) continue;
    x /= size;
    y /= size;
    z /= size;
    const beta = (x < 0 ? 1 : -1) * Math.sqrt(x * x + y * y + z * z);
    const tau = (beta - x) / beta;
    const v1 = y / (x - beta);
    const v2 = z / (x - beta);
    if (k > low) {
      heap[bulge] = beta * size;
      heap[bulge + row] = heap[bulge + 2 * row] = 0;
    }
    kernel.reflectRows(end - k, bulge + 1, row, tau, v1, v2);
    kernel.reflectColumns(Math.min(k + 3, high) + 1 - top, form.at(top, k), row, tau, v1, v2);
    if (tail > 0) kernel.reflectRows(tail, form.z + k * row, row, tau, v1, v2);
  }

  x = form.get(high - 1, high - 2);
  y = form.get(high, high - 2);
  if (y === 0) return;
  const size = Math.abs(x) + Math.abs(y);
  const length = Math.sqrt((x / size) ** 2 + (y / size) ** 2);
  form.rotate(high - 1, x / size / length, y / size / length, high - 2, high);
  form.set(high, high - 2, 0);
}

/** The eigenvalues of the last 2 × 2 block; every tenth step, odd ones that break a cycle. */
function chooseShift(form: Similarity, high: number, step: number): Shift {
  const corner = form.get(high, high);
  if (step % 10 === 0) {
    const size = Math.abs(form.get(high, high - 1)) + Math.abs(form.get(high - 1, high - 2));
    return { re: corner + size * Math.cos(step), im: size * Math.sin(step) };
  }
  const { middle, root, complex } = blockRoots(form, high - 1);
  if (complex) return { re: middle, im: root };
  return { re: corner < middle ? middle - root : middle + root, im: 0 };
}

/** Takes rows `low` to `high` of a Hessenberg matrix to Schur form. */
export function francisIteration(form: Similarity, low: number, high: number): void {
  let floor = TINY;
  for (let step = 1; high >= low; step++) {
    const start = blockStart(form, low, high, floor);
    if (start >= high - 1) {
      if (start < high) splitIfReal(form, start);
      high = start - 1;
      step = 0;
      floor = TINY;
      continue;
    }
    if (step > MAX_STEPS) {
      throw new ConvergenceError(
        `The QR algorithm found no further eigenvalue in ${MAX_STEPS} steps.`,
      );
    }
    if (step === PATIENCE) {
      for (let i = start; i <= high; i++) {
        const largest = form.space.kernel.largest(high + 1 - start, form.at(i, start));
        floor = Math.max(floor, Number.EPSILON * largest);
      }
    }
    francisStep(form, start, high, chooseShift(form, high, step));
  }
}
