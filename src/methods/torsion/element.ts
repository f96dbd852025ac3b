import { vectorSum } from "../../numerics/dense/small.js";
import { halfElementRule, joinHalves, type Basis, type Derivatives } from "./parity.js";
import { shapeFunctions } from "./shape-functions.js";

/** An element in its own units: half its length, its warping rigidity and its inertia are 1. */
export interface UnitElement {
  k0: number[][];
  m0: number[][];
  m2: number[][];
  k4: number[][];
  /** The shape functions a₀ + λa₂. */
  shapes(eigenvalue: number): Basis;
  /** uᵀk₀u, without the cancellation that the matrix suffers on a nearly rigid motion. */
  strainEnergy(u: ArrayLike<number>): number;
}

/** The matrices of Zhang & Chen (1991), eqs 32 to 35, for h = Kl/2. */
export function unitElement(h: number): UnitElement {
  const shapesAt = shapeFunctions(h);
  const points = halfElementRule(h).map(({ distance, weight }) => ({
    weight,
    ...shapesAt(distance),
  }));
  type Integrand = (point: (typeof points)[number], i: number, j: number) => number;
  const integrate = (integrand: Integrand): number[][] =>
    joinHalves((i, j) => points.reduce((sum, p) => sum + p.weight * integrand(p, i, j), 0));
  const energy = (f: Derivatives, g: Derivatives): number => f[2] * g[2] + h * h * f[1] * g[1];

  const k0 = integrate(({ a0 }, i, j) => energy(a0[i], a0[j])); // eq. 34
  return {
    k0,
    m0: integrate(({ a0 }, i, j) => a0[i][0] * a0[j][0]), // eq. 32
    m2: integrate(({ a0, a2 }, i, j) => a0[i][0] * a2[j][0] + a2[i][0] * a0[j][0]), // eq. 33
    k4: integrate(({ a2 }, i, j) => energy(a2[i], a2[j])), // eq. 35
    shapes: (eigenvalue) => (distance) => {
      const { a0, a2 } = shapesAt(distance);
      return a0.map((f, i) => vectorSum(1, f, eigenvalue, a2[i]));
    },
    strainEnergy: (u) => {
      // A uniform rate of twist and the departure from it share no energy.
      const rate = (u[2] - u[0]) / 2;
      const [left, right] = [u[1] - rate, u[3] - rate];
      const departure = k0[1][1] * (left ** 2 + right ** 2) + 2 * k0[1][3] * left * right;
      return 2 * (h * rate) ** 2 + departure;
    },
  };
}
