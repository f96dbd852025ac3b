/** Natural frequencies of a spinning rotor, with the bearings linearised about the centred shaft. */
import { Matrix } from "ml-matrix";
import { runSolver, type Solved, type SolverResult } from "../../numerics/contract.js";
import { matrixVector } from "../../numerics/dense/products.js";
import type { ComplexArray } from "../../numerics/dense/types.js";
import { nonsymmetricEigen } from "../../numerics/eigen/nonsymmetric.js";
import { refuse, requireFinite, requireInteger } from "../../numerics/validate.js";
import { matrixSum, flatten } from "../../numerics/dense/small.js";
import { modalMatrix, modalStiffness, normalModes } from "../../numerics/eigen/symmetric.js";
import { requireRotor, type RotorModel } from "./model.js";
import { readSpeeds, type CampbellOptions, type RotorModeOptions } from "./problem.js";

/** With the spin or against it. "none" is for a rotor at rest, or a motion in a plane. */
export type RotorWhirl = "forward" | "backward" | "none";

export interface RotorModes extends SolverResult {
  /** Damped natural frequencies in rad/s, ascending. */
  frequencies: number[];
  /** Negative for an unstable mode. */
  dampingRatios: number[];
  whirl: RotorWhirl[];
  /** The motion is re·cos ωt − im·sin ωt, in the model's coordinates. */
  shapes: { re: number[]; im: number[] }[];
  /** How many motions the bearings leave free of strain. Zero frequencies are not in the lists. */
  rigidModes: number;
  /** Whether no motion grows exponentially, be it one of those listed or not. */
  stable: boolean;
}

/** An element couples coordinates of one plane that are up to this far apart. */
const REACH = 6;

/** The sense of the mode's angular momentum about the axis. */
function whirlOf(mass: Matrix, { re, im }: ComplexArray, speed: number): RotorWhirl {
  let [turning, total] = [0, 0];
  for (let i = 0; i < re.length; i += 2) {
    for (let j = Math.max(0, i - REACH); j <= i + REACH && j < re.length; j += 2) {
      const m = mass.get(i, j); // both planes have the same banded mass
      turning += 2 * m * (im[i] * re[j + 1] - re[i] * im[j + 1]);
      total += m * (re[i] * re[j] + im[i] * im[j] + re[i + 1] * re[j + 1] + im[i + 1] * im[j + 1]);
    }
  }
  if (speed === 0 || Math.abs(turning) < 1e-8 * total) return "none";
  return turning * speed > 0 ? "forward" : "backward";
}

/** Does the work that all speeds share. */
function modesBySpeed(
  model: RotorModel,
  wanted: number | undefined,
): (speed: number) => Solved<RotorModes> {
  requireRotor(model);
  const n = model.mass.rows;
  if (wanted !== undefined) requireInteger("count", wanted, 1, n);
  const normal = normalModes(model.mass, model.stiffness);
  const basis = flatten(normal.shapes);
  const stiffness = modalStiffness(model.stiffness, normal);
  const [damping, gyroscopic] = [model.damping, model.gyroscopic].map((a) =>
    modalMatrix(a, normal.shapes),
  );
  // With the state (ωq, q̇), the matrix of an undamped rotor is skew, so even repeated frequencies
  // are well conditioned. Leaving out the q of rigid modes removes the Jordan blocks at zero.
  const scales = normal.eigenvalues.map((_, k) =>
    Math.sqrt(Math.max(...stiffness.getColumn(k).map(Math.abs))),
  );
  const elastic = [...scales.keys()].filter((k) => scales[k] > 0);
  const size = n + elastic.length;

  return (speed) => {
    const state = Matrix.zeros(size, size);
    state.setSubMatrix(matrixSum([-1, damping], [-speed, gyroscopic]), 0, 0);
    elastic.forEach((k, place) => {
      state.set(n + place, k, scales[k]);
      for (let i = 0; i < n; i++) state.set(i, n + place, -stiffness.get(i, k) / scales[k]);
    });
    const { re, im, vectors } = nonsymmetricEigen(flatten(state), size, { vectors: true });
    const noise = 100 * Number.EPSILON * Matrix.abs(state).max();
    // Rounding can split a repeated real root, of an overdamped motion, by up to √ε.
    const found = [...im.keys()].filter((k) => im[k] > noise + 1e-7 * Math.abs(re[k]));
    const count = wanted ?? Math.min(6, found.length);
    if (count > found.length)
      refuse("count", `at most ${found.length}, the modes that oscillate`, count);
    const lowest = found.sort((i, j) => im[i] - im[j]).slice(0, count);
    const expand = (part: Float64Array): Float64Array =>
      matrixVector(basis, n, n, part.subarray(0, n));
    const shapes = lowest.map((k) => ({ re: expand(vectors![k].re), im: expand(vectors![k].im) }));
    return {
      frequencies: lowest.map((k) => im[k]),
      dampingRatios: lowest.map((k) =>
        Math.abs(re[k]) <= noise ? 0 : -re[k] / Math.hypot(re[k], im[k]),
      ),
      whirl: shapes.map((shape) => whirlOf(model.mass, shape, speed)),
      shapes: shapes.map((shape) => ({ re: Array.from(shape.re), im: Array.from(shape.im) })),
      rigidModes: n - elastic.length,
      stable: re.every((value) => value <= noise),
    };
  };
}

/** The lowest lateral modes at a speed in rad/s. Defaults: at rest, and six of them. */
export function rotorModes(model: RotorModel, options: RotorModeOptions = {}): RotorModes {
  return runSolver<RotorModes>("rotorModes", options, ["speed", "count"], (monitor) => {
    const speed = requireFinite("speed", options.speed ?? 0);
    monitor.progress("finding modes", 0);
    const modesAt = modesBySpeed(model, options.count);
    monitor.progress("finding modes", 1 / 2);
    const modes = modesAt(speed);
    monitor.progress("finding modes", 1);
    return modes;
  });
}

/** Entry [k][i] belongs to the k-th lowest frequency at speeds[i]. */
export interface CampbellDiagram extends SolverResult {
  speeds: number[];
  frequencies: number[][];
  dampingRatios: number[][];
  whirl: RotorWhirl[][];
}

/** The natural frequencies over a range of speeds, as one curve for each. */
export function campbellDiagram(model: RotorModel, options: CampbellOptions): CampbellDiagram {
  return runSolver<CampbellDiagram>("campbellDiagram", options, ["speeds", "count"], (monitor) => {
    const speeds = readSpeeds(options.speeds);
    const modesAt = modesBySpeed(model, options.count);
    const all = speeds.map((speed, i) => {
      const modes = modesAt(speed);
      monitor.progress("sweeping the speeds", (i + 1) / speeds.length);
      return modes;
    });
    const count = Math.min(...all.map((modes) => modes.frequencies.length));
    const curves = <T>(pick: (modes: Solved<RotorModes>) => T[]): T[][] =>
      Array.from({ length: count }, (_, k) => all.map((modes) => pick(modes)[k]));
    return {
      speeds,
      frequencies: curves((modes) => modes.frequencies),
      dampingRatios: curves((modes) => modes.dampingRatios),
      whirl: curves((modes) => modes.whirl),
    };
  });
}
