/** report.json: each notebook's results, and the environment that gave them. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { PaperData, Results } from "../compare/types.js";
import { packageFolder, PACKAGE_ROOT, packageVersion } from "../files/locations.js";
import type { CellError } from "./execute.js";
import type { Notebook } from "./format.js";

export interface PaperReport extends Results {
  id: string;
  /** Of the run that gave these results, even where they come from the cache. */
  seconds: number;
  cached: boolean;
  errors: CellError[];
  /** The cells whose stored outputs differ from this run's. */
  staleCells: number[];
}

/** One notebook's run, with all that its page needs. */
export interface PaperRun {
  report: PaperReport;
  notebook: Notebook;
  data: PaperData | undefined;
  /** The folder that it ran in, and the files that it read. */
  folder: string;
  files: string[];
}

export interface Report {
  format: 1;
  environment: {
    node: string;
    platform: string;
    commit: string | null;
    packages: Record<string, string>;
  };
  papers: PaperReport[];
}

export function hasFailed({ checks, errors }: PaperReport): boolean {
  return errors.length > 0 || checks.some((check) => check.verdict === "failed");
}

function commit(): string | null {
  if (!existsSync(join(PACKAGE_ROOT, ".git"))) return null;
  const git = spawnSync("git", ["rev-parse", "HEAD"], { cwd: PACKAGE_ROOT, encoding: "utf8" });
  return git.status === 0 ? git.stdout.trim() : null;
}

export function buildReport(papers: PaperReport[]): Report {
  const names = ["tslab", "zeromq", "ml-matrix", "vega", "vega-lite", "vega-embed"];
  const packages = Object.fromEntries([
    ["greenbook", packageVersion(PACKAGE_ROOT)],
    ...names.map((name) => [name, packageVersion(packageFolder(name))]),
  ]);
  const platform = `${process.platform}-${process.arch}`;
  const environment = { node: process.versions.node, platform, commit: commit(), packages };
  return { format: 1, environment, papers };
}
