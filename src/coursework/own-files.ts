/** Which files a submission runs with: the instructor's, and those that the student handed in. */
import { readFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import type { Notebook } from "../notebook/format.js";
import { namedFiles, paperFiles } from "../notebook/named-files.js";
import { shownOf } from "./markers.js";
import type { Master } from "./master.js";
import { isSolution } from "./nbgrader.js";

type Files = Map<string, Uint8Array>;

/** The files that nothing but the instructor's solutions names. */
function solutionFiles(notebook: Notebook, folder: string): string[] {
  const cells = notebook.cells.map((cell) =>
    isSolution(cell) ? { ...cell, source: shownOf(cell) } : cell,
  );
  const given = namedFiles({ ...notebook, cells }, folder);
  return namedFiles(notebook, folder).filter((file) => !given.includes(file));
}

/** Line endings change on the way through editors and platforms. */
const textOf = (content: Uint8Array): string =>
  new TextDecoder().decode(content).replace(/\r/g, "");

/**
 * `instructors` are by their full paths, and the student's `own` by theirs from the notebook's folder.
 * A file that the instructor's cells read can't be replaced, and a note says so if it was edited.
 */
export function filesFor(
  { id, path, notebook }: Master,
  instructors: Files,
  submission: Notebook,
  own: Files,
): { files: Files; notes: string[] } {
  const folder = dirname(path);
  const ofSolutions = solutionFiles(notebook, folder);
  // Of the instructor's folder, a student's code may read any data, but no further modules.
  const named = namedFiles(submission, folder).filter((file) => !file.endsWith(".ts"));
  const files: Files = new Map(instructors);
  for (const file of named) files.set(file, readFileSync(file));

  // `assign` puts the paper's data beside the notebook, where it would be found before the original.
  const paper = paperFiles(id, notebook, folder);
  const code = submission.cells.map(({ source }) => source).join("\n");
  for (const [name, file] of paper) {
    const isRead = basename(name) !== "paper.json" && code.includes(name.replaceAll(sep, "/"));
    if (isRead) files.set(join(folder, name), readFileSync(file));
  }
  const notes: string[] = [];
  for (const [name, content] of own) {
    const file = paper.get(join(name)) ?? join(folder, name);
    const original = ofSolutions.includes(file) ? undefined : instructors.get(file);
    if (!original) files.set(join(folder, name), content);
    else if (textOf(original) !== textOf(content))
      notes.push(`Your ${name} differs from the instructor's. That edit was set aside.`);
  }
  return { files, notes };
}
