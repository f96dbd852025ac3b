/** Says where a transform is needed, so that costly values can be computed together. */
import { refuse, requireChoice, requireInteger, requirePositive } from "../validate.js";
import { ComplexNumber } from "../complex-number.js";
import { chooseContour, type NamedTransform } from "./choose.js";
import { contourWeights, sumOnContour, type Contour, type Inverse } from "./contour.js";
import { gaverPoints, gaverWynnRho, requireGaverOrder, stehfestWeights } from "./gaver-wynn-rho.js";

/** How to go back from s to time. */
export interface InversionOptions {
  /** Default: "contour". */
  inversion?: "contour" | "gaver-wynn-rho";
  /** N of Gaver–Wynn–rho, which takes 2N values for each time: 2, 4, 6 (default) or 8. */
  order?: number;
  /** Values on each contour, from 4 to 120. Default: enough for about six digits. */
  contourPoints?: number;
}

/** The keys of `InversionOptions`. */
export const INVERSION_OPTIONS: readonly string[] = ["inversion", "order", "contourPoints"];

/** Times that one set of values of s serves. */
export interface TimeWindow {
  times: number[];
  /** The shortest time that the points resolve. */
  first: number;
  points: ComplexNumber[];
  /** f at one of the times, from the transform at the points. */
  invert(time: number, values: readonly ComplexNumber[]): Inverse;
  /** f is about the real part of Σ weights[k]·values[k]. For a contour, that is what `invert` gives. */
  weights(time: number): readonly ComplexNumber[];
}

/** A contour's error is relative to f's largest value in its window, so the window is bounded. */
const MAX_RATIO = 100;

/** A copy of a user's times, which must all be above 0. */
export function requireTimes(times: readonly number[]): number[] {
  const list = ArrayBuffer.isView(times) ? Array.from(times) : times;
  if (!Array.isArray(list) || list.length === 0) refuse("times", "a list of times above 0", times);
  return Array.from(list, (time, i) => requirePositive(`times[${i}]`, time));
}

function gaverWindow(time: number, order: number): TimeWindow {
  return {
    times: [time],
    first: time,
    points: gaverPoints(time, order).map((s) => new ComplexNumber(s)),
    invert: (t, values) =>
      gaverWynnRho(
        t,
        values.map(({ re }) => re),
      ),
    weights: (t) => stehfestWeights(t, order).map((weight) => new ComplexNumber(weight)),
  };
}

/** The window in which one contour serves some ascending times. */
export function contourWindow(contour: Contour, times: number[], noise?: number): TimeWindow {
  const weights = new Map(times.map((t) => [t, contourWeights(contour, (s) => s.times(t).exp())]));
  return {
    times,
    first: times[0],
    points: contour.points,
    invert: (time, values) => sumOnContour(contour, time, weights.get(time)!, values, noise),
    weights: (time) => weights.get(time)!,
  };
}

/** The distinct times, in order. */
export const ascending = (times: readonly number[]): number[] =>
  [...new Set(times)].sort((a, b) => a - b);

/** Checks the options, and gives Gaver's order, or nothing for a contour. */
export function readInversion(options: InversionOptions): number | undefined {
  const { inversion = "contour", order, contourPoints } = options;
  if (requireChoice("inversion", inversion, ["contour", "gaver-wynn-rho"]) !== "contour") {
    if (contourPoints !== undefined)
      refuse("contourPoints", `left out with "${inversion}"`, contourPoints);
    return requireGaverOrder(order ?? 6);
  }
  if (order !== undefined) refuse("order", 'left out unless inversion is "gaver-wynn-rho"', order);
  if (contourPoints !== undefined) requireInteger("contourPoints", contourPoints, 4, 120);
  return undefined;
}

/** Ascending times in groups that one contour can serve. None has times on both sides of `cut`. */
export function groupTimes(times: readonly number[], cut = Infinity): number[][] {
  const groups: number[][] = [];
  for (const time of ascending(times)) {
    const group = groups.at(-1);
    if (group && time <= 1.001 * MAX_RATIO * group[0] && time > cut === group[0] > cut)
      group.push(time);
    else groups.push([time]);
  }
  return groups;
}

/** Windows that cover the times, in ascending order. `effort` is that of `contoursFor`. */
export function planInversion(
  times: readonly number[],
  options: InversionOptions,
  given: readonly NamedTransform[],
  { cut = Infinity, effort = 1 } = {},
): TimeWindow[] {
  const order = readInversion(options);
  if (order) return ascending(times).map((time) => gaverWindow(time, order));
  return groupTimes(times, cut).map((group) => {
    const { contour, noise } = chooseContour(group, given, options.contourPoints, effort);
    return contourWindow(contour, group, noise);
  });
}

/** f at each of `times`, in their order: the sum over the windows that serve it. */
export function overWindows<Window extends TimeWindow>(
  times: readonly number[],
  windows: readonly Window[],
  valuesOf: (window: Window) => ComplexNumber[],
): Inverse[] {
  const sums = new Map(times.map((time) => [time, { value: 0, error: 0 }]));
  for (const window of windows) {
    const values = valuesOf(window);
    for (const time of window.times) {
      const [sum, part] = [sums.get(time)!, window.invert(time, values)];
      sum.value += part.value;
      sum.error += part.error;
    }
  }
  return times.map((time) => sums.get(time)!);
}
