/** The error of a mesh, measured against the exact eigenvalues, and a mesh that meets an accuracy. */
import { notReached, warnIfOff } from "../../../numerics/accuracy.js";
import { ConvergenceError, type Monitor } from "../../../numerics/contract.js";
import { memberEigenvalue, type ChainMode } from "../chain.js";
import { mostElements, type Settings } from "../problem.js";
import { exactEigenvalues } from "./frequency-equation.js";

interface Audited {
  modes: ChainMode[];
  elements: number;
  errorEstimate: number;
}

/** Of the exact eigenvalues themselves. */
const ROUNDING = 5e-13;

function errorsOf(modes: ChainMode[], exact: number[]): number[] {
  return modes.map((mode, k) => Math.abs(memberEigenvalue(mode) / exact[k] - 1) + ROUNDING);
}

/** Measures the modes of a given mesh against the exact eigenvalues, and warns if they are far off. */
export function auditModes(settings: Settings, modes: ChainMode[], monitor: Monitor): Audited {
  const { elements } = settings;
  const errors = errorsOf(modes, exactEigenvalues(settings));
  const errorEstimate = Math.max(...errors);
  const cure =
    `The mesh of ${elements} element${elements > 1 ? "s" : ""} is too coarse for it. ` +
    'Use more elements, an accuracy, or method "exact".';
  warnIfOff(monitor, `ω² of mode ${errors.indexOf(errorEstimate) + 1}`, errorEstimate, cure);
  return { modes, elements, errorEstimate };
}

/** Takes more elements until every eigenvalue meets the accuracy. */
export function refineModes(settings: Settings, solve: (elements: number) => ChainMode[]): Audited {
  const { accuracy = 0, method, dense } = settings;
  const most = method === "exact" ? 0 : mostElements(dense);
  const exact = exactEigenvalues(settings);
  let [elements, best] = [settings.elements, Infinity];
  for (;;) {
    let growth = 1.5;
    try {
      const modes = solve(elements);
      const errorEstimate = Math.max(...errorsOf(modes, exact));
      if (errorEstimate <= accuracy) return { modes, elements, errorEstimate };
      best = Math.min(best, errorEstimate);
      growth = Math.max(
        1.25,
        1.1 * (errorEstimate / accuracy) ** (method === "static" ? 1 / 4 : 1 / 8),
      );
    } catch (error) {
      // The perturbation breaks down on a mesh that is too coarse.
      if (!(error instanceof ConvergenceError)) throw error;
    }
    if (elements === most) break;
    elements = Math.min(most, Math.ceil(elements * growth));
  }
  const cure = `It takes more than ${most} elements. Ask for less, or use method "exact".`;
  throw notReached(accuracy, best, method === "exact" ? "Rounding allows no more." : cure);
}
