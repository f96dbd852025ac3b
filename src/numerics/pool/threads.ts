import { nodeProcess } from "../host.js";
import { requireInteger } from "../validate.js";

const MAX_THREADS = 256;
/** Every thread may hold a dense matrix of its own, so more than this must be asked for. */
const MAX_DEFAULT = 8;

let chosen: number | undefined;

/** Sets the number of threads for later work. Without an argument, goes back to the default. */
export function setThreads(count?: number): void {
  chosen = count === undefined ? undefined : requireInteger("threads", count, 1, MAX_THREADS);
}

export function hasWorkers(): boolean {
  return nodeProcess !== undefined && typeof SharedArrayBuffer !== "undefined";
}

/** The number from `setThreads`, else GREENBOOK_THREADS, else that of the cores. 1 in a browser. */
export function getThreads(): number {
  if (!nodeProcess || !hasWorkers()) return 1;
  if (chosen !== undefined) return chosen;
  const text = nodeProcess.env.GREENBOOK_THREADS?.trim();
  if (!text)
    return Math.min(MAX_DEFAULT, nodeProcess.getBuiltinModule("node:os").availableParallelism());
  return requireInteger(
    "GREENBOOK_THREADS",
    /^\d+$/.test(text) ? Number(text) : text,
    1,
    MAX_THREADS,
  );
}
