import { requireSignal } from "../contract.js";
import { parallelMap, sharedFloat64 } from "../pool/pool.js";
import { refuse, requireBetween, requireFinite, requireOptions } from "../validate.js";
import { SOURCE } from "./kernel.js";
import { planMultipoles } from "./plan.js";
import { gatherPoints, sumAtPoints } from "./point-tasks.js";
import { branchesOf, buildQuadtree } from "./quadtree.js";
import { joinBranches } from "./upward.js";

/** Pairs [x, y], or the flat list x₀, y₀, x₁, y₁, … */
export type PlanePointList = ArrayLike<number> | readonly (readonly number[])[];

/** The points of a sum, and its accuracy. */
export interface PointSumOptions {
  sources: PlanePointList;
  /** The default is the sources themselves. */
  targets?: PlanePointList;
  /** Sets the order of the expansions. From 1e-15 to 0.1; the default is 1e-9. */
  tolerance?: number;
}

/** Trees and lists for fixed points, which serve for any strengths. */
export interface PointSumPlan {
  /**
   * Σ q·ln|t − s| + d·(t − s)/|t − s|² over the sources s, at each target t. A source adds nothing
   * at its own place. Strengths that are left out are zero.
   */
  apply(strengths: {
    charges?: ArrayLike<number>;
    dipoles?: PlanePointList;
    signal?: AbortSignal;
  }): Promise<Float64Array>;
}

const LEAF_SIZE = 24;
/** Below this many points, threads cost more than they save. */
const PARALLEL = 20_000;

/** A checked, flat copy of a list whose entries have `width` numbers each. */
function flatList(name: string, list: PlanePointList, width: number, count?: number): Float64Array {
  if (!Array.isArray(list) && !ArrayBuffer.isView(list)) refuse(name, "a list", list);
  const nested = width === 2 && typeof list[0] === "object";
  const flat = nested
    ? (list as number[][]).flatMap((pair, i) =>
        pair?.length === 2 ? [pair[0], pair[1]] : refuse(`${name}[${i}]`, "a pair [x, y]", pair),
      )
    : (list as ArrayLike<number>);
  const entries = flat.length / width;
  if (count === undefined ? entries === 0 || entries % 1 !== 0 : entries !== count) {
    refuse(
      `The number of ${name}`,
      count === undefined ? "whole, and 1 or more" : `${count}, like that of the sources`,
      entries,
    );
  }
  for (let i = 0; i < flat.length; i++) {
    if (!Number.isFinite(flat[i])) requireFinite(`${name}[${nested ? i >> 1 : i}]`, flat[i]);
  }
  return new Float64Array(flat);
}

/** Plans the sum of the fields of charges and dipoles in the plane, by the fast multipole method. */
export function planPointSum(options: PointSumOptions): PointSumPlan {
  requireOptions("planPointSum", options, ["sources", "targets", "tolerance"]);
  const tolerance = requireBetween("tolerance", options.tolerance ?? 1e-9, 1e-15, 0.1);
  const sources = buildQuadtree(flatList("sources", options.sources, 2), LEAF_SIZE);
  const targets =
    options.targets === undefined
      ? sources
      : buildQuadtree(flatList("targets", options.targets, 2), LEAF_SIZE);
  const count = sources.items.length;
  const context = {
    plan: planMultipoles(sources, targets, tolerance),
    charges: sharedFloat64(count),
    dipoles: sharedFloat64(2 * count),
    sorted: sharedFloat64(SOURCE * count),
    result: sharedFloat64(targets.items.length),
  };
  const maxThreads = count + targets.items.length < PARALLEL ? 1 : undefined;
  const module = new URL("./point-tasks.js", import.meta.url);
  const [sourceBranches, targetBranches] = [branchesOf(sources), branchesOf(targets)];

  async function sum(
    charges?: Float64Array,
    dipoles?: Float64Array,
    signal?: AbortSignal,
  ): Promise<Float64Array> {
    const pool = { context, maxThreads, signal };
    if (charges) context.charges.set(charges);
    else context.charges.fill(0);
    if (dipoles) context.dipoles.set(dipoles);
    else context.dipoles.fill(0);
    await parallelMap({ module, name: "gatherPoints", run: gatherPoints }, sourceBranches, pool);
    joinBranches(context.plan, sourceBranches);
    await parallelMap({ module, name: "sumAtPoints", run: sumAtPoints }, targetBranches, pool);
    const result = new Float64Array(context.result);
    for (let i = 0; i < result.length; i++) {
      if (!Number.isFinite(result[i])) throw new RangeError(`The sum overflows at target ${i}.`);
    }
    return result;
  }

  // Calls share the plan's arrays, so they take turns.
  let turn: Promise<unknown> = Promise.resolve();
  return {
    apply(strengths) {
      requireOptions("apply", strengths, ["charges", "dipoles", "signal"]);
      const signal = requireSignal(strengths.signal);
      const read = (name: "charges" | "dipoles", width: number): Float64Array | undefined =>
        strengths[name] === undefined ? undefined : flatList(name, strengths[name], width, count);
      const [charges, dipoles] = [read("charges", 1), read("dipoles", 2)];
      const result = turn.then(() => sum(charges, dipoles, signal));
      turn = result.catch(() => {});
      return result;
    },
  };
}
