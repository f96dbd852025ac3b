/** The downward pass: local expansions from far cells and from the parent, and their values. */
import { withWorkspace, type Workspace } from "../kernel/workspace.js";
import { multipoleKernel, SOURCE, type MultipoleKernel } from "./kernel.js";
import { inFours, nearLeaves, type MultipolePlan } from "./plan.js";
import { centreX, centreY, discOf, discWithin, isLeaf, radiusOf } from "./quadtree.js";

/** Cells whose moments stay in the kernel's memory; neighbouring targets need much the same ones. */
const KEPT = 1021;

/**
 * Writes the far field at the targets of one branch into `result`. With `pointSources`, which are
 * in the tree's order, it adds their near field. Each branch works out its few ancestors' local
 * expansions for itself, so that no task waits for another.
 */
export function evaluateBranch(
  plan: MultipolePlan,
  branch: number,
  result: Float64Array,
  pointSources?: Float64Array,
): void {
  const { targets, sources, terms } = plan;
  const { after, from, to, items, points: places } = targets;
  const size = 2 * terms;
  const room =
    size * (targets.depth + KEPT + terms + 3) +
    3 * targets.largestLeaf +
    SOURCE * sources.largestLeaf;
  withWorkspace("The local expansions", room + 64, (space) => {
    const [heap, kernel] = [space.heap, multipoleKernel(space)];
    const addFarCells = farCellAdder(plan, space, kernel);
    const stack = space.zeros(size * (targets.depth + 1));
    const points = space.take(2 * targets.largestLeaf);
    const values = space.take(targets.largestLeaf + 1);
    const nearby = space.take(SOURCE * sources.largestLeaf);

    function evaluateLeaf(leaf: number, local: number): void {
      const first = from[leaf],
        count = to[leaf] - first;
      for (let i = 0; i < 2 * count; i++) heap[points + i] = places[2 * first + i];
      const { x, y, radius } = discOf(targets, leaf);
      kernel.evaluateLocal(terms, local, x, y, radius, count, points, values);
      if (pointSources) {
        for (const other of nearLeaves(plan, leaf)) {
          heap.set(
            pointSources.subarray(SOURCE * sources.from[other], SOURCE * sources.to[other]),
            nearby,
          );
          kernel.addDirect(sources.to[other] - sources.from[other], nearby, count, points, values);
        }
      }
      for (let i = 0; i < count; i++) result[items[first + i]] = heap[values + i];
    }

    function descend(cell: number, local: number): void {
      addFarCells(cell, local);
      if (isLeaf(targets, cell)) return evaluateLeaf(cell, local);
      for (let k = cell + 1; k < after[cell]; k = after[k]) {
        if (after[k] <= branch || k >= after[branch]) continue;
        const { x, y, radius } = discWithin(targets, k, cell);
        kernel.shiftLocal(terms, local, x, y, radius, local + size);
        descend(k, local + size);
      }
    }

    descend(0, stack);
  });
}

/**
 * With D from the source's centre to the target's, α = R_source/D and β = −R_target/D,
 * ln(z − s) = ln D − Σ C(k + l, k)/(k + l)·(α·w)ᵏ·(β·v)ˡ. So one real table serves every pair.
 */
function farCellAdder(
  { sources, targets, terms, moments, far, effort }: MultipolePlan,
  space: Workspace,
  kernel: MultipoleKernel,
): (cell: number, local: number) => void {
  const { heap } = space;
  const size = 2 * terms;
  const table = space.take(terms * terms);
  for (let k = 0; k < terms; k++) {
    for (let l = 0, binomial = 1; l < terms; l++, binomial *= (k + l) / l) {
      heap[table + k * terms + l] = -binomial / (k + l);
    }
  }
  const [work, store] = [space.take(2 * size), space.take(KEPT * size)];
  const kept = new Int32Array(KEPT).fill(-1);
  const shorten = (planned: number): number =>
    Math.min(terms, Math.ceil((planned - 1) * effort) + 1);
  const { start, entries } = far;
  return (cell, local) => {
    const x = centreX(targets, cell),
      y = centreY(targets, cell),
      radius = radiusOf(targets, cell);
    for (let i = start[cell]; i < start[cell + 1]; i += 3) {
      const source = entries[i],
        sourceTerms = shorten(entries[i + 1]),
        targetTerms = inFours(shorten(entries[i + 2]));
      const slot = source % KEPT,
        at = store + size * slot;
      if (kept[slot] !== source) {
        for (let k = 0; k < size; k++) heap[at + k] = moments[size * source + k];
      }
      kept[slot] = source;
      const dx = x - centreX(sources, source);
      const dy = y - centreY(sources, source);
      const square = dx * dx + dy * dy;
      const alpha = radiusOf(sources, source) / square;
      const beta = -radius / square;
      heap[table] = Math.log(square) / 2;
      kernel.momentsToLocal(
        sourceTerms,
        targetTerms,
        at,
        table,
        terms,
        alpha * dx,
        -alpha * dy,
        beta * dx,
        -beta * dy,
        work,
        local,
      );
    }
  };
}
