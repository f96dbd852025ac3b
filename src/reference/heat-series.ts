/** The classical eigenfunction series for a slab, a long cylinder and a sphere. */
import besselJ0 from "@stdlib/math-base-special-besselj0";
import besselJ1 from "@stdlib/math-base-special-besselj1";
import { findRoot } from "../numerics/roots.js";
import { refuse, requireBetween, requireChoice, requireOptions } from "../numerics/validate.js";

/** A place and a time in a body that starts uniform, without dimensions. */
export interface CoolingProblem {
  shape: "slab" | "cylinder" | "sphere";
  /** r/R, where R is the radius or the slab's half-thickness. */
  position: number;
  /** a·t/R², from 1e-7 up. */
  fourier: number;
  /** h·R/k. Default: Infinity, a surface held at the ambient temperature. */
  biot?: number;
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);
const sphericalJ1 = (x: number): number =>
  x < 1e-2 ? x / 3 - x ** 3 / 30 + x ** 5 / 840 : (sinc(x) - Math.cos(x)) / x;

/** A mode f(βr), g = −f′, the dimension, and a multiple of π between the first two roots. */
const SHAPES = {
  slab: { f: Math.cos, g: Math.sin, dimension: 1, end: 0.75 },
  cylinder: { f: besselJ0, g: besselJ1, dimension: 2, end: 1 },
  sphere: { f: sinc, g: sphericalJ1, dimension: 3, end: 1.25 },
};

/** The roots of the latest shape and Biot number. A profile or a history asks for them again and again. */
let latest = { key: "", roots: [] as number[] };

/**
 * (u − ambient)/(initial − ambient) in a body that starts uniform, and its derivative by r/R.
 * Products of these solve boxes and finite cylinders.
 */
export function coolingBySeries(problem: CoolingProblem): { value: number; slope: number } {
  requireOptions("coolingBySeries", problem, ["shape", "position", "fourier", "biot"]);
  const { shape, position, fourier, biot = Infinity } = problem;
  const { f, g, dimension, end } =
    SHAPES[requireChoice("shape", shape, ["slab", "cylinder", "sphere"] as const)];
  requireBetween("position", position, 0, 1);
  requireBetween("fourier", fourier, 1e-7, Infinity);
  if (!(biot > 0)) refuse("biot", "above 0", biot);

  if (latest.key !== `${shape} ${biot}`) latest = { key: `${shape} ${biot}`, roots: [] };
  let [value, slope] = [0, 0];
  for (let n = 0; n === 0 || ((n - 1) * Math.PI) ** 2 * fourier < 40; n++) {
    const [low, high] = [n && n - 1 + end, n + end].map((x) => x * Math.PI);
    const beta = (latest.roots[n] ??= findRoot((x) => (x * g(x)) / biot - f(x), low, high));
    const [F, G] = [f(beta), g(beta)];
    // ∫ f rᵈ⁻¹ dr over ∫ f² rᵈ⁻¹ dr.
    const amplitude = (2 * G) / (beta * (F * F + G * G) - (dimension - 2) * F * G);
    const weight = amplitude * Math.exp(-beta * beta * fourier);
    value += weight * f(beta * position);
    slope -= weight * beta * g(beta * position);
  }
  return { value, slope };
}
