/** A row for each student's work: which notebook it answers, and which upload counts. */
import { basename, extname } from "node:path";
import { InputError, messageOf } from "../files/input-error.js";
import { notebookFromBytes } from "../notebook/files.js";
import type { Notebook } from "../notebook/format.js";
import { isBlank } from "./markers.js";
import type { Master } from "./master.js";
import { assignmentOf, isSolution, roleOf } from "./nbgrader.js";
import { versionOf, withoutVersion } from "./platforms.js";
import type { Score } from "./score.js";
import type { Submission } from "./submissions.js";

/** One submission on its way through the grader. */
export interface Row extends Submission {
  notebook?: Notebook;
  master?: Master;
  scores: Score[];
  notes: string[];
  /** Why it could not be graded at all. */
  problem?: string;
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
  const named = masters.find(({ id }) => id === (marked ?? basename(name, extname(name))));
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

function rowOf(submission: Submission, masters: Master[]): Row {
  const row: Row = { ...submission, scores: [], notes: [] };
  try {
    const notebook = notebookFromBytes(submission.read(), submission.name);
    row.master = masterFor(notebook, submission.sender?.rest ?? submission.name, masters);
    // The stored outputs count for nothing, and a class's would fill the memory.
    row.notebook = { ...notebook, cells: notebook.cells.map((cell) => ({ ...cell, outputs: [] })) };
  } catch (error) {
    row.problem = messageOf(error);
  }
  return row;
}

const answered = ({ notebook }: Row): number =>
  notebook?.cells.filter((cell) => isSolution(cell) && !isBlank(cell.source)).length ?? 0;

/** The later upload comes first. */
const latestFirst = (a: Row, b: Row): number =>
  b.sender!.upload - a.sender!.upload ||
  versionOf(b.name) - versionOf(a.name) ||
  answered(b) - answered(a);

/** Of one student's notebooks. A blank copy that came along with the work doesn't displace it. */
function latestOf(rows: Row[]): Row | undefined {
  const isResent = ({ sender: a }: Row, { sender: b }: Row): boolean =>
    a!.upload > b!.upload && withoutVersion(a!.rest) === withoutVersion(b!.rest);
  const worked = rows.filter(answered);
  const counts = (row: Row): boolean =>
    worked.includes(row) || worked.every((other) => isResent(row, other));
  return rows.filter(counts).sort(latestFirst)[0];
}

/** Every file is a row, but of a platform's student only the latest for each notebook. */
export function classList(submissions: Submission[], masters: Master[]): Row[] {
  const rows = submissions.map((submission) => rowOf(submission, masters));
  const passedOver = new Set<Row>();
  for (const row of rows.filter(({ sender }) => sender)) {
    const own = rows.filter(({ sender }) => sender?.id === row.sender!.id).sort(latestFirst);
    const rivals = own.filter(({ master }) => master && (!row.master || master === row.master));
    const counted = latestOf(rivals) ?? own[0];
    if (counted === row) continue;
    passedOver.add(row);
    counted.notes.push(
      `${row.sender!.rest} was passed over: ${row.problem ?? `${counted.sender!.rest} replaces it.`}`,
    );
  }
  return rows.filter((row) => !passedOver.has(row));
}
