/** Reads the user's boundary conditions into one form. */
import { readCondition } from "../../../geometry/conditions.js";
import type { ParametricFace } from "../../../geometry/faces/face.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import {
  ComplexNumber,
  transformValue,
  type ComplexLike,
} from "../../../numerics/complex-number.js";
import { refuse, requireOptions } from "../../../numerics/validate.js";
import {
  hasHistory,
  refuseBareTable,
  type Channel,
  type HeatCoefficient,
  type HeatHistory,
  type LoadReader,
} from "./timing.js";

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

/** A `HeatCondition` whose value may have a history. */
export interface TimedHeatCondition {
  temperature?: HeatBoundaryValue | HeatHistory;
  flux?: HeatBoundaryValue | HeatHistory;
  convection?: { coefficient: HeatCoefficient; ambient: HeatBoundaryValue | HeatHistory };
}

/** One right-hand side: the loads of one channel, at one value of s. */
export interface LoadCase {
  s: ComplexNumber;
  channel: Channel;
}

interface BoundaryLoad {
  name: string;
  channel: Channel;
  given(point: Vector, normal: Vector): (load: LoadCase) => ComplexNumber;
  /** How it varies over the face, unless it is uniform or has a transform of its own. */
  shape?: (point: Vector) => number;
  /** The user's own transform, if there is one, for the inversion to check. */
  custom?: (s: ComplexNumber, point: Vector, normal: Vector) => ComplexLike;
}

/** ∂ũ/∂n + transfer·ũ = given, or ũ = given where the transfer is infinite. */
export interface FaceCondition extends BoundaryLoad {
  kind: "fixed" | "flux" | "convection";
  transfer(point: Vector): number;
  transferVaries: boolean;
  /** Whether the flux is 0 at all times. */
  insulated?: boolean;
}

const ZERO = new ComplexNumber(0);

function readValue(
  name: string,
  value: HeatBoundaryValue | HeatHistory,
  reader: LoadReader,
): BoundaryLoad {
  if (typeof value === "object" && value !== null && !hasHistory(value)) {
    refuseBareTable(name, value);
    requireOptions(name, value, ["transform", "history", "shape"]);
    const { transform } = value as Exclude<HeatBoundaryValue, HeatCoefficient>;
    if (typeof transform !== "function") refuse(`${name}.transform`, "a function of s", transform);
    return {
      name,
      channel: null,
      given:
        (point, normal) =>
        ({ s, channel }) =>
          channel ? ZERO : transformValue(name, s, transform(s, point, normal)),
      custom: transform,
    };
  }
  const [own, shape] = hasHistory(value)
    ? [reader.history(name, value), reader.position(`${name}.shape`, value.shape ?? 1)]
    : [null, reader.position(name, value)];
  return {
    name,
    channel: own,
    given(point) {
      const size = shape(point);
      // An impulse's transform is 1, and a step's 1/s.
      return ({ s, channel }) =>
        channel !== own ? ZERO : own ? new ComplexNumber(size) : s.inverse().times(size);
    },
    shape: shape.constant === undefined ? shape : undefined,
  };
}

function readFace(
  name: string,
  condition: TimedHeatCondition,
  conductivity: number,
  reader: LoadReader,
): FaceCondition {
  const { kind, value, coefficient } = readCondition(
    name,
    condition,
    "temperature",
    (label, given) => readValue(label, given, reader),
  );
  const transferVaries = coefficient.constant === undefined;
  if (transferVaries)
    reader.position(`${name}.convection.coefficient`, condition.convection!.coefficient);
  if (kind === "fixed") return { ...value, kind, transfer: () => Infinity, transferVaries };
  const transfer = (point: Vector): number => coefficient(point) / conductivity;
  const given: BoundaryLoad["given"] = (point, normal) => {
    const [at, scale] = [
      value.given(point, normal),
      kind === "flux" ? 1 / conductivity : transfer(point),
    ];
    return (load) => at(load).times(scale);
  };
  return { ...value, kind, transfer, transferVaries, given, insulated: condition.flux === 0 };
}

/** A condition for every face's name. Faces that aren't mentioned are insulated. */
export function readConditions(
  boundary: Record<string, TimedHeatCondition>,
  faces: readonly ParametricFace[],
  conductivity: number,
  reader: LoadReader,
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
      return [name, readFace(`boundary.${name}`, condition, conductivity, reader)];
    }),
  );
}
