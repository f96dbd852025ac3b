import { runSolver, type SolverOptions, type SolverResult } from "../contract.js";
import { largestFinite } from "../dense/entries.js";
import { refuse } from "../validate.js";
import { transformValue, type ComplexLike, type ComplexNumber } from "../complex-number.js";
import { INVERSION_OPTIONS, overWindows, planInversion, requireTimes } from "./plan.js";
import type { InversionOptions } from "./plan.js";

export interface LaplaceInverse extends SolverResult {
  /** f at each time. */
  values: number[];
  /** An estimate of each value's absolute error. It is no bound. */
  errors: number[];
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
      return (time) => window.invert(time, values);
    });
    const [values, errors] = [results.map((at) => at.value), results.map((at) => at.error)];
    const worst = errors.reduce((a, b) => Math.max(a, b));
    return { values, errors, errorEstimate: worst && worst / largestFinite("values", values) };
  });
}
