/** What a static problem prescribes, checked, and in the solver's units: size and shear modulus 1. */
import { readDatum, type Datum } from "../../geometry/conditions.js";
import { describePoint, type PlanePoint } from "../../geometry/plane/curves.js";
import { requireOptions } from "../../numerics/validate.js";
import { fromScaled } from "./mesh/mesh.js";
import { DIRECTIONS } from "./mesh/model.js";
import type { Section } from "./mesh/section.js";
import type { CylindricalLoad, LoadedMeridianOutline } from "./types.js";

/** One prescribed number or function along a piece. */
export interface Profile {
  name: string;
  piece: number;
  isDisplacement: boolean;
  /** At a point in the caller's units. */
  value: Datum;
  /** Of the value. */
  unit: number;
}

/** The components r, θ and z of a force per volume, at a point. */
export interface BodyForce {
  (point: PlanePoint): number[];
  /** False if it is the same everywhere. */
  varies?: boolean;
}

/** A static problem's loads, checked and scaled. */
export interface Loads {
  /** For r, θ and z: the displacement where the piece holds it, and the traction elsewhere. */
  onPiece(piece: number, point: PlanePoint, normal: PlanePoint): number[];
  bodyForce?: BodyForce;
  profiles: Profile[];
  /** Whether anything acts round the axis. */
  twists: boolean;
}

/** Checks the loads that a user wrote, and scales them with the section. */
export function readLoads(
  section: Section,
  pieces: readonly LoadedMeridianOutline[],
  bodyForce: CylindricalLoad | undefined,
  shearModulus: number,
  warn: (message: string) => void,
): Loads {
  const profiles: Profile[] = [];
  function read(name: string, given: unknown, piece: number): Datum {
    const value = readDatum(name, given ?? 0);
    if (value.ofTime || (typeof given === "function" && given.length > 2)) {
      warn(
        `${name} seems to be a function of time, but it is called with the position (r, z) alone. ` +
          "Loads are static: give the value at one instant, as a number or as (r, z) => value.",
      );
    }
    const isDisplacement = name.includes("displacement");
    const unit = isDisplacement ? section.size / shearModulus : 1;
    if (piece >= 0) profiles.push({ name, piece, isDisplacement, value, unit });
    return value;
  }
  function readVector(name: string, load: CylindricalLoad = {}, piece = -1): Datum[] {
    requireOptions(name, load, DIRECTIONS);
    return DIRECTIONS.map((direction) => read(`${name}.${direction}`, load[direction], piece));
  }
  const given = pieces.map(({ traction, pressure, displacement }, i) => ({
    traction: readVector(`section[${i}].traction`, traction, i),
    pressure: read(`section[${i}].pressure`, pressure, i),
    displacement: readVector(`section[${i}].displacement`, displacement, i),
  }));
  const force = readVector("bodyForce", bodyForce);
  const vectors = [force, ...given.flatMap((one) => [one.traction, one.displacement])];
  return {
    onPiece(piece, point, [nr, nz]) {
      const { traction, pressure, displacement } = given[piece];
      const place = fromScaled(section, point);
      const p = pressure(place);
      // A support takes up what is applied in its own direction.
      return DIRECTIONS.map((direction, c) =>
        section.pieces[piece].fixed?.includes(direction)
          ? (displacement[c](place) * shearModulus) / section.size
          : traction[c](place) - p * [nr, 0, nz][c],
      );
    },
    bodyForce:
      bodyForce &&
      Object.assign(
        (point: PlanePoint) => {
          const place = fromScaled(section, point);
          return force.map((part) => part(place) * section.size);
        },
        { varies: force.some(({ constant }) => constant === undefined) },
      ),
    profiles,
    twists: vectors.some(([, theta]) => theta.constant !== 0),
  };
}

/** A point of the axis moves as one, whatever θ. A displacement that says otherwise tears the body there. */
export function requireWholeAxis(section: Section, { profiles }: Loads, wavenumber: number): void {
  section.pieces.forEach(({ curve, fixed = [] }, piece) => {
    const given = profiles.filter((one) => one.piece === piece && one.isDisplacement);
    for (const end of [0, 1].map((u) => curve.point(u))) {
      if (end[0] > section.tolerance) continue;
      // Just off the axis, since a formula may divide by r.
      const [r, theta, z] = given.map(({ value }) => value([section.tolerance, end[1]]));
      const inside = [0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99].map((u) => curve.point(u));
      const sizes = given.flatMap(({ value }) => inside.map((point) => Math.abs(value(point))));
      const across = fixed.includes("r") && fixed.includes("theta") ? r + theta : 0;
      const [torn, rule] = [
        [
          [r, theta],
          "its r and theta must be 0. For a twist, give theta: (r) => angle * r",
        ] as const,
        [[across, z], "its z must be 0, and its r and theta opposite"] as const,
        [[r, theta, z], "it must be 0"] as const,
      ][Math.min(wavenumber, 2)];
      if (Math.hypot(...torn) <= 1e-2 * Math.max(...sizes)) continue;
      throw new RangeError(
        `section[${piece}].displacement would tear the body on its axis, at ${describePoint([0, end[1]])}. ` +
          `There, at wavenumber ${wavenumber}, ${rule}.`,
      );
    }
  });
}
