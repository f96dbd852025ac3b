/** Writes any smooth field as a cosine series, whose terms are modes. Coordinates are `toLocal`'s. */
import { fromLocal, toLocal } from "../../../../geometry/faces/face.js";
import type { Solid } from "../../../../geometry/faces/solid.js";
import type { Vector } from "../../../../geometry/faces/vector.js";
import { CosineAxis, type CosineSeries } from "../../../../numerics/polynomials/cosine-series.js";
import { breathe } from "../../../../numerics/pool/abort.js";
import type { Scalar, Scan } from "../closed-forms.js";
import { gridFits } from "./grid.js";
import { scatteredFit } from "./scattered.js";

/** Where a field is fitted, and how closely. */
export interface FitSettings {
  solid: Solid;
  /** Relative to the field's range in the body. */
  tolerance: number;
  /** The axis that takes sines, if any. */
  oddAxis?: number;
  signal?: AbortSignal;
}

/** A field as a level plus a cosine series, with the fit's error. */
export interface SmoothFit {
  /** Of the field less `level`. */
  series?: CosineSeries;
  level: number;
  /** The largest misfit against the field's largest value, and where it is. */
  misfit: number;
  worst: Vector;
  /** Where the field is lowest and highest in the body. */
  peaks: Vector[];
}

/** A series that is this much larger outside the body than in it would swamp the solution. */
const WILD = 100;

/** Points of the body with the scan's extreme values, and with some in between. */
function extremes({ points, values }: Scan, inside: (point: Vector) => boolean): Vector[] {
  const order = [...values.keys()].filter((i) => Number.isFinite(values[i]));
  order.sort((i, j) => values[i] - values[j]);
  const ranks: number[] = [];
  for (let rank = 0; rank < order.length / 2; rank = Math.floor(1.3 * rank + 1))
    ranks.push(rank, -1 - rank);
  return ranks.map((rank) => points[order.at(rank)!]).filter(inside);
}

/** `f` may be NaN outside the body; `checked` is the same, but refuses that. */
export async function fitSmooth(
  f: Scalar,
  checked: Scalar,
  scan: Scan,
  { solid, tolerance, oddAxis, signal }: FitSettings,
): Promise<SmoothFit> {
  const { bounds } = solid;
  const scatter = (count: number): Vector[] => solid.scatter(count).map((x) => toLocal(bounds, x));
  const TESTS = 240;
  const tests = [...extremes(scan, (x) => solid.contains(fromLocal(bounds, x))), ...scatter(TESTS)];
  const values = tests.map(checked);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const peaks = [low, high].map((value) => tests[values.indexOf(value)]);
  const [level, size] = [Math.min(high, Math.max(low, 0)), Math.max(-low, high)];
  const allowed = Math.max(tolerance * (high - low), 1e-12 * size);
  let best: SmoothFit = { level, misfit: size && (high - low) / size, worst: peaks[1], peaks };
  if (high - low <= allowed) return best;

  /** Keeps a series if it is the best so far, and gives its misfit. */
  function judge(fit: { series: CosineSeries; size: number }, known = 0): number {
    if (!(fit.size <= WILD * (high - low))) return Infinity;
    const misfits = tests.map((point, i) => Math.abs(fit.series.at(point) + level - values[i]));
    const misfit = Math.max(known, ...misfits);
    const worst = tests[misfits.indexOf(Math.max(...misfits))];
    if (misfit / size < best.misfit)
      best = { ...best, series: fit.series, misfit: misfit / size, worst };
    return misfit;
  }

  // A curved body's bounds come from a grid on its faces, and may fall a little short.
  const widths = toLocal(bounds, bounds.high).map(
    (half) => half * (solid.fillsBox ? 2 - 1e-9 : 2.04),
  );
  const axes = widths.map((width, a) => new CosineAxis(width, a === oddAxis));
  if (scan.values.every((value) => Math.abs(value - level) <= WILD * (high - low))) {
    // A peak outside the body is not worth a long series.
    const peaksOutside = scan.values.some((value) => Math.abs(value - level) > 5 * (high - low));
    const misfits: number[] = [];
    for (const fit of gridFits((point) => f(point) - level, axes, allowed)) {
      await breathe(signal);
      if (fit.misfit < best.misfit * size && judge(fit, fit.misfit) <= 3 * allowed) return best;
      // More waves do nothing for a jump, and little for a kink.
      misfits.push(fit.misfit);
      if (peaksOutside && misfits.length > 4 && !solid.fillsBox) break;
      if (misfits.length > 7 && fit.misfit > 0.5 * misfits.at(-3)! && misfits.at(-3)! > allowed)
        break;
    }
  }
  if (solid.fillsBox) return best;

  let width = 0.25;
  for (const count of [500, 1400, 3000]) {
    const points = scatter(TESTS + count).slice(TESTS);
    const heights = points.map((point) => checked(point) - level);
    // Narrower bells are tried for as long as they do better.
    let before = Infinity;
    for (; width > 0.04; width /= 1.4) {
      await breathe(signal);
      const misfit = judge(scatteredFit(points, heights, axes, width));
      if (misfit <= 6 * allowed) return best;
      const gained = misfit <= 0.7 * before;
      before = Math.min(before, misfit);
      if (!gained) break;
    }
    width *= 1.4;
    if (before > 0.2 * size) break;
  }
  return best;
}
