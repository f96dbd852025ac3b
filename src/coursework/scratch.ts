/** Runs a submission's code in a folder of its own, within limits. docs/teaching.md says what they don't prevent. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { findUpwards } from "../files/locations.js";
import { executeNotebook, type Execution } from "../notebook/execute.js";
import { codeCell } from "./steps.js";

/** What one submission may take. */
export interface Limits {
  /** Seconds for one cell. */
  timeout: number;
  megabytes: number;
}

/** Where a submission runs. */
export interface Place {
  /** The folder of the instructor's notebook, which the scratch folder mirrors. */
  folder: string;
  /** What it gets a copy of, by the paths of the originals. */
  files: Map<string, Uint8Array>;
  /** False for a notebook that can run only in its own folder, with all rights. */
  confined: boolean;
}

const MOST_OUTPUT = 1e6;

const open = new Set<string>();
const remove = (folder: string): void =>
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
process.on("exit", () => open.forEach(remove));

/** Node's permission model. The kernel needs threads and native modules, and starts no program. */
function permissionFlags(writable: string): string[] {
  const known = (flag: string): boolean => process.allowedNodeEnvironmentFlags.has(flag);
  return [
    known("--permission") ? "--permission" : "--experimental-permission",
    "--allow-fs-read=*",
    `--allow-fs-write=${writable}`,
    "--allow-worker",
    "--allow-addons",
    "--no-warnings",
  ];
}

/** Runs the sources as cells, on through errors, for at most `totalTime` seconds. */
export async function runInScratch(
  sources: string[],
  { folder, files, confined }: Place,
  { timeout, megabytes }: Limits,
  totalTime: number,
): Promise<Execution> {
  const notebook = { metadata: {}, cells: sources.map(codeCell) };
  const environment = { GREENBOOK_THREADS: "1", GREENBOOK_MOST_MEMORY: `${megabytes}` };
  const options = {
    folder,
    timeout,
    totalTime,
    mostOutput: MOST_OUTPUT,
    keepGoing: true,
    environment,
  };
  if (!confined) return executeNotebook(notebook, options);

  const root = realpathSync(mkdtempSync(join(tmpdir(), "greenbook-grade-")));
  open.add(root);
  try {
    // The whole path is mirrored, so that "../data" leads where it did.
    const work = join(root, "work");
    const mirror = (path: string): string => join(work, path.replace(/^(\w):/, "$1"));
    const temporary = join(work, ".temporary");
    for (const made of [mirror(folder), temporary]) mkdirSync(made, { recursive: true });
    for (const [path, content] of files) {
      mkdirSync(dirname(mirror(path)), { recursive: true });
      writeFileSync(mirror(path), content);
    }
    // Above the writable folder, since Node lets a program write through a link.
    const packages = findUpwards(folder, "node_modules");
    if (packages) symlinkSync(packages, join(root, "node_modules"), "junction");
    const homes = Object.fromEntries(
      ["HOME", "TMPDIR", "TEMP", "TMP"].map((name) => [name, temporary]),
    );
    return await executeNotebook(notebook, {
      ...options,
      folder: mirror(folder),
      environment: { ...environment, ...homes },
      // Each submission has one core, so more threads for the collector only cost time.
      nodeFlags: [...permissionFlags(work), "--single-threaded-gc"],
    });
  } finally {
    open.delete(root);
    remove(root);
  }
}
