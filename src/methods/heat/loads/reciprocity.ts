/**
 * The multiple reciprocity series P = Σ ∇²ʲb / λʲ⁺¹ of Guo et al. (2013), eqs 23 and 33, where
 * λ = s/a and b = u₀/a + f̃/k. It solves ∇²P − λP = −b, which is why eq. 38 has only boundary
 * integrals, of ũ − P.
 */
import { toLocal, type Bounds } from "../../../geometry/faces/face.js";
import { dot, type Vector } from "../../../geometry/faces/vector.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { ConvergenceError } from "../../../numerics/contract.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import type { CosineSeries } from "../../../numerics/polynomials/cosine-series.js";
import { complexZeros } from "../integrals/row.js";
import type { Mode } from "./closed-forms.js";
import type { VolumeField } from "./fields.js";
import type { Channel } from "./timing.js";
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
  channel: Channel;
  strength(s: ComplexNumber): ComplexNumber;
}

/** P, as a sum of terms in space, each with a factor in s. */
export interface Series {
  /** For each term, `weight` times its value, plus its slope along `direction`. */
  terms(point: Vector, weight: number, direction?: Vector): Float64Array;
  factors(s: ComplexNumber): ComplexArray;
}

/** P at one point and one s: the terms in space, each times its factor. */
export function sumSeries(terms: Float64Array, { re, im }: ComplexArray): ComplexNumber {
  let [x, y] = [0, 0];
  for (let k = 0; k < terms.length; k++) {
    x += terms[k] * re[k];
    y += terms[k] * im[k];
  }
  return new ComplexNumber(x, y);
}

/** A term for b = field, in local coordinates, where λ is in units of 1/size². */
type LocalTerm = Omit<Mode, "eigenvalue"> & { factor(lambda: ComplexNumber): ComplexNumber };

/** Several such terms, which are found together. */
interface TermGroup {
  count: number;
  terms(point: Vector, weight: number, direction?: Vector): ArrayLike<number>;
  factor(lambda: ComplexNumber, term: number): ComplexNumber;
}

const alone = ({ value, gradient, factor }: LocalTerm): TermGroup => ({
  count: 1,
  terms: (point, weight, direction) => [
    (direction ? dot(gradient(point), direction) : 0) + (weight && weight * value(point)),
  ],
  factor,
});

/** Each cosine is a mode, and those of one eigenvalue share a factor. */
const cosineTerms = (series: CosineSeries): TermGroup => ({
  count: series.eigenvalues.length,
  terms: (point, weight, direction) => series.byEigenvalue(point, weight, direction),
  factor: (lambda, term) => lambda.minus(series.eigenvalues[term]).inverse(),
});

/** What the series needs to know of the problem. */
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

/** Whether P is the same everywhere, so that any mesh holds it. */
export const isUniform = ({ polynomial, modes, cosines }: VolumeField): boolean =>
  polynomial.every(isConstant) && modes.length + cosines.length === 0;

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
      (first.eigenvalue < 0
        ? ' For later times, set seriesTerms: "closed-form".'
        : " For later times, leave out seriesTerms."),
  );
}

/** The series of some loads together. With `late`, polynomials take the rising series. */
export function reciprocitySeries(
  loads: readonly VolumeLoad[],
  settings: SeriesSettings,
  late: boolean,
): Series {
  const { bounds, diffusivity, terms } = settings;
  const count = typeof terms === "number" ? terms : Infinity;
  const area = bounds.size ** 2;
  const groups = loads.flatMap(({ field: { polynomial, modes, cosines }, strength }) =>
    [
      // The mesh holds a constant exactly, so its series may grow.
      ...fallingSeries(late ? polynomial.filter(isConstant) : polynomial, count),
      ...risingSeries(
        late ? polynomial.filter((term) => !isConstant(term)) : [],
        thinnest(bounds).axis,
      ),
      ...modes.map((mode) => modeTerm(mode, count)),
    ]
      .map(alone)
      .concat(cosines.map(cosineTerms))
      .map((group) => ({ ...group, strength })),
  );
  const length = groups.reduce((sum, group) => sum + group.count, 0);
  return {
    terms(point, weight, direction) {
      const [local, along] = [toLocal(bounds, point), direction?.map((x) => x / bounds.size)];
      const values = new Float64Array(length);
      let at = 0;
      for (const group of groups) {
        values.set(group.terms(local, weight, along), at);
        at += group.count;
      }
      return values;
    },
    factors(s) {
      const { re, im } = complexZeros(length);
      let at = 0;
      for (const { count, factor, strength } of groups) {
        const [lambda, size] = [s.times(area / diffusivity), strength(s)];
        for (let k = 0; k < count; k++, at++)
          ({ re: re[at], im: im[at] } = factor(lambda, k).times(size).times(area));
      }
      return { re, im };
    },
  };
}
