import { refuse, requireBetween, requireChoice } from "../../numerics/validate.js";
import { requireInteger, requireOptions } from "../../numerics/validate.js";
import type { TorsionEnd } from "./chain.js";
import { exactMode } from "./exact.js";
import { buildMesh, dynamicModes, staticModes } from "./finite-elements.js";
import { MEMBER_OPTIONS, memberConstants, rigidMotions } from "./problem.js";
import type { ChainMode, TorsionMember } from "./problem.js";
import { twistAt } from "./parity.js";
import { perturbedModes } from "./perturbation.js";

export type TorsionMethod = "static" | "dynamic" | "perturbation" | "exact";

export interface TorsionProblem extends TorsionMember {
  /** The conditions at x = 0 and at x = length. */
  ends: readonly TorsionEnd[];
  /** Equal elements, at most 1,000. The exact method needs none. */
  elements?: number;
  /** Default: "dynamic". */
  method?: TorsionMethod;
  /** How many elastic modes, at most 200. Default: 5. */
  count?: number;
  /** Stops the perturbation after this many steps. By default it runs until it has converged. */
  iterations?: number;
  /** For the static modes. "dense" is slower, and serves to compare costs as the paper does. */
  eigensolver?: "banded" | "dense";
}

export interface TorsionModes {
  /** ω², ascending, without the rigid-body modes. */
  eigenvalues: number[];
  /** ω, in radians per unit of time. */
  frequencies: number[];
  /** Each mode's twist at 0 ≤ x ≤ length, scaled to a peak of about 1. */
  shapes: ((x: number) => number)[];
  /** How many modes have no strain and zero frequency. */
  rigidModes: number;
}

const OPTIONS = [
  ...MEMBER_OPTIONS,
  "ends",
  "elements",
  "method",
  "count",
  "iterations",
  "eigensolver",
];
const ENDS: TorsionEnd[] = ["simple", "clamped", "free"];
const METHODS: TorsionMethod[] = ["static", "dynamic", "perturbation", "exact"];

/** Free vibration in warping torsion: Zhang & Chen (1991), eq. 1. */
export function torsionModes(problem: TorsionProblem): TorsionModes {
  requireOptions("torsionModes", problem, OPTIONS);
  const { warping, kl } = memberConstants(problem);
  const { ends, length } = problem;
  if (!Array.isArray(ends) || ends.length !== 2) {
    refuse("ends", `a pair out of ${ENDS.join(", ")}`, ends);
  }
  for (const i of [0, 1]) requireChoice(`ends[${i}]`, ends[i], ENDS);

  const rigidModes = rigidMotions(ends, kl).length;
  const modes = elasticModes(problem, kl, rigidModes);
  const eigenvalues = modes.map(({ eigenvalue, chain }) => {
    const halfElement = length / (2 * chain.elements);
    return (eigenvalue * warping) / (problem.rotaryInertia * halfElement ** 4);
  });
  if (!eigenvalues.every((value) => value > 0 && value < Infinity)) {
    throw new RangeError("The eigenvalues are beyond the range of numbers: choose other units.");
  }
  const shapes = modes.map((mode) => modeShape(mode, length));
  return { eigenvalues, frequencies: eigenvalues.map(Math.sqrt), shapes, rigidModes };
}

function elasticModes(problem: TorsionProblem, kl: number, rigid: number): ChainMode[] {
  const method = requireChoice("method", problem.method ?? "dynamic", METHODS);
  const count = requireInteger("count", problem.count ?? 5, 1, 200);
  if (problem.iterations !== undefined) requireInteger("iterations", problem.iterations, 1, 1000);
  if (method === "exact") {
    return Array.from({ length: count }, (_, k) => exactMode(kl, problem.ends, rigid + k));
  }
  const dense =
    requireChoice("eigensolver", problem.eigensolver ?? "banded", ["banded", "dense"]) === "dense";
  if (dense && problem.ends.includes("free"))
    refuse("eigensolver", '"banded" with a free end', "dense");
  const elements = requireInteger("elements", problem.elements, 1, dense ? 200 : 1000);
  const mesh = { ...buildMesh(kl, problem.ends, elements), dense };
  const most = mesh.chain.free.length - rigid;
  if (count > most) {
    refuse("count", `at most ${most}, the modes that ${elements} elements carry here`, count);
  }
  const solve = { static: staticModes, dynamic: dynamicModes, perturbation: perturbedModes };
  return solve[method](mesh, rigid + count, problem.iterations).slice(rigid);
}

function modeShape({ vector, chain, shapes }: ChainMode, length: number): (x: number) => number {
  const twist = (position: number): number => {
    const e = Math.min(Math.floor(position), chain.elements - 1);
    return twistAt(shapes, vector.subarray(2 * e, 2 * e + 4), 2 * (position - e) - 1);
  };
  // The sign makes the first lobe positive, so that the methods' shapes can be laid side by side.
  const signedPeak = (): number => {
    const samples = Array.from({ length: 32 * chain.elements + 1 }, (_, k) => twist(k / 32));
    const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return peak * Math.sign(samples.find((value) => Math.abs(value) > peak / 4) ?? 1);
  };
  let scale: number | undefined;
  return (x) => {
    requireBetween("x", x, 0, length);
    return twist((x / length) * chain.elements) / (scale ??= signedPeak());
  };
}
