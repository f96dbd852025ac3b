import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
export const BIN = join(ROOT, "bin", "greenbook.js");

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function start(command, args, options) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...options?.env } });
  const printed = { text: "" };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (chunk) => (printed.text += chunk));
  }
  const done = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, text: printed.text }));
  });
  return { child, printed, done };
}

/** A new folder outside the checkout, with a space and an accent in its name. */
export function workspace(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "green böok ")));
  folders.push(folder);
  const space = {
    folder,
    path: (name) => join(folder, name),
    read: (name) => readFileSync(space.path(name), "utf8"),
    json: (name) => JSON.parse(space.read(name)),
    write(name, content) {
      mkdirSync(dirname(space.path(name)), { recursive: true });
      const plain = typeof content === "string" || content instanceof Uint8Array;
      writeFileSync(space.path(name), plain ? content : JSON.stringify(content));
      return space.path(name);
    },
    edit(name, from, to) {
      const changed = space.read(name).replace(from, to);
      if (changed === space.read(name)) throw new Error(`${name} does not hold ${from}`);
      space.write(name, changed);
    },
    start: (args, env = {}) => start(process.execPath, [BIN, ...args], { cwd: folder, env }),
    greenbook: (...args) => space.start(args).done,
    papers: () => Object.fromEntries(space.json("out/report.json").papers.map((p) => [p.id, p])),
  };
  for (const [name, content] of Object.entries(files)) space.write(name, content);
  return space;
}

/** An .ipynb file's content. A cell is its code, or an object that overrides the defaults. */
export function notebook(...cells) {
  const full = cells.map((cell, i) => ({
    id: `cell-${i}`,
    metadata: {},
    ...(cell.cell_type ? {} : { cell_type: "code", outputs: [], execution_count: null }),
    ...(typeof cell === "string" ? { source: cell } : cell),
  }));
  return { nbformat: 4, nbformat_minor: 5, metadata: {}, cells: full };
}

export function paperFile(extra = {}) {
  const tables = { t: { caption: "Table 1" } };
  return { format: 1, shortName: "Test", title: "A test", citation: "None.", tables, ...extra };
}

export function isAlive(pid) {
  try {
    process.kill(pid, 0);
    // An orphan that has ended may wait a while to be reaped.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

export const PATIENTLY = { timeout: 120_000, interval: 100 };

export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** Keeps Jupyter away from the user's own settings. */
export const ownJupyterFolders = (space) =>
  Object.fromEntries(
    ["DATA", "CONFIG", "RUNTIME"].map((kind) => [`JUPYTER_${kind}_DIR`, space.path(`.${kind}`)]),
  );
