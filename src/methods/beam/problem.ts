/** The options of the beam's calls, and their checks. model.ts checks the beam itself. */
import { runSolver, type Solved, type SolverOptions } from "../../numerics/contract.js";
import { requireBetween, requireFinite, requireInteger } from "../../numerics/validate.js";
import { readBeam, type Model } from "./model.js";
import type { Beam, BeamAxialLoad, BeamLateralLoad, BeamResult } from "./types.js";

/** What every call on a beam takes. */
export interface BeamOptions extends SolverOptions {
  /** The relative error wanted. The grid is refined to it, even if the beam has `points`. */
  accuracy?: number;
  /** False leaves a result on given `points` unchecked, with no estimate. Default: true. */
  estimate?: boolean;
}

/** The options of `beamModes`. */
export interface BeamModeOptions extends BeamAxialLoad, BeamOptions {
  /** Default: 5. */
  count?: number;
}

/** The options of `beamStability`. */
export interface BeamStabilityOptions extends BeamOptions {
  /** The share of an end's rotation that the load follows, from 0 to 1 (the default). */
  follower?: number;
  /** How many of the lowest modes are watched. Default: 8. */
  count?: number;
}

/** The options of `beamBranches`. */
export interface BeamBranchOptions extends BeamOptions {
  /** In the order to follow them. Branches are numbered by ω² at the first. */
  loads: readonly number[];
  /** From 0 (the default) to 1. */
  follower?: number;
  /** Default: 5. */
  count?: number;
}

/** The options of `beamResponse`. */
export interface BeamResponseOptions extends BeamAxialLoad, BeamLateralLoad, BeamOptions {
  /** ω. Default: 0, a static load. */
  frequency?: number;
}

/** The options of `beamNonlinear`. */
export interface BeamNonlinearOptions extends BeamLateralLoad, BeamOptions {
  /** Counted from 1, the default. */
  mode?: number;
  /** The amplitude is the deflection here. Default: where the mode is largest. */
  amplitudeAt?: number;
  /** The mode's viscous damping ratio. Default: 0. */
  damping?: number;
  /**
   * EA·R², for deflections in units of R. By default R is the radius of gyration at x = 0, and the
   * area varies as the mass does.
   */
  axialStiffness?: number;
  /** Whether both ends are kept from approaching. Default: yes, unless an end is free. */
  axiallyHeld?: boolean;
}

const OPTIONS = {
  beamModes: ["count", "load", "follower"],
  beamBuckling: ["count"],
  beamStability: ["follower", "count"],
  beamBranches: ["loads", "follower", "count"],
  beamResponse: ["frequency", "forces", "distributed", "load", "follower"],
  beamNonlinear: [
    "mode",
    "amplitudeAt",
    "damping",
    "axialStiffness",
    "axiallyHeld",
    "forces",
    "distributed",
  ],
};

/** Runs one of the beam's calls under the solvers' contract. */
export function solveBeam<Result extends BeamResult>(
  name: keyof typeof OPTIONS,
  beam: Beam,
  options: BeamOptions & BeamLateralLoad,
  solve: (model: Model) => Solved<Result>,
): Result {
  return runSolver(name, options, [...OPTIONS[name], "accuracy", "estimate"], (monitor) =>
    solve(readBeam(beam, options, monitor)),
  );
}

/** Checks a number of modes. */
export function readCount(count: unknown = 5): number {
  return requireInteger("count", count, 1, 200);
}

/** Checks an axial load, and fills in its defaults. */
export function readAxialLoad({ load = 0, follower = 0 }: BeamAxialLoad): Required<BeamAxialLoad> {
  return {
    load: requireFinite("load", load),
    follower: requireBetween("follower", follower, 0, 1),
  };
}
