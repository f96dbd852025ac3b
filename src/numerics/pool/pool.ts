/**
 * The worker pool. Inputs, context and outputs are copied between threads, so they are plain data;
 * arrays from `sharedFloat64` are shared instead. How work is cut up never depends on the number
 * of threads, so results don't either, as long as no two inputs write to the same place.
 */
import { requireSignal, type Progress } from "../contract.js";
import { requireCallback, refuse, requireInteger, requireOptions } from "../validate.js";
import { breathe, orInterrupt, untilAborted } from "./abort.js";
import { dispatch } from "./dispatch.js";
import { loadTask, type Job, type Task, type TaskFunction } from "./task.js";
import { getThreads, hasWorkers } from "./threads.js";

export { sharedFloat64, sharedInt32 } from "./shared.js";
export type { Progress };
export type { Task } from "./task.js";
export { getThreads, setThreads } from "./threads.js";

export interface ParallelOptions<Context> {
  /** The task's second argument. Each thread gets it once. */
  context?: Context;
  /** At most this many threads, for work that is small or takes much memory. */
  maxThreads?: number;
  /** Called after each input. */
  onProgress?: (progress: Progress) => void;
  /** Ends the work, even in the middle of an input, unless `maxThreads` is 1. */
  signal?: AbortSignal;
}

/** Copies as a worker would, so that a task behaves alike on one thread and on several. */
function copyAsWorker<T>(value: T): T {
  return hasWorkers() ? structuredClone(value) : value;
}

type Copy = typeof copyAsWorker;

async function runInline(
  run: TaskFunction<unknown, unknown, unknown>,
  job: Job,
  inputs: readonly unknown[],
  finished: (index: number, output: unknown) => void,
  copy: Copy,
  signal?: AbortSignal,
): Promise<void> {
  const context = copy(job.context);
  for (const [index, input] of inputs.entries()) {
    finished(index, copy(await run(copy(input), context)));
    await breathe(signal);
  }
}

/** Runs `task(input, context)` for every input, and returns the outputs in the inputs' order. */
export function parallelMap<Input, Context, Output>(
  task: Task<Input, Context, Output>,
  inputs: readonly Input[],
  options: ParallelOptions<Context> = {},
): Promise<Output[]> {
  return map(task, inputs, options, copyAsWorker);
}

/** The same for a task that writes only to shared arrays, and so needs no copies on a single thread. */
export function parallelInPlace<Input, Context, Output>(
  task: Task<Input, Context, Output>,
  inputs: readonly Input[],
  options: ParallelOptions<Context>,
): Promise<Output[]> {
  return map(task, inputs, options, (value) => value);
}

async function map<Input, Context, Output>(
  task: Task<Input, Context, Output>,
  inputs: readonly Input[],
  options: ParallelOptions<Context>,
  copy: Copy,
): Promise<Output[]> {
  requireOptions("task", task, ["module", "name", "run"]);
  requireOptions("options", options, ["context", "maxThreads", "onProgress", "signal"]);
  const signal = requireSignal(options.signal);
  signal?.throwIfAborted();
  const { context, maxThreads, onProgress } = options;
  const module = typeof task.module === "string" ? task.module : task.module?.href;
  if (!/^[a-z]{2,}:/i.test(module ?? "")) refuse("task.module", "an absolute URL", task.module);
  if (typeof task.name !== "string") refuse("task.name", "the name of an export", task.name);
  if (!Array.isArray(inputs)) refuse("inputs", "a list", inputs);
  requireCallback("onProgress", onProgress);
  const limit = maxThreads === undefined ? Infinity : requireInteger("maxThreads", maxThreads);

  const job = { module, name: task.name, context };
  const outputs = new Array<Output>(inputs.length);
  let done = 0;
  function finished(index: number, output: unknown): void {
    outputs[index] = output as Output;
    done++;
    onProgress?.({ done, total: outputs.length });
  }
  const threads = Math.min(getThreads(), limit, inputs.length);
  // Even one thread is a worker where it may have to be stopped.
  if (threads > 1 || (threads === 1 && signal && limit > 1 && hasWorkers())) {
    const stop = orInterrupt(signal);
    await untilAborted(dispatch(job, [...inputs], threads, finished, stop), stop);
  } else {
    const run = (task as Task).run ?? (await loadTask(job));
    await runInline(run, job, [...inputs], finished, copy, signal);
  }
  return outputs;
}

/** The indices from `from` up to, but without, `to`. */
export interface IndexRange {
  from: number;
  to: number;
}

/** Cuts the indices below `count` into ranges, the inputs for assembling a matrix row by row. */
export function indexRanges(
  count: number,
  size: number = Math.ceil(count / 64) || 1,
): IndexRange[] {
  const length = Math.ceil(requireInteger("count", count, 0) / requireInteger("size", size));
  return Array.from({ length }, (_, k) => ({
    from: k * size,
    to: Math.min(count, (k + 1) * size),
  }));
}
