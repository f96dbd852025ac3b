/** Large vibration in one mode, with ends that can't approach: Elfelsoufi & Azrar (2005), eq. 25. */
import { findRoot } from "../../numerics/roots.js";
import {
  requireBetween,
  requireChoice,
  requireFinite,
  requireInteger,
} from "../../numerics/validate.js";
import { requireNonNegative, requirePositive } from "../../numerics/validate.js";
import { foldsOf, steadyStates } from "./solution/duffing.js";
import type { BeamResponsePoint, BeamSteadyState } from "./solution/duffing.js";
import type { Model } from "./model.js";
import { solveBeam, type BeamNonlinearOptions } from "./problem.js";
import { vibrate } from "./modes.js";
import { integrate } from "./equation/quadrature.js";
import { normalisedShape, shapeEdges } from "./solution/shape.js";
import type { Beam, BeamResult, BeamShape } from "./types.js";

/** The error estimate is that of the linear eigenvalue. */
export interface BeamNonlinear extends BeamResult {
  /** ω_L². */
  eigenvalue: number;
  /** 3b₁₁₁₁/(2k₁₁). */
  hardening: number;
  /** f₁/k₁₁: the amplitude that the load would give this mode at rest. */
  force: number;
  /** ω/ω_L in free vibration. */
  backbone: (amplitude: number) => number;
  /** Every steady state at ω/ω_L = ratio, by ascending amplitude. */
  response: (ratio: number) => BeamSteadyState[];
  folds: BeamResponsePoint[];
}

function peakOf({ deflection, slope }: BeamShape, edges: number[]): number {
  const xs = edges.flatMap((to, k) =>
    k === 0 ? [to] : [3, 2, 1, 0].map((i) => to - ((to - edges[k - 1]) * i) / 4),
  );
  const slopes = xs.map(slope);
  const crests = xs.flatMap((x, k) =>
    slopes[k] * slopes[k - 1] < 0 ? [findRoot(slope, xs[k - 1], x)] : [],
  );
  return [0, 1, ...crests].map(deflection).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
}

/** The stretching force is the same all along, so the sections act in series. */
function sectionsInSeries({ flexibility, mass, edges }: Model): number {
  return 1 / (flexibility.at(0) * mass.at(0) * integrate((x) => 1 / mass.at(x), edges));
}

/**
 * A free end carries no tension, so nothing stretches. An end that is held against turning runs in
 * a guide, which is taken to hold it along the beam too.
 */
function isHeldAxially({ springs, monitor }: Model, w: (x: number) => number): boolean {
  const isLoose = (x: number): boolean =>
    springs.every((s) => s.at !== x || (s.rotation === 0 && s.stiffness < Infinity));
  // A spring so stiff that its end hardly moves is a support.
  const moving = [0, 1].filter((x) => isLoose(x) && Math.abs(w(x)) > 1e-3);
  const unsupported = [0, 1].filter((x) =>
    springs.every((s) => s.at !== x || s.stiffness + s.rotation === 0),
  );
  // The first two springs are the ends as they were given.
  const free = [...unsupported, ...moving.filter((x) => springs[x].stiffness === 0)];
  if (free.length > 0) {
    monitor.warn(
      `The end at x = ${free[0]} is free to approach, so the beam doesn't stretch and hardening is 0. ` +
        "The nonlinear effects of large rotations are left out. If that end is held along the " +
        "beam, pass axiallyHeld: true.",
    );
  } else if (moving.length > 0) {
    monitor.warn(
      `The end at x = ${moving[0]} rests on a lateral spring alone, and is taken to be held along ` +
        "the beam. If it can approach, there is no hardening. Say which with axiallyHeld.",
    );
  }
  return free.length === 0;
}

/** The backbone and the resonance curve of one mode, by harmonic balance (eq. 25). */
export function beamNonlinear(beam: Beam, options: BeamNonlinearOptions = {}): BeamNonlinear {
  return solveBeam<BeamNonlinear>("beamNonlinear", beam, options, (model) => {
    const mode = requireInteger("mode", options.mode ?? 1, 1, 200);
    const damping = requireBetween("damping", options.damping ?? 0, 0, 1);
    const axial = options.axialStiffness ?? sectionsInSeries(model);
    requirePositive("axialStiffness", axial);
    // A point force would add a node to the paper's grid, and the mode doesn't depend on it.
    const { solutions, accuracy } = vibrate({ ...model, forces: [] }, mode, {
      load: 0,
      follower: 0,
    });
    const { eigenvalue, system } = solutions[mode - 1];
    const [shape, edges] = [normalisedShape(solutions[mode - 1]), shapeEdges(system)];

    const { amplitudeAt } = options;
    const unit =
      amplitudeAt === undefined
        ? peakOf(shape, edges)
        : shape.deflection(requireBetween("amplitudeAt", amplitudeAt, 0, 1));
    if (Math.abs(unit) * Math.sqrt(model.totalMass) < 1e-6) {
      throw new RangeError(`Mode ${mode} does not move at amplitudeAt = ${amplitudeAt}.`);
    }
    const w = (x: number): number => shape.deflection(x) / unit;
    const k11 = eigenvalue / unit ** 2;
    const b1111 = (axial / 4) * integrate((x) => (shape.slope(x) / unit) ** 2, edges) ** 2;
    const f1 = model.forces.reduce(
      (sum, { at, amplitude }) => sum + amplitude * w(at),
      integrate((x) => model.distributed.at(x) * w(x), edges),
    );
    const held = requireChoice("axiallyHeld", options.axiallyHeld ?? isHeldAxially(model, w), [
      true,
      false,
    ]);
    const [hardening, force] = [held ? (1.5 * b1111) / k11 : 0, f1 / k11];
    if (held && hardening < 1e-20) {
      throw new RangeError(`Mode ${mode} is a translation: it doesn't stretch the beam.`);
    }
    const oscillator = { hardening, force, damping };
    return {
      eigenvalue,
      hardening,
      force,
      backbone: (amplitude) =>
        Math.sqrt(1 + hardening * requireFinite("amplitude", amplitude) ** 2),
      response: (ratio) => steadyStates(oscillator, requireNonNegative("ratio", ratio)),
      folds: foldsOf(oscillator),
      ...accuracy,
    };
  });
}
