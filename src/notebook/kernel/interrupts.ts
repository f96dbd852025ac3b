/**
 * Hears Ctrl-C while the main thread is busy. Node hands signals to the main thread's event loop,
 * which a busy loop never reaches. But a script that `vm` runs with `breakOnSigint` is ended by the
 * signal on any thread, so a second thread sleeps in such a script.
 */
import { runInThisContext } from "node:vm";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

/** Places in the array that the two threads share. */
const [ASLEEP, IN_CELL, IN_TIMER, HEARD] = [0, 1, 2, 3];
/** Milliseconds that the main thread gets to hear an interrupt by itself. */
const GRACE = 300;

/** Calls `interrupt` on each SIGINT. Returns a switch: while it is on, busy code is ended first. */
export async function hearInterrupts(interrupt: () => void): Promise<(inCell: boolean) => void> {
  const flags = new Int32Array(new SharedArrayBuffer(16));
  const dropBusyTimer = deferTimers(flags);
  const watcher = new Worker(new URL(import.meta.url), { workerData: flags });
  await new Promise((resolve, reject) => watcher.once("message", resolve).once("error", reject));
  watcher.on("message", () => {
    dropBusyTimer();
    Atomics.store(flags, HEARD, 1);
    Atomics.notify(flags, HEARD);
    interrupt();
  });
  watcher.unref();
  return (inCell) => void Atomics.store(flags, IN_CELL, Number(inCell));
}

/**
 * Node aborts if code is ended inside a timer's callback, so each callback runs just after its
 * timer, as a promise's. Returns what cancels an interval whose callback was ended.
 */
function deferTimers(flags: Int32Array): () => void {
  let running: NodeJS.Timeout | undefined;
  const note = (timer?: NodeJS.Timeout): void =>
    void Atomics.store(flags, IN_TIMER, Number(!!(running = timer)));
  const apply: ProxyHandler<CallableFunction>["apply"] = (start, self, [callback, ...rest]) => {
    function deferred(this: NodeJS.Timeout, ...args: unknown[]): void {
      void Promise.resolve().then(() => {
        note(this);
        try {
          callback.apply(this, args);
        } finally {
          note();
        }
      });
    }
    const given = typeof callback === "function" ? deferred : callback;
    return Reflect.apply(start, self, [given, ...rest]);
  };
  for (const name of ["setTimeout", "setInterval", "setImmediate"] as const) {
    Object.assign(globalThis, { [name]: new Proxy(globalThis[name], { apply }) });
  }
  return () => {
    if (running?.refresh) clearInterval(running); // Only an immediate can't be refreshed.
    note();
  };
}

function untilSignal(work: () => void): void {
  Object.assign(globalThis, { work });
  try {
    runInThisContext("work()", { breakOnSigint: true });
  } catch {
    // The signal has come.
  }
}

function endBusyCode(): void {
  const session = new (process.getBuiltinModule("node:inspector").Session)();
  session.connectToMainThread();
  session.post("Runtime.terminateExecution");
  setTimeout(() => session.disconnect(), 0);
}

function watch(flags: Int32Array): void {
  let ready = false;
  const serve = (): void => {
    for (;;) {
      untilSignal(() => {
        if (!ready) parentPort!.postMessage("ready");
        ready = true;
        Atomics.wait(flags, ASLEEP, 0);
      });
      Atomics.store(flags, HEARD, 0);
      parentPort!.postMessage("interrupt");
      // The compiler must finish, or it would be left in disorder.
      while (Atomics.wait(flags, HEARD, 0, GRACE) === "timed-out") {
        if (Atomics.load(flags, IN_CELL) || Atomics.load(flags, IN_TIMER)) endBusyCode();
      }
    }
  };
  // The outer script catches a second signal, which would otherwise end the process.
  for (;;) untilSignal(serve);
}

if (!isMainThread) watch(workerData);
