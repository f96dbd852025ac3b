/** Code to run for a mark, and which of it the exercises need. */
import { fileURLToPath } from "node:url";
import type { Cell, Output } from "../notebook/format.js";
import { namesIn, type Names } from "./names.js";

/** A piece of code that runs as one cell. */
export interface Step {
  source: string;
  names: Names;
  /** The instructor's cell that it is, or that it answers. Undefined for what a student added. */
  cell?: Cell;
  byStudent: boolean;
  /** The grader put it there for the student's code, so the feedback leaves it out. */
  unseen?: boolean;
  /** Taken for a cell of an earlier edition, which changes only what it plainly does. */
  inherited?: boolean;
}

/** An expression by which a cell reaches variables.ts. */
export const VARIABLES = `require(${JSON.stringify(fileURLToPath(new URL("./variables.js", import.meta.url)))})`;

/** Code that says which of the variables have changed since a probe last named them. */
export const changesProbe = (names: string[]): string =>
  `${VARIABLES}.changedVariables(${JSON.stringify(names)})`;

/** What a probe found. */
export function changesFound(outputs: Output[] = []): string[] {
  const answer = outputs.at(-1);
  return answer && "data" in answer ? JSON.parse(String(answer.data["text/plain"])) : [];
}

/** Reads the names of `source`. */
export const stepOf = (source: string, byStudent: boolean, cell?: Cell): Step => ({
  source,
  names: namesIn(source),
  cell,
  byStudent,
});

/** The source as a cell that has not run. */
export const codeCell = (source: string): Cell => ({
  cell_type: "code",
  id: "",
  source,
  metadata: {},
});

/**
 * The `wanted` steps and all that they depend on, in order. What a student's code changes is not
 * known, so it counts if it so much as names a variable that a student declared and that is needed.
 */
export function neededSteps(steps: Step[], wanted: (step: Step) => boolean): Step[] {
  const upToLast = steps.slice(0, steps.findLastIndex(wanted) + 1);
  const own = new Set(steps.flatMap((step) => (step.byStudent ? [...step.names.variables] : [])));
  const affects = ({ names, byStudent, inherited }: Step, name: string): boolean =>
    names.declares.has(name) ||
    names.changes.has(name) ||
    (byStudent && !inherited && own.has(name) && names.uses.has(name));
  const needed = new Set(upToLast.filter(wanted));
  for (const { names } of needed) {
    // A function sees later changes to its own cell's variables too.
    for (const name of [...names.uses, ...names.variables]) {
      const later = names.uses.has(name)
        ? upToLast
        : upToLast.filter((s) => !s.names.declares.has(name));
      for (const step of later) if (affects(step, name)) needed.add(step);
    }
  }
  return upToLast.filter((step) => needed.has(step));
}
