/** Flutter and divergence by the dynamic criterion: Elfelsoufi & Azrar (2005), section 4.3. */
import { ConvergenceError } from "../../numerics/contract.js";
import { requireInteger } from "../../numerics/validate.js";
import { rigidMotions, unsprungMotions, type Model } from "./model.js";
import { readAxialLoad, solveBeam, type BeamStabilityOptions } from "./problem.js";
import { buckle } from "./modes.js";
import { firstOnset, type Probe } from "./solution/onset.js";
import { solveToTolerance } from "./refine.js";
import { eigenvalueScale, lowerBound, nearest, vibrationPencil } from "./solution/spectrum.js";
import { assemble, type System } from "./equation/system.js";
import type { Beam, BeamResult } from "./types.js";

interface Instability {
  kind: "flutter" | "divergence";
  /** The least load at which stability is lost. */
  load: number;
  /** ω² there: where two frequencies meet, or 0 for divergence. */
  eigenvalue: number;
}

/** The error estimate is that of the load. */
export interface BeamStability extends Instability, BeamResult {
  /** The number of motions that stay at zero frequency under the load. They are not watched. */
  rigidModes: number;
}

/** Rounding splits a double eigenvalue by the square root of itself. A smaller split isn't flutter. */
const SPLIT = 1e-7;
/** ω² within this share of its unloaded value from zero has touched zero. */
const TOUCH = 1e-10;
const MAX_PROBES = 2000;

/** A parabolic step from where ω² is nearly zero to where it crosses zero, or just touches it. */
function settleOnZero(lowest: (load: number) => number, load: number, touch: number): number {
  const h = 3e-4 * load;
  const [farBefore, before, here, after, farAfter] = [-2, -1, 0, 1, 2].map((k) =>
    lowest(load + k * h),
  );
  const slope = (8 * (after - before) - (farAfter - farBefore)) / 12;
  const bend = after - 2 * here + before;
  const discriminant = slope ** 2 - 2 * bend * here;
  if (discriminant < 2 * bend * touch) return load - (h * slope) / bend;
  return load + (2 * h * here) / (Math.sqrt(discriminant) - slope);
}

/** The lowest eigenvalues, as far as stability depends on them. */
interface Watch {
  re: Float64Array;
  /**
   * The squared gap between neighbours is smooth, whichever branch is which. It touches zero where
   * two branches cross, and goes below zero where they become a complex pair.
   */
  squaredGaps: number[];
  shift: number;
}

function watcher(system: System, follower: number, wanted: number): (load: number) => Watch {
  const { model } = system;
  // On a uniform foundation a rigid motion keeps one frequency, and other branches just cross it.
  const isUniform =
    model.masses.length === 0 &&
    [model.foundation, model.mass].every((p) => p.least === p.greatest);
  const motions = (isUniform ? unsprungMotions : rigidMotions)(model, { load: 1, follower });
  const pencilAt = vibrationPencil(system, motions);
  // The upper half of a grid's modes say nothing about the beam.
  const count = Math.max(2, Math.min(wanted, Math.floor(pencilAt(0).carried / 2)));
  let calls = 0;
  return (load) => {
    if (++calls > MAX_PROBES) {
      throw new ConvergenceError(
        `The search for an instability is stuck at a load of ${load}: the frequencies are too close to tell apart, or stay real.`,
      );
    }
    model.monitor.progress("searching for an instability", calls / MAX_PROBES);
    const shift = Math.max(lowerBound(model, load).bound, -eigenvalueScale(model));
    const { re, im } = nearest(pencilAt(load), shift, count);
    const squaredGaps = Array.from(re.subarray(1), (upper, k) =>
      upper === re[k] && im[k] === -im[k + 1] ? -4 * im[k] ** 2 : (upper - re[k]) ** 2,
    );
    return { re, squaredGaps, shift };
  };
}

/** From a load where a pair has just become complex, back to where it meets. */
function settleOnMeeting(watch: (load: number) => Watch, load: number, pair: number): Instability {
  const h = 1e-7 * load;
  const [here, after] = [watch(load), watch(load + h)];
  const fall = here.squaredGaps[pair] - after.squaredGaps[pair];
  return {
    kind: "flutter",
    load: fall > 0 ? load + (h * here.squaredGaps[pair]) / fall : load,
    eigenvalue: (here.re[pair] + here.re[pair + 1]) / 2,
  };
}

function firstInstability(model: Model, watch: (load: number) => Watch): Instability {
  const lowest = (load: number): number => watch(load).re[0];
  const touch = TOUCH * lowest(0);
  function probe(load: number): Probe {
    const { re, squaredGaps, shift } = watch(load);
    const gaps = squaredGaps.map((square, k) => square + (SPLIT * (re[k] - shift)) ** 2);
    return { load, margins: [re[0] - touch, ...gaps] };
  }

  let start = probe(0);
  if (start.margins.some((margin) => margin <= 0)) {
    throw new RangeError(
      "The unloaded beam's frequencies are not real and positive on this grid. Use more points, " +
        "or remove springs that are too soft to tell from none.",
    );
  }
  // The watcher ends this loop if nothing else does.
  for (;;) {
    const end = probe(start.load + Math.max(5 * model.meanStiffness, 0.25 * start.load));
    const onset = firstOnset(probe, start, end);
    if (onset?.margin === 0) {
      const load = settleOnZero(lowest, settleOnZero(lowest, onset.load, touch), touch);
      return { kind: "divergence", load, eigenvalue: 0 };
    }
    if (onset) return settleOnMeeting(watch, onset.load, onset.margin - 1);
    start = end;
  }
}

/** The load does no work by following an end that can't move sideways, or can't turn. */
function isConservative(model: Model, follower: number): boolean {
  const isHeld = (x: number): boolean =>
    model.springs.some((s) => s.at === x && Math.max(s.stiffness, s.rotation) === Infinity);
  return follower === 0 || (isHeld(0) && isHeld(1));
}

/** The critical load under a follower force, and how stability is lost there. */
export function beamStability(beam: Beam, options: BeamStabilityOptions = {}): BeamStability {
  return solveBeam<BeamStability>("beamStability", beam, options, (model) => {
    const { follower } = readAxialLoad({ follower: options.follower ?? 1 });
    const count = requireInteger("count", options.count ?? 8, 2, 100);
    const rigidModes = rigidMotions(model, { load: 1, follower }).length;
    const divergence = { kind: "divergence" as const, eigenvalue: 0, rigidModes };
    if (rigidModes < rigidMotions(model).length) {
      // The beam is free to turn, and the least load topples it.
      return { ...divergence, load: 0, errorEstimate: 0, points: 0 };
    }
    if (isConservative(model, follower)) {
      const { solutions, accuracy } = buckle(model, 1);
      return { ...divergence, load: solutions[0].load, ...accuracy };
    }
    const { found, accuracy } = solveToTolerance(model, { modes: count }, (cells) => {
      const watch = watcher(assemble(model, cells, follower), follower, count);
      const found = firstInstability(model, watch);
      return { found, values: [found.load] };
    });
    return { ...found, rigidModes, ...accuracy };
  });
}
