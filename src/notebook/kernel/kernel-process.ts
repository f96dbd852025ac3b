import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Connection } from "./wire.js";

export const LAUNCHER: string = fileURLToPath(new URL("../launcher.js", import.meta.url));
/** The compiler makes much garbage for each cell. More room for young objects saves a sixth of its time. */
const HEAP_FLAGS = ["--min-semi-space-size=32", "--max-semi-space-size=32"];
/**
 * Node 20 optimises thousands of the compiler's functions that then hardly run again, which takes
 * more processor time than compiling the cells. This makes it wait for hotter code. Later versions
 * of its engine have no such flag.
 */
const OPTIMISER_FLAGS = process.versions.v8.startsWith("11.") ? ["--interrupt-budget=1000000"] : [];
const LOOPBACK = "127.0.0.1";

export interface KernelProcess {
  connection: Connection;
  /** Resolves, once the process has ended, with how it did. */
  ended: Promise<string>;
  /** Ends the kernel and whatever its cells started. */
  kill(): void;
}

const running = new Set<KernelProcess>();
process.on("exit", () => running.forEach((kernel) => kernel.kill()));

export async function freshConnection(): Promise<Connection> {
  const servers = Array.from({ length: 5 }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  const [shell_port, iopub_port, stdin_port, control_port, hb_port] = ports;
  return {
    transport: "tcp",
    ip: LOOPBACK,
    key: randomBytes(32).toString("hex"),
    signature_scheme: "hmac-sha256",
    ...{ shell_port, iopub_port, stdin_port, control_port, hb_port },
  };
}

export async function spawnKernel(
  folder: string,
  environment: Record<string, string> = {},
  nodeFlags: string[] = [],
): Promise<KernelProcess> {
  const connection = await freshConnection();
  const privateFolder = mkdtempSync(join(tmpdir(), "greenbook-kernel-"));
  const file = join(privateFolder, "connection.json");
  writeFileSync(file, JSON.stringify(connection), { mode: 0o600 });

  // A process group of its own lets one signal end the kernel's children too.
  const grouped = process.platform !== "win32";
  const flags = [...HEAP_FLAGS, ...OPTIMISER_FLAGS, ...nodeFlags];
  const child = spawn(process.execPath, [...flags, LAUNCHER, file], {
    cwd: folder,
    detached: grouped,
    stdio: ["ignore", "ignore", "pipe"],
    env: { ...process.env, ...environment, JPY_PARENT_PID: String(process.pid) },
  });
  let lastWords = "";
  child.stderr.on("data", (chunk) => (lastWords = (lastWords + chunk).slice(-4000)));

  const kernel: KernelProcess = {
    connection,
    ended: new Promise((resolve) => {
      child.once("error", (error) => resolve(error.message));
      child.once("exit", () => kernel.kill());
      child.once("exit", (code, signal) => {
        // The pause lets its last words and its last outputs arrive.
        const how = signal ? `signal ${signal}` : `exit code ${code}`;
        setTimeout(() => resolve([how, lastWords.trim()].filter(Boolean).join(": ")), 50);
      });
    }),
    kill() {
      if (!running.delete(kernel)) return;
      rmSync(privateFolder, { recursive: true, force: true });
      try {
        if (child.pid) process.kill(grouped ? -child.pid : child.pid, "SIGKILL");
      } catch {
        // It has ended by itself.
      }
    },
  };
  running.add(kernel);
  return kernel;
}
