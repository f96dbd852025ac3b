/**
 * Finds the repeated Laplacians of an initial temperature or a source from its values alone. That
 * works for a polynomial, and for a mode: a field with ∇²f = μf, as a product of sines is.
 */
import { readDatum } from "../../../geometry/conditions.js";
import type { Bounds } from "../../../geometry/faces/face.js";
import { along, type Vector } from "../../../geometry/faces/vector.js";
import { seededRandom } from "../../../numerics/sequences.js";
import { requireFinite } from "../../../numerics/validate.js";
import type { HeatCoefficient } from "./conditions.js";
import {
  evaluate,
  fitPolynomial,
  MAX_POWER,
  type Polynomial,
} from "../../../numerics/polynomials/trivariate.js";

/** A list stands for the sum of its entries. */
export type HeatField = HeatCoefficient | readonly HeatCoefficient[];

type Scalar = (point: Vector) => number;

export interface Mode {
  /** μ. */
  eigenvalue: number;
  value: Scalar;
  gradient(point: Vector): number[];
}

/** Its coordinates are those of `toLocal`. */
export interface VolumeField {
  polynomial: Polynomial;
  modes: Mode[];
}

/** Coordinates from the centre of the body's box, in units of its size. */
export function toLocal({ low, high, size }: Bounds, point: Vector): number[] {
  return point.map((x, k) => (x - (low[k] + high[k]) / 2) / size);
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
const constant = (coefficient: number): Polynomial =>
  coefficient ? [{ coefficient, powers: [0, 0, 0] }] : [];

/** A mode plus a constant, if ∇²f is a linear function of f at all the samples. */
function fitMode(f: Scalar, samples: Vector[], step: number): VolumeField | undefined {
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

function recognise(name: string, field: HeatCoefficient, bounds: Bounds): VolumeField {
  if (typeof field !== "function")
    return { polynomial: constant(requireFinite(name, field)), modes: [] };
  const inSpace = readDatum(name, field);
  const centre = bounds.low.map((x, k) => (x + bounds.high[k]) / 2);
  const f = (point: Vector): number => inSpace(along(centre, point, bounds.size));
  const halfWidths = toLocal(bounds, bounds.high);
  const random = seededRandom(1);
  const samples = Array.from({ length: 1000 }, () =>
    halfWidths.map((half) => half * (2 * random() - 1)),
  );

  const polynomial = fitPolynomial(f, halfWidths);
  const tolerance = 1e-8 * largest(samples.map(f));
  if (samples.every((point) => Math.abs(f(point) - evaluate(polynomial, point)) <= tolerance)) {
    return { polynomial, modes: [] };
  }
  const mode = fitMode(f, samples, 1 / 64) ?? fitMode(f, samples, 1 / 512);
  if (mode) return mode;
  throw new RangeError(
    `${name} must be a polynomial with powers up to ${MAX_POWER}, or a constant plus a product of ` +
      "sines (any field with ∇²f = μf), for its repeated Laplacians to be known. Give a sum of " +
      "such fields as a list.",
  );
}

export function readField(name: string, field: HeatField, bounds: Bounds): VolumeField {
  const parts = Array.isArray(field)
    ? field.map((part, i) => recognise(`${name}[${i}]`, part, bounds))
    : [recognise(name, field as HeatCoefficient, bounds)];
  return {
    polynomial: parts.flatMap((part) => part.polynomial),
    modes: parts.flatMap((part) => part.modes),
  };
}
