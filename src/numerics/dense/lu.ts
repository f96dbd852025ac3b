/** LU factorisation for the solvers, on flat row-major arrays. No argument is changed or kept. */
import { checkedSolve, factorize, type FactorOptions } from "./factorize.js";
import type { Factors } from "./factors.js";
import type { ComplexArray, Planes } from "./types.js";

export { requireRoomToFactor, type FactorOptions } from "./factorize.js";

export interface Lu<Values> {
  /** The estimated 1-norm condition number once rows and columns are scaled: what limits accuracy. */
  scaledCondition: number;
  /** A⁻¹·B, where B is n × `columns`. */
  solve(b: Values, columns?: number): Values;
  /** A⁻ᵀ·B, without conjugation. */
  solveTransposed(b: Values, columns?: number): Values;
}

function present<Values>(
  factors: Factors,
  split: (values: Values) => Planes,
  join: (planes: Planes) => Values,
): Lu<Values> {
  return {
    scaledCondition: factors.scaledCondition,
    solve: (b, columns = 1) => join(checkedSolve(factors, split(b), columns)),
    solveTransposed: (b, columns = 1) => join(checkedSolve(factors, split(b), columns, true)),
  };
}

/** Throws a SingularMatrixError unless `allowSingular` is set. */
export function factorReal(
  matrix: Float64Array,
  n: number,
  options?: FactorOptions,
): Lu<Float64Array> {
  return present<Float64Array>(
    factorize([matrix], n, options),
    (b) => [b],
    ([x]) => x,
  );
}

export function factorComplex(
  matrix: ComplexArray,
  n: number,
  options?: FactorOptions,
): Lu<ComplexArray> {
  return present(
    factorize([matrix.re, matrix.im], n, options),
    (b: ComplexArray) => [b.re, b.im],
    ([re, im]) => ({ re, im }),
  );
}
