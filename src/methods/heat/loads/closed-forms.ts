/**
 * Finds the repeated Laplacians of an initial temperature or a source from its values alone. That
 * works for a polynomial, and for a mode: a field with ∇²f = μf, as a product of sines is.
 */
import type { Vector } from "../../../geometry/faces/vector.js";
import {
  evaluate,
  fitPolynomial,
  type Polynomial,
} from "../../../numerics/polynomials/trivariate.js";
import { seededRandom } from "../../../numerics/sequences.js";

/** A real function of position. */
export type Scalar = (point: Vector) => number;

/** A field with ∇²f = μf, whose reciprocity series is geometric. */
export interface Mode {
  /** μ. */
  eigenvalue: number;
  value: Scalar;
  gradient(point: Vector): number[];
}

/** A field whose repeated Laplacians are all known: a polynomial plus some modes. */
export interface ClosedForm {
  polynomial: Polynomial;
  modes: Mode[];
}

/** Many points of the body's box, and a field's values there. */
export interface Scan {
  points: Vector[];
  values: number[];
}

/** Central differences of eighth order, for the first and the second derivative. */
const FIRST = [4 / 5, -1 / 5, 4 / 105, -1 / 280];
const SECOND = [8 / 5, -1 / 5, 8 / 315, -1 / 560];

function differences(f: Scalar, point: Vector, step: number, order: 1 | 2): number[] {
  const centre = f(point);
  return point.map((x, axis) => {
    const change = (k: number): number => f(point.with(axis, x + k * step)) - centre;
    const terms = (order === 1 ? FIRST : SECOND).map(
      (w, i) => w * (change(i + 1) + (-1) ** order * change(-i - 1)),
    );
    return terms.reduce((sum, term) => sum + term) / step ** order;
  });
}

const largest = (values: number[]): number => Math.max(...values.map(Math.abs));
/** The polynomial of degree 0. Zero has no terms. */
export const constant = (coefficient: number): Polynomial =>
  coefficient ? [{ coefficient, powers: [0, 0, 0] }] : [];

/** A mode plus a constant, if ∇²f is a linear function of f at all the samples. */
function fitMode(f: Scalar, samples: Vector[], step: number): ClosedForm | undefined {
  const mean = (list: number[]): number => list.reduce((sum, x) => sum + x) / list.length;
  const values = samples.map(f);
  const curvatures = samples.map((point) => differences(f, point, step, 2).reduce((a, b) => a + b));
  const [meanValue, meanCurvature] = [mean(values), mean(curvatures)];
  const spread = values.map((value) => value - meanValue);
  const slope = mean(spread.map((d, i) => d * curvatures[i])) / mean(spread.map((d) => d * d));
  // A harmonic field has μ = 0, and no constant to take off.
  const harmonic = Math.abs(slope) < 1e-6;
  const [eigenvalue, level] = harmonic ? [0, 0] : [slope, meanValue - meanCurvature / slope];
  const misfit = largest(curvatures.map((c, i) => c - eigenvalue * (values[i] - level)));
  if (!(misfit <= 1e-6 * (1 + Math.abs(eigenvalue)) * largest(spread))) return undefined;
  const value = (point: Vector): number => f(point) - level;
  const gradient = (point: Vector): number[] => differences(f, point, step, 1);
  return { polynomial: constant(level), modes: [{ eigenvalue, value, gradient }] };
}

/** A mode's mean over six close neighbours is (1 + μh²/6) times its value, to fourth order in h. */
function isModeAt(mode: Mode, point: Vector, size: number): boolean {
  const h = 0.05 / Math.sqrt(100 + Math.abs(mode.eigenvalue));
  const [x, y, z] = point;
  let sum = 0;
  for (const d of [-h, h])
    sum += mode.value([x + d, y, z]) + mode.value([x, y + d, z]) + mode.value([x, y, z + d]);
  const expected = (6 + mode.eigenvalue * h * h) * mode.value(point);
  return Math.abs(sum - expected) <= 2e-6 * size;
}

/** The form is found from few points. The scan then looks for anything narrow between them. */
export function findClosedForm(
  f: Scalar,
  halfWidths: number[],
  scan: Scan,
): ClosedForm | undefined {
  const random = seededRandom(1);
  const samples = Array.from({ length: 1000 }, () =>
    halfWidths.map((half) => half * (2 * random() - 1)),
  );
  const size = largest(samples.map(f));
  const polynomial = fitPolynomial(f, halfWidths);
  const misfit = (point: Vector, value: number): number =>
    Math.abs(value - evaluate(polynomial, point));
  if (samples.every((point) => misfit(point, f(point)) <= 1e-8 * size)) {
    const holds = scan.points.every((point, i) => misfit(point, scan.values[i]) <= 1e-6 * size);
    return holds ? { polynomial, modes: [] } : undefined;
  }
  const form = fitMode(f, samples, 1 / 64) ?? fitMode(f, samples, 1 / 512);
  const holds = form && scan.points.every((point) => isModeAt(form.modes[0], point, size));
  return holds ? form : undefined;
}
