/** Free vibration and buckling: Elfelsoufi & Azrar (2005), sections 4.1 and 4.2. */
import { rigidMotions, type Model } from "./model.js";
import {
  readAxialLoad,
  readCount,
  solveBeam,
  type BeamModeOptions,
  type BeamOptions,
} from "./problem.js";
import { solveToTolerance } from "./refine.js";
import { warnIfUnstable } from "./solution/equilibrium.js";
import { normalisedShape, type Solution } from "./solution/shape.js";
import { bucklingPencil, nearest, shiftBelow } from "./solution/spectrum.js";
import { vibrationPencil, type Eigenpairs } from "./solution/spectrum.js";
import { assemble } from "./equation/system.js";
import type { Beam, BeamAccuracy, BeamResult, BeamAxialLoad, BeamShape } from "./types.js";

/** What `beamModes` returns. */
export interface BeamModes extends BeamResult {
  /** ω², ascending. Beyond a buckling load, some are negative. */
  eigenvalues: number[];
  /** With ∫K₂W² = 1, point masses included. */
  shapes: BeamShape[];
  /** The number of motions at zero frequency. They are not in the lists. */
  rigidModes: number;
}

/** What `beamBuckling` returns. */
export interface BeamBuckling extends BeamResult {
  /** Ascending. */
  loads: number[];
  /** With ∫K₂W² = 1. If the beam is free to translate, they have W(0) = 0. */
  shapes: BeamShape[];
  /** The number of motions that take no force. They are not in the lists. */
  rigidModes: number;
}

/**
 * The matrices are not symmetric, so two nearly equal eigenvalues may come out as a complex pair,
 * with an imaginary part within the error. The parts of its vector then span the two modes.
 */
function realModes(pairs: Eigenpairs, noise: number, complaint: string): Float64Array[] {
  return pairs.vectors!.map((vector, k) => {
    if (Math.abs(pairs.im[k]) > noise * Math.abs(pairs.re[k])) {
      const value = `${pairs.re[k].toPrecision(6)} ± ${Math.abs(pairs.im[k]).toPrecision(3)}i`;
      throw new RangeError(`Eigenvalue ${k + 1} is complex, ${value}: ${complaint}`);
    }
    return pairs.expand(pairs.im[k] > 0 ? vector.im : vector.re);
  });
}

const TOO_COARSE = "the grid is too coarse for it. Use more points, or a tolerance.";

interface Found {
  accuracy: BeamAccuracy;
  solutions: Solution[];
}

/** The lowest modes of vibration under an axial load (eq. 21). */
export function vibrate(model: Model, count: number, axial: Required<BeamAxialLoad>): Found {
  const { load, follower } = axial;
  // Compression can take ω² through zero, where a relative error means nothing.
  const share = model.points || model.accuracy ? 1e-4 : 1;
  const least = share * Math.max(load / model.totalMass, 0);
  const { system, pairs, accuracy } = solveToTolerance(model, { modes: count, load }, (cells) => {
    const system = assemble(model, cells, follower);
    const pencil = vibrationPencil(system, rigidMotions(model, axial))(load);
    const pairs = nearest(pencil, shiftBelow(model, pencil, load), count, true);
    const values = [...pairs.re];
    return { system, pairs, values, sizes: values.map((v) => Math.max(Math.abs(v), least)) };
  });
  const complaint =
    follower > 0 && load !== 0
      ? "the beam flutters under this load. beamBranches gives complex eigenvalues."
      : TOO_COARSE;
  const modes = realModes(pairs, model.tolerance, complaint);
  return {
    accuracy,
    solutions: modes.map((unknowns, k) => ({ system, unknowns, eigenvalue: pairs.re[k], load })),
  };
}

/** The lowest buckling loads and their modes (eq. 20). */
export function buckle(given: Model, count: number): Found {
  // No net force acts across the beam, so a support that stops it from drifting carries nothing.
  const drifts = rigidMotions(given).some(({ tilt }) => tilt === 0);
  const support = drifts ? [{ at: 0, stiffness: Infinity, rotation: 0 }] : [];
  const model = { ...given, springs: [...given.springs, ...support] };
  const { system, pairs, accuracy } = solveToTolerance(model, { modes: count }, (cells) => {
    const system = assemble(model, cells, 0);
    const pairs = nearest(bucklingPencil(system), -model.meanStiffness, count, true);
    return { system, pairs, values: [...pairs.re] };
  });
  if (pairs.re[0] < 0) throw new RangeError(`A buckling load is negative: ${TOO_COARSE}`);
  const modes = realModes(pairs, model.tolerance, TOO_COARSE);
  return {
    accuracy,
    solutions: modes.map((unknowns, k) => ({ system, unknowns, eigenvalue: 0, load: pairs.re[k] })),
  };
}

/** The lowest natural frequencies, as ω², with or without an axial load. */
export function beamModes(beam: Beam, options: BeamModeOptions = {}): BeamModes {
  return solveBeam<BeamModes>("beamModes", beam, options, (model) => {
    const axial = readAxialLoad(options);
    const { solutions, accuracy } = vibrate(model, readCount(options.count), axial);
    warnIfUnstable(solutions[0].system, axial, solutions[0].eigenvalue);
    return {
      eigenvalues: solutions.map(({ eigenvalue }) => eigenvalue),
      shapes: solutions.map(normalisedShape),
      rigidModes: rigidMotions(model, axial).length,
      ...accuracy,
    };
  });
}

/** The lowest buckling loads, for a load that keeps its direction. */
export function beamBuckling(
  beam: Beam,
  options: { count?: number } & BeamOptions = {},
): BeamBuckling {
  return solveBeam<BeamBuckling>("beamBuckling", beam, options, (model) => {
    const { solutions, accuracy } = buckle(model, readCount(options.count));
    return {
      loads: solutions.map(({ load }) => load),
      shapes: solutions.map(normalisedShape),
      rigidModes: rigidMotions(model).length,
      ...accuracy,
    };
  });
}
