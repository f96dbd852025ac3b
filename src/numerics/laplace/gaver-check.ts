/**
 * Gaver–Wynn–rho smooths an oscillation away, and its own estimate then sees nothing amiss. So its
 * error is measured against another inversion.
 */
import { ComplexNumber } from "../complex-number.js";
import { roundingNoise } from "./choose.js";
import type { Inverse, Transform } from "./contour.js";
import { gaverPoints, gaverWynnRho } from "./gaver-wynn-rho.js";
import { invertOnLine } from "./line.js";
import { groupTimes, overWindows, planInversion } from "./plan.js";

/** False for a transform that is written for real s only: by Cauchy and Riemann, or by its error. */
function takesComplex(transform: Transform, s: number): boolean {
  try {
    const at = (re: number, im: number): ComplexNumber =>
      ComplexNumber.from(transform(new ComplexNumber(s * re, s * im)));
    const [along, across] = [at(1.001, 0).re - at(0.999, 0).re, 2 * at(1, 0.001).im];
    return along !== 0 && Math.abs(along - across) <= 0.01 * Math.abs(along);
  } catch {
    return false;
  }
}

function byAnotherWay(transform: Transform, times: number[]): Inverse[] {
  try {
    return overWindows(times, planInversion(times, {}, [{ name: "", transform }]), ({ points }) =>
      points.map((s) => ComplexNumber.from(transform(s))),
    );
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return times.map((time) => invertOnLine(transform, time));
  }
}

function byGaver(transform: Transform, time: number, order: number): Inverse {
  const points = gaverPoints(time, order);
  const values = points.map((s) => ComplexNumber.from(transform(new ComplexNumber(s))).re);
  return gaverWynnRho(time, values, roundingNoise(transform, points[order]));
}

/**
 * With real values alone, an oscillation shows only while it is being lost: orders 6 and 8 then
 * disagree, over a stretch of earlier times. The rule's isolated poles make no such stretch.
 */
function lostEarlier(transform: Transform, time: number): number {
  let size = 0;
  const gaps = Array.from({ length: 40 }, (_, k) => {
    const [low, high] = [6, 8].map((order) => byGaver(transform, time / 1.2 ** k, order).value);
    size = Math.max(size, Math.min(Math.abs(low), Math.abs(high)) || 0);
    return Math.abs(high - low) || 0;
  });
  const lost = Math.max(...gaps.slice(2).map((gap, k) => Math.min(gap, gaps[k], gaps[k + 1])));
  return lost > 1e-4 * size ? lost : 0;
}

/** The absolute error of Gaver–Wynn–rho at each time. */
export function gaverErrors(transform: Transform, times: number[], order: number): number[] {
  const errors = new Map<number, number>();
  for (const group of groupTimes(times)) {
    const last = group.at(-1)!;
    const others = takesComplex(transform, 1 / last) ? byAnotherWay(transform, group) : undefined;
    const lost = others ? 0 : 3 * lostEarlier(transform, last);
    group.forEach((time, i) => {
      const { value, error } = byGaver(transform, time, order);
      const other = others?.[i] ?? byGaver(transform, time, 8);
      const measured = Math.abs(value - other.value) + other.error;
      errors.set(time, Math.max(Number.isFinite(measured) ? measured : error, lost));
    });
  }
  return times.map((time) => errors.get(time)!);
}
