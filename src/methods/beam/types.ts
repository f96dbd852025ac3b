import type { SolverResult } from "../../numerics/contract.js";

/** A number, or a function of 0 ≤ x ≤ 1. */
export type BeamCoefficient = number | ((x: number) => number);

/** An elastic end gives the stiffnesses of its two springs, from 0 (the default) to Infinity. */
export type BeamEnd =
  "clamped" | "simple" | "free" | "sliding" | { translation?: number; rotation?: number };

/** A concentrated foundation at a place on the beam (eq. 11d). */
export interface BeamSpring {
  at: number;
  /** Force per deflection. Infinity is a rigid support. */
  stiffness: number;
  /** Moment per slope. Default: 0. */
  rotation?: number;
}

/** A point mass at a place on the beam. */
export interface BeamMass {
  at: number;
  /** In units of ρA₀L, the mass of a beam with K₂ = 1. */
  mass: number;
  /** The rotary inertia, in units of ρA₀L³. Default: 0. */
  inertia?: number;
}

/** (K₁W″)″ + λW″ + κW − ω²K₂W = p on 0 ≤ x ≤ 1: Elfelsoufi & Azrar (2005), eq. 4. */
export interface Beam {
  /** At x = 0 and x = 1. */
  ends: readonly BeamEnd[];
  /** K₁. Default: 1. */
  stiffness?: BeamCoefficient;
  /** K₂. Default: 1. */
  mass?: BeamCoefficient;
  /** κ. Default: 0. */
  foundation?: BeamCoefficient;
  springs?: readonly BeamSpring[];
  masses?: readonly BeamMass[];
  /** The edges of any feature of a coefficient that is narrower than 1e-4. Others are found. */
  breaks?: readonly number[];
  /** The paper's scheme, on so many evenly spaced interior points or on the points listed. */
  points?: number | readonly number[];
  /** The relative error to refine to, if there are no `points`. Default: 1e-6. */
  tolerance?: number;
  /** As among a call's options, which come first. */
  accuracy?: number;
}

/** A force along the beam, applied at its ends. */
export interface BeamAxialLoad {
  /** λ, positive in compression. Default: 0. */
  load?: number;
  /** The share of an end's rotation that the load follows, from 0 (the default) to 1. */
  follower?: number;
}

/** The amplitude p of a load across the beam. */
export interface BeamLateralLoad {
  forces?: readonly { at: number; amplitude: number }[];
  /** Force per length. */
  distributed?: BeamCoefficient;
}

/** Eq. 6: moment = K₁W″, and shear is its derivative. At a jump, the value just right of it. */
export interface BeamShape {
  deflection: (x: number) => number;
  slope: (x: number) => number;
  moment: (x: number) => number;
  shear: (x: number) => number;
}

/** How good a result is, and what grid it took. */
export interface BeamAccuracy {
  /** The largest relative error, estimated. Null if given `points` were not checked. */
  errorEstimate: number | null;
  /** The interior points of the last grid. */
  points: number;
}

/** What every result on a beam has. */
export interface BeamResult extends BeamAccuracy, SolverResult {}
