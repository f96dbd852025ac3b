import { runSolver, type Monitor, type SolverResult } from "../../numerics/contract.js";
import { requireBetween } from "../../numerics/validate.js";
import { auditModes, refineModes } from "./accuracy/refine.js";
import type { ChainMode } from "./chain.js";
import { exactMode } from "./exact.js";
import { buildMesh, dynamicModes, staticModes } from "./finite-elements.js";
import { twistAt } from "./parity.js";
import { perturbedModes } from "./perturbation.js";
import { OPTIONS, readProblem, type Settings, type TorsionProblem } from "./problem.js";

/** What `torsionModes` returns. */
export interface TorsionModes extends SolverResult {
  /** ω², ascending, without the rigid-body modes. */
  eigenvalues: number[];
  /** ω, in radians per unit of time. */
  frequencies: number[];
  /** Each mode's twist at 0 ≤ x ≤ length, scaled to a peak of about 1. */
  shapes: ((x: number) => number)[];
  /** How many modes have no strain and zero frequency. */
  rigidModes: number;
  /** How many elements were used: 0 by the exact method. */
  elements?: number;
}

/** Free vibration in warping torsion: Zhang & Chen (1991), eq. 1. */
export function torsionModes(problem: TorsionProblem): TorsionModes {
  return runSolver<TorsionModes>("torsionModes", problem, OPTIONS, (monitor) => {
    const settings = readProblem(problem);
    const solve = (elements: number): ChainMode[] =>
      elasticModes({ ...settings, elements }, monitor);
    const { modes, elements, errorEstimate } = settings.accuracy
      ? refineModes(settings, solve)
      : auditModes(settings, solve(settings.elements), monitor);
    const eigenvalues = modes.map(({ eigenvalue, chain }) => {
      const halfElement = problem.length / (2 * chain.elements);
      return (eigenvalue * settings.warping) / (problem.rotaryInertia * halfElement ** 4);
    });
    if (!eigenvalues.every((value) => value > 0 && value < Infinity)) {
      throw new RangeError("The eigenvalues are beyond the range of numbers: choose other units.");
    }
    const shapes = modes.map((mode) => modeShape(mode, problem.length));
    return {
      eigenvalues,
      frequencies: eigenvalues.map(Math.sqrt),
      shapes,
      rigidModes: settings.rigid,
      elements,
      errorEstimate,
    };
  });
}

function elasticModes(settings: Settings, monitor: Monitor): ChainMode[] {
  const { kl, ends, method, count, rigid, iterations } = settings;
  if (method === "exact") {
    return Array.from({ length: count }, (_, k) => {
      const mode = exactMode(kl, ends, rigid + k);
      monitor.progress("finding modes", (k + 1) / count);
      return mode;
    });
  }
  const solve = { static: staticModes, dynamic: dynamicModes, perturbation: perturbedModes };
  return solve[method](buildMesh(settings, monitor), rigid + count, iterations).slice(rigid);
}

const SAMPLES_PER_ELEMENT = 32;

function modeShape({ vector, chain, shapes }: ChainMode, length: number): (x: number) => number {
  const twist = (position: number): number => {
    const e = Math.min(Math.floor(position), chain.elements - 1);
    return twistAt(shapes, vector.subarray(2 * e, 2 * e + 4), 2 * (position - e) - 1);
  };
  // The sign makes the first lobe positive, so that the methods' shapes can be laid side by side.
  const signedPeak = (): number => {
    const samples = Array.from({ length: SAMPLES_PER_ELEMENT * chain.elements + 1 }, (_, k) =>
      twist(k / SAMPLES_PER_ELEMENT),
    );
    const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return peak * Math.sign(samples.find((value) => Math.abs(value) > peak / 4) ?? 1);
  };
  let scale: number | undefined;
  return (x) => {
    requireBetween("x", x, 0, length);
    return twist((x / length) * chain.elements) / (scale ??= signedPeak());
  };
}
