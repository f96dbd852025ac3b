/** The two passes of a point sum, as tasks for the pool. */
import { evaluateBranch } from "./downward.js";
import { SOURCE } from "./kernel.js";
import type { MultipolePlan } from "./plan.js";
import { formBranch } from "./upward.js";

/** What the threads share for one sum. */
export interface PointSumWork {
  plan: MultipolePlan;
  /** In the caller's order. */
  charges: Float64Array;
  dipoles: Float64Array;
  result: Float64Array;
  /** Places and strengths in the tree's order, which the upward pass fills in. */
  sorted: Float64Array;
}

/** A task for the pool: the moments of one branch of the sources' tree. */
export function gatherPoints(
  branch: number,
  { plan, charges, dipoles, sorted }: PointSumWork,
): void {
  const { items, points, from, to } = plan.sources;
  for (let i = from[branch], at = SOURCE * i; i < to[branch]; i++) {
    sorted[at++] = points[2 * i];
    sorted[at++] = points[2 * i + 1];
    sorted[at++] = charges[items[i]];
    sorted[at++] = dipoles[2 * items[i]];
    sorted[at++] = dipoles[2 * items[i] + 1];
  }
  formBranch(plan, branch, 1, (leaf, heap, at) => {
    heap.set(sorted.subarray(SOURCE * from[leaf], SOURCE * to[leaf]), at);
    return to[leaf] - from[leaf];
  });
}

/** A task for the pool: the sums at the targets of one branch. */
export function sumAtPoints(branch: number, { plan, result, sorted }: PointSumWork): void {
  evaluateBranch(plan, branch, result, sorted);
}
