import { accessSync, constants, mkdirSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findPaper } from "../compare/read-paper.js";
import type { PaperData } from "../compare/types.js";
import { InputError, messageOf } from "../files/input-error.js";
import { writeWhole } from "../files/write-whole.js";
import { RunCache, type TimedExecution } from "../notebook/cache.js";
import { isIpynb, readNotebook } from "../notebook/files.js";
import { ownMetadata, toIpynb, type Notebook } from "../notebook/format.js";
import { staleCells } from "../notebook/outputs.js";
import { parameterNames, withParameters } from "../notebook/parameters.js";
import { hasFailed, type PaperRun } from "../notebook/report.js";
import { collectResults } from "../notebook/results.js";
import { sideBySide } from "../notebook/side-by-side.js";
import { writeSite } from "../site/write-site.js";
import { positiveNumber, readArguments } from "./arguments.js";
import { findNotebooks, notebookId, shortPath } from "./find-notebooks.js";
import { printProblems, printTally, Progress } from "./terminal.js";

const FLAGS = {
  out: { type: "string", default: "out" },
  update: { type: "boolean", default: false },
  set: { type: "string", multiple: true },
  force: { type: "boolean", default: false },
  jobs: { type: "string", default: "Infinity" },
  timeout: { type: "string", default: "1800" },
} as const;

interface Job {
  id: string;
  path: string;
  stored: Notebook;
  /** The stored notebook with the user's settings. */
  source: Notebook;
  data: PaperData | undefined;
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, FLAGS, [0, Infinity]);
  const timeout = positiveNumber("--timeout", values.timeout);
  const mostJobs = positiveNumber("--jobs", values.jobs);
  const jobs = planJobs(findNotebooks(positionals), readSettings(values.set ?? []));
  if (values.update && jobs.some((job) => job.source !== job.stored || !isIpynb(job.path))) {
    throw new InputError(
      "--update stores an .ipynb file's own results, so it takes no --set and no .ts file.",
    );
  }
  const out = prepareOutput(values.out, jobs);

  const progress = new Progress();
  const cache = new RunCache(join(out, ".cache"));
  const executions = new Map<Job, TimedExecution>();
  for (const job of values.force ? [] : jobs) {
    const found = cache.find(job);
    if (!found) continue;
    executions.set(job, found);
    progress.log(`${job.id} is unchanged, and taken from the cache (--force runs it anyway).`);
  }
  const due = jobs.filter((job) => !executions.has(job)).sort((a, b) => cost(b) - cost(a));
  await sideBySide(due, mostJobs, async (job, environment) => {
    progress.log(`Running ${job.id} …`);
    const onCell = (number: number, of: number): void => progress.cell(job.id, number, of);
    const execution = await cache.execute(job, { timeout, environment, onCell });
    executions.set(job, execution);
    progress.done(job.id, `Ran ${job.id} in ${execution.seconds} s.`);
  });

  const runs = jobs.map((job) => assess(job, executions.get(job)!));
  if (values.update) jobs.forEach((job, i) => progress.log(store(job, runs[i])));
  runs.forEach(printProblems);
  const index = writeSite(out, runs);
  printTally(runs);
  console.log(`\nThe results are in ${index}`);
  return runs.some(({ report }) => hasFailed(report)) ? 1 : 0;
}

function readSettings(texts: string[]): Map<string, string> {
  const entries = texts.map((text): [string, string] => {
    const equals = text.indexOf("=");
    if (equals < 1) throw new InputError(`--set takes name=value; got "${text}".`);
    return [text.slice(0, equals), text.slice(equals + 1)];
  });
  return new Map(entries);
}

/** Reads all input before anything runs, so that a mistake costs no waiting. */
function planJobs(paths: string[], settings: Map<string, string>): Job[] {
  const jobs = paths.map((path) => {
    const [id, stored] = [notebookId(path), readNotebook(shortPath(path))];
    const twin = paths.find((other) => other !== path && notebookId(other) === id);
    if (twin) throw new InputError(`${path} and ${twin} would share a page. Rename one.`);
    const { language = "typescript" } = (stored.metadata.kernelspec ?? {}) as { language?: string };
    if (!/^(type|java)script$/i.test(language)) {
      throw new InputError(`${shortPath(path)} is in ${language}; greenbook runs TypeScript.`);
    }
    const data = findPaper(id, dirname(path));
    return { id, path, stored, source: withParameters(stored, settings), data };
  });
  const known = new Set(settings.size > 0 ? jobs.flatMap((job) => parameterNames(job.stored)) : []);
  const unknown = [...settings.keys()].find((name) => !known.has(name));
  if (unknown !== undefined) {
    const names = [...known].join(", ") || "none";
    throw new InputError(`--set: "${unknown}" is not a parameter. The parameters are: ${names}.`);
  }
  return jobs;
}

function prepareOutput(given: string, jobs: Job[]): string {
  const out = resolve(given);
  try {
    mkdirSync(out, { recursive: true });
    accessSync(out, constants.W_OK);
  } catch (error) {
    throw new InputError(`Can't write to ${out}: ${messageOf(error)}.`);
  }
  const inside = jobs.find(({ path }) => realpathSync(dirname(path)) === realpathSync(out));
  if (inside)
    throw new InputError(`The results would overwrite ${inside.path}. Choose another --out.`);
  return out;
}

/** A notebook's own estimate of its seconds. Starting the longest first ends the whole run soonest. */
function cost({ stored }: Job): number {
  return Number(ownMetadata(stored).cost) || 0;
}

function assess(job: Job, { notebook, errors, seconds, cached, files }: TimedExecution): PaperRun {
  const { results, data } = collectResults(notebook, job.data, dirname(job.path));
  const comparable = errors.length === 0 && job.source === job.stored && isIpynb(job.path);
  const stale = comparable ? staleCells(job.stored, notebook) : [];
  const report = { id: job.id, seconds, cached, ...results, errors, staleCells: stale };
  return { report, notebook, data, folder: dirname(job.path), files };
}

/** Stores a run's outputs, unless that would lose something. Returns what to tell the user. */
function store({ path, stored }: Job, { report, notebook }: PaperRun): string {
  if (hasFailed(report)) return `${shortPath(path)} is left as it was, because the run failed.`;
  if (toIpynb(readNotebook(path)) !== toIpynb(stored)) {
    return `${shortPath(path)} is left as it is, because it was edited during the run.`;
  }
  writeWhole(path, toIpynb(notebook));
  report.staleCells = [];
  return `Stored the outputs in ${shortPath(path)}.`;
}
