/** What `assign` and `grade` share: the instructor's notebooks, and how they are run. */
import { join, resolve } from "node:path";
import type { Grading } from "../coursework/grader.js";
import type { Master } from "../coursework/master.js";
import { assignmentOf, checkRoles, isExercise } from "../coursework/nbgrader.js";
import { InputError } from "../files/input-error.js";
import { RunCache } from "../notebook/cache.js";
import { readNotebook } from "../notebook/files.js";
import { findNotebooks, notebookId, shortPath } from "./find-notebooks.js";

/** The instructor's notebooks that have exercises. `check` refuses one that won't do. */
export function readMasters(names: string[], check: typeof checkRoles = checkRoles): Master[] {
  const masters = findNotebooks(names).flatMap((path) => {
    const notebook = readNotebook(shortPath(path));
    check(notebook, shortPath(path));
    if (assignmentOf(notebook)) throw new InputError(`${shortPath(path)} is a student copy.`);
    return notebook.cells.some(isExercise) ? [{ id: notebookId(path), path, notebook }] : [];
  });
  if (masters.length > 0) return masters;
  throw new InputError(
    'No notebook has an exercise: a cell whose nbgrader metadata says "solution".',
  );
}

/** The default limits, with the results kept in `folder`. */
export const gradingIn = (folder: string): Grading => ({
  ...{ timeout: 120, megabytes: 2000, allCells: false },
  folder: join(folder, "marks"),
  runs: new RunCache(resolve(folder)),
});
