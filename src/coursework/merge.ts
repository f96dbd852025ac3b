/** Puts a student's code together with the instructor's cells. */
import type { Notebook } from "../notebook/format.js";
import { editionOf } from "../notebook/format.js";
import { renamed } from "./names.js";
import { handedTo, isSolution } from "./nbgrader.js";
import { stepOf, VARIABLES, type Step } from "./steps.js";
import { findEdits } from "./student-edits.js";

/** On a student's name that is the instructor's too. Take it out of whatever the student reads. */
export const SUFFIX = "$own";

/** The names that the instructor's cells declare or use, less those that a solution has to supply. */
function reservedNames(steps: Step[]): Set<string> {
  const answers = steps.filter(({ cell }) => isSolution(cell!));
  const supplied = new Set(answers.flatMap(({ names }) => [...names.declares, ...names.changes]));
  const rest = steps.filter((step) => !answers.includes(step));
  const names = rest.flatMap(({ names }) => [...names.declares, ...names.uses]);
  return new Set(names.filter((name) => !supplied.has(name)));
}

/** A helper that stands below its first use ran earlier on the student's machine, and so it does here. */
function withHelpersFirst(steps: Step[]): Step[] {
  const [ordered, visited] = [[] as Step[], new Set<Step>()];
  function place(step: Step): void {
    if (visited.size === visited.add(step).size) return;
    for (const name of step.byStudent ? step.names.uses : []) {
      if (ordered.some(({ names }) => names.declares.has(name))) continue;
      const helper = steps.find(({ cell, names }) => !cell && names.declares.has(name));
      if (helper) place(helper);
    }
    ordered.push(step);
  }
  steps.forEach(place);
  return ordered;
}

/**
 * A student's code sees what it declared or changed, and the instructor's cells see their own. So
 * the student's version of a reserved name gets a name of its own.
 */
function keptApart(steps: Step[], reserved: Set<string>, note: (name: string) => void): Step[] {
  const taken = new Set<string>();
  return steps.flatMap((step) => {
    const { source, names, cell } = step;
    if (!step.byStudent) {
      names.declares.forEach((name) => taken.delete(name));
      return step;
    }
    const copied = [...names.changes].filter((name) => reserved.has(name) && !taken.has(name));
    for (const name of [...copied, ...names.declares].filter((one) => reserved.has(one))) {
      taken.add(name);
      if (!new RegExp(`\\bimport\\b[^;"']*\\b${name.replaceAll("$", "\\$")}\\b`).test(source))
        note(name);
    }
    if (![...names.declares, ...names.uses].some((name) => taken.has(name))) return step;
    const copies = copied.map(
      (name) => `let ${name}${SUFFIX}: typeof ${name} = ${VARIABLES}.copyOf(${name});`,
    );
    const own = stepOf(renamed(source, taken, SUFFIX), true, cell);
    return copies.length > 0 ? [stepOf(copies.join("\n"), true), own] : own;
  });
}

/** All that could run for a submission, and what to tell the student of edits that were set aside. */
export function merge(
  master: Notebook,
  masterSteps: Step[],
  submission: Notebook,
): { steps: Step[]; notes: string[] } {
  const reserved = reservedNames(masterSteps);
  const { answers, added, notes } = findEdits(master, submission, reserved);
  const handed = handedTo(submission);
  const after = (step?: Step): Step[] =>
    (added.get(step?.cell) ?? []).map((source) => stepOf(source, true));
  const steps = masterSteps.flatMap((step) => {
    const { cell } = step;
    const own = isSolution(cell!) ? stepOf(answers.get(cell!) ?? "", true, cell) : step;
    return [...(handed(cell!) ? [own] : []), ...after(step)];
  });
  const shadowed = new Set<string>();
  const apart = keptApart(withHelpersFirst([...after(), ...steps]), reserved, (name) =>
    shadowed.add(name),
  );
  if (shadowed.size > 0 && editionOf(submission) >= editionOf(master)) {
    notes.push(
      `Your code declares or changes ${[...shadowed].join(", ")}, which the instructor's cells use. ` +
        "For those cells that edit was set aside: only your own code saw it.",
    );
  }
  return { steps: apart, notes };
}
