/** Puts a student's code together with the instructor's cells. */
import { editionOf, type Cell, type Notebook } from "../notebook/format.js";
import { applyEdits, parse, type Edit } from "../notebook/syntax.js";
import { withBorrowed } from "./borrow.js";
import { isBlank, shownOf } from "./markers.js";
import { namesIn, packageImports, renamed } from "./names.js";
import { handedTo, isCheck, isSolution } from "./nbgrader.js";
import { stepOf, VARIABLES, type Step } from "./steps.js";
import { findEdits } from "./student-edits.js";

/** On a student's name that is the instructor's too. Take it out of whatever the student reads. */
export const SUFFIX = "$own";

/** The names that the instructor's cells declare or use, less those that a solution has to supply. */
export function reservedNames(steps: Step[]): Set<string> {
  const answers = steps.filter(({ cell }) => isSolution(cell!));
  const rest = steps.filter((step) => !answers.includes(step));
  const imported = new Set(rest.flatMap(({ source }) => packageImports(source)));
  const supplied = answers.flatMap(({ source, names }) => {
    const importedAgain = packageImports(source).filter((name) => imported.has(name));
    return [...names.declares, ...names.changes].filter((name) => !importedAgain.includes(name));
  });
  const names = rest.flatMap(({ names }) => [...names.declares, ...names.uses]);
  return new Set(names.filter((name) => !supplied.includes(name)));
}

/** An answer without the blanks that the student has filled in `elsewhere`. */
function withoutBlanks(answer: string, elsewhere: Set<string>): string {
  const edits = parse(answer).statements.flatMap((statement): Edit[] => {
    const text = statement.getText();
    const isFilled = isBlank(text) && [...namesIn(text).declares].some((n) => elsewhere.has(n));
    return isFilled ? [[statement.getStart(), statement.end, ""]] : [];
  });
  return applyEdits(answer, edits);
}

/**
 * A student's code sees what it declared or changed, and the instructor's cells see their own. So
 * the student's version of a reserved name gets a name of its own, until a cell that is `present`
 * in the student's notebook declares it again. Also returns the names that this set aside.
 */
function keptApart(
  steps: Step[],
  reserved: Set<string>,
  present: Set<Cell>,
  tampered: string[],
): { steps: Step[]; shadowed: Set<string> } {
  const [taken, shadowed] = [new Set<string>(), new Set<string>()];
  const apart = steps.flatMap((step) => {
    const { source, names, cell } = step;
    if (!step.byStudent) {
      if (!present.has(cell!)) return step;
      const { declares } = isCheck(cell!) ? namesIn(shownOf(cell!)) : names;
      declares.forEach((name) => taken.delete(name));
      return step;
    }
    const copied = [...names.uses].filter(
      (name) =>
        (names.changes.has(name) || tampered.includes(name)) &&
        reserved.has(name) &&
        !taken.has(name),
    );
    const imported = packageImports(source);
    for (const name of [...copied, ...names.declares].filter((one) => reserved.has(one))) {
      taken.add(name);
      if (!step.unseen && !imported.includes(name)) shadowed.add(name);
    }
    if (![...names.declares, ...names.uses].some((name) => taken.has(name))) return step;
    const copies = copied.map((name) => {
      const copy = `let ${name}${SUFFIX}: typeof ${name} = ${VARIABLES}.copyOf(${name});`;
      return { ...stepOf(copy, true), unseen: true };
    });
    const own = renamed(source, taken, SUFFIX);
    return [...copies, { ...step, source: own, names: namesIn(own) }];
  });
  return { steps: apart, shadowed };
}

/**
 * All that could run for a submission, and what to tell the student of edits that were set aside.
 * `tampered` are variables of the instructor's that a run showed the student's code to change.
 */
export function merge(
  master: Notebook,
  masterSteps: Step[],
  submission: Notebook,
  tampered: string[] = [],
): { steps: Step[]; notes: string[] } {
  const reserved = reservedNames(masterSteps);
  const { answers, added, present, notes } = findEdits(master, submission, reserved);
  const older = editionOf(submission) < editionOf(master);
  const handed = handedTo(submission);
  const elsewhere = new Set([...added.values()].flat().flatMap((s) => [...namesIn(s).declares]));

  let isLesson = older;
  const addedAfter = (cell?: Cell): Step[] =>
    (added.get(cell) ?? []).map((source) => {
      const step = stepOf(source, true);
      return { ...step, inherited: isLesson && step.names.declares.size > 0 };
    });
  const all = addedAfter();
  for (const step of masterSteps) {
    const cell = step.cell!;
    if (isSolution(cell)) isLesson = false;
    if (handed(cell) && isSolution(cell))
      all.push(stepOf(withoutBlanks(answers.get(cell) ?? "", elsewhere), true, cell));
    else if (handed(cell)) all.push(step);
    all.push(...addedAfter(cell));
  }

  const { steps, shadowed } = keptApart(withBorrowed(all, reserved), reserved, present, tampered);
  // In an earlier edition, the instructor's own cells of that time would be named here.
  const named = older ? tampered : [...shadowed];
  if (named.length > 0) {
    notes.push(
      `Your code declares or changes ${named.map((name) => `"${name}"`).join(", ")}, which the instructor's cells use. ` +
        "For those cells that edit was set aside: only your own code saw it.",
    );
  }
  return { steps, notes };
}
