/**
 * The response to a history f is u(t) = ∫ f(t − τ)·h(τ) dτ, where h is the response to an impulse.
 * On a contour, h(τ) is a sum of exp(sτ), which a polynomial piece of f multiplies exactly. So a few
 * contours, each for a range of lags τ, serve any number of pieces. The idea is that of Lubich &
 * Schädle, SIAM J. Sci. Comput. 24 (2002), 161–182.
 */
import { ComplexNumber } from "../complex-number.js";
import { contoursFor, contourWeights, sumOnContour, type Contour } from "./contour.js";
import { valueIn, type History, type Piece } from "./history.js";
import type { TimeWindow } from "./plan.js";

/** The lags between a load and its effect that one contour serves. */
export interface LagRange {
  first: number;
  last: number;
  contour: Contour;
}

/** The ratio of a contour's longest lag to its shortest. */
const RATIO = 300;
/** A jump that falls on an output time, within rounding, has had no effect yet. */
const justBefore = (t: number): number => t * (1 - 1e-11);

/** For the shortest lags, f is taken as the line with its present value and its mean over them. */
function recentLine(f: History, t: number, lag: number): { now: number; then: number } {
  const meanOf = (piece: Piece): number =>
    piece.coefficients.reduce((sum, c, j) => sum + c / (j + 1), 0);
  const pieces = f.between(t - lag, t);
  const length = pieces.reduce((sum, { from, to }) => sum + (to - from), 0);
  const area = pieces.reduce((sum, piece) => sum + meanOf(piece) * (piece.to - piece.from), 0);
  const now = f.at(t);
  return { now, then: length ? (2 * area) / length - now : now };
}

/** How far f strays from those lines, against its swing. A third of it may reach the response. */
export function recentError(f: History, times: readonly number[], lag: number): number {
  let worst = 0;
  for (const t of times.map(justBefore)) {
    const { now, then } = recentLine(f, t, lag);
    for (const piece of f.between(t - lag, t)) {
      for (const x of [0, 0.5, 1]) {
        const age = (t - piece.from - x * (piece.to - piece.from)) / lag;
        worst = Math.max(worst, Math.abs(valueIn(piece, x) - now - age * (then - now)));
      }
    }
  }
  return worst && worst / (3 * f.swing);
}

/** The shortest lag over which f has changed by a tenth of its swing, at one of the times. */
export function quickestChange(f: History, times: readonly number[]): number {
  return times.map(justBefore).reduce((least, t) => {
    let lag = 1e-10 * t;
    while (lag < Math.min(least, t) && Math.abs(f.at(t) - f.at(t - lag)) <= 0.1 * f.swing)
      lag *= 1.5;
    return Math.min(least, lag);
  }, Infinity);
}

/**
 * Ascending ranges of lags, with an end at `cut`. A table gets two, whatever its rows, and a smooth
 * function one. More are added if a time is very early, or comes very soon after a jump.
 */
export function planLags(
  times: readonly number[],
  histories: readonly History[],
  options: { tolerance: number; cut: number; effort: number; contourPoints?: number },
): LagRange[] {
  const { tolerance, cut, effort, contourPoints } = options;
  const ends = [1 / RATIO, 1].map((share) => share * times.at(-1)!);
  if (histories.some((f) => f.isTable)) ends.unshift(ends[0] / RATIO);
  const tooLong = (lag: number): boolean =>
    lag > 1e-11 * times[0] && histories.some((f) => recentError(f, times, lag) > tolerance);
  while (ends[0] >= justBefore(times[0]) || tooLong(ends[0])) ends.unshift(ends[0] / RATIO);
  if (cut > ends[0] && cut < ends.at(-1)!) ends.push(cut);
  const sorted = [...new Set(ends)].sort((a, b) => a - b);
  return sorted.slice(1).map((last, i) => ({
    first: sorted[i],
    last,
    contour: contoursFor(sorted[i], last, contourPoints, effort)[0],
  }));
}

/** Carries y = ∫ f(σ)·exp(s·(t − σ)) dσ across a piece: with z = s·length, xʲ adds j!·φ_(j+1)(z). */
function advance(y: ComplexNumber, s: ComplexNumber, piece: Piece): ComplexNumber {
  const { from, to, coefficients } = piece;
  const z = s.times(to - from);
  const size = z.abs();
  // m_j = ∫ xʲ·exp(z·(1 − x)) dx obeys z·m_j = j·m_(j−1) − 1: stable upwards for a large z, and
  // downwards for a small one.
  let [re, im] = [0, 0];
  let growth: ComplexNumber;
  if (size > 1) {
    growth = z.exp();
    let m = growth;
    coefficients.forEach((c, j) => {
      m = m
        .times(j || 1)
        .minus(1)
        .over(z);
      [re, im] = [re + c * m.re, im + c * m.im];
    });
  } else {
    let [a, b] = [0, 0];
    for (let j = size < 0.01 ? 10 : 22; j > 0; j--) {
      const next = (1 + z.re * a - z.im * b) / j;
      b = (z.re * b + z.im * a) / j;
      a = next;
      if (j > coefficients.length) continue;
      re += coefficients[j - 1] * a;
      im += coefficients[j - 1] * b;
    }
    growth = new ComplexNumber(1 + z.re * a - z.im * b, z.re * b + z.im * a);
  }
  return y.times(growth).plus(new ComplexNumber((to - from) * re, (to - from) * im));
}

/** What one range of lags adds to the response, from the transform of h. `times` ascend. */
export function convolutionWindow(
  f: History,
  allTimes: readonly number[],
  { first, last, contour }: LagRange,
  shortest: boolean,
): TimeWindow {
  const times = allTimes.filter((t) => justBefore(t) > first);
  const zeros = contour.points.map(() => new ComplexNumber(0));
  const weights = new Map<number, ComplexNumber[]>();
  let [sums, reached] = [zeros, 0];
  for (const time of times) {
    const t = justBefore(time);
    // While the range reaches back to t = 0, each time carries on from the one before.
    if (t > last) [sums, reached] = [zeros, t - last];
    const pieces = f.between(reached, t - first);
    sums = contour.points.map((s, k) => pieces.reduce((y, piece) => advance(y, s, piece), sums[k]));
    reached = t - first;
    // Lags below the range: the responses to a step and a ramp that start at t − first.
    const { now, then } = shortest ? recentLine(f, t, first) : { now: 0, then: 0 };
    const line = (s: ComplexNumber): ComplexNumber =>
      s
        .inverse()
        .times((now - then) / first)
        .plus(then)
        .over(s);
    const kernel = (s: ComplexNumber, k: number): ComplexNumber =>
      sums[k].plus(line(s)).times(s.times(first).exp());
    weights.set(time, contourWeights(contour, kernel));
  }
  return {
    times,
    first,
    points: contour.points,
    invert: (t, values) => sumOnContour(contour, Math.min(t, last), weights.get(t)!, values),
    weights: (t) => weights.get(t)!,
  };
}
