/**
 * Spares running a notebook again when nothing that it depends on has changed: its cells and
 * parameters, the library's build, the installed packages, Node, and every file that it read.
 * Only outputs are kept. They are judged afresh each time, so a cached failure still fails.
 */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { PaperData } from "../compare/types.js";
import { findUpwards, PACKAGE_ROOT } from "../files/locations.js";
import { writeWhole } from "../files/write-whole.js";
import { executeNotebook, type ExecuteOptions, type Execution } from "./execute.js";
import type { Notebook } from "./format.js";
import { loggedReads } from "./kernel/read-log.js";

export interface TimedExecution extends Execution {
  seconds: number;
  cached: boolean;
}

interface Job {
  id: string;
  path: string;
  source: Notebook;
  data: PaperData | undefined;
}

interface Entry {
  key: string;
  reads: Record<string, string>;
  execution: TimedExecution;
}

const hash = (content: string | Buffer): string =>
  createHash("sha256").update(content).digest("hex");

function fingerprint(path: string | undefined): string {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return hash(readdirSync(path!).join("/"));
  if (!stats?.isFile()) return "none";
  return stats.size > 1e8 ? `${stats.size} ${stats.mtimeMs}` : hash(readFileSync(path!));
}

/** npm's record of the versions that are installed for a folder. */
const packages = (folder: string): string =>
  fingerprint(findUpwards(folder, join("node_modules", ".package-lock.json")));

function libraryFingerprint(): string {
  const dist = join(PACKAGE_ROOT, "dist");
  const files = readdirSync(dist, { recursive: true, encoding: "utf8" }).sort();
  const build = files.map((file) => file + fingerprint(join(dist, file)));
  return hash([process.version, process.arch, packages(PACKAGE_ROOT), ...build].join());
}

export class RunCache {
  private readonly library = libraryFingerprint();

  constructor(private readonly folder: string) {}

  find(job: Job): TimedExecution | undefined {
    try {
      const entry: Entry = JSON.parse(readFileSync(this.file(job), "utf8"));
      const unchanged =
        entry.key === this.key(job) &&
        Object.entries(entry.reads).every(([path, print]) => fingerprint(path) === print);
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
    const execution = {
      ...result,
      seconds: Math.round((Date.now() - start) / 100) / 10,
      cached: false,
    };

    const paths = loggedReads(log);
    rmSync(log, { force: true });
    // A time-out may be the machine's fault, and a file edited during the run may have been read before.
    const edited = (path: string): boolean =>
      (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > start;
    if (!result.errors.some((error) => error.fatal) && !paths.some(edited)) {
      const reads = Object.fromEntries(paths.map((path) => [path, fingerprint(path)]));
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
