/** Solves on the paper's grid, or on finer and finer ones until the answer stands still. */
import { ConvergenceError } from "../../numerics/contract.js";
import { interiorPoints, paperGrid, refinedGrid, type Cell, type Demand } from "./equation/grid.js";
import { MAX_POINTS, type Model } from "./model.js";
import type { BeamAccuracy } from "./types.js";

const MAX_LEVELS = 9;
/** Rounding that may be the same on every grid, and so would not show in their differences. */
const ROUNDING = 2e-12;

export interface Watched {
  /** The numbers that have to converge. */
  values: number[];
  /** What their errors are relative to. Default: the values. */
  sizes?: number[];
}

function change(coarse: Watched, { values, sizes = values }: Watched): number {
  return values.reduce(
    (most, value, k) =>
      value === coarse.values[k]
        ? most
        : Math.max(most, Math.abs((value - coarse.values[k]) / sizes[k])),
    0,
  );
}

/**
 * The estimate is the finest grid's distance from each of the two before it. The error falls
 * exponentially with the degree, so that is an upper bound unless three grids agree by accident.
 */
export function solveToTolerance<T extends Watched>(
  model: Model,
  demand: Demand,
  solve: (cells: Cell[]) => T,
): T & { accuracy: BeamAccuracy } {
  function solveOn(cells: Cell[]): T {
    const stage = `solving on ${interiorPoints(cells)} points`;
    model.monitor.progress(stage, 0);
    const result = solve(cells);
    model.monitor.progress(stage, 1);
    return result;
  }
  if (model.points) {
    const cells = paperGrid(model, model.points);
    return { ...solveOn(cells), accuracy: { errorEstimate: null, points: interiorPoints(cells) } };
  }
  const results: T[] = [];
  let best = Infinity;
  for (let level = 0; level < MAX_LEVELS; level++) {
    const cells = refinedGrid(model, demand, level, MAX_POINTS);
    if (cells.length === 0) break;
    const result = solveOn(cells);
    results.push(result);
    if (level < 2) continue;
    const changes = results.slice(-3, -1).map((earlier) => change(earlier, result));
    const errorEstimate = 2 * Math.max(...changes) + ROUNDING;
    if (errorEstimate <= model.tolerance) {
      return { ...result, accuracy: { errorEstimate, points: interiorPoints(cells) } };
    }
    if (errorEstimate < best) best = errorEstimate;
  }
  const cause =
    best < Infinity
      ? `the least error estimate on ${results.length} grids was ${best.toExponential(1)}`
      : `the waves in this beam are too short for ${MAX_POINTS} points`;
  throw new ConvergenceError(`The tolerance of ${model.tolerance} can't be met: ${cause}.`);
}
