/** The upward pass: moments of the leaves from their sources, and of each cell from its children. */
import { withWorkspace } from "../kernel/workspace.js";
import { multipoleKernel, SOURCE } from "./kernel.js";
import type { Multipoles } from "./plan.js";
import { discOf, discWithin, isLeaf } from "./quadtree.js";

/** Writes the point sources of a leaf into the heap from `at` on, and returns their number. */
export type LeafSources = (leaf: number, heap: Float64Array, at: number) => number;

/** Forms the moments of a branch. An item of the tree gives at most `perItem` sources. */
export function formBranch(
  multipoles: Multipoles,
  branch: number,
  perItem: number,
  write: LeafSources,
): void {
  const { sources: tree, terms } = multipoles;
  const room = SOURCE * perItem * tree.largestLeaf;
  climb(multipoles, branch, room, ({ heap, kernel, work, free }, cell, to) => {
    if (!isLeaf(tree, cell)) return false;
    const count = write(cell, heap, free);
    const { x, y, radius } = discOf(tree, cell);
    kernel.formMoments(terms, count, free, x, y, radius, work, to);
    return true;
  });
}

/** Forms the moments of the cells above the branches, once those of the branches are there. */
export function joinBranches(multipoles: Multipoles, branches: readonly number[]): void {
  const size = 2 * multipoles.terms;
  const done = new Set(branches);
  climb(multipoles, 0, 0, ({ heap }, cell, to) => {
    if (done.has(cell)) heap.set(multipoles.moments.subarray(size * cell, size * (cell + 1)), to);
    return done.has(cell);
  });
}

interface Bench {
  heap: Float64Array;
  kernel: ReturnType<typeof multipoleKernel>;
  work: number;
  free: number;
}

/** `start` either puts a cell's moments at `to`, or returns false to have its children's summed. */
function climb(
  { sources: tree, terms, moments }: Multipoles,
  top: number,
  room: number,
  start: (bench: Bench, cell: number, to: number) => boolean,
): void {
  const { after } = tree;
  const size = 2 * terms;
  withWorkspace("The multipole moments", size * (tree.depth + 3) + room + 32, (space) => {
    const [heap, kernel] = [space.heap, multipoleKernel(space)];
    const stack = space.take(size * (tree.depth + 1));
    const bench = { heap, kernel, work: space.take(2 * size), free: space.take(room) };
    const form = (cell: number, to: number): void => {
      if (!start(bench, cell, to)) {
        heap.fill(0, to, to + size);
        for (let k = cell + 1; k < after[cell]; k = after[k]) {
          form(k, to + size);
          const { x, y, radius } = discWithin(tree, k, cell);
          kernel.shiftMoments(terms, to + size, x, y, radius, to);
        }
      }
      for (let i = 0; i < size; i++) moments[size * cell + i] = heap[to + i];
    };
    form(top, stack);
  });
}
