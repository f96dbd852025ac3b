/**
 * Starts the kernel: `node launcher.js CONNECTION_FILE`. Our runner, Jupyter and VS Code all come
 * through here.
 */
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { lendPackages } from "./kernel/kernel-imports.js";
import { logReads } from "./kernel/read-log.js";
import { startAnswering } from "./kernel/requests.js";
import { serve } from "./kernel/server.js";
import type { Connection } from "./kernel/wire.js";
import { skipDocComments } from "./typescript.js";

function quit(cause: unknown): never {
  process.stderr.write(`The greenbook kernel can't start: ${cause}\n`);
  process.exit(1);
}

/** Whoever reaches a kernel can run code as its user. */
function requirePrivate({ transport, ip, key }: Connection): void {
  if (transport !== "ipc" && !/^127(\.\d{1,3}){3}$/.test(ip)) {
    quit(`it listens on loopback only, and the connection file asks for ${ip}.`);
  }
  if (!key) quit("messages must be signed, and the connection file has no key.");
}

/**
 * Ends the kernel when its owner is killed, or when it takes more megabytes than
 * GREENBOOK_MOST_MEMORY. Only a thread can do that while a cell is busy.
 */
function startGuard(): void {
  const given = Number(process.env.JPY_PARENT_PID) || 0;
  // On Windows, Jupyter puts a handle into this variable, and not a process id.
  const owner = process.platform === "win32" && given !== process.ppid ? 0 : given;
  const most = Number(process.env.GREENBOOK_MOST_MEMORY) || Infinity;
  const watch = `
    const parent = process.ppid;
    setInterval(() => {
      let alive = process.ppid === parent;
      try { process.kill(${owner}, 0); } catch (error) { alive &&= error.code === "EPERM"; }
      const full = process.memoryUsage.rss() > ${most} * 1e6;
      if (full) require("node:fs").writeSync(2, "it took more than ${most} MB of memory");
      if (full || (${owner} && !alive)) process.kill(process.pid, "SIGKILL");
    }, ${most < Infinity ? 50 : 500});`;
  if (owner || most < Infinity) new Worker(watch, { eval: true }).unref();
}

const configPath = process.argv[2] ?? quit("give it a connection file.");
const connection: Connection = JSON.parse(readFileSync(configPath, "utf8"));
requirePrivate(connection);
startGuard();
lendPackages();
if (process.env.GREENBOOK_NO_HELP) skipDocComments();
if (process.env.GREENBOOK_READ_LOG) logReads(process.env.GREENBOOK_READ_LOG);
await serve(connection, await startAnswering()).catch(quit);
