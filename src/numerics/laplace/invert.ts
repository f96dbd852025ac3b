import { WARN_FROM, warnIfOff } from "../accuracy.js";
import { runSolver, type SolverOptions, type SolverResult } from "../contract.js";
import { largestFinite } from "../dense/entries.js";
import { refuse } from "../validate.js";
import { transformValue, type ComplexLike, type ComplexNumber } from "../complex-number.js";
import { cancellation, roundingNoise } from "./choose.js";
import type { Transform } from "./contour.js";
import { gaverErrors } from "./gaver-check.js";
import {
  INVERSION_OPTIONS,
  overWindows,
  planInversion,
  readInversion,
  requireTimes,
} from "./plan.js";
import type { InversionOptions } from "./plan.js";

/** What `invertLaplace` returns. */
export interface LaplaceInverse extends SolverResult {
  /** f at each time. */
  values: number[];
  /** An estimate of each value's absolute error. It is no bound. */
  errors: number[];
}

function likelyCause(transform: Transform, time: number, options: InversionOptions): string {
  const gaver = options.inversion === "gaver-wynn-rho";
  if (roundingNoise(transform, 4 / time) > (gaver ? 1e-13 : 1e-8))
    return cancellation("the transform", time);
  if (gaver) {
    return (
      `At t = ${time}, Gaver–Wynn–rho can't follow f: it may oscillate, jump or fall steeply. ` +
      'Use inversion: "contour", with a transform that takes complex s.'
    );
  }
  return options.contourPoints
    ? `${options.contourPoints} contourPoints are too few; leave that option out.`
    : "They are too small against f at other times for the contour to resolve: read errors.";
}

/** A real function of time, from its Laplace transform. */
export function invertLaplace(
  transform: (s: ComplexNumber) => ComplexLike,
  times: readonly number[],
  options: InversionOptions & SolverOptions = {},
): LaplaceInverse {
  if (typeof transform !== "function") refuse("transform", "a function of s", transform);
  return runSolver<LaplaceInverse>("invertLaplace", options, INVERSION_OPTIONS, (monitor) => {
    const list = requireTimes(times);
    const name = "the transform";
    const windows = planInversion(list, options, [{ name, transform }]);
    let done = 0;
    const results = overWindows(list, windows, (window) => {
      const values = window.points.map((s) => transformValue(name, s, transform(s)));
      monitor.progress("transform", ++done / windows.length);
      return values;
    });
    const values = results.map((at) => at.value);
    const order = readInversion(options);
    const errors = order ? gaverErrors(transform, list, order) : results.map((at) => at.error);
    const worst = errors.reduce((a, b) => Math.max(a, b));
    const errorEstimate = worst && worst / (largestFinite("values", values) || worst);
    // Finding the cause calls the user's transform again.
    if (!(errorEstimate <= WARN_FROM)) {
      const cause = likelyCause(transform, list[errors.indexOf(worst)], options);
      warnIfOff(monitor, "The values", errorEstimate, cause);
    }
    return { values, errors, errorEstimate };
  });
}
