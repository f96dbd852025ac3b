/** Reads the user's boundary conditions into one form. */
import { readCondition, readDatum } from "../../../geometry/conditions.js";
import type { ParametricFace } from "../../../geometry/faces/face.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import {
  transformValue,
  type ComplexLike,
  type ComplexNumber,
} from "../../../numerics/complex-number.js";
import { refuse, requireOptions } from "../../../numerics/validate.js";

/** A number, or a function of position. */
export type HeatCoefficient = number | ((x: number, y: number, z: number) => number);

/** A value that holds from t = 0 on, or the Laplace transform of one that changes. */
export type HeatBoundaryValue =
  | HeatCoefficient
  | {
      transform: (
        s: ComplexNumber,
        point: readonly number[],
        normal: readonly number[],
      ) => ComplexLike;
    };

/** One of the three. */
export interface HeatCondition {
  temperature?: HeatBoundaryValue;
  /** k·∂u/∂n with n outward: the heat that enters, per area and time. */
  flux?: HeatBoundaryValue;
  /** flux = −coefficient·(u − ambient). */
  convection?: { coefficient: HeatCoefficient; ambient: HeatBoundaryValue };
}

type Transform = (s: ComplexNumber, point: Vector, normal: Vector) => ComplexNumber;

/** ∂ũ/∂n + transfer·ũ = given, or ũ = given where the transfer is infinite. */
export interface FaceCondition {
  transfer(point: Vector): number;
  given: Transform;
  /** The user's own transform, if there is one, for the inversion to check. */
  custom?: {
    name: string;
    transform: (s: ComplexNumber, point: Vector, normal: Vector) => ComplexLike;
  };
}

/** The transform of a boundary value, and the user's own if there is one. */
function readValue(name: string, value: HeatBoundaryValue): Omit<FaceCondition, "transfer"> {
  if (typeof value !== "object" || value === null) {
    const at = readDatum(name, value);
    return { given: (s, point) => s.inverse().times(at(point)) };
  }
  requireOptions(name, value, ["transform"]);
  const { transform } = value;
  if (typeof transform !== "function") refuse(`${name}.transform`, "a function of s", transform);
  return {
    given: (s, point, normal) => transformValue(name, s, transform(s, point, normal)),
    custom: { name, transform },
  };
}

function readFace(name: string, condition: HeatCondition, conductivity: number): FaceCondition {
  const { kind, value, coefficient } = readCondition(name, condition, "temperature", readValue);
  if (kind === "fixed") return { ...value, transfer: () => Infinity };
  const transfer = (point: Vector): number => coefficient(point) / conductivity;
  const scale = kind === "flux" ? (): number => 1 / conductivity : transfer;
  const given: Transform = (s, point, normal) => value.given(s, point, normal).times(scale(point));
  return { ...value, transfer, given };
}

/** A condition for every face's name. Faces that aren't mentioned are insulated. */
export function readConditions(
  boundary: Record<string, HeatCondition>,
  faces: readonly ParametricFace[],
  conductivity: number,
): Map<string, FaceCondition> {
  if (typeof boundary !== "object" || boundary === null || Array.isArray(boundary)) {
    refuse("boundary", "an object of conditions by face name", boundary);
  }
  const names = [...new Set(faces.map((face) => face.name))];
  const unknown = Object.keys(boundary).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new RangeError(
      `boundary names the unknown face "${unknown}"; the body has ${names.join(", ")}.`,
    );
  }
  return new Map(
    names.map((name) => {
      const condition = Object.hasOwn(boundary, name) ? boundary[name] : { flux: 0 };
      return [name, readFace(`boundary.${name}`, condition, conductivity)];
    }),
  );
}
