/** All of the fast multipole method that depends on the geometry alone. */
import { sharedFloat64, sharedInt32 } from "../pool/shared.js";
import { discOf, distanceToCentre, isLeaf, radiusOf, type Quadtree } from "./quadtree.js";

/** Two cells are far apart if both of their series converge at least as fast as its powers. */
export const CONVERGENCE = 0.5;

/** The moments of every cell of a tree, `terms` complex numbers each. */
export interface Multipoles {
  sources: Quadtree;
  /** The relative error of a series with all its terms. */
  tolerance: number;
  terms: number;
  moments: Float64Array;
}

/** Entries `start[c]` up to `start[c + 1]` belong to the target cell c. */
export interface CellLists {
  start: Int32Array;
  entries: Int32Array;
}

/** For each cell of targets, the sources that are far and those that are near. */
export interface MultipolePlan extends Multipoles {
  targets: Quadtree;
  /** In threes: a far source cell, and the terms needed of its moments and of the local expansion. */
  far: CellLists;
  /** The source leaves that are too near a target leaf for expansions. */
  near: CellLists;
  /** The share of the terms in `far` that is summed: 1, unless the plan is `loosened`. */
  effort: number;
}

/** The terms that a series in powers of `ratio` needs. Dipoles lose one to their derivative. */
export function termsFor(tolerance: number, ratio: number): number {
  return Math.ceil(Math.log(tolerance) / Math.log(ratio)) + 1;
}

/** The kernel sums the terms of a local expansion four at a time. */
export const inFours = (terms: number): number => (terms + 3) & ~3;

/** Room for the moments of every cell. */
export function emptyMultipoles(sources: Quadtree, tolerance: number, terms: number): Multipoles {
  return { sources, tolerance, terms, moments: sharedFloat64(2 * terms * sources.after.length) };
}

/** Walks down both trees at once, and splits the larger of two cells until they are far apart. */
export function planMultipoles(
  sources: Quadtree,
  targets: Quadtree,
  tolerance: number,
): MultipolePlan {
  const [far, near, farStart, nearStart]: number[][] = [[], [], [0], [0]];

  function sortOut(target: number, candidates: readonly number[]): void {
    const { x, y, radius } = discOf(targets, target);
    const leaf = isLeaf(targets, target);
    const undecided: number[] = [];
    const place = (source: number): void => {
      const distance = distanceToCentre(sources, source, x, y);
      const other = radiusOf(sources, source);
      if (Math.max(radius, other) <= CONVERGENCE * (distance - Math.min(radius, other))) {
        const sourceTerms = termsFor(tolerance, Math.min(CONVERGENCE, other / (distance - radius)));
        const targetTerms = termsFor(tolerance, Math.min(CONVERGENCE, radius / (distance - other)));
        far.push(source, sourceTerms, targetTerms);
      } else if (!isLeaf(sources, source) && (leaf || other > radius)) {
        for (let k = source + 1; k < sources.after[source]; k = sources.after[k]) place(k);
      } else (leaf ? near : undecided).push(source);
    };
    candidates.forEach(place);
    farStart.push(far.length);
    nearStart.push(near.length);
    for (let k = target + 1; k < targets.after[target]; k = targets.after[k]) sortOut(k, undecided);
  }

  sortOut(0, [0]);
  return {
    ...emptyMultipoles(sources, tolerance, inFours(termsFor(tolerance, CONVERGENCE))),
    targets,
    effort: 1,
    far: { start: sharedInt32(farStart), entries: sharedInt32(far) },
    near: { start: sharedInt32(nearStart), entries: sharedInt32(near) },
  };
}

/** The same cells and the same memory, with shorter series: their length goes as the digits wanted. */
export function loosened(plan: MultipolePlan, tolerance: number): MultipolePlan {
  if (tolerance <= plan.tolerance) return plan;
  const effort = Math.log(tolerance) / Math.log(plan.tolerance);
  return { ...plan, tolerance, effort, terms: inFours(termsFor(tolerance, CONVERGENCE)) };
}

/** The source leaves that a target leaf must sum directly. */
export function nearLeaves({ near }: MultipolePlan, leaf: number): Int32Array {
  return near.entries.subarray(near.start[leaf], near.start[leaf + 1]);
}

/** The items of those leaves. */
export function nearItems(plan: MultipolePlan, leaf: number): number[] {
  const { items, from, to } = plan.sources;
  const near: number[] = [];
  for (const other of nearLeaves(plan, leaf)) {
    for (let i = from[other]; i < to[other]; i++) near.push(items[i]);
  }
  return near;
}
