/** Reads an initial temperature or a source into terms whose repeated Laplacians are known. */
import { fromLocal, toLocal } from "../../../geometry/faces/face.js";
import { describePoint, type Vector } from "../../../geometry/faces/vector.js";
import { ConvergenceError } from "../../../numerics/contract.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import type { CosineSeries } from "../../../numerics/polynomials/cosine-series.js";
import { evaluate, MAX_POWER } from "../../../numerics/polynomials/trivariate.js";
import {
  constant,
  findClosedForm,
  type ClosedForm,
  type Scalar,
  type Scan,
} from "./closed-forms.js";
import { fitSmooth, type FitSettings } from "./smooth/fit.js";
import type { HeatCoefficient, LoadReader } from "./timing.js";

/** A list stands for the sum of its entries. */
export type HeatField = HeatCoefficient | readonly HeatCoefficient[];

/** The terms' coordinates are those of `toLocal`. */
export interface VolumeField extends ClosedForm {
  cosines: CosineSeries[];
  /** How far the terms are from the field, against its largest value. */
  misfit: number;
  /** Points where it is extreme, and so the temperature may be. */
  peaks: Vector[];
  /** True for a function that was 0 wherever it was read. */
  unseen: boolean;
}

/** A field's value at a point in local coordinates. */
export const fieldAt = ({ polynomial, modes, cosines }: VolumeField, point: Vector): number =>
  [...modes.map((mode) => mode.value(point)), ...cosines.map((series) => series.at(point))].reduce(
    (sum, term) => sum + term,
    evaluate(polynomial, point),
  );

/** What decides the form that a field is given. */
export interface FieldSettings extends FitSettings {
  reader: LoadReader;
  /** Modes with a larger μ grow too fast for their own series, and are written as cosines. */
  maxEigenvalue: number;
  /** Whether the series is to be cut short, which only a closed form allows. */
  cutShort: boolean;
}

/** They find a ball with a radius of 2.5 % of the box's sides, or a sheet 1e-4 of a side thick. */
const SCAN_POINTS = 30_000;
/** Powers of the root of x⁴ = x + 1, whose multiples fill a cube evenly. */
const STRIDES = [1, 2, 3].map((power) => 1.2207440846057596 ** -power);

function scanBox(f: Scalar, halfWidths: number[]): Scan {
  const points: Vector[] = [];
  function coordinate(i: number, k: number): number {
    // A skin hugs the surface, so some points do.
    if (i % 50 === k) return (i % 100 < 50 ? 1 : -1) * (1 - 1e-7) * halfWidths[k];
    const turns = 0.5 + i * STRIDES[k];
    return (2 * (turns - Math.floor(turns)) - 1) * halfWidths[k];
  }
  for (let i = 0; i < SCAN_POINTS; i++)
    points.push([coordinate(i, 0), coordinate(i, 1), coordinate(i, 2)]);
  return { points, values: points.map(f) };
}

async function readPart(
  name: string,
  part: HeatCoefficient,
  settings: FieldSettings,
): Promise<VolumeField> {
  const { solid, reader, maxEigenvalue, cutShort } = settings;
  const { bounds } = solid;
  const inSpace = reader.position(name, part);
  const exact = { modes: [], cosines: [], misfit: 0, peaks: [], unseen: false };
  if (typeof part === "number") return { ...exact, polynomial: constant(part) };
  const f: Scalar = (point) => {
    try {
      const at = fromLocal(bounds, point);
      const value = part(at[0], at[1], at[2]);
      return Number.isFinite(value) ? value : NaN;
    } catch {
      return NaN; // Within the body, `inSpace` lets the error through.
    }
  };
  const halfWidths = toLocal(bounds, bounds.high);
  const scan = scanBox(f, halfWidths);
  const form = findClosedForm(f, halfWidths, scan);
  if (form?.modes.every(({ eigenvalue }) => eigenvalue < maxEigenvalue)) {
    const { points, values } = scan;
    const peak = indexOfLargest(values);
    const unseen = values[peak] === 0 && part.length > 0;
    return { ...exact, ...form, peaks: [fromLocal(bounds, points[peak])], unseen };
  }
  if (cutShort) {
    throw new RangeError(
      `${name} must be a polynomial with powers up to ${MAX_POWER}, or a constant plus a product of ` +
        "sines, for its series to be cut short. Leave out seriesTerms.",
    );
  }
  const checked: Scalar = (point) => inSpace(fromLocal(bounds, point));
  const { series, level, misfit, worst, peaks } = await fitSmooth(f, checked, scan, settings);
  if (misfit > 0.03) {
    throw new ConvergenceError(
      `${name} jumps or is too narrow near ${describePoint(fromLocal(bounds, worst))}: it must be ` +
        "smooth over about 2 % of the body's size. Spread a small source out, as a Gaussian of the " +
        "same power; give heat that a thin skin absorbs as a flux on its face.",
    );
  }
  return {
    ...exact,
    polynomial: constant(level),
    cosines: series ? [series] : [],
    misfit,
    peaks: peaks.map((point) => fromLocal(bounds, point)),
    unseen: !series && level === 0,
  };
}

/** A user's initial temperature or source, in a form whose Laplacians are known. */
export async function readField(
  name: string,
  field: HeatField,
  settings: FieldSettings,
): Promise<VolumeField> {
  const parts: VolumeField[] = [];
  if (!Array.isArray(field)) return readPart(name, field as HeatCoefficient, settings);
  for (const [i, part] of field.entries())
    parts.push(await readPart(`${name}[${i}]`, part, settings));
  return {
    polynomial: parts.flatMap((part) => part.polynomial),
    modes: parts.flatMap((part) => part.modes),
    cosines: parts.flatMap((part) => part.cosines),
    misfit: Math.max(0, ...parts.map((part) => part.misfit)),
    peaks: parts.flatMap((part) => part.peaks),
    unseen: parts.some((part) => part.unseen),
  };
}
