import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { findPaper } from "../compare/read-paper.js";
import { Grader } from "../coursework/grader.js";
import { hasSecrets } from "../coursework/markers.js";
import type { Master } from "../coursework/master.js";
import { assignmentOf } from "../coursework/nbgrader.js";
import { chooseExercises, sheetCells } from "../coursework/sheet.js";
import { secretsOf, studentCopy } from "../coursework/student-copy.js";
import { InputError } from "../files/input-error.js";
import { filesIn, writeNew, type FileSet } from "../files/write-new.js";
import { writeWhole } from "../files/write-whole.js";
import { readNotebook } from "../notebook/files.js";
import { toIpynb, type Notebook } from "../notebook/format.js";
import { namedFiles } from "../notebook/named-files.js";
import { writeLonePages } from "../site/write-site.js";
import { readArguments } from "./arguments.js";
import { shortPath } from "./find-notebooks.js";
import { gradingIn, readMasters } from "./masters.js";

const FLAGS = {
  out: { type: "string", default: "assignments" },
  force: { type: "boolean", default: false },
  exercises: { type: "string", multiple: true },
} as const;

/** A copy with only these exercises, under the notebook's title. */
async function shortSheet(master: Master, names: string[]): Promise<Notebook> {
  const { id, path, notebook } = master;
  const chosen = chooseExercises(notebook, names);
  console.log(`Running ${id} once, to see what the exercises need …`);
  // The run holds the solutions, so it is kept nowhere near the students' folder.
  const folder = mkdtempSync(join(tmpdir(), "greenbook-assign-"));
  const grader = await Grader.prepare(master, gradingIn(folder)).finally(() =>
    rmSync(folder, { recursive: true, force: true }),
  );
  const { cells, more } = sheetCells(grader, chosen);
  if (more.length > 0) console.log(`They build on ${more.join(", ")}, which the sheet has too.`);
  const copy = studentCopy(notebook, id, shortPath(path), (cell) => cells.has(cell));
  const title = /^# .*/.exec(notebook.cells[0].source)?.[0];
  if (title && !cells.has(notebook.cells[0])) {
    copy.cells.unshift({
      cell_type: "markdown",
      id: notebook.cells[0].id,
      source: title,
      metadata: {},
    });
  }
  // What is stored speaks of the whole notebook.
  for (const cell of copy.cells)
    if (cell.outputs) Object.assign(cell, { outputs: [], execution_count: null });
  return copy;
}

/** The paper's data, and the files beside the notebook that the copy's own code names. */
function filesFor({ id, path }: Master, copy: Notebook, out: string): FileSet {
  const data = findPaper(id, dirname(path));
  const files: FileSet = data ? filesIn(data.folder, join(out, "data", data.id)) : new Map();
  for (const file of namedFiles(copy, dirname(path))) {
    const within = relative(dirname(path), file);
    const content = readFileSync(file);
    // The live page takes these files too, wherever they lie.
    if (file === path || hasSecrets(content.toString())) {
      throw new InputError(
        `Students would get ${shortPath(file)}, which the code names, with its solutions or markers. Only cells can hide them.`,
      );
    }
    if (!within.startsWith("..")) files.set(join(out, within), content);
    else
      console.log(
        `Warning: ${shortPath(file)} is outside the notebook's folder, so only the page has it.`,
      );
  }
  return files;
}

function requireFree(target: string, force: boolean): void {
  if (!existsSync(target)) return;
  if (!assignmentOf(readNotebook(target))) {
    throw new InputError(`${target} exists, and is not a student copy. Choose another --out.`);
  }
  if (!force) {
    throw new InputError(`${target} exists, and may hold a student's work. --force overwrites it.`);
  }
}

/** Writes each student copy as a notebook and as a live page. */
export async function assign(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, FLAGS, [0, Infinity]);
  const masters = readMasters(positionals, secretsOf);
  const names = values.exercises?.flatMap((list) => list.split(",").map((name) => name.trim()));
  if (names && masters.length > 1)
    throw new InputError("--exercises is for one notebook. Name it.");
  const target = ({ id }: Master): string => join(values.out, `${id}.ipynb`);
  for (const master of masters) requireFree(target(master), values.force);

  const pages = [];
  for (const master of masters) {
    const { id, path, notebook } = master;
    const copy = names
      ? await shortSheet(master, names)
      : studentCopy(notebook, id, shortPath(path));
    const files = filesFor(master, copy, values.out);
    writeWhole(target(master), toIpynb(copy));
    if (values.force) files.forEach((content, file) => writeWhole(file, content));
    else writeNew(files);
    console.log(`Wrote ${target(master)}`);
    pages.push({ id, title: id, notebook: copy, folder: dirname(path) });
  }
  for (const page of writeLonePages(values.out, pages)) console.log(`Wrote ${page}`);
  return 0;
}
