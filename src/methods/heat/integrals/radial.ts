/**
 * The kernels depend on s only through a few functions of κr, where κ = √(s/a). Each is written as
 * a Chebyshev series on panels of r, so that the integrals over the surface can be taken once, of
 * the Chebyshev polynomials, and serve every s.
 */
import type { ComplexArray } from "../../../numerics/dense/types.js";
import type { ComplexLike, ComplexNumber } from "../../../numerics/complex-number.js";
import { chebyshevGrid } from "../../../numerics/polynomials/chebyshev.js";

/** Polynomials on each panel. */
export const TERMS = 8;

/** Panels widen with r, since a kernel that varies too fast for a far panel has died there. */
const WIDENING = 0.7;

/**
 * The ends of panels from 0 to `longest`, for every |κ| up to 1/`decayLength`. A thin body's
 * equations hang on how the kernels change across its `thickness`, so that gets a panel of its own.
 */
export function radialPanels(decayLength: number, longest: number, thickness = Infinity): number[] {
  const ends = [0];
  for (let r = 2 * thickness; r < Math.min(2 * decayLength, longest / 8); r *= 5) ends.push(r);
  for (let r = ends.at(-1)!; r < longest; ends.push(r)) {
    r += Math.min(longest, Math.max(4 * decayLength, WIDENING * r));
  }
  return ends;
}

/** Beyond exp(−DEAD), zeros are as good, and keep slow subnormal numbers out of the LU. */
const DEAD = 60;

const GRID = chebyshevGrid(TERMS);

/** The coefficients of factor(κr)·exp(−κr), panel after panel. */
function radialSeries(
  panels: readonly number[],
  kappa: ComplexNumber,
  factor: (z: ComplexNumber) => ComplexLike,
): ComplexArray {
  const [re, im] = [0, 1].map(() => new Float64Array((panels.length - 1) * TERMS));
  for (let p = 0; p + 1 < panels.length && kappa.re * panels[p] < DEAD; p++) {
    const half = (panels[p + 1] - panels[p]) / 2;
    for (const [i, t] of GRID.points.entries()) {
      const z = kappa.times(panels[p] + half * (1 + t));
      const value = z.times(-1).exp().times(factor(z));
      for (let k = 0; k < TERMS; k++) {
        re[p * TERMS + k] += GRID.toSeries[k][i] * value.re;
        im[p * TERMS + k] += GRID.toSeries[k][i] * value.im;
      }
    }
  }
  return { re, im };
}

/** The series of exp(−κr) for u*, and of (1 + κr)·exp(−κr) for q*: Guo et al. (2013), eqs 11, 12. */
export function layerSeries(
  panels: readonly number[],
  kappa: ComplexNumber,
): { single: ComplexArray; double: ComplexArray } {
  return {
    single: radialSeries(panels, kappa, () => 1),
    double: radialSeries(panels, kappa, (z) => z.plus(1)),
  };
}
