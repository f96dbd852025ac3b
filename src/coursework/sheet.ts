/** `assign --exercises`: which cells go on a short sheet. */
import { InputError } from "../files/input-error.js";
import { hasTag, type Cell, type Notebook } from "../notebook/format.js";
import type { Grader } from "./grader.js";
import { isCheck, isExercise, roleOf } from "./nbgrader.js";

const isHeading = (cell: Cell): boolean =>
  cell.cell_type === "markdown" && /^#{1,6} /m.test(cell.source);

/** Where an exercise starts among the cells since the last exercise or heading. A lesson's heading starts none. */
function statementIn(cells: Cell[]): number {
  const texts = cells.flatMap((cell, i) => (cell.cell_type === "markdown" ? i : []));
  const isLesson =
    cells.some(isHeading) && !/^#+ .*(exercise|problem|question|task)/im.test(cells[0].source);
  return texts.at(isLesson ? -1 : 0) ?? -1;
}

/** Each exercise's cells: its statement, any code that it comes with, its answers and its checks. */
export function exercisesOf({ cells }: Notebook): Cell[][] {
  const exercises: Cell[][] = [];
  let since: Cell[] = [];
  for (const cell of cells) {
    if (!isExercise(cell)) {
      since = isHeading(cell) ? [cell] : [...since, cell];
      continue;
    }
    const last = exercises.at(-1);
    const stated = statementIn(since);
    // Answers that follow one another with no text or check between them are one exercise.
    const goesOn = isCheck(cell) || (stated < 0 && !!last && !last.some(isCheck));
    if (last && goesOn) last.push(...since, cell);
    else exercises.push([...since.slice(stated < 0 ? since.length : stated), cell]);
    since = [];
  }
  return exercises;
}

const idsOf = (exercise: Cell[]): string[] =>
  exercise.flatMap((cell) => roleOf(cell).grade_id ?? []);

/** The exercises with these numbers or nbgrader ids. */
export function chooseExercises(notebook: Notebook, names: string[]): Cell[][] {
  const all = exercisesOf(notebook);
  return names.map((name) => {
    const found =
      all.find((one) => idsOf(one).includes(name)) ?? (/^\d+$/.test(name) && all[+name - 1]);
    if (found) return found;
    const known = all.map((one, i) => `${i + 1} (${idsOf(one)[0]})`).join(", ");
    throw new InputError(`--exercises: there is no exercise "${name}". They are: ${known}.`);
  });
}

/** The chosen exercises, the code that they need, and any other exercise whose answer they need. */
export function sheetCells(grader: Grader, chosen: Cell[][]): { cells: Set<Cell>; more: string[] } {
  const { notebook } = grader.master;
  const cells = new Set(chosen.flat());
  const more: string[] = [];
  for (let size = 0; size < cells.size;) {
    size = cells.size;
    for (const { cell } of grader.stepsFor((step) => cells.has(step.cell!))) {
      if (cells.has(cell!)) continue;
      const other = isExercise(cell!)
        ? exercisesOf(notebook).find((one) => one.includes(cell!))!
        : [cell!];
      if (isExercise(cell!)) more.push(idsOf(other)[0]);
      other.forEach((one) => cells.add(one));
    }
  }
  // A step of the method comes with the text that derives it.
  notebook.cells.forEach((cell, i) => {
    const above = notebook.cells[i - 1];
    if (
      cells.has(cell) &&
      hasTag(cell, "method") &&
      above?.cell_type === "markdown" &&
      !isExercise(above)
    )
      cells.add(above);
  });
  return { cells, more };
}
