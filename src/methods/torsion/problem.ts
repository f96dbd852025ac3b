import { readAccuracy } from "../../numerics/accuracy.js";
import type { SolverOptions } from "../../numerics/contract.js";
import { refuse, requireChoice, requireInteger } from "../../numerics/validate.js";
import { requireNonNegative, requirePositive } from "../../numerics/validate.js";
import { Chain, type TorsionEnd } from "./chain.js";

/** A uniform thin-walled member, in any consistent units. */
export interface TorsionMember {
  length: number;
  /** G·Jk, Saint-Venant's rigidity. It may be zero. */
  torsionalRigidity: number;
  /** E·Jω. */
  warpingRigidity: number;
  /** Density times the section's polar moment: the inertia per unit length. */
  rotaryInertia: number;
  /** μ: 1 for an open section (the default), 1 − Jk/Ip for a closed one. */
  warpingFactor?: number;
}

/** Eq. 39, the roots of eq. 37, the iteration of eqs 45 to 53, or eq. 1 solved exactly. */
export type TorsionMethod = "static" | "dynamic" | "perturbation" | "exact";

/** A member with its ends, and how to find its modes. */
export interface TorsionProblem extends TorsionMember, SolverOptions {
  /** The conditions at x = 0 and at x = length. */
  ends: readonly TorsionEnd[];
  /** Equal elements, at most 1,000. The exact method needs none, and nor does `accuracy`. */
  elements?: number;
  /** The relative error wanted of each ω². Elements are added until it is met. */
  accuracy?: number;
  /** Default: "dynamic". */
  method?: TorsionMethod;
  /** How many elastic modes, at most 200. Default: 5. */
  count?: number;
  /** Stops the perturbation after this many steps. By default it runs until it has converged. */
  iterations?: number;
  /** For the static modes. "dense" is slower, and serves to compare costs as the paper does. */
  eigensolver?: "banded" | "dense";
}

const RIGIDITIES = ["torsionalRigidity", "warpingRigidity"];
/** The keys of a member. */
export const MEMBER_OPTIONS = ["length", ...RIGIDITIES, "rotaryInertia", "warpingFactor"];
/** The keys of a problem. */
export const OPTIONS = [
  ...MEMBER_OPTIONS,
  "ends",
  "elements",
  "accuracy",
  "method",
  "count",
  "iterations",
  "eigensolver",
];
const ENDS: TorsionEnd[] = ["simple", "clamped", "free"];
const METHODS: TorsionMethod[] = ["static", "dynamic", "perturbation", "exact"];

/** A problem after its checks, with the defaults filled in. */
export interface Settings extends Required<
  Pick<TorsionProblem, "ends" | "method" | "count" | "elements">
> {
  warping: number;
  kl: number;
  /** How many modes have no strain. */
  rigid: number;
  iterations?: number;
  accuracy?: number;
  /** Finds the static modes as the paper's program would, at a cost that grows as the size cubed. */
  dense?: boolean;
}

/** The largest mesh that an eigensolver takes. */
export const mostElements = (dense?: boolean): number => (dense ? 200 : 1000);

/** Checks a problem, and reduces the member to KL and a unit of stiffness. */
export function readProblem(problem: TorsionProblem): Settings {
  const { warping, kl } = memberConstants(problem);
  const { ends, iterations } = problem;
  if (!Array.isArray(ends) || ends.length !== 2) {
    refuse("ends", `a pair out of ${ENDS.join(", ")}`, ends);
  }
  for (const i of [0, 1]) requireChoice(`ends[${i}]`, ends[i], ENDS);
  const method = requireChoice("method", problem.method ?? "dynamic", METHODS);
  const count = requireInteger("count", problem.count ?? 5, 1, 200);
  if (iterations !== undefined) requireInteger("iterations", iterations, 1, 1000);
  const rigid = rigidMotions(ends, kl).length;
  const accuracy = readAccuracy(problem.accuracy, 1e-12);
  const common = { warping, kl, ends, method, count, iterations, rigid, accuracy };
  if (method === "exact") return { ...common, elements: 0 };

  const solver = requireChoice("eigensolver", problem.eigensolver ?? "banded", ["banded", "dense"]);
  const dense = solver === "dense";
  if (dense && ends.includes("free")) refuse("eigensolver", '"banded" with a free end', solver);
  const given = problem.elements ?? (accuracy && 1);
  if (given === undefined)
    refuse("elements", 'given, unless accuracy is or method is "exact"', given);
  const elements = requireInteger("elements", given, 1, mostElements(dense));
  if (accuracy) return { ...common, elements: Math.max(elements, Math.min(count + 2, 200)), dense };
  const most = new Chain(elements, ends).free.length - rigid;
  if (count > most) {
    refuse("count", `at most ${most}, the modes that ${elements} elements carry here`, count);
  }
  return { ...common, elements, dense };
}

/** The rigidity that stands before θ⁗, and KL (Zhang & Chen 1991, eq. 1). */
export function memberConstants(member: TorsionMember): { warping: number; kl: number } {
  const length = requirePositive("length", member.length);
  const torsional = requireNonNegative("torsionalRigidity", member.torsionalRigidity);
  requirePositive("rotaryInertia", member.rotaryInertia);
  const factor = requirePositive("warpingFactor", member.warpingFactor ?? 1);
  if (factor > 1) refuse("warpingFactor", "above 0 and at most 1", factor);
  if (member.warpingRigidity === 0) {
    throw new RangeError(
      "warpingRigidity must be positive; got 0. For a section that doesn't warp, such as an angle " +
        "or a T, torsionalRigidity·(length/1e7)² gives Saint-Venant's frequencies to six digits.",
    );
  }
  const warping = requirePositive("warpingRigidity", member.warpingRigidity) / factor;
  const kl = length * Math.sqrt(torsional / warping);
  if (!(kl <= 1e8) || (torsional > 0 && kl < 1e-6)) {
    refuse("length·√(torsionalRigidity/warpingRigidity)", "0, or from 1e-6 to 1e8", kl);
  }
  return { warping, kl };
}

/** The motions without strain, as twist = a + b·x/L. Only Saint-Venant's rigidity resists b. */
export function rigidMotions(ends: readonly TorsionEnd[], kl: number): [number, number][] {
  if (ends.includes("clamped") || !ends.includes("free")) return [];
  const [left, right] = ends.map((end) => end === "free");
  const motions: [number, number][] = left && right ? [[1, 0]] : [];
  if (kl === 0) motions.push(left ? [1, -1] : [0, 1]);
  return motions;
}
