/** What `accuracy` and the warnings mean, for every solver. */
import { ConvergenceError, type Monitor } from "./contract.js";
import { requireBetween } from "./validate.js";

/**
 * A result over 5 % off must carry a warning, and one within 0.1 % should carry none. An estimate
 * is good to a factor of a few, so the line is drawn in between.
 */
export const WARN_FROM = 0.01;

export function readAccuracy(accuracy: number | undefined, least = 1e-13): number | undefined {
  return accuracy === undefined ? undefined : requireBetween("accuracy", accuracy, least, 0.5);
}

/** An estimated relative error, as a message words it. */
export function describeError(error: number): string {
  if (!(error < 1)) return "100 % or more";
  return `about ${error < 1e-3 ? error.toExponential(0) : `${+(100 * error).toPrecision(1)} %`}`;
}

/** Warns of a large estimate. `causeAndCure` is a sentence or two. */
export function warnIfOff(
  monitor: Monitor,
  what: string,
  error: number,
  causeAndCure: string,
): void {
  if (error <= WARN_FROM) return;
  monitor.warn(`${what} may be off by ${describeError(error)}. ${causeAndCure}`);
}

/** The error for a refinement that has to stop. `reached` is its best estimate, if it made one. */
export function notReached(accuracy: number, reached: number, cause: string): ConvergenceError {
  const known = Number.isFinite(reached);
  const state = known
    ? `the error reached is about ${reached.toExponential(1)}`
    : "no estimate was reached";
  const error = new ConvergenceError(`An accuracy of ${accuracy} can't be met: ${state}. ${cause}`);
  return Object.assign(error, known ? { reached } : {});
}
