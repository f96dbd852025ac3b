/** The fast method's product with the matrix, as tasks for the pool: one for each branch of a tree. */
import { assembler, columnsOfNodes } from "../system/assemble.js";
import { groupBlocks, type Block, type BlockGroup } from "./blocks.js";
import { formElementMoments, type Layers } from "./element-sources.js";
import { evaluateBranch } from "../../../numerics/multipole/downward.js";
import { nearLeaves, type MultipolePlan } from "../../../numerics/multipole/plan.js";
import { joinBranches } from "../../../numerics/multipole/upward.js";
import { parallelMap, type ParallelOptions } from "../../../numerics/pool/pool.js";
import { branchesOf, leavesOf } from "../../../numerics/multipole/quadtree.js";
import type { Elements } from "../mesh/element.js";
import type { System } from "../system/system.js";

/** What the threads share for a far field. */
export interface FastWork<Kind extends Elements = Elements> extends Layers {
  elements: Kind;
  plan: MultipolePlan;
  /** The far field at each collocation point. */
  result: Float64Array;
}

/** One block for each leaf of collocation points, with the elements of the leaves near it. */
export function assembleNearField(branch: number, work: FastWork<System>): BlockGroup {
  const { elements: system, plan } = work;
  const { sources, targets } = plan;
  const assemble = assembler(system, true);
  const blocks = leavesOf(targets, branch).map((leaf): Block => {
    const rows = targets.items.subarray(targets.from[leaf], targets.to[leaf]);
    const near: number[] = [];
    for (const other of nearLeaves(plan, leaf)) {
      for (let i = sources.from[other]; i < sources.to[other]; i++) near.push(sources.items[i]);
    }
    const places = new Map<number, number>();
    const columnOf = columnsOfNodes(system, near, (unknown) => {
      if (!places.has(unknown)) places.set(unknown, places.size);
      return places.get(unknown)!;
    });
    const layout = { rows, elements: new Int32Array(near), columnOf, width: places.size };
    return {
      rows,
      columns: [...places.keys()],
      fill: (values, at) => assemble(layout, values, at),
    };
  });
  return groupBlocks(blocks);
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
  await parallelMap({ module, name: "gatherElements", run: gatherElements }, sources, pool);
  joinBranches(work.plan, sources);
  await parallelMap({ module, name: "evaluateFarField", run: evaluateFarField }, targets, pool);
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
