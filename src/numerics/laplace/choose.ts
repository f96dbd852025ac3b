/** Finds a contour that suits the transforms that a user wrote, or says why there is none. */
import { ComplexNumber, transformValue } from "../complex-number.js";
import { ConvergenceError } from "../contract.js";
import { contoursFor, contourWeights, encloses, sumOnContour } from "./contour.js";
import type { Contour, Transform } from "./contour.js";
import { invertOnLine } from "./line.js";

/** A user's transform, with its name for messages. */
export interface NamedTransform {
  name: string;
  transform: Transform;
  /** A sentence on what to do if no contour suits it. */
  otherwise?: string;
}

const SIXTH_DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];

/** The relative rounding error of a transform near a real s: what is left of it in a high difference. */
export function roundingNoise(transform: Transform, s: number): number {
  // Terms may cancel to exactly 0. They then leave a few bits at some smaller s.
  for (let tries = 0; tries < 30; tries++, s /= 10) {
    const values = SIXTH_DIFFERENCE.map(
      (_, j) => ComplexNumber.from(transform(new ComplexNumber(s * (1 + 1.37e-5 * j)))).re,
    );
    const size = Math.max(...values.map(Math.abs));
    if (size === 0) continue;
    if (!(size > 1e-290 && size < Infinity)) break;
    const rest = values.reduce((sum, value, j) => sum + value * SIXTH_DIFFERENCE[j], 0);
    // A value of a few bits doesn't move at all over so short a step, though it does over a long one.
    const moves = Math.abs(ComplexNumber.from(transform(new ComplexNumber(s / 3))).re - values[0]);
    const frozen = values.every((value) => value === values[0]) && moves > 1e-6 * size;
    const noise = frozen ? 1 : Math.abs(rest) / (20 * size);
    return Math.max(Number.EPSILON, noise);
  }
  return Number.EPSILON;
}

/** With more rounding error than this, no contour gives two digits. */
const MAX_NOISE = 1e-4;

/** The message for a transform whose terms cancel to rounding. */
export function cancellation(name: string, time: number): string {
  return (
    `Rounding spoils ${name} at the values of s that t = ${time} needs: its terms cancel. ` +
    "Write it without the difference, as 1/(s·(s + 1)) for 1/s − 1/(s + 1)."
  );
}

/**
 * Whether the contour agrees with the vertical line, at the first and the last time. Dividing by √s
 * gives f a memory, so that a pulse which has ended still counts.
 */
function agreesWithLine(contour: Contour, transform: Transform, times: number[]): boolean {
  const remembered = (s: ComplexNumber): ComplexNumber =>
    ComplexNumber.from(transform(s)).over(s.sqrt());
  return [...new Set([times[0], times.at(-1)!])].every((time) =>
    [transform, remembered].every((F) => {
      const values = contour.points.map((s) => ComplexNumber.from(F(s)));
      const weights = contourWeights(contour, (s) => s.times(time).exp());
      const { value, error } = sumOnContour(contour, time, weights, values);
      const s = new ComplexNumber(3 / time);
      const tolerance = 1e-5 * Math.max(Math.abs(value), s.times(F(s)).abs());
      if (!(error <= tolerance && tolerance < Infinity)) return false;
      return Math.abs(value - invertOnLine(F, time).value) <= tolerance;
    }),
  );
}

/** Growth that is too fast for the line too shows as a change of sign on the real axis beyond it. */
function growsFast(transform: Transform, time: number): boolean {
  const signs = Array.from({ length: 60 }, (_, k) =>
    Math.sign(ComplexNumber.from(transform(new ComplexNumber((10 * 1.2 ** k) / time))).re),
  );
  return signs.includes(1) && signs.includes(-1);
}

/** The smallest contour for some ascending times, and the transforms' rounding error on it. */
export function chooseContour(
  times: number[],
  given: readonly NamedTransform[],
  count?: number,
  effort = 1,
): { contour: Contour; noise: number } {
  const [first, last] = [times[0], times.at(-1)!];
  const contours = contoursFor(first, last, count, effort);
  const noises = given.map(({ name, transform }) => {
    const [real, s] = contours[0].points;
    transformValue(name, s, transform(s));
    const noise = roundingNoise(transform, (real.re * last) / first);
    if (noise > MAX_NOISE) throw new ConvergenceError(cancellation(name, first));
    return noise;
  });
  const noise = Math.max(Number.EPSILON, ...noises);
  let culprit: NamedTransform | undefined;
  for (const contour of contours) {
    culprit = given.find(({ transform }, i) => !encloses(contour, transform, noises[i]));
    if (!culprit) return { contour, noise };
  }
  const { name, transform, otherwise } = culprit!;
  // Only a delay, exp(−sT), grows without bound to the left.
  const far = contours[0].points.at(-1)!.times(1e9);
  const delayed = !(ComplexNumber.from(transform(far)).abs() < 1e200);
  // After a delay, what counts is the time since it ended, so the contour must reach shorter times.
  for (const share of delayed ? [0.5, 0.1, 0.01] : []) {
    const [contour] = contoursFor(share * first, last, count);
    const suits = ({ transform }: NamedTransform, i: number): boolean =>
      [contours[0], contour].every((one) => encloses(one, transform, noises[i])) ||
      (!growsFast(transform, last) && agreesWithLine(contour, transform, times));
    if (given.every(suits)) return { contour, noise };
  }
  const cause = delayed
    ? `it has a delay that is not well over by t = ${first}, or it also oscillates.`
    : "it grows exponentially, or oscillates for more than about three periods.";
  throw new ConvergenceError(
    `The contour can't invert ${name} up to t = ${last}: ` +
      (count ? `${count} contourPoints are too few, or ` : "") +
      (otherwise ? `${cause} ${otherwise}` : cause),
  );
}
