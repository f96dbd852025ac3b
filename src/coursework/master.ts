/** An instructor's notebook, and what one full run of it shows about its cells. */
import { dirname } from "node:path";
import { findPaper } from "../compare/read-paper.js";
import { InputError } from "../files/input-error.js";
import type { RunCache } from "../notebook/cache.js";
import type { Cell, Notebook, Output } from "../notebook/format.js";
import { isExercise } from "./nbgrader.js";
import { changesFound, changesProbe, codeCell, stepOf, type Step } from "./steps.js";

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

/** Printed or displayed on purpose, and not merely the value of the last call. */
const isShown = (output: Output): boolean =>
  output.output_type !== "execute_result" || Object.keys(output.data).length > 1;

/** Runs the whole notebook in its own folder, and asks after each cell which variables have changed. */
export async function study(master: Master, cache: RunCache, timeout: number): Promise<Study> {
  const { id, path, notebook } = master;
  const code = notebook.cells.filter((cell) => cell.cell_type === "code");
  const steps = code.map((cell) => stepOf(cell.source, false, cell));
  const cells = steps.flatMap((step) => [
    codeCell(step.source),
    codeCell(changesProbe(withinReach(step, steps))),
  ]);
  const job = { id, path, source: { metadata: {}, cells }, data: findPaper(id, dirname(path)) };
  const run = cache.find(job) ?? (await cache.execute(job, { timeout, keepGoing: true }));
  const fatal = run.errors.find((error) => error.fatal);
  if (fatal) throw new InputError(`A cell of the instructor's failed: ${fatal.message}`);

  const variables = new Set(steps.flatMap(({ names }) => [...names.variables]));
  steps.forEach((step, i) => {
    const { declares, changes, uses } = step.names;
    const [own, probe] = run.notebook.cells.slice(2 * i);
    for (const name of changesFound(probe.outputs)) if (!declares.has(name)) changes.add(name);
    // A cell with no other effect must have changed what a closure or a private field holds.
    if (declares.size + changes.size > 0 || own.outputs?.some(isShown) || isExercise(step.cell!))
      return;
    for (const name of uses) if (variables.has(name)) changes.add(name);
  });
  const ran = new Map(code.map((cell, i) => [cell, run.notebook.cells[2 * i]]));
  return { steps, ran, files: run.files };
}
