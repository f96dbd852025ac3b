/** Scalings of rows and columns by powers of two, which take the units out of a matrix. */
import { withWorkspace } from "../kernel/workspace.js";
import { seededRandom } from "../sequences.js";
import { unitScale } from "./entries.js";
import type { Planes } from "./types.js";

/** The scaled matrix has the entries rows[i]·A[i][j]·columns[j]. */
export interface Scaling {
  rows: Float64Array;
  columns: Float64Array;
}

/**
 * Brings the largest entry of each row near 1, then that of each column. `weights` are column
 * scales to start from. A row with NaN or Infinity gets the scale NaN.
 */
export function equilibrate(matrix: Planes, n: number, weights?: Float64Array): Scaling {
  return withWorkspace("Scaling a matrix", 4 * n, (space) => {
    const { heap, kernel } = space;
    const [row, zeros, largest] = [space.take(n), space.zeros(n), space.zeros(n)];
    const start = weights && space.put(weights);
    const rows = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      const parts = matrix.map((plane) => plane.subarray(i * n, (i + 1) * n));
      let size = 0;
      for (const part of parts) {
        heap.set(part, row);
        if (start) kernel.multiply(n, row, 1, start);
        // Zero times NaN or Infinity is NaN, which then reaches the scale.
        size = Math.max(size, kernel.largest(n, row), kernel.dot(n, row, zeros));
      }
      rows[i] = unitScale(size);
      for (const part of parts) {
        heap.set(part, row);
        kernel.raise(n, rows[i], row, largest);
      }
    }
    return { rows, columns: space.get(largest, n).map(unitScale) };
  });
}

const POWER_STEPS = 4;
const PROBES = 4;

/**
 * Column scales for a matrix that equilibration leaves ill-conditioned, as it can when there are
 * many zeros. The best are the Perron vector of |A⁻¹|·|A| (Bauer 1963). A few power steps come
 * near it, with |A⁻¹|·v sampled by solves on v times random numbers. Undefined on overflow.
 */
export function perronWeights(
  matrix: Planes,
  n: number,
  start: Float64Array,
  solve: (b: Planes, columns: number) => Planes,
): Float64Array | undefined {
  const random = seededRandom(1);
  let weights: Float64Array = start;
  for (let step = 0; step < POWER_STEPS; step++) {
    const probes = matrix.map(() => new Float64Array(n * PROBES));
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (const plane of matrix) {
        for (let j = 0; j < n; j++) sum += Math.abs(plane[i * n + j]) * weights[j];
      }
      for (let k = 0; k < PROBES; k++) probes[0][i * PROBES + k] = sum * (2 * random() - 1);
    }
    // |A⁻¹|·|A| ≥ I, so no weight should fall.
    const next = weights.slice();
    for (const plane of solve(probes, PROBES)) {
      plane.forEach((value, k) => (next[Math.floor(k / PROBES)] += Math.abs(value)));
    }
    if (!next.every((value) => value > 0 && value < Infinity)) return undefined;
    const middle = unitScale(2 ** (next.reduce((sum, value) => sum + Math.log2(value), 0) / n));
    weights = next.map((value) => value * middle);
  }
  return weights;
}
