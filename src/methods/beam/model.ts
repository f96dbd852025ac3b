/** A user's beam, checked and put in the form that the solver works on. */
import { notReached, readAccuracy } from "../../numerics/accuracy.js";
import type { Monitor } from "../../numerics/contract.js";
import { refuse, requireBetween, requireChoice, requireFinite } from "../../numerics/validate.js";
import { requireInteger, requireNonNegative, requireOptions } from "../../numerics/validate.js";
import { readList, requirePositive } from "../../numerics/validate.js";
import { integrate } from "./equation/quadrature.js";
import { Profile, smoothPieces } from "./equation/pieces.js";
import type {
  Beam,
  BeamAxialLoad,
  BeamEnd,
  BeamLateralLoad,
  BeamMass,
  BeamSpring,
} from "./types.js";

/** The most interior points of any grid. */
export const MAX_POINTS = 20_000;
const MIN_TOLERANCE = 1e-11;
const OPTIONS = ["ends", "stiffness", "mass", "foundation", "springs", "masses", "breaks"];

/** A beam after its checks, with the ends as springs and the coefficients cut into smooth pieces. */
export interface Model {
  /** 1/K₁. */
  flexibility: Profile;
  mass: Profile;
  foundation: Profile;
  distributed: Profile;
  forces: readonly { at: number; amplitude: number }[];
  /** The ends are springs too. */
  springs: Required<BeamSpring>[];
  masses: Required<BeamMass>[];
  /** From 0 to 1. Between two of them, every coefficient is smooth. */
  edges: number[];
  /** The harmonic mean of K₁: the unit of moments and loads. */
  meanStiffness: number;
  /** With the point masses. */
  totalMass: number;
  /** The interior points of the paper's scheme, if it is asked for. */
  points?: readonly number[];
  /** What the refinement has to meet: the tighter of the tolerance and the accuracy. */
  tolerance: number;
  accuracy?: number;
  /** Whether a result on the paper's points is checked on a refined grid. */
  estimate: boolean;
  monitor: Monitor;
}

const NAMED_ENDS = {
  clamped: { translation: Infinity, rotation: Infinity },
  simple: { translation: Infinity, rotation: 0 },
  free: { translation: 0, rotation: 0 },
  sliding: { translation: 0, rotation: Infinity },
};

function requireStiffness(name: string, value: unknown): number {
  return requireBetween(name, value, 0, Infinity);
}

function readEnd(end: BeamEnd, at: number): Required<BeamSpring> {
  const name = `ends[${at}]`;
  const names = Object.keys(NAMED_ENDS) as (keyof typeof NAMED_ENDS)[];
  const springs = typeof end === "object" ? end : NAMED_ENDS[requireChoice(name, end, names)];
  requireOptions(name, springs, ["translation", "rotation"]);
  return {
    at,
    stiffness: requireStiffness(`${name}.translation`, springs.translation ?? 0),
    rotation: requireStiffness(`${name}.rotation`, springs.rotation ?? 0),
  };
}

/** Checks the two ends, and gives each as a pair of springs. */
export function readEnds(ends: readonly BeamEnd[]): Required<BeamSpring>[] {
  if (!Array.isArray(ends) || ends.length !== 2) {
    refuse("ends", 'a pair such as ["clamped", "free"]', ends);
  }
  return Array.from(ends, readEnd);
}

function readSpring(name: string, spring: BeamSpring): Required<BeamSpring> {
  requireOptions(name, spring, ["at", "stiffness", "rotation"]);
  return {
    at: requireBetween(`${name}.at`, spring.at, 0, 1),
    stiffness: requireStiffness(`${name}.stiffness`, spring.stiffness),
    rotation: requireStiffness(`${name}.rotation`, spring.rotation ?? 0),
  };
}

function readMass(name: string, point: BeamMass): Required<BeamMass> {
  requireOptions(name, point, ["at", "mass", "inertia"]);
  return {
    at: requireBetween(`${name}.at`, point.at, 0, 1),
    mass: requireNonNegative(`${name}.mass`, point.mass),
    inertia: requireNonNegative(`${name}.inertia`, point.inertia ?? 0),
  };
}

function readPoints(points: number | readonly number[]): number[] {
  if (!Array.isArray(points)) {
    const n = requireInteger("points", points, 1, MAX_POINTS);
    return Array.from({ length: n }, (_, i) => (i + 1) / (n + 1));
  }
  requireInteger("The number of points", points.length, 1, MAX_POINTS);
  return readList("points", points, (name, x) => requireBetween(name, x, 0, 1));
}

function readTolerance(beam: Beam, accuracy: number | undefined): number {
  if (accuracy !== undefined && accuracy < MIN_TOLERANCE) {
    throw notReached(accuracy, NaN, `Rounding allows no less than ${MIN_TOLERANCE}.`);
  }
  const { tolerance = accuracy === undefined ? 1e-6 : 0.1 } = beam;
  if (requirePositive("tolerance", tolerance) < MIN_TOLERANCE) {
    throw new RangeError(
      `A tolerance of ${tolerance} can't be met in double precision; the least is ${MIN_TOLERANCE}.`,
    );
  }
  return Math.min(requireBetween("tolerance", tolerance, MIN_TOLERANCE, 0.1), accuracy ?? 1);
}

/** Checks a beam and its lateral load. */
export function readBeam(
  beam: Beam,
  options: BeamLateralLoad & { accuracy?: number; estimate?: boolean },
  monitor: Monitor,
): Model {
  requireOptions("The beam", beam, [...OPTIONS, "points", "tolerance", "accuracy"]);
  const { stiffness = 1, mass = 1, foundation = 0, springs = [], breaks = [], points } = beam;
  if (points !== undefined && beam.tolerance !== undefined) {
    throw new RangeError("Give points or tolerance, not both.");
  }
  const supports = [...readEnds(beam.ends), ...readList("springs", springs, readSpring)];
  const masses = readList("masses", beam.masses, readMass);
  const accuracy = readAccuracy(options.accuracy ?? beam.accuracy);
  const grid = points === undefined ? undefined : readPoints(points);
  const forces = readList("forces", options.forces ?? [], (name, force) => {
    requireOptions(name, force, ["at", "amplitude"]);
    const at = requireBetween(`${name}.at`, force.at, 0, 1);
    return { at, amplitude: requireFinite(`${name}.amplitude`, force.amplitude) };
  });
  const profiles = {
    flexibility: new Profile("stiffness", stiffness, (name, k) => 1 / requirePositive(name, k)),
    mass: new Profile("mass", mass, requirePositive),
    foundation: new Profile("foundation", foundation, requireNonNegative),
    distributed: new Profile("distributed", options.distributed ?? 0, requireFinite),
  };
  const given = readList("breaks", breaks, (name, x) => requireBetween(name, x, 0, 1));
  const edges = smoothPieces(Object.values(profiles), given);
  return {
    ...profiles,
    forces,
    springs: supports,
    masses,
    edges,
    meanStiffness: 1 / integrate(profiles.flexibility.at, edges),
    totalMass: masses.reduce(
      (sum, point) => sum + point.mass + point.inertia,
      integrate(profiles.mass.at, edges),
    ),
    points: accuracy === undefined ? grid : undefined,
    tolerance: readTolerance(beam, accuracy),
    accuracy,
    estimate: requireChoice("estimate", options.estimate ?? true, [true, false]),
    monitor,
  };
}

/** The motions W = offset + tilt·x that take no force. */
export interface RigidMotion {
  offset: number;
  tilt: number;
}

/** The motions that nothing resists. A foundation leaves none. */
export function rigidMotions(model: Model, axial: BeamAxialLoad = {}): RigidMotion[] {
  return integrate(model.foundation.at, model.edges) > 0 ? [] : unsprungMotions(model, axial);
}

/** Those that only a foundation resists. */
export function unsprungMotions(model: Model, { load, follower }: BeamAxialLoad): RigidMotion[] {
  const held = [...new Set(model.springs.filter((s) => s.stiffness > 0).map((s) => s.at))];
  const motions = held.length === 0 ? [{ offset: 1, tilt: 0 }] : [];
  // An axial load has a moment about the pivot, unless it turns with the beam.
  const turns = model.springs.every((s) => s.rotation === 0) && (!load || follower === 1);
  if (turns && held.length <= 1) motions.push({ offset: -(held[0] ?? 0), tilt: 1 });
  return motions;
}
