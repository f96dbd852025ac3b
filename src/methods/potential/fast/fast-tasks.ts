/** The far field's part in a product with the matrix, as tasks for the pool: one for each branch of a tree. */
import { formElementMoments, type Layers } from "./element-sources.js";
import { evaluateBranch } from "../../../numerics/multipole/downward.js";
import type { MultipolePlan } from "../../../numerics/multipole/plan.js";
import { joinBranches } from "../../../numerics/multipole/upward.js";
import { parallelInPlace, type ParallelOptions } from "../../../numerics/pool/pool.js";
import { branchesOf } from "../../../numerics/multipole/quadtree.js";
import type { Elements } from "../mesh/element.js";

/** What the threads share for a far field. */
export interface FastWork<Kind extends Elements = Elements> extends Layers {
  elements: Kind;
  plan: MultipolePlan;
  /** The far field at each collocation point. */
  result: Float64Array;
}

/** Below this many unknowns, threads cost more than they save. */
const PARALLEL = 15_000;

/** The pool's options for so many unknowns. */
export function threadsFor(size: number, signal?: AbortSignal): ParallelOptions<never> {
  return { maxThreads: size < PARALLEL ? 1 : undefined, signal };
}

/** y += the far field of `work.values`. */
export async function addFarField(
  work: FastWork,
  y: Float64Array,
  threads: ParallelOptions<never>,
): Promise<void> {
  const [module, pool] = [import.meta.url, { ...threads, context: work }];
  const [sources, targets] = [branchesOf(work.plan.sources), branchesOf(work.plan.targets)];
  await parallelInPlace({ module, name: "gatherElements", run: gatherElements }, sources, pool);
  joinBranches(work.plan, sources);
  await parallelInPlace({ module, name: "evaluateFarField", run: evaluateFarField }, targets, pool);
  for (let i = 0; i < work.result.length; i++) y[i] += work.result[i];
}

/** A task for the pool: the moments of one branch of the tree. */
export function gatherElements(branch: number, work: FastWork): void {
  formElementMoments(work.plan, branch, work);
}

/** A task for the pool: the far field at the points of one branch. */
export function evaluateFarField(branch: number, { plan, result }: FastWork): void {
  evaluateBranch(plan, branch, result);
}
