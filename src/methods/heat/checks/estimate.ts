/**
 * Measures a solve's errors in the temperature. All are relative to its largest value, or to twice
 * its range if that is less: a rise of 1 K must be judged alike from 0 and from 293.
 */
import { toLocal } from "../../../geometry/faces/face.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { gaverErrors } from "../../../numerics/laplace/gaver-check.js";
import { gaverPoints } from "../../../numerics/laplace/gaver-wynn-rho.js";
import { ascending, overWindows, readInversion } from "../../../numerics/laplace/plan.js";
import { fieldAt } from "../loads/fields.js";
import { reciprocitySeries } from "../loads/reciprocity.js";
import { seriesAt } from "../system/data.js";
import { userTransforms } from "../system/plan.js";
import type { Solve } from "../system/transformed.js";
import { InTime, largestIn, type Transforms } from "./in-time.js";
import { misfitOn, type Misfit } from "./misfit.js";

/** The parts of a solve's error, each at its worst time. */
export interface Errors {
  /** At each check point. */
  residuals: number[];
  /** What the residuals, and the heat that the nodes miss, do to the whole body. */
  drift: number;
  missedHeat: number;
  /** For each element: the heat that it misses, in any unit, and the local effect of its misfit. */
  missedOn: number[];
  misfits: Misfit[];
  /** Those that no mesh would mend. */
  inversion: number;
  cutSeries: number;
  fit: number;
  /** Whether the temperature is the same everywhere and at all times. */
  still: boolean;
  /** What the errors are relative to, as a part of the largest temperature. */
  share: number;
}

/** A smaller range, against the largest temperature, would be lost in the inversion's own error. */
const LEAST_SHARE = 1e-3;

const entry = ({ re, im }: ComplexArray, j: number): ComplexNumber =>
  new ComplexNumber(re[j], im[j]);

/** The temperature at a sample of the nodes, which has v's largest, and inside. */
function temperatures(
  { meshed, solutions }: Solve,
  inTime: InTime,
): { point: Vector; u: Transforms }[] {
  const { nodes } = meshed.mesh;
  const peak = indexOfLargest(inTime.largestOf(solutions.map(({ v }) => v)));
  const chosen = [...nodes.keys()].filter(
    (j) => j === peak || j % Math.ceil(nodes.length / 47) === 0,
  );
  return [
    ...chosen.map((j) => ({ point: nodes[j].point, v: solutions.map(({ v }) => entry(v, j)) })),
    ...meshed.inside.map((point, i) => ({
      point,
      v: solutions.map(({ residuals }) => entry(residuals, meshed.between.length + i)),
    })),
  ].map(({ point, v }) => ({
    point,
    u: seriesAt(solutions, point, 1).map((P, c) => P.plus(v[c])),
  }));
}

/** From the lowest temperature to the highest, with those at t = 0. */
function rangeOf(
  { meshed }: Solve,
  probes: ReturnType<typeof temperatures>,
  inTime: InTime,
): number {
  const initial = meshed.loads.find(({ name }) => name === "initial")!.field;
  const values = probes.flatMap(({ point, u }) => [
    fieldAt(initial, toLocal(meshed.bounds, point)),
    ...inTime.values(u),
  ]);
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
}

/** The inversion's own estimate. Gaver–Wynn–rho's is far too large, so Stehfest's rule checks it. */
function inversionError({ plan, meshed }: Solve, u: Transforms): number {
  const valuesOf = ({ cases }: { cases: number[] }): ComplexNumber[] => cases.map((c) => u[c]);
  const times = ascending(meshed.times);
  const found = overWindows(times, plan.windows, valuesOf);
  if (!readInversion(meshed.inversion)) return largestIn(found.map(({ error }) => error));
  return largestIn(
    plan.windows.map((window, i) => {
      const weights = window.weights(times[i]);
      const linear = valuesOf(window).reduce((sum, { re }, k) => sum + re * weights[k].re, 0);
      return Math.min(found[i].error, 1.5 * Math.abs(found[i].value - linear));
    }),
  );
}

/** Both rules miss an oscillation alike, so Gaver–Wynn–rho is also tried on the loads themselves. */
function gaverOnLoads({ meshed }: Solve, share: number): number {
  const order = readInversion(meshed.inversion);
  if (!order) return 0;
  const times = ascending(meshed.times);
  const trials = userTransforms(meshed).map(({ transform, kind }) => {
    // A flux or a source acts on the temperature through about 1/√s.
    const effect = (s: ComplexNumber): ComplexNumber =>
      ComplexNumber.from(transform(s)).over(kind === "fixed" ? 1 : s.sqrt());
    const points = times.flatMap((t) => gaverPoints(t, 1)).map((s) => new ComplexNumber(s));
    const size = largestIn(points.map((s) => effect(s).times(s).abs()));
    // A prescribed or an ambient temperature has the body's offset in it.
    return { effect, size: kind === "flux" ? size : share * size };
  });
  const largest = trials.filter(({ size }) => size > 0).sort((a, b) => b.size - a.size);
  return largestIn(
    largest
      .filter((_, i) => i % 7 === 0)
      .map(({ effect, size }) => largestIn(gaverErrors(effect, times, order)) / size),
  );
}

/** What `seriesTerms` leaves out of P. */
function cutSeries({ meshed, solutions }: Solve, points: Vector[], inTime: InTime): number {
  if (typeof meshed.terms !== "number") return 0;
  const whole = solutions.map((one) => {
    const loads = meshed.loads.filter(({ channel }) => channel === one.channel);
    const series = reciprocitySeries(loads, { ...meshed, terms: undefined }, false);
    return { ...one, series, factors: series.factors(one.s) };
  });
  const rests = points.map((point) => {
    const cut = seriesAt(solutions, point, 1);
    return seriesAt(whole, point, 1).map((P, c) => P.minus(cut[c]));
  });
  return largestIn(inTime.largest(rests));
}

/** Takes the defects back to time, and scales them by the temperature. */
export function measureErrors(solve: Solve): Errors {
  const { meshed, plan, solutions } = solve;
  const inTime = new InTime(plan, meshed.times);
  const over = (key: "residuals" | "drift" | "missedHeat" | "missedFlux"): number[] =>
    inTime.largestOf(solutions.map((solution) => solution[key]));
  const probes = temperatures(solve, inTime);
  const sizes = inTime.largest(probes.map(({ u }) => u));
  const misfits = meshed.mesh.cells.map((_, e) => misfitOn(e, solve, inTime));
  const residuals = over("residuals").slice(0, meshed.between.length);
  const missedHeat = largestIn(over("missedHeat"));
  // A field that has died away is judged against a small part of what it was.
  const faded = readInversion(meshed.inversion) ? 0 : 1e-3 * inTime.largestTerm(probes.at(-1)!.u);
  const missed = Math.max(missedHeat, largestIn(misfits.map(({ error }) => error)));
  const largest = Math.max(largestIn(sizes), faded, missed) || 1;
  const tried = probes.filter(
    (_, i) => i % 6 === 0 || i === indexOfLargest(sizes) || i >= probes.length - 3,
  );
  const inversion = largestIn(tried.map(({ u }) => inversionError(solve, u)));
  // An offset in a history cancels the initial one only as well as each is inverted. Refining
  // must not chase what is left of it.
  const noise = meshed.accuracy && meshed.histories.length > 0 ? inversion / meshed.accuracy : 0;
  const range = Math.max(2 * rangeOf(solve, probes, inTime), missed, noise);
  const share = Math.min(1, Math.max(LEAST_SHARE, range / largest));
  const scale = share * largest;
  // No refinement lessens the contour's error, so `accuracy` holds it to the largest value only.
  const inversionScale = meshed.accuracy ? largest : scale;
  return {
    residuals: residuals.map((residual) => residual / scale),
    drift: largestIn(over("drift")) / scale,
    missedHeat: missedHeat / scale,
    missedOn: over("missedFlux").map((flux, e) => flux * meshed.system.checks.elements[e].area),
    misfits: misfits.map((misfit) => ({ ...misfit, error: misfit.error / scale })),
    inversion: inversion / inversionScale + gaverOnLoads(solve, share) + plan.recentError,
    cutSeries:
      cutSeries(
        solve,
        probes.map(({ point }) => point),
        inTime,
      ) / scale,
    fit: largestIn(
      meshed.loads.map(({ name, field }) => field.misfit / (name === "initial" ? share : 1)),
    ),
    still: sizes.every((size) => Math.abs(size - sizes[0]) <= 1e-5 * largest),
    share,
  };
}
