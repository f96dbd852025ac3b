/** What users pass to `solvePotential`, and its checks. */
import { readCondition, readDatum, type Condition } from "../../geometry/conditions.js";
import type { Curve } from "../../geometry/plane/curves.js";
import { refuse, requireBetween, requireChoice } from "../../numerics/validate.js";
import { requireInteger, requirePositive } from "../../numerics/validate.js";
import { readAccuracy } from "../../numerics/accuracy.js";
import type { AbortableOptions } from "../../numerics/contract.js";
import type { ElementOrder } from "./mesh/element.js";

/** A number, or a function of the position and the outward unit normal. */
export type PotentialDatum = number | ((x: number, y: number, nx: number, ny: number) => number);

/** A piece of the boundary, with exactly one of `potential`, `flux` and `convection`. */
export interface PotentialPiece {
  curve: Curve;
  /** They take equal steps of the curve's u, unless graded. */
  elements: number;
  potential?: PotentialDatum;
  /** k₁·∂φ/∂x·nx + k₂·∂φ/∂y·ny, with n outward. */
  flux?: PotentialDatum;
  /** flux = −coefficient·(φ − ambient). */
  convection?: { coefficient: PotentialDatum; ambient: PotentialDatum };
  /**
   * Crowds the elements towards the ends, where node i then lies at a distance ∝ i^grading. One
   * exponent from 1 to 8, or one for u = 0 and one for u = 1. The default is 1.
   */
  grading?: number | readonly number[];
}

/** To the dense method everything is near, and its LU is an exact preconditioner. */
export interface PotentialProgress {
  stage: "near field" | "preconditioner" | "iteration";
  /** How far the stage has come, from 0 to 1. */
  fraction: number;
  iteration?: number;
  residual?: number;
}

/** A potential problem on a mesh that the user gives. */
export interface PotentialProblem extends AbortableOptions<PotentialProgress> {
  /** In any order and direction. */
  boundary: readonly PotentialPiece[];
  /** One number, or [k₁, k₂] along x and y. The default is 1. */
  conductivity?: number | readonly number[];
  /** 0, 1 or 2, for constant, linear or quadratic elements. The default is 2. */
  order?: number;
  /** The default, "auto", picks by the number of unknowns. */
  method?: "auto" | "dense" | "fast";
  /** Of the fast method against the dense one, from 1e-12 to 1e-2. The default is 1e-9. */
  tolerance?: number;
  /** Of the fast method's GMRES. The default is 1,000. */
  maxIterations?: number;
  /** False leaves out the check of a given mesh, with its estimate and warnings. Default: true. */
  estimate?: boolean;
}

/** With `accuracy`, a piece may leave its elements to the solver. */
export interface AdaptivePotentialPiece extends Omit<PotentialPiece, "elements"> {
  elements?: number;
}

/** A potential problem whose mesh may be left to the solver. */
export interface AdaptivePotentialProblem extends Omit<PotentialProblem, "boundary"> {
  boundary: readonly AdaptivePotentialPiece[];
  /**
   * Refines quadratic elements until the potential and the total fluxes have this relative error.
   * From 1e-12 to 0.5.
   */
  accuracy?: number;
}

/** A checked piece of the boundary. */
export interface Piece extends Condition {
  curve: Curve;
  /** The curve's u where the elements end, from 0 to 1. */
  cuts: ArrayLike<number>;
  /** Only on a mesh that the solver chose: the cuts at which the curve has a kink or a datum jumps. */
  breaks?: ReadonlySet<number>;
}

/** The checked problem, with its defaults filled in. */
export interface Settings extends Required<
  Pick<PotentialProblem, "method" | "tolerance" | "maxIterations" | "estimate">
> {
  boundary: Piece[];
  conductivity: readonly number[];
  order: ElementOrder;
  accuracy?: number;
}

/** The options of `solvePotential`, besides those of every solver. */
export const OPTIONS = [
  "boundary",
  "conductivity",
  "order",
  "method",
  "tolerance",
  "maxIterations",
  "accuracy",
  "estimate",
];

/** One number stands for two equal ones. */
function readPair(
  name: string,
  value: number | readonly number[],
  check: (name: string, value: unknown) => number,
): number[] {
  const pair = Array.isArray(value) ? value : [value, value];
  if (pair.length !== 2) refuse(name, "one number or a list of two", value);
  return Array.from(pair, (one) => check(name, one));
}

/** Where the fraction s of a piece's elements ends. */
function graded(s: number, [start, end]: readonly number[]): number {
  return start === 1 && end === 1 ? s : s ** start / (s ** start + (1 - s) ** end);
}

function readPiece(piece: AdaptivePotentialPiece, name: string, refined: boolean): Piece {
  const condition = readCondition(name, piece, "potential", readDatum, [
    "curve",
    "elements",
    "grading",
  ]);
  const grading = readPair(`${name}.grading`, piece.grading ?? 1, (what, one) =>
    requireBetween(what, one, 1, 8),
  );
  if (piece.elements === undefined && !refined)
    refuse(`${name}.elements`, "a whole number, unless `accuracy` is given", undefined);
  const elements = requireInteger(`${name}.elements`, piece.elements ?? 1, 1, 1e7);
  const cuts = new Float64Array(elements + 1).map((_, i) => graded(i / elements, grading));
  return { curve: piece.curve, cuts, ...condition };
}

/** Checks a problem, and places the ends of its elements. */
export function readProblem(problem: AdaptivePotentialProblem): Settings {
  const { boundary } = problem;
  if (!Array.isArray(boundary) || boundary.length === 0)
    refuse("boundary", "a list of at least one piece", boundary);
  const accuracy = readAccuracy(problem.accuracy, 1e-12);
  const estimate = requireChoice("estimate", problem.estimate ?? true, [true, false]);
  if (accuracy && !estimate) refuse("estimate", "true where accuracy is set", estimate);
  return {
    accuracy,
    estimate,
    boundary: Array.from(boundary, (piece, i) => readPiece(piece, `boundary[${i}]`, !!accuracy)),
    conductivity: readPair("conductivity", problem.conductivity ?? 1, requirePositive),
    order: requireChoice<ElementOrder>("order", problem.order ?? 2, [0, 1, 2]),
    method: requireChoice("method", problem.method ?? "auto", ["auto", "dense", "fast"] as const),
    tolerance: requireBetween("tolerance", problem.tolerance ?? 1e-9, 1e-12, 1e-2),
    maxIterations: requireInteger("maxIterations", problem.maxIterations ?? 1000),
  };
}
