/**
 * Starts the tslab kernel: `node launcher.js CONNECTION_FILE`. Our runner, Jupyter and VS Code all
 * come through here. Each function below mends one thing in tslab 1.0.22 from the outside.
 */
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { Node } from "typescript";
import { outputsShown } from "../display/output.js";
import { watchCall } from "../display/progress.js";
import { audience } from "../numerics/contract.js";
import { batchStreams } from "./kernel/batch-streams.js";
import { lendPackages } from "./kernel/kernel-imports.js";
import { logReads } from "./kernel/read-log.js";
import { kernelTypeScript, requireAsTslab } from "./typescript.js";
import { decode, type Connection } from "./kernel/wire.js";

// During a cell, tslab sends process.stderr to the notebook.
const writeToTerminal = process.stderr.write.bind(process.stderr);

function quit(cause: unknown): never {
  writeToTerminal(`The greenbook kernel can't start: ${cause}\n`);
  process.exit(1);
}

/** Whoever reaches a kernel can run code as its user. */
function requirePrivate({ transport, ip, key }: Connection): void {
  if (transport !== "ipc" && !/^127(\.\d{1,3}){3}$/.test(ip)) {
    quit(`it listens on loopback only, and the connection file asks for ${ip}.`);
  }
  if (!key) quit("messages must be signed, and the connection file has no key.");
}

function mendServer(key: string): void {
  const server = requireAsTslab("./jupyter.js").ZmqServer.prototype;
  const { bindSocket, handleShellMessage } = server;
  // tslab doesn't await its sends, so a queue that is full after 512 messages loses the rest.
  server.bindSocket = function (socket: object, port: number): Promise<void> {
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 });
    return bindSocket.call(this, socket, port).catch(quit);
  };
  // tslab's complaint about a wrong signature would publish the right one.
  server.handleShellMessage = function (socket: object, ...frames: Buffer[]): void {
    const type = decode(key, frames)?.type;
    // It has no widgets either, and would say so under the last cell.
    if (type && !/^comm_(open|msg|close)$/.test(type))
      handleShellMessage.call(this, socket, ...frames);
  };
  // The protocol asks for a status in every reply.
  const handler = requireAsTslab("./jupyter.js").JupyterHandlerImpl.prototype;
  const { handleKernel } = handler;
  handler.handleKernel = function (): object {
    return { status: "ok", ...handleKernel.call(this) };
  };
}

/** tslab can't find an earlier cell's variable in `{ name }`, so we hand it `{ name: name }`. */
function expandShorthands(source: string): string {
  const ts = kernelTypeScript();
  const found: [end: number, name: string][] = [];
  const visit = (node: Node): void => {
    if (ts.isShorthandPropertyAssignment(node)) found.push([node.name.end, node.name.text]);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest));
  return found.reduceRight(
    (text, [end, name]) => `${text.slice(0, end)}: ${name}${text.slice(end)}`,
    source,
  );
}

/** A cell waits for its plots, and fails if one of its promises or timers throws unheeded. */
function mendExecutor(): void {
  let strayErrors = 0;
  process.on("uncaughtException", () => strayErrors++);
  process.on("unhandledRejection", () => strayErrors++);
  const module = requireAsTslab("./executor.js");
  const { createExecutor } = module;
  module.createExecutor = (...args: unknown[]): object => {
    const executor = createExecutor(...args);
    const execute = async (source: string): Promise<boolean> => {
      const before = strayErrors;
      audience.printed.clear(); // A cell that is run again shows its warnings again.
      const succeeded = await executor.execute(expandShorthands(source));
      await outputsShown();
      await new Promise(setImmediate); // Node reports rejections only between turns of its loop.
      return succeeded && strayErrors === before;
    };
    return { ...executor, execute };
  };
}

/** Ends the kernel when its owner is killed. Only a thread can do that while a cell is busy. */
function followOwner(): void {
  const owner = Number(process.env.JPY_PARENT_PID);
  // On Windows, Jupyter puts a handle into this variable, and not a process id.
  if (!owner || (process.platform === "win32" && owner !== process.ppid)) return;
  const watch = `
    const parent = process.ppid;
    setInterval(() => {
      let alive = process.ppid === parent;
      try { process.kill(${owner}, 0); } catch (error) { alive &&= error.code === "EPERM"; }
      if (!alive) process.kill(process.pid, "SIGKILL");
    }, 500);`;
  new Worker(watch, { eval: true }).unref();
}

const configPath = process.argv[2] ?? quit("give it a connection file.");
const connection: Connection = JSON.parse(readFileSync(configPath, "utf8"));
requirePrivate(connection);
followOwner();
lendPackages();
if (process.env.GREENBOOK_READ_LOG) logReads(process.env.GREENBOOK_READ_LOG);
mendServer(connection.key);
mendExecutor();
batchStreams();
audience.watch = watchCall;
requireAsTslab("./main.js").startKernel({ configPath, enableFindLocal: false });
