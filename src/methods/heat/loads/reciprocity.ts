/**
 * The multiple reciprocity series P = Σ ∇²ʲb / λʲ⁺¹ of Guo et al. (2013), eqs 23 and 33, where
 * λ = s/a and b = u₀/a + f̃/k. It solves ∇²P − λP = −b, which is why eq. 38 has only boundary
 * integrals, of ũ − P.
 */
import type { Bounds } from "../../../geometry/faces/face.js";
import { scaled, type Vector } from "../../../geometry/faces/vector.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { ConvergenceError } from "../../../numerics/contract.js";
import { toLocal, type Mode, type VolumeField } from "./fields.js";
import {
  derivative,
  evaluate,
  inverseLaplacian,
  laplacian,
  type Polynomial,
} from "../../../numerics/polynomials/trivariate.js";

/** A part of b: a field in space, times a function of s. */
export interface VolumeLoad {
  name: string;
  field: VolumeField;
  strength(s: ComplexNumber): ComplexNumber;
}

/** A part of P, likewise. */
export interface SeriesTerm {
  value(point: Vector): number;
  gradient(point: Vector): number[];
  factor(s: ComplexNumber): ComplexNumber;
}

/** A term for b = field, in local coordinates, where λ is in units of 1/size². */
type LocalTerm = Omit<Mode, "eigenvalue"> & { factor(lambda: ComplexNumber): ComplexNumber };

export interface SeriesSettings {
  bounds: Bounds;
  diffusivity: number;
  /** M of eq. 24. Undefined sums the series to its limit. */
  terms?: number | "closed-form";
}

/** After `lateTime`, this many terms in rising powers of λ reach rounding. */
const RISING_TERMS = 22;

function polynomialTerm(polynomial: Polynomial, factor: LocalTerm["factor"]): LocalTerm {
  const slopes = [0, 1, 2].map((axis) => derivative(polynomial, axis));
  return {
    value: (point) => evaluate(polynomial, point),
    gradient: (point) => slopes.map((slope) => evaluate(slope, point)),
    factor,
  };
}

function fallingSeries(polynomial: Polynomial, count: number): LocalTerm[] {
  const terms: LocalTerm[] = [];
  for (let j = 0, p = polynomial; j < count && p.length > 0; j++, p = laplacian(p)) {
    terms.push(polynomialTerm(p, (lambda) => lambda.pow(-j - 1)));
  }
  return terms;
}

/** P = −Σ λʲ ∇⁻²⁽ʲ⁺¹⁾b solves the same equation, and stays small as λ → 0. */
function risingSeries(polynomial: Polynomial, axis: number): LocalTerm[] {
  let p = polynomial;
  return Array.from({ length: p.length && RISING_TERMS }, (_, j) => {
    p = inverseLaplacian(p, axis);
    return polynomialTerm(p, (lambda) => lambda.pow(j).times(-1));
  });
}

/** A mode's series is geometric, with the ratio μ/λ. */
function modeTerm({ eigenvalue, value, gradient }: Mode, count: number): LocalTerm {
  function factor(lambda: ComplexNumber): ComplexNumber {
    if (count === Infinity) return lambda.minus(eigenvalue).inverse();
    let sum = new ComplexNumber(0);
    for (let j = 0; j < count; j++) sum = sum.times(eigenvalue).plus(1).over(lambda);
    return sum;
  }
  return { value, gradient, factor };
}

const isConstant = ({ powers }: Polynomial[number]): boolean =>
  powers.every((power) => power === 0);

function thinnest({ low, high }: Bounds): { axis: number; width: number } {
  const widths = high.map((x, k) => x - low[k]);
  return { axis: widths.indexOf(Math.min(...widths)), width: Math.min(...widths) };
}

/**
 * A polynomial's series grows as a power of t, and the boundary has to cancel it, so the mesh's
 * error grows too. After this time the rising series takes its place, unless M is given.
 */
export function lateTime(loads: readonly VolumeLoad[], settings: SeriesSettings): number {
  const uniform = loads.every(({ field }) => field.polynomial.every(isConstant));
  if (uniform || typeof settings.terms === "number") return Infinity;
  return thinnest(settings.bounds).width ** 2 / (8 * settings.diffusivity);
}

/** Eqs 44 to 46: the ratio |μ|/λ must be below 1 at the smallest λ, which is ln 2 / (a·t). */
export function requireConvergence(
  loads: readonly VolumeLoad[],
  settings: SeriesSettings,
  time: number,
): void {
  const { bounds, diffusivity, terms } = settings;
  // A growing mode has a pole at some s > 0, which the closed form doesn't cure.
  const limits = loads.flatMap(({ name, field }) =>
    field.modes
      .filter(({ eigenvalue }) => terms !== "closed-form" || eigenvalue > 0)
      .map(({ eigenvalue }) => ({
        name,
        eigenvalue,
        longest: (Math.LN2 * bounds.size ** 2) / (diffusivity * Math.abs(eigenvalue)),
      })),
  );
  const [first] = limits.sort((a, b) => a.longest - b.longest);
  if (!first || time < first.longest) return;
  const digit = 10 ** (Math.floor(Math.log10(first.longest)) - 3);
  const usable = Number((Math.floor(first.longest / digit) * digit).toPrecision(4));
  throw new ConvergenceError(
    `The multiple reciprocity series of ${first.name} diverges at t = ${time}: the longest usable time is ${usable}.` +
      (first.eigenvalue < 0 ? ' For later times, set seriesTerms: "closed-form".' : ""),
  );
}

export function reciprocitySeries(
  loads: readonly VolumeLoad[],
  settings: SeriesSettings,
  late: boolean,
): SeriesTerm[] {
  const { bounds, diffusivity, terms } = settings;
  const count = typeof terms === "number" ? terms : Infinity;
  const area = bounds.size ** 2;
  return loads.flatMap(({ field: { polynomial, modes }, strength }) =>
    [
      // The mesh holds a constant exactly, so its series may grow.
      ...fallingSeries(late ? polynomial.filter(isConstant) : polynomial, count),
      ...risingSeries(
        late ? polynomial.filter((term) => !isConstant(term)) : [],
        thinnest(bounds).axis,
      ),
      ...modes.map((mode) => modeTerm(mode, count)),
    ].map((term): SeriesTerm => ({
      value: (point) => term.value(toLocal(bounds, point)),
      gradient: (point) => scaled(term.gradient(toLocal(bounds, point)), 1 / bounds.size),
      factor: (s) =>
        term
          .factor(s.times(area / diffusivity))
          .times(strength(s))
          .times(area),
    })),
  );
}
