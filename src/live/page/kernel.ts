/** The page's line to its worker. */
import type { calls } from "../worker/calls.js";
import { Writes } from "./writes.js";

type Calls = typeof calls;

/** What a call gets that was cut off by `stop`. */
export class Stopped extends Error {}

/** Starts its worker when it is first needed, and again after a stop. */
export class Kernel {
  /** Gets what cells print, display and write. */
  onMessage: (type: string, content: Record<string, unknown>) => void = () => {};
  /** Counts the workers that have ended. What one computed is gone with it. */
  life = 0;
  writes = new Writes();
  private worker?: Worker;
  private readonly address: string;
  private readonly waiting = new Map<number, [(value: never) => void, (error: Error) => void]>();
  private asked = 0;

  constructor(
    script: string,
    private readonly folder: string,
    private readonly files: Record<string, string>,
  ) {
    // From file://, a worker can start only from a blob.
    this.address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  }

  /** Calls one of worker/calls.ts. */
  ask<Name extends keyof Calls>(
    call: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const worker = this.worker ?? this.start();
    return new Promise((resolve, reject) => {
      this.waiting.set(++this.asked, [resolve, reject]);
      worker.postMessage({ id: this.asked, call, args });
    });
  }

  /** Hands the cells files, in base64, for this worker and every later one. */
  addFiles(files: Record<string, string>): void {
    Object.assign(this.files, files);
    if (this.worker) this.ask("addFiles", files).catch(() => {});
  }

  /** Ending the worker is the only way out of a busy loop. */
  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.life++;
    this.writes = new Writes();
    for (const [, reject] of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = (this.worker = new Worker(this.address));
    worker.onerror = ({ message }) => this.stop(new Error(`The cells' worker failed: ${message}`));
    worker.onmessage = ({ data }) => {
      if (worker !== this.worker) return;
      const { id, result, error, type, content } = Object(data);
      if (type) return this.onMessage(type, Object(content));
      const [resolve, reject] = this.waiting.get(id) ?? [];
      this.waiting.delete(id);
      if (error === undefined) resolve?.(result as never);
      else reject?.(new Error(error));
    };
    this.ask("start", this.folder, this.files).catch((error) => {
      if (worker === this.worker) this.stop(error);
    });
    return worker;
  }
}
