/** What every solver takes and returns. docs/contract.md states it for users. */
import { readable } from "./readable.js";
import { refuse, requireCallback, requireOptions } from "./validate.js";

/** What `onProgress` gets during a long call. */
export interface SolverProgress {
  stage: string;
  /** How far the stage has come, from 0 to 1. */
  fraction: number;
}

/** How the general tools, such as an LU or the pool, count their work. */
export interface Progress {
  done: number;
  total: number;
}

/** What every solver takes. */
export interface SolverOptions<Report = SolverProgress> {
  /** Gets each warning. By default it is printed, once. */
  onWarning?: (message: string) => void;
  onProgress?: (progress: Report) => void;
}

/** For the calls that return a promise. */
export interface AbortableOptions<Report = SolverProgress> extends SolverOptions<Report> {
  signal?: AbortSignal;
}

/** What every solver's result has. */
export interface SolverResult {
  /** Sentences, each with the cause and what to do. Empty if all is well. */
  warnings: string[];
  /** Relative: of each eigenvalue, or of a field against its largest value. Null if none was made. */
  errorEstimate: number | null;
}

/** Thrown when an iteration or a refinement ends short of what was asked. */
export class ConvergenceError extends RangeError {
  override name = "ConvergenceError";
  /** With `accuracy`: the best error estimate, if one was made. */
  declare reached?: number;
}

/** Who hears a solver when its caller doesn't listen. A notebook's kernel brings its own. */
export interface Audience {
  printed: Set<string>;
  /** Aborts when the kernel is interrupted. */
  signal?: AbortSignal;
  /** Starts to show one call's progress. Null says that the call is over. */
  watch?(call: string): (progress: SolverProgress | null) => void;
}

/** On the global object, since the kernel and a cell may load different copies of greenbook. */
export const audience: Audience = ((globalThis as Record<symbol, Audience>)[
  Symbol.for("greenbook.audience")
] ??= { printed: new Set() });

/** What becomes of a warning when the caller gives no `onWarning`. */
export function printOnce(message: string): void {
  if (!audience.printed.has(message)) console.warn(`Warning: ${message}`);
  audience.printed.add(message);
}

/** A running solver's line to its caller. */
export interface Monitor {
  signal?: AbortSignal;
  warn(message: string): void;
  /** `details` go to `onProgress` beside the stage and the fraction. */
  progress(stage: string, fraction: number, details?: object): void;
  /** Progress that only a notebook shows, for a solver whose `onProgress` has a fixed rhythm. */
  show(stage: string, fraction: number): void;
}

/** The options with which a general tool reports its work as a stage of the solve. */
export function asStage(
  { signal, progress }: Monitor,
  stage: string,
): { signal?: AbortSignal; onProgress: (count: Progress) => void } {
  return { signal, onProgress: (count) => progress(stage, count.done / count.total, count) };
}

/** What a solver computes: its result, less what the contract adds. */
export type Solved<Result> = Omit<Result, keyof SolverResult> & { errorEstimate?: number | null };

interface Call extends Monitor {
  finish<Result>(solved: Solved<Result>): Result;
  close(): void;
}

function open(name: string, options: AbortableOptions<never>, keys: readonly string[]): Call {
  requireOptions(name, options, [...keys, "onWarning", "onProgress"]);
  const onWarning = requireCallback("onWarning", options.onWarning) ?? printOnce;
  const onProgress = requireCallback("onProgress", options.onProgress);
  const show = onProgress ? undefined : audience.watch?.(name);
  const warnings = new Set<string>();
  return {
    signal: requireSignal(options.signal),
    warn: (message) => warnings.add(message),
    progress(stage, fraction, details) {
      (onProgress ?? show)?.({ stage, fraction, ...details } as never);
    },
    show: (stage, fraction) => show?.({ stage, fraction }),
    finish<Result>(solved: Solved<Result>) {
      for (const message of warnings) onWarning(message);
      const errorEstimate = solved.errorEstimate ?? null;
      const result = Object.assign(solved, { warnings: [...warnings], errorEstimate });
      return readable(name, result) as Result;
    },
    close: () => show?.(null),
  };
}

export function requireSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.throwIfAborted === "function") return signal;
  return refuse("signal", "an AbortSignal, such as a controller's signal", signal);
}

/** Runs a public call under the contract. `keys` are its own options; any other is refused. */
export function runSolver<Result extends SolverResult>(
  name: string,
  options: SolverOptions<never>,
  keys: readonly string[],
  solve: (monitor: Monitor) => Solved<Result>,
): Result {
  const call = open(name, options, keys);
  try {
    return call.finish(solve(call));
  } finally {
    call.close();
  }
}

/** The same for a call that returns a promise, and so can be aborted. */
export async function runAbortable<Result extends SolverResult>(
  name: string,
  options: AbortableOptions<never>,
  keys: readonly string[],
  solve: (monitor: Monitor) => Promise<Solved<Result>>,
): Promise<Result> {
  const call = open(name, options, [...keys, "signal"]);
  try {
    call.signal?.throwIfAborted();
    const solved = await solve(call);
    call.signal?.throwIfAborted();
    return call.finish(solved);
  } finally {
    call.close();
  }
}
