/** report.json: built from the cells' outputs, and completed from the papers' data. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { excusedByEdition, mergeResults, unchecked } from "../compare/coverage.js";
import { findPaper } from "../compare/read-paper.js";
import type { PaperData, Results } from "../compare/types.js";
import { packageFolder, PACKAGE_ROOT, packageVersion } from "../files/locations.js";
import type { CellError } from "./execute.js";
import type { Notebook } from "./format.js";
import { recordedResults } from "./outputs.js";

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

/**
 * A notebook answers for the paper that it is named after, and for any other that it loads.
 * Whatever their data lists and no cell checked becomes a failed check.
 */
export function collectResults(
  notebook: Notebook,
  named: PaperData | undefined,
  folder: string,
): { results: Results; data: PaperData | undefined } {
  const recorded = recordedResults(notebook);
  const others = new Set(recorded.map(({ paper }) => paper).filter((id) => id !== named?.id));
  const papers = [named, ...[...others].map((id) => findPaper(id, folder))].flatMap((p) => p ?? []);
  const { edition = 1 } = (notebook.metadata.greenbook ?? {}) as { edition?: number };
  const each = papers.map((paper) => {
    const own = mergeResults(
      recorded.filter((output) => output.paper === paper.id),
      true,
    );
    const checks = [...own.checks, ...unchecked(paper, own)];
    return { ...own, checks: checks.map((check) => excusedByEdition(paper, edition, check)) };
  });
  const results = { checks: each.flatMap((r) => r.checks), claims: each.flatMap((r) => r.claims) };
  return { results, data: papers[0] };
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
