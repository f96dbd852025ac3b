import { nodeProcess } from "../numerics/host.js";
import { requireInteger } from "../numerics/validate.js";

/**
 * The seconds that one call of each task takes. The tasks take turns, so that a busy machine
 * slows them alike, and the best round of each counts. Quick tasks are repeated within a round.
 */
export function timeSideBySide(
  tasks: Record<string, () => unknown>,
  rounds = 7,
): Record<string, number> {
  requireInteger("rounds", rounds);
  const best: Record<string, number> = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const [start, used] = [performance.now(), processorSeconds()];
      let calls = 0;
      do {
        if (task() instanceof Promise) throw new TypeError(`The task "${name}" must not be async.`);
        calls++;
      } while (performance.now() - start < 3);
      // Other programs inflate the clock, and Node's own helper threads the processor time.
      const seconds = Math.min(
        (performance.now() - start) / 1e3,
        processorSeconds() - used || Infinity,
      );
      best[name] = Math.min(best[name] ?? Infinity, seconds / calls);
    }
  }
  return best;
}

/** Processor time of all threads, in seconds. A browser has only the clock. */
function processorSeconds(): number {
  const used = nodeProcess?.cpuUsage();
  return used ? (used.user + used.system) / 1e6 : performance.now() / 1e3;
}

/**
 * Runs a task once, and gives its result with the processor time of all threads. It suits a solve
 * that returns a promise, or is too long to repeat.
 */
export async function timed<T>(
  task: () => T | Promise<T>,
): Promise<{ result: T; seconds: number }> {
  const start = processorSeconds();
  const result = await task();
  return { result, seconds: processorSeconds() - start };
}
