/** What a worker thread runs. */
import { loadTask, type Job, type Order, type Reply } from "./task.js";
import { setThreads } from "./threads.js";

const port = process.getBuiltinModule("node:worker_threads").parentPort;
if (!port) throw new Error("This module runs only as a worker thread.");

// The cores are taken already, so a task that uses the pool does that work itself.
setThreads(1);

const report = (...progress: unknown[]): void => port.postMessage({ progress });
let job: Job | undefined;
let run: Awaited<ReturnType<typeof loadTask>>;

port.on("message", async (order: Order) => {
  if (order === null) {
    job = undefined;
    return;
  }
  // If the task waits for something that can never come, the thread then ends, and the pool rejects.
  port.unref();
  try {
    if (order.job) run = await loadTask((job = order.job));
    const context = job?.reports ? report : job?.context;
    port.postMessage({ output: await run(order.input, context) } satisfies Reply);
  } catch (error) {
    const name = error instanceof Error ? error.name : undefined;
    const copyable = error instanceof DOMException ? new Error(error.message) : error;
    port.postMessage({ error: copyable, name } satisfies Reply);
  }
  port.ref();
});
