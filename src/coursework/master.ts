/** An instructor's notebook, and what one full run of it shows about its cells. */
import { dirname } from "node:path";
import { findPaper } from "../compare/read-paper.js";
import { InputError } from "../files/input-error.js";
import type { RunCache } from "../notebook/cache.js";
import type { Cell, Notebook } from "../notebook/format.js";
import { codeCell, stepOf, VARIABLES, type Step } from "./steps.js";

/** An instructor's notebook with exercises. */
export interface Master {
  id: string;
  path: string;
  notebook: Notebook;
}

/** What the full run showed. */
export interface Study {
  /** The code cells. Their `changes` include what they changed through calls. */
  steps: Step[];
  /** Each code cell as it ran, with its outputs. */
  ran: Map<Cell, Cell>;
  /** The files that they read. */
  files: string[];
}

/** The names that a step can reach, through the functions and variables of other steps. */
function withinReach(step: Step, steps: Step[]): string[] {
  const names = new Set([...step.names.declares, ...step.names.uses]);
  for (const name of names) {
    for (const other of steps.filter((one) => one.names.declares.has(name))) {
      [...other.names.uses, ...other.names.variables].forEach((used) => names.add(used));
    }
  }
  return [...names];
}

/** Runs the whole notebook in its own folder, and asks after each cell which variables have changed. */
export async function study(master: Master, cache: RunCache, timeout: number): Promise<Study> {
  const { id, path, notebook } = master;
  const code = notebook.cells.filter((cell) => cell.cell_type === "code");
  const steps = code.map((cell) => stepOf(cell.source, false, cell));
  const cells = steps.flatMap((step) => [
    codeCell(step.source),
    codeCell(`${VARIABLES}.changedVariables(${JSON.stringify(withinReach(step, steps))})`),
  ]);
  const job = { id, path, source: { metadata: {}, cells }, data: findPaper(id, dirname(path)) };
  const run = cache.find(job) ?? (await cache.execute(job, { timeout, keepGoing: true }));
  const fatal = run.errors.find((error) => error.fatal);
  if (fatal) throw new InputError(`A cell of the instructor's failed: ${fatal.message}`);

  steps.forEach(({ names }, i) => {
    const answer = run.notebook.cells[2 * i + 1].outputs?.at(-1);
    const changed = answer && "data" in answer ? JSON.parse(String(answer.data["text/plain"])) : [];
    for (const name of changed) if (!names.declares.has(name)) names.changes.add(name);
  });
  const ran = new Map(code.map((cell, i) => [cell, run.notebook.cells[2 * i]]));
  return { steps, ran, files: run.files };
}
