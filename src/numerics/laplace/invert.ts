import { refuse, requireOptions } from "../validate.js";
import { transformValue, type ComplexLike, type ComplexNumber } from "../complex-number.js";
import { INVERSION_OPTIONS, overWindows, planInversion, requireTimes } from "./plan.js";
import type { InversionOptions } from "./plan.js";

export interface LaplaceInverse {
  /** f at each time. */
  values: number[];
  /** An estimate of each value's absolute error. It is no bound. */
  errors: number[];
}

/** A real function of time, from its Laplace transform. */
export function invertLaplace(
  transform: (s: ComplexNumber) => ComplexLike,
  times: readonly number[],
  options: InversionOptions = {},
): LaplaceInverse {
  if (typeof transform !== "function") refuse("transform", "a function of s", transform);
  requireOptions("invertLaplace", options, INVERSION_OPTIONS);
  const list = requireTimes(times);
  const name = "the transform";
  const windows = planInversion(list, options, [{ name, transform }]);
  const results = overWindows(list, windows, (window) => {
    const values = window.points.map((s) => transformValue(name, s, transform(s)));
    return (time) => window.invert(time, values);
  });
  return { values: results.map(({ value }) => value), errors: results.map(({ error }) => error) };
}
