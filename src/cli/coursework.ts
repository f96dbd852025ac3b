/** `assign` and `grade`. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { findPaper } from "../compare/read-paper.js";
import { assignmentOf, checkRoles, isCheck, isSolution, roleOf } from "../coursework/nbgrader.js";
import { scoreSubmission, type Score } from "../coursework/score.js";
import { studentCopy } from "../coursework/student-copy.js";
import { toCsv } from "../files/csv.js";
import { InputError, messageOf } from "../files/input-error.js";
import { filesIn, writeNew } from "../files/write-new.js";
import { writeWhole } from "../files/write-whole.js";
import { readNotebook } from "../notebook/files.js";
import { toIpynb, type Notebook } from "../notebook/format.js";
import { sideBySide } from "../notebook/side-by-side.js";
import { positiveNumber, readArguments } from "./arguments.js";
import { findNotebooks, notebookId, shortPath } from "./find-notebooks.js";
import { say } from "./terminal.js";

interface Master {
  id: string;
  path: string;
  notebook: Notebook;
}

/** The instructor's notebooks that have exercises. */
function readMasters(names: string[]): Master[] {
  const masters = findNotebooks(names).flatMap((path) => {
    const notebook = readNotebook(shortPath(path));
    checkRoles(notebook, shortPath(path));
    if (assignmentOf(notebook)) throw new InputError(`${shortPath(path)} is a student copy.`);
    return notebook.cells.some(isSolution) ? [{ id: notebookId(path), path, notebook }] : [];
  });
  if (masters.length > 0) return masters;
  throw new InputError(
    'No notebook has an exercise: a cell whose nbgrader metadata says "solution".',
  );
}

const ASSIGN_FLAGS = {
  out: { type: "string", default: "assignments" },
  force: { type: "boolean", default: false },
} as const;

export function assign(args: string[]): number {
  const { values, positionals } = readArguments(args, ASSIGN_FLAGS, [0, Infinity]);
  const copies = readMasters(positionals).map(({ id, path, notebook }) => {
    const target = join(values.out, `${id}.ipynb`);
    const text = toIpynb(studentCopy(notebook, id, shortPath(path)));
    if (existsSync(target) && !assignmentOf(readNotebook(target))) {
      throw new InputError(`${target} exists, and is not a student copy. Choose another --out.`);
    }
    if (existsSync(target) && !values.force) {
      throw new InputError(
        `${target} exists, and may hold a student's work. --force overwrites it.`,
      );
    }
    return { target, text, data: findPaper(id, dirname(path)) };
  });
  for (const { target, text, data } of copies) {
    writeWhole(target, text);
    const files = data ? filesIn(data.folder, join(values.out, "data", data.id)) : new Map();
    if (values.force) files.forEach((content, path) => writeWhole(path, content));
    else writeNew(files);
    console.log(`Wrote ${target}`);
  }
  return 0;
}

const GRADE_FLAGS = {
  against: { type: "string" },
  out: { type: "string" },
  timeout: { type: "string", default: "120" },
} as const;

interface Row {
  name: string;
  master?: Master;
  scores: Score[];
  problem?: string;
}

export async function grade(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, GRADE_FLAGS, [1, 1]);
  const [folder] = positionals;
  const timeout = positiveNumber("--timeout", values.timeout);
  const masters = readMasters(values.against ? [values.against] : []);
  const rows = findSubmissions(folder).map((name): Row => ({ name, scores: [] }));

  await sideBySide(rows, Infinity, async (row, environment) => {
    try {
      const submission = readNotebook(join(folder, row.name));
      const { notebook, path } = (row.master = masterFor(submission, row.name, masters));
      const options = { folder: dirname(resolve(path)), timeout, environment };
      row.scores = await scoreSubmission(notebook, submission, options);
    } catch (error) {
      row.problem = messageOf(error);
    }
    say(`${row.name}: ${row.problem ?? `${total(row)} of ${possible(row)}`}`);
  });
  const out = values.out ?? join(folder, "grades.csv");
  writeWhole(out, scoresAsCsv(rows));
  console.log(`The scores are in ${out}`);
  return 0;
}

function findSubmissions(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`${folder} is not a folder.`);
  }
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.split(sep).join("/"))
    .filter((name) => /\.ipynb$/i.test(name) && !/(^|\/)(\.|node_modules\/|__MACOSX\/)/.test(name));
  if (names.length === 0) throw new InputError(`There is no notebook in ${folder}.`);
  return names.sort();
}

/** The notebooks that share the most exercises with a submission, if any share one. */
function mostAlike(submission: Notebook, masters: Master[]): Master[] {
  const ids = submission.cells.filter(isSolution).map((cell) => roleOf(cell).grade_id);
  const shared = masters.map(
    ({ notebook }) =>
      notebook.cells.filter((cell) => isSolution(cell) && ids.includes(roleOf(cell).grade_id))
        .length,
  );
  return masters.filter((_, k) => shared[k] === Math.max(1, ...shared));
}

/** By the mark in a student copy, or else by the file's name, or else by its exercises. */
function masterFor(submission: Notebook, name: string, masters: Master[]): Master {
  const marked = assignmentOf(submission);
  const named = masters.find(({ id }) => id === (marked ?? notebookId(name)));
  if (named) return named;
  const alike = marked === undefined ? mostAlike(submission, masters) : [];
  if (alike.length === 1) return alike[0];
  const list = (some: Master[]): string => some.map(({ id }) => id).join(", ");
  throw new InputError(
    alike.length > 1
      ? `Its exercises fit each of: ${list(alike)}. Name one with --against.`
      : `It answers none of: ${list(masters)}.`,
  );
}

const total = (row: Row): number => row.scores.reduce((sum, score) => sum + score.points, 0);

const possible = ({ master }: Row): number | null =>
  master?.notebook.cells.filter(isCheck).reduce((sum, cell) => sum + roleOf(cell).points!, 0) ??
  null;

function scoresAsCsv(rows: Row[]): string {
  const checks = [...new Set(rows.flatMap((row) => row.scores.map((score) => score.check)))];
  const lines = rows.map((row) => {
    const problems = row.scores.flatMap((s) => (s.problem ? [`${s.check}: ${s.problem}`] : []));
    const notes = (row.problem ? [row.problem] : problems).map((text) =>
      text.replace(/\s+/g, " ").slice(0, 300),
    );
    const points = checks.map((check) => row.scores.find((s) => s.check === check)?.points ?? null);
    return [
      row.name,
      row.master?.id ?? null,
      total(row),
      possible(row),
      ...points,
      notes.join(" | "),
    ];
  });
  return toCsv([["submission", "assignment", "score", "possible", ...checks, "notes"], ...lines]);
}
