/** Solves on the paper's grid, or on finer and finer ones until the answer stands still. */
import { notReached, WARN_FROM, warnIfOff } from "../../numerics/accuracy.js";
import { ConvergenceError } from "../../numerics/contract.js";
import { interiorPoints, paperGrid, refinedGrid, type Cell, type Demand } from "./equation/grid.js";
import { MAX_POINTS, type Model } from "./model.js";
import type { BeamAccuracy } from "./types.js";

const MAX_LEVELS = 9;
/** Rounding that may be the same on every grid, and so would not show in their differences. */
const ROUNDING = 2e-12;

/** What a solution on one grid offers for comparison with the next. */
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
 * The error on the paper's grid is its distance from a refined grid. One with far fewer points is
 * already more accurate, and a large distance is confirmed on the next ones.
 */
function errorOnGivenGrid(
  model: Model,
  demand: Demand,
  given: { result: Watched; points: number },
  solve: (cells: Cell[]) => Watched,
): number | null {
  const gridAt = (level: number): Cell[] => refinedGrid(model, demand, level, MAX_POINTS);
  let level = 0;
  while (level < 3 && 3 * interiorPoints(gridAt(level + 1)) < given.points) level++;
  let error: number | null = null;
  for (let earlier: Watched | undefined; level < MAX_LEVELS; level++) {
    const cells = gridAt(level);
    if (cells.length === 0) break;
    try {
      const result = solve(cells);
      const distance = change(given.result, result);
      error = 1.25 * distance + ROUNDING;
      if (error < WARN_FROM || (earlier && change(earlier, result) < distance / 4)) break;
      earlier = result;
    } catch (failure) {
      if (!(failure instanceof RangeError)) throw failure;
      if (level >= 3) break;
    }
  }
  return error;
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
    const [result, points] = [solveOn(cells), interiorPoints(cells)];
    if (!model.estimate) return { ...result, accuracy: { errorEstimate: null, points } };
    const errorEstimate = errorOnGivenGrid(model, demand, { result, points }, solve);
    const cure = "Use more points, or an accuracy in their place.";
    if (errorEstimate === null) {
      model.monitor.warn(`No finer grid confirms the result on ${points} points. ${cure}`);
    } else {
      warnIfOff(
        model.monitor,
        "The result",
        errorEstimate,
        `${points} points are too few. ${cure}`,
      );
    }
    return { ...result, accuracy: { errorEstimate, points } };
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
  if (model.accuracy === model.tolerance) {
    const limit =
      best < Infinity
        ? "Rounding, or the size of the grid, allows no more"
        : `It seems that ${cause}`;
    throw notReached(model.accuracy, best, `${limit}.`);
  }
  throw new ConvergenceError(`The tolerance of ${model.tolerance} can't be met: ${cause}.`);
}
