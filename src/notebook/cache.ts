/**
 * Spares running a notebook again when nothing that it depends on has changed: its cells and
 * parameters, the library's build, the installed packages, Node, and every file that it read or looked for.
 * Only outputs are kept. They are judged afresh each time, so a cached failure still fails.
 */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import type { PaperData } from "../compare/types.js";
import { findUpwards, PACKAGE_ROOT } from "../files/locations.js";
import { writeWhole } from "../files/write-whole.js";
import { executeNotebook, type ExecuteOptions, type Execution } from "./execute.js";
import type { Notebook } from "./format.js";
import { loggedReads, type Access } from "./kernel/read-log.js";

export interface TimedExecution extends Execution {
  seconds: number;
  cached: boolean;
  /** The files and folders that its cells read. */
  files: string[];
}

interface Job {
  id: string;
  path: string;
  source: Notebook;
  data: PaperData | undefined;
}

interface Entry {
  key: string;
  reads: [Access, string][];
  execution: TimedExecution;
}

/** A fingerprint of any content. */
export const hash = (content: string | Uint8Array): string =>
  createHash("sha256").update(content).digest("hex");

function statsOf(path: string | undefined): Stats | undefined {
  try {
    return path === undefined ? undefined : statSync(path);
  } catch {
    return undefined;
  }
}

/** Of a folder that was only looked for, it matters that it is there, and not what it holds. */
function fingerprint(path: string | undefined, how: Access[1] = "read"): string {
  const stats = statsOf(path);
  if (stats?.isDirectory()) return how === "read" ? hash(readdirSync(path!).join("/")) : "folder";
  if (!stats?.isFile()) return "none";
  const byContent = how === "read" && stats.size <= 1e8;
  return byContent ? hash(readFileSync(path!)) : `${stats.size} ${stats.mtimeMs}`;
}

/** npm's record of the versions that are installed for a folder. */
const packages = (folder: string): string =>
  fingerprint(findUpwards(folder, join("node_modules", ".package-lock.json")));

function libraryFingerprint(): string {
  const dist = join(PACKAGE_ROOT, "dist");
  const files = readdirSync(dist, { recursive: true, encoding: "utf8" })
    .filter((file) => !file.startsWith("static"))
    .sort();
  const build = files.map((file) => file + fingerprint(join(dist, file)));
  return hash([process.version, process.arch, packages(PACKAGE_ROOT), ...build].join());
}

export class RunCache {
  /** Changes with the library's build, the installed packages and Node. */
  readonly library = libraryFingerprint();

  constructor(private readonly folder: string) {}

  find(job: Job): TimedExecution | undefined {
    try {
      const entry: Entry = JSON.parse(readFileSync(this.file(job), "utf8"));
      const unchanged =
        entry.key === this.key(job) &&
        entry.reads.every(([access, print]) => fingerprint(...access) === print);
      if (!unchanged) return undefined;
      const { notebook } = entry.execution;
      const metadata = {
        ...notebook.metadata,
        ...job.source.metadata,
        kernelspec: notebook.metadata.kernelspec,
      };
      return { ...entry.execution, notebook: { ...notebook, metadata }, cached: true };
    } catch {
      return undefined; // A missing or damaged entry only costs a run.
    }
  }

  /** Runs the notebook, and keeps the result for `find`. */
  async execute(job: Job, options: Omit<ExecuteOptions, "folder">): Promise<TimedExecution> {
    const log = `${this.file(job)}.${process.pid}.reads`;
    mkdirSync(this.folder, { recursive: true });
    rmSync(this.file(job), { force: true });
    const [key, start] = [this.key(job), Date.now()];
    const environment = { ...options.environment, GREENBOOK_READ_LOG: log };
    const result = await executeNotebook(job.source, {
      ...options,
      environment,
      folder: dirname(job.path),
    });
    const accesses = loggedReads(log);
    rmSync(log, { force: true });
    const files = accesses.flatMap(([path, how]) => (how === "read" ? path : []));
    const execution = {
      ...result,
      seconds: Math.round((Date.now() - start) / 100) / 10,
      cached: false,
      files,
    };

    // A time-out may be the machine's fault, and a file edited during the run may have been read before.
    const edited = ([path, how]: Access): boolean => {
      const stats = statsOf(path);
      return !!stats && (how === "read" || stats.isFile()) && stats.mtimeMs > start;
    };
    if (!result.errors.some((error) => error.fatal) && !accesses.some(edited)) {
      const reads = accesses
        // A file that was read is known by its content, and may be touched.
        .filter(([path, how]) => how === "read" || !files.includes(path))
        .map((access): [Access, string] => [access, fingerprint(...access)]);
      writeWhole(this.file(job), JSON.stringify({ key, reads, execution } satisfies Entry));
    }
    return execution;
  }

  private file({ id }: Job): string {
    return join(this.folder, `${id}.json`);
  }

  private key({ path, source, data }: Job): string {
    const cells = source.cells.map((cell) => ({ ...cell, outputs: [], execution_count: null }));
    return hash(JSON.stringify([this.library, packages(dirname(path)), path, data?.folder, cells]));
  }
}
