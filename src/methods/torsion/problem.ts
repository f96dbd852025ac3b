import { refuse, requireNonNegative, requirePositive } from "../../numerics/validate.js";
import type { Chain, TorsionEnd } from "./chain.js";
import type { Basis } from "./parity.js";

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

export const MEMBER_OPTIONS: readonly string[] = [
  "length",
  "torsionalRigidity",
  "warpingRigidity",
  "rotaryInertia",
  "warpingFactor",
];

/** A mode in the units of its chain's elements. */
export interface ChainMode {
  eigenvalue: number;
  vector: Float64Array;
  chain: Chain;
  shapes: Basis;
}

/** The rigidity that stands before θ⁗, and KL (Zhang & Chen 1991, eq. 1). */
export function memberConstants(member: TorsionMember): { warping: number; kl: number } {
  const length = requirePositive("length", member.length);
  const torsional = requireNonNegative("torsionalRigidity", member.torsionalRigidity);
  requirePositive("rotaryInertia", member.rotaryInertia);
  const factor = requirePositive("warpingFactor", member.warpingFactor ?? 1);
  if (factor > 1) refuse("warpingFactor", "above 0 and at most 1", factor);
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
