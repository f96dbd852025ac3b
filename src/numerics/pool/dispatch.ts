/** Hands a job's inputs to the worker threads, which are started on demand and kept for a while. */
import { untilAborted } from "./abort.js";
import type { Job } from "./task.js";
import { Thread } from "./thread.js";

/** Idle threads end after this many milliseconds, which gives their memory back. */
const IDLE_TIME = 20_000;

let threads: Thread[] = [];
let idleTimer: ReturnType<typeof setTimeout> | undefined;
let queue: Promise<unknown> = Promise.resolve();

function hire(count: number): Thread[] {
  clearTimeout(idleTimer);
  threads = threads.filter((thread) => thread.alive);
  while (threads.length < count) threads.push(new Thread());
  return threads.slice(0, count);
}

async function runJob(
  job: Job,
  inputs: readonly unknown[],
  count: number,
  finished: (index: number, output: unknown) => void,
  signal?: AbortSignal,
): Promise<void> {
  signal?.throwIfAborted();
  const team = hire(count);
  const busyWith = new Map<Thread, number>();
  let failure: { index: number; error: unknown } | undefined;
  let next = 0;

  /** Earlier inputs may finish, so that the error reported is the one a single thread would meet. */
  function fail(index: number, error: unknown): void {
    if (failure && failure.index < index) return;
    failure = { index, error };
    for (const [thread, other] of busyWith) if (other > index) thread.stop();
  }

  async function work(thread: Thread): Promise<void> {
    for (let first = true; next < inputs.length && !failure; first = false) {
      const index = next++;
      busyWith.set(thread, index);
      try {
        const output = await thread.run({ job: first ? job : undefined, input: inputs[index] });
        if (!failure) finished(index, output);
      } catch (error) {
        fail(index, error);
      }
      busyWith.delete(thread);
    }
    thread.forgetJob();
  }

  // Idle threads end too, since they may still hold the work's shared arrays.
  const abort = (): void => {
    fail(-1, signal!.reason);
    threads.forEach((thread) => thread.stop());
  };
  signal?.addEventListener("abort", abort);
  await Promise.all(team.map(work));
  signal?.removeEventListener("abort", abort);
  idleTimer = setTimeout(() => threads.forEach((thread) => thread.stop()), IDLE_TIME).unref();
  if (failure) throw failure.error;
}

/** Jobs take their turns, so that together they never use more than `count` threads. */
export function dispatch(...job: Parameters<typeof runJob>): Promise<void> {
  // An interrupt can cut a job off so that it never settles, and the next must not wait for it.
  const done = queue.then(() => untilAborted(runJob(...job), job[4]));
  queue = done.catch(() => {});
  return done;
}
