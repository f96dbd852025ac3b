import type { Monitor } from "../contract.js";
import { restoreError, type Order, type Reply, type Report } from "./task.js";

/** One worker thread as the pool sees it. It keeps the process alive only while it has an order. */
export class Thread {
  alive = true;
  // The parent's flags are left out: with --input-type, for one, a worker can't start from a file.
  private readonly worker = new (process.getBuiltinModule("node:worker_threads").Worker)(
    new URL("./worker.js", import.meta.url),
    { execArgv: [] },
  );
  private waiting?: (reply: Reply) => void;
  private listener?: Monitor["progress"];

  constructor() {
    this.worker.on("message", (message: Reply | Report) => this.hear(message));
    this.worker.on("messageerror", (error) => this.settle({ error }));
    this.worker.on("error", (error) => this.die(error.message, error));
    this.worker.on("exit", (code) => this.die(`it ended with exit code ${code}`));
    this.worker.unref();
  }

  private hear(message: Reply | Report): void {
    if (!("progress" in message)) return this.settle(message);
    try {
      if (this.alive) this.listener?.(...message.progress);
    } catch (error) {
      this.settle({ error });
    }
  }

  private settle(reply: Reply): void {
    this.waiting?.(reply);
    this.waiting = undefined;
    if (this.alive) this.worker.unref();
  }

  private die(why: string, cause?: Error): void {
    this.alive = false;
    this.settle({ error: new Error(`A worker thread died in a task: ${why}`, { cause }) });
  }

  async run(order: Order, listener?: Monitor["progress"]): Promise<unknown> {
    this.listener = listener;
    if (!this.alive) throw new Error("A worker thread died between two tasks.");
    this.worker.postMessage(order);
    this.worker.ref();
    const reply = await new Promise<Reply>((resolve) => (this.waiting = resolve));
    if ("output" in reply) return reply.output;
    throw restoreError(reply.error, reply.name);
  }

  forgetJob(): void {
    this.worker.postMessage(null);
  }

  /** Ends the thread. An order that it was working on is rejected once it has ended. */
  stop(): void {
    this.alive = false;
    void this.worker.terminate();
  }
}
