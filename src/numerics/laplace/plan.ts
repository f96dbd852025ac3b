/** Says where a transform is needed, so that costly values can be computed together. */
import { refuse, requireChoice, requireInteger, requirePositive } from "../validate.js";
import { ComplexNumber, transformValue, type ComplexLike } from "../complex-number.js";
import { ConvergenceError } from "../contract.js";
import { contoursFor, encloses, sumOnContour } from "./contour.js";
import { gaverPoints, gaverWynnRho, requireGaverOrder } from "./gaver-wynn-rho.js";

export interface InversionOptions {
  /** Default: "contour". */
  inversion?: "contour" | "gaver-wynn-rho";
  /** N of Gaver–Wynn–rho, which takes 2N values for each time: 2, 4, 6 (default) or 8. */
  order?: number;
  /** Values on each contour, from 4 to 120. Default: enough for about six digits. */
  contourPoints?: number;
}

export const INVERSION_OPTIONS: readonly string[] = ["inversion", "order", "contourPoints"];

/** Times that one set of values of s serves. */
export interface TimeWindow {
  times: number[];
  points: ComplexNumber[];
  /** f at one of the times, from the transform at the points. */
  invert(time: number, values: readonly ComplexNumber[]): { value: number; error: number };
}

/** A transform that a user wrote, which a contour must be checked against. */
export interface NamedTransform {
  name: string;
  transform: (s: ComplexNumber) => ComplexLike;
}

/** A contour's error is relative to f's largest value in its window, so the window is bounded. */
const MAX_RATIO = 100;

export function requireTimes(times: readonly number[]): number[] {
  const list = ArrayBuffer.isView(times) ? Array.from(times) : times;
  if (!Array.isArray(list) || list.length === 0) refuse("times", "a list of times above 0", times);
  return Array.from(list, (time, i) => requirePositive(`times[${i}]`, time));
}

function gaverWindow(time: number, order: number): TimeWindow {
  return {
    times: [time],
    points: gaverPoints(time, order).map((s) => new ComplexNumber(s)),
    invert: (t, values) =>
      gaverWynnRho(
        t,
        values.map(({ re }) => re),
      ),
  };
}

function contourWindow(
  times: number[],
  given: readonly NamedTransform[],
  count?: number,
): TimeWindow {
  let culprit: NamedTransform | undefined;
  for (const contour of contoursFor(times[0], times[times.length - 1], count)) {
    const [, s] = contour.points;
    for (const { name, transform } of given) transformValue(name, s, transform(s));
    culprit = given.find(({ transform }) => !encloses(contour, transform));
    if (culprit) continue;
    return {
      times,
      points: contour.points,
      invert: (time, values) => sumOnContour(contour, time, values),
    };
  }
  throw new ConvergenceError(
    `The contour can't invert ${culprit!.name} up to t = ${times[times.length - 1]}: ` +
      (count ? `${count} contourPoints are too few, or ` : "") +
      "it has a delay, grows exponentially, or oscillates for more than about three periods.",
  );
}

/** Windows that cover the times, in ascending order. None has times on both sides of `cut`. */
export function planInversion(
  times: readonly number[],
  { inversion = "contour", order, contourPoints }: InversionOptions,
  given: readonly NamedTransform[],
  cut = Infinity,
): TimeWindow[] {
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  if (requireChoice("inversion", inversion, ["contour", "gaver-wynn-rho"]) !== "contour") {
    if (contourPoints !== undefined)
      refuse("contourPoints", `left out with "${inversion}"`, contourPoints);
    return sorted.map((time) => gaverWindow(time, requireGaverOrder(order ?? 6)));
  }
  if (order !== undefined) refuse("order", 'left out unless inversion is "gaver-wynn-rho"', order);
  if (contourPoints !== undefined) requireInteger("contourPoints", contourPoints, 4, 120);
  const groups: number[][] = [];
  for (const time of sorted) {
    const group = groups.at(-1);
    if (group && time <= 1.001 * MAX_RATIO * group[0] && time > cut === group[0] > cut)
      group.push(time);
    else groups.push([time]);
  }
  return groups.map((group) => contourWindow(group, given, contourPoints));
}

/** One result for each of `times`, in their order, from one function of time for each window. */
export function overWindows<Window extends TimeWindow, Result>(
  times: readonly number[],
  windows: readonly Window[],
  prepare: (window: Window) => (time: number) => Result,
): Result[] {
  const results = new Map<number, Result>();
  for (const window of windows) {
    const at = prepare(window);
    for (const time of window.times) results.set(time, at(time));
  }
  return times.map((time) => results.get(time)!);
}
