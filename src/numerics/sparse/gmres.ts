import { ConvergenceError, requireSignal } from "../contract.js";
import { norm2 } from "../dense/entries.js";
import { flatMatrix, flatVector, isList, type MatrixInput } from "../dense/input.js";
import { residentMatrix } from "../dense/products.js";
import { gmresSteps, type GmresReport, type Steps } from "./gmres-iteration.js";
import { operatorResult, type AsyncOperator, type Operator } from "../operator.js";
import { breathe, untilAborted } from "../pool/abort.js";
import {
  requireCallback,
  refuse,
  requireChoice,
  requireInteger,
  requireOptions,
  requirePositive,
} from "../validate.js";

export type { GmresReport };

/** When GMRES stops, restarts and preconditions. */
export interface GmresOptions<Apply = Operator> {
  /** Applies an approximate inverse of the operator. */
  preconditioner?: Apply;
  /** For ‖b − A·x‖/‖b‖. The default is 1e-10. */
  tolerance?: number;
  /** Steps between restarts, each of which keeps one vector. The default is 100. */
  restart?: number;
  /** Steps in all. The default is 1,000. */
  maxIterations?: number;
  initialGuess?: ArrayLike<number>;
  /** For a preconditioner that varies, such as an inner iteration. Keeps twice the vectors. */
  flexible?: boolean;
  /** Returns the report of a failed iteration, where the default is to throw a ConvergenceError. */
  allowUnconverged?: boolean;
  onProgress?: (progress: { iteration: number; residual: number }) => void;
}

const OPTIONS = [
  "preconditioner",
  "tolerance",
  "restart",
  "maxIterations",
  "initialGuess",
  "flexible",
  "allowUnconverged",
  "onProgress",
];

const ADVICE = {
  stagnated: "The system may be singular, the tolerance below its rounding, or restart too small.",
  "iteration limit": "Try a better preconditioner, or raise restart or maxIterations.",
};

function* checkedSteps(b: Float64Array, options: GmresOptions<AsyncOperator>): Steps<GmresReport> {
  const { preconditioner, initialGuess, onProgress } = options;
  const tolerance = requirePositive("tolerance", options.tolerance ?? 1e-10);
  const lenient = requireChoice("allowUnconverged", options.allowUnconverged ?? false, [
    true,
    false,
  ]);
  const guess =
    initialGuess === undefined ? undefined : flatVector("initialGuess", initialGuess, b.length);
  const report = yield* gmresSteps(b, guess, {
    tolerance,
    restart: Math.min(b.length, requireInteger("restart", options.restart ?? 100)),
    maxIterations: requireInteger("maxIterations", options.maxIterations ?? 1000),
    preconditioned: requireCallback("preconditioner", preconditioner) !== undefined,
    flexible: requireChoice("flexible", options.flexible ?? false, [true, false]),
    onProgress: requireCallback("onProgress", onProgress),
  });
  if (report.reason === "converged" || lenient) return report;
  throw new ConvergenceError(
    `GMRES did not converge (${report.reason}): after ${report.iterations} iterations the residual ` +
      `is ${report.residual.toExponential(1)}, and the tolerance ${tolerance}. ${ADVICE[report.reason]}`,
  );
}

function prepare(
  operator: AsyncOperator | MatrixInput,
  rightHandSide: ArrayLike<number>,
  options: GmresOptions<AsyncOperator>,
  known = OPTIONS,
): { n: number; steps: Steps<GmresReport>; maps: Record<string, AsyncOperator | undefined> } {
  requireOptions("options", options, known);
  const n = isList(rightHandSide) ? rightHandSide.length : 0;
  if (n === 0) refuse("rightHandSide", "a list of numbers, and not empty", rightHandSide);
  const b = flatVector("rightHandSide", rightHandSide, n);
  if (norm2(b) === Infinity) refuse("The norm of rightHandSide", "finite", Infinity);
  if (typeof operator !== "function") {
    operator = residentMatrix(flatMatrix("operator", operator, n, n), n, n).times;
  }
  const maps = { operator, preconditioner: options.preconditioner };
  return { n, steps: checkedSteps(b, options), maps };
}

/** Solves A·x = b by restarted GMRES, where A is a matrix or a function that returns A·x. */
export function gmres(
  operator: Operator | MatrixInput,
  rightHandSide: ArrayLike<number>,
  options: GmresOptions = {},
): GmresReport {
  const { n, steps, maps } = prepare(operator, rightHandSide, options);
  let step = steps.next();
  while (!step.done) {
    const [name, x] = step.value;
    step = steps.next(operatorResult(name, maps[name]?.(x.slice()), n));
  }
  return step.value;
}

/** The same for an operator or a preconditioner that returns a promise. */
export async function gmresAsync(
  operator: AsyncOperator | MatrixInput,
  rightHandSide: ArrayLike<number>,
  options: GmresOptions<AsyncOperator> & { signal?: AbortSignal } = {},
): Promise<GmresReport> {
  const { n, steps, maps } = prepare(operator, rightHandSide, options, [...OPTIONS, "signal"]);
  const signal = requireSignal(options.signal);
  signal?.throwIfAborted();
  let step = steps.next();
  while (!step.done) {
    const [name, x] = step.value;
    if (signal) await breathe(signal);
    const product = await untilAborted(Promise.resolve(maps[name]?.(x.slice())), signal);
    step = steps.next(operatorResult(name, product, n));
  }
  return step.value;
}
