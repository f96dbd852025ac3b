/** The values of s at which the problem is solved, and how each time follows from them. */
import { meshFaces } from "../../../geometry/faces/mesh.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import type { NamedTransform } from "../../../numerics/laplace/choose.js";
import {
  convolutionWindow,
  planLags,
  quickestChange,
  recentError,
} from "../../../numerics/laplace/convolution.js";
import {
  ascending,
  contourWindow,
  planInversion,
  type TimeWindow,
} from "../../../numerics/laplace/plan.js";
import type { FaceCondition, LoadCase } from "../loads/conditions.js";
import { lateTime, reciprocitySeries, type Series } from "../loads/reciprocity.js";
import type { Channel } from "../loads/timing.js";
import type { HeatModel } from "../problem.js";

/** A right-hand side, with its reciprocity series. */
export interface PlannedCase extends LoadCase {
  kappa: ComplexNumber;
  series: Series;
  factors: ComplexArray;
}

/** Some times, with the cases that they are inverted from. */
export interface PlannedWindow extends TimeWindow {
  series: Series;
  /** For each point, its place in the plan's cases. */
  cases: number[];
}

/** All that has to be solved, and the lengths that the integrals must resolve. */
export interface HeatPlan {
  cases: PlannedCase[];
  /** A temperature is the sum of what they give. */
  windows: PlannedWindow[];
  /** The shortest length over which a kernel changes. */
  decayLength: number;
  /** √(a·t) for the shortest time in which a load has changed: the depth of the thinnest layer. */
  layer: number;
  /** The relative error from the histories' shortest lags. */
  recentError: number;
}

/** A convolution is with the response to an impulse, whose mild poles need fewer points. */
const HISTORY_EFFORT = 0.8;

/** The transforms that the user wrote; those on the boundary at a few points of each face. */
export function userTransforms(model: HeatModel): (NamedTransform & Pick<FaceCondition, "kind">)[] {
  const { solid, conditions, sourceTransform } = model;
  const otherwise = "Give the load as { history }, a table or a function of t, instead.";
  const given = [...conditions].flatMap(([faceName, { name, kind, custom }]) => {
    if (!custom) return [];
    const { nodes } = meshFaces(
      solid.faces.filter((face) => face.name === faceName),
      3,
    );
    return nodes
      .filter((_, i) => i % Math.ceil(nodes.length / 14) === 0)
      .map(({ point, normal }) => ({
        name,
        transform: (s: ComplexNumber) => custom(s, point, normal),
        otherwise,
        kind,
      }));
  });
  if (!sourceTransform) return given;
  return [
    ...given,
    { name: "sourceTransform", transform: sourceTransform, otherwise, kind: "flux" },
  ];
}

function timeWindows(
  model: HeatModel,
  cut: number,
  effort: number,
): { window: TimeWindow; channel: Channel }[] {
  const { histories, inversion, accuracy = 0.01 } = model;
  const times = ascending(model.times);
  const given = userTransforms(model);
  const ranges =
    histories.length === 0
      ? []
      : planLags(times, histories, {
          tolerance: accuracy / 3,
          cut,
          effort: Math.min(effort, HISTORY_EFFORT),
          contourPoints: inversion.contourPoints,
        });
  // Steps can share the histories' contours. A user's transform may need larger ones.
  const known =
    ranges.length === 0 || given.length > 0
      ? planInversion(times, inversion, given, { cut, effort })
      : ranges.map(({ first, last, contour }) =>
          contourWindow(
            contour,
            times.filter((t) => t > first && t <= last),
          ),
        );
  return [
    ...known.map((window) => ({ window, channel: null })),
    ...histories.flatMap((channel) =>
      ranges.map((range, i) => ({
        window: convolutionWindow(channel, times, range, i === 0),
        channel,
      })),
    ),
  ].filter(({ window }) => window.times.length > 0);
}

/** An `effort` below 1 gives a rougher inversion, from fewer solves. */
export function planSolves(model: HeatModel, effort = 1): HeatPlan {
  const { loads, diffusivity, histories } = model;
  const times = ascending(model.times);
  const cut = lateTime(loads, model);
  const channels = [null, ...histories];
  const allSeries = channels.map((channel) => {
    const own = loads.filter((load) => load.channel === channel);
    return [false, true].map((late) => reciprocitySeries(own, model, late && cut < Infinity));
  });
  const cases: PlannedCase[] = [];
  // Gaver's points n·ln 2/t recur among the times, and are solved once.
  const places = new Map<string, number>();
  const windows = timeWindows(model, cut, effort).map(({ window, channel }) => {
    const late = channel ? window.first >= cut : window.first > cut;
    const series = allSeries[channels.indexOf(channel)][Number(late)];
    const place = (s: ComplexNumber): number => {
      const key = [s.re.toPrecision(15), s.im, late, channels.indexOf(channel)].join();
      if (!places.has(key)) {
        places.set(key, cases.length);
        cases.push({
          s,
          channel,
          kappa: s.over(diffusivity).sqrt(),
          series,
          factors: series.factors(s),
        });
      }
      return places.get(key)!;
    };
    return { ...window, series, cases: window.points.map(place) };
  });
  const shortest = Math.min(...windows.map(({ first }) => first));
  const quickest = Math.min(times[0], ...histories.map((f) => quickestChange(f, times)));
  return {
    cases,
    windows,
    decayLength: cases.reduce((least, { kappa }) => Math.min(least, 1 / kappa.abs()), Infinity),
    layer: Math.sqrt(diffusivity * quickest),
    recentError: Math.max(0, ...histories.map((f) => recentError(f, times, shortest))),
  };
}
