/** How long work hears an abort, which can only arrive while the main thread is at rest. */
import { audience, type Monitor } from "../contract.js";
import type { Task, TaskFunction } from "./task.js";
import { Thread } from "./thread.js";
import { hasWorkers } from "./threads.js";

/** Milliseconds after which work on the main thread lets output, timers and an abort through. */
const BREATH = 100;
let rested = 0;

/** The caller's signal, joined with that of a notebook's interrupt. */
export function orInterrupt(signal?: AbortSignal): AbortSignal | undefined {
  const interrupt = audience.signal;
  return signal && interrupt ? AbortSignal.any([signal, interrupt]) : (signal ?? interrupt);
}

/** To be awaited between the steps of work on the main thread. */
export async function breathe(signal?: AbortSignal): Promise<void> {
  if (performance.now() - rested > BREATH) {
    await untilAborted(new Promise((resolve) => setTimeout(resolve)), audience.signal);
    rested = performance.now();
  }
  signal?.throwIfAborted();
}

/** Settles as `work` does, unless the signal comes first. */
export function untilAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    if (signal?.aborted) abort();
    else signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** A dense system with fewer unknowns is solved before anyone would wait for an abort. */
const LONG_FROM = 600;

/**
 * Runs a dense step that has no pauses, such as an LU. If it is long and may be aborted, it gets a
 * thread of its own, which can be ended at any moment. The task's second argument takes progress.
 */
export async function runStoppable<Input, Output>(
  task: Task<Input, never, Output> & { run: TaskFunction<Input, Monitor["progress"], Output> },
  input: Input,
  unknowns: number,
  { signal, progress }: Monitor,
): Promise<Output> {
  await breathe(signal);
  if (!signal || !hasWorkers() || unknowns < LONG_FROM) return task.run(input, progress);
  const thread = new Thread();
  const job = { module: String(task.module), name: task.name, reports: true };
  try {
    return (await untilAborted(
      thread.run({ job, input }, progress),
      orInterrupt(signal),
    )) as Output;
  } finally {
    thread.stop();
  }
}
