/** What a static problem prescribes, checked, and in the solver's units: size and shear modulus 1. */
import { readDatum, type Datum } from "../../geometry/conditions.js";
import type { PlanePoint } from "../../geometry/plane/curves.js";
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

export interface BodyForce {
  (point: PlanePoint): number[];
  /** False if it is the same everywhere. */
  varies?: boolean;
}

export interface Loads {
  /** For r, θ and z: the displacement where the piece holds it, and the traction elsewhere. */
  onPiece(piece: number, point: PlanePoint, normal: PlanePoint): number[];
  bodyForce?: BodyForce;
  profiles: Profile[];
  /** Whether anything acts round the axis. */
  twists: boolean;
}

/** Names that give a function of time away. Nothing else can: its values look like any load's. */
const TAKES_TIME = /^(?:function\b[^(]*\(|\w+\s*\(|\(?)\s*(?:t|time)\s*(?:\)|=>)/;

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
    if (typeof given === "function" && (given.length > 2 || TAKES_TIME.test(String(given)))) {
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
