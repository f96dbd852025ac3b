/** The parts of a rotor as users describe them, and their checks. */
import type { SolverOptions } from "../../numerics/contract.js";
import { readList, refuse, requireFinite, requireInteger } from "../../numerics/validate.js";
import { requireNonNegative, requireOptions, requirePositive } from "../../numerics/validate.js";
import { readCoefficient, type RotorCoefficient, type VaryingCoefficient } from "./coefficients.js";

/** An isotropic elastic material. */
export interface RotorMaterial {
  youngsModulus: number;
  shearModulus: number;
  /** It may be 0. */
  density: number;
}

/** A round piece of shaft between two nodes. */
export interface RotorShaftElement {
  length: number;
  diameter: number;
  /** The inner diameter. Default: 0. */
  bore?: number;
  /** Default: the rotor's. */
  material?: RotorMaterial;
}

/** A pair gives the values at the element's start and end, with a straight taper between them. */
export interface RotorTaperedElement extends Omit<RotorShaftElement, "diameter" | "bore"> {
  diameter: number | readonly number[];
  bore?: number | readonly number[];
}

/** A rigid disc, by its dimensions or by its inertia. The default bore is the thicker shaft at the node. */
export type RotorDisc =
  | { node: number; width: number; diameter: number; bore?: number; density?: number }
  | { node: number; mass: number; polarInertia?: number; diametralInertia?: number };

/** Its force along x is −kxx·x − kxy·y − cxx·ẋ − cxy·ẏ − cubic·x³, and likewise along y. */
export interface RotorBearing {
  node: number;
  kxx?: number;
  /** Default: kxx. */
  kyy?: number;
  kxy?: number;
  kyx?: number;
  cxx?: number;
  /** Default: cxx. */
  cyy?: number;
  cxy?: number;
  cyx?: number;
  cubic?: number;
}

/** The keys of a bearing's coefficients. */
export type CoefficientName = Exclude<keyof RotorBearing, "node">;

/** A bearing whose coefficients may depend on the speed. */
export type RotorVaryingBearing = { node: number } & {
  [Name in CoefficientName]?: RotorCoefficient;
};

/** A mass off the axis, at a node. */
export interface RotorUnbalance {
  node: number;
  /** Mass times eccentricity. */
  amount: number;
  /** Its angle from x towards y at t = 0, in radians. Default: 0. */
  phase?: number;
}

/** A shaft with its discs, bearings and unbalance. */
export interface RotorDescription {
  material: RotorMaterial;
  /** Element k joins the nodes k and k + 1. */
  shaft: readonly RotorShaftElement[];
  discs?: readonly RotorDisc[];
  bearings?: readonly RotorBearing[];
  unbalance?: readonly RotorUnbalance[];
}

/** What `rotor` takes: a description, in which elements may taper and bearings vary. */
export interface RotorDesign extends Omit<RotorDescription, "shaft" | "bearings"> {
  shaft: readonly RotorTaperedElement[];
  bearings?: readonly RotorVaryingBearing[];
}

/** The conditions under which `rotorSystem` runs a rotor. */
export interface RotorRun {
  /** Constant, in rad/s. Default: 0. */
  speed?: number;
  /** The acceleration of gravity, which acts along −y. Default: 0. */
  gravity?: number;
}

/** The speed in rad/s, and how many of the lowest modes are wanted. */
export interface RotorModeOptions extends SolverOptions {
  speed?: number;
  count?: number;
}

/** The speeds in rad/s, and how many modes to follow through them. */
export interface CampbellOptions extends SolverOptions {
  speeds: readonly number[];
  count?: number;
}

/** The range of `criticalSpeeds`. */
export interface CriticalSpeedOptions extends SolverOptions {
  /** The search runs from rest to this speed, in rad/s. */
  upTo: number;
}

/** The speeds, in rad/s, at which the steady response is wanted. */
export interface UnbalanceResponseOptions extends SolverOptions {
  speeds: readonly number[];
}

/** A checked element. Its diameter and bore are pairs. */
export interface Element {
  length: number;
  diameter: number[];
  bore: number[];
  material: RotorMaterial;
}

interface CheckedRotor {
  shaft: Element[];
  discs: { node: number; mass: number; polar: number; diametral: number }[];
  /** Each has 0 in place of a coefficient that varies. */
  bearings: { constant: Required<RotorBearing>; varying: VaryingCoefficient[] }[];
  unbalance: Required<RotorUnbalance>[];
}

const MAX_ELEMENTS = 500;
/** Every coefficient, at 0. */
export const NO_BEARING = {
  kxx: 0,
  kyy: 0,
  kxy: 0,
  kyx: 0,
  cxx: 0,
  cyy: 0,
  cxy: 0,
  cyx: 0,
  cubic: 0,
};

/** Checks a rotor's description. */
export function readRotor(given: RotorDesign): CheckedRotor {
  requireOptions("rotor", given, ["material", "shaft", "discs", "bearings", "unbalance"]);
  const material = readMaterial("material", given.material);
  const shaft = readList("shaft", given.shaft, (name, part) => readElement(name, part, material));
  const last = shaft.length;
  if (last < 1 || last > MAX_ELEMENTS) {
    refuse("shaft", `a list of 1 to ${MAX_ELEMENTS} elements`, given.shaft);
  }
  return {
    shaft,
    discs: readList("discs", given.discs, (name, part) => readDisc(name, part, shaft, material)),
    bearings: readList("bearings", given.bearings, (name, part) => readBearing(name, part, last)),
    unbalance: readList("unbalance", given.unbalance, (name, it) => readUnbalance(name, it, last)),
  };
}

/** A checked list of one or more speeds. */
export function readSpeeds(given: readonly number[]): number[] {
  const speeds = readList("speeds", given, requireFinite);
  return speeds.length > 0 ? speeds : refuse("speeds", "a list of one or more numbers", given);
}

function readMaterial(name: string, material: RotorMaterial): RotorMaterial {
  requireOptions(name, material, ["youngsModulus", "shearModulus", "density"]);
  return {
    youngsModulus: requirePositive(`${name}.youngsModulus`, material.youngsModulus),
    shearModulus: requirePositive(`${name}.shearModulus`, material.shearModulus),
    density: requireNonNegative(`${name}.density`, material.density),
  };
}

function readDiameters(
  name: string,
  diameter: number,
  bore: number,
): { diameter: number; bore: number } {
  requirePositive(`${name}.diameter`, diameter);
  if (requireNonNegative(`${name}.bore`, bore) >= diameter) {
    refuse(`${name}.diameter`, `more than the bore, ${bore}`, diameter);
  }
  return { diameter, bore };
}

function readPair(name: string, given: number | readonly number[]): number[] {
  if (!Array.isArray(given)) return [given as number, given as number];
  return given.length === 2 ? [...given] : refuse(name, "a number or a pair [start, end]", given);
}

function readElement(name: string, element: RotorTaperedElement, material: RotorMaterial): Element {
  requireOptions(name, element, ["length", "diameter", "bore", "material"]);
  const length = requirePositive(`${name}.length`, element.length);
  const diameter = readPair(`${name}.diameter`, element.diameter);
  const bore = readPair(`${name}.bore`, element.bore ?? 0);
  for (const end of [0, 1]) readDiameters(name, diameter[end], bore[end]);
  return {
    length,
    diameter,
    bore,
    material: readMaterial(`${name}.material`, element.material ?? material),
  };
}

function readDisc(
  name: string,
  disc: RotorDisc,
  shaft: Element[],
  material: RotorMaterial,
): CheckedRotor["discs"][number] {
  const byInertia = typeof disc === "object" && disc !== null && "mass" in disc;
  const keys = byInertia
    ? ["mass", "polarInertia", "diametralInertia"]
    : ["width", "diameter", "bore", "density"];
  requireOptions(name, disc, ["node", ...keys]);
  const node = requireInteger(`${name}.node`, disc.node, 0, shaft.length);
  if ("mass" in disc) {
    return {
      node,
      mass: requireNonNegative(`${name}.mass`, disc.mass),
      polar: requireNonNegative(`${name}.polarInertia`, disc.polarInertia ?? 0),
      diametral: requireNonNegative(`${name}.diametralInertia`, disc.diametralInertia ?? 0),
    };
  }
  const seat = Math.max(shaft[node - 1]?.diameter[1] ?? 0, shaft[node]?.diameter[0] ?? 0);
  const { diameter, bore } = readDiameters(name, disc.diameter, disc.bore ?? seat);
  const width = requirePositive(`${name}.width`, disc.width);
  const density = requirePositive(`${name}.density`, disc.density ?? material.density);
  const mass = (density * Math.PI * width * (diameter ** 2 - bore ** 2)) / 4;
  const polar = (mass * (diameter ** 2 + bore ** 2)) / 8;
  return { node, mass, polar, diametral: polar / 2 + (mass * width ** 2) / 12 };
}

function readBearing(
  name: string,
  bearing: RotorVaryingBearing,
  lastNode: number,
): CheckedRotor["bearings"][number] {
  const keys = Object.keys(NO_BEARING) as CoefficientName[];
  requireOptions(name, bearing, ["node", ...keys]);
  const node = requireInteger(`${name}.node`, bearing.node, 0, lastNode);
  const defaults = { ...NO_BEARING, kyy: bearing.kxx ?? 0, cyy: bearing.cxx ?? 0 };
  const constant = { ...NO_BEARING, node };
  const varying: VaryingCoefficient[] = [];
  for (const key of keys) {
    const read = readCoefficient(`${name}.${key}`, bearing[key] ?? defaults[key]);
    if (typeof read === "number") constant[key] = read;
    else varying.push({ node, key, ...read });
  }
  return { constant, varying };
}

function readUnbalance(
  name: string,
  unbalance: RotorUnbalance,
  lastNode: number,
): Required<RotorUnbalance> {
  requireOptions(name, unbalance, ["node", "amount", "phase"]);
  return {
    node: requireInteger(`${name}.node`, unbalance.node, 0, lastNode),
    amount: requireNonNegative(`${name}.amount`, unbalance.amount),
    phase: requireFinite(`${name}.phase`, unbalance.phase ?? 0),
  };
}
