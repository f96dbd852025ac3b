/** Written answers, gathered by question in a table where the teacher enters the marks. */
import { existsSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { toCsv } from "../files/csv.js";
import { InputError, messageOf } from "../files/input-error.js";
import { readText } from "../files/read-text.js";
import { hash } from "../notebook/cache.js";
import type { Cell } from "../notebook/format.js";
import type { Row } from "./class-list.js";
import { handedTo, isExercise, isWritten, roleOf } from "./nbgrader.js";

/** One student's answer to one question. */
export interface Written {
  assignment: string;
  question: string;
  submission: string;
  student_name: string;
  student_id: string;
  answer: string;
  possible: number;
  mark: number | null;
  comment: string;
  note: string;
  /** Of the answer, and of the one that was marked if that was another. */
  version: string;
}

const COLUMNS = [
  "assignment",
  "question",
  "submission",
  "student_name",
  "student_id",
  "answer",
  "possible",
  "mark",
  "comment",
  "note",
  "version",
] as const;
const CHANGED = "The answer has changed since it was marked. Clear this note once you have looked.";
const GONE = "This submission is no longer there.";
/** What a spreadsheet's cell holds. */
const LONGEST = 30_000;

const keyOf = (one: Written): string =>
  JSON.stringify([one.assignment, one.question, one.student_id || one.submission]);

/** The table as the teacher left it, even through a spreadsheet. */
export function readWritten(path: string): Written[] {
  if (!existsSync(path)) return [];
  const text = readText(path, 200, { orWindows: true });
  const delimiter = /[,;\t]/.exec(text)?.[0] ?? ",";
  let lines: Record<string, string>[];
  try {
    lines = parse(text, {
      columns: true,
      delimiter,
      bom: true,
      skip_records_with_empty_values: true,
      relax_column_count_less: true,
    });
  } catch (error) {
    throw new InputError(`Can't read the marks in ${path}: ${messageOf(error)}.`);
  }
  const missing = ["assignment", "question", "submission", "student_id", "mark"].find(
    (name) => lines[0] && !(name in lines[0]),
  );
  if (missing)
    throw new InputError(
      `${path} has lost its column "${missing}". Put it back, so that no mark is lost.`,
    );
  return lines.map((line, i) => {
    // The apostrophe that keeps a text from being a formula.
    const texts = COLUMNS.map((name) => [name, (line[name] ?? "").replace(/^'(?=\s*[=+\-@])/, "")]);
    const typed = (line.mark ?? "").trim();
    const mark = typed === "" ? null : Number(typed.replace(",", "."));
    if (mark !== null && !Number.isFinite(mark))
      throw new InputError(`${path}, row ${i + 2}: the mark "${typed}" is not a number.`);
    return {
      ...Object.fromEntries(texts),
      possible: Number(line.possible?.replace(",", ".")) || 0,
      mark,
    };
  });
}

/** A task has no cell for its answer, so that is whatever the student put below it. */
function answerTo(question: Cell, { notebook, master }: Row): string {
  const { cells } = notebook!;
  const place = cells.findIndex((cell) => roleOf(cell).grade_id === roleOf(question).grade_id);
  if (place < 0 || !roleOf(question).task) return cells[place]?.source ?? "";
  const given = (cell: Cell): boolean =>
    isExercise(cell) ||
    master!.notebook.cells.some(({ id, source }) => id === cell.id || source === cell.source);
  const end = cells.findIndex((cell, i) => i > place && given(cell));
  return cells
    .slice(place + 1, end < 0 ? undefined : end)
    .map(({ source }) => source)
    .join("\n\n");
}

/** A row's answers, with the marks that the `earlier` table gave them. */
export function writtenOf(row: Row, earlier: Written[]): Written[] {
  if (!row.master || !row.notebook) return [];
  const questions = row.master.notebook.cells.filter(isWritten).filter(handedTo(row.notebook));
  return questions.map((cell) => {
    const answer = answerTo(cell, row);
    const fresh: Written = {
      assignment: row.master!.id,
      question: roleOf(cell).grade_id ?? cell.id,
      submission: row.name,
      student_name: row.sender?.name ?? "",
      student_id: row.sender?.id ?? "",
      answer,
      possible: roleOf(cell).points ?? 0,
      ...{ mark: null, comment: "", note: "" },
      version: `v${hash(answer).slice(0, 8)}`,
    };
    const old = earlier.find((one) => keyOf(one) === keyOf(fresh));
    if (!old) return fresh;
    const changed =
      old.mark !== null &&
      (old.note === CHANGED || (!!old.version && old.version !== fresh.version));
    return { ...fresh, mark: old.mark, comment: old.comment, note: changed ? CHANGED : "" };
  });
}

/** By question. Marks whose submissions are gone stay at the end. */
export function writtenAsCsv(answers: Written[], earlier: Written[]): string {
  const present = new Set(answers.map(keyOf));
  const orphans = earlier.filter(
    (one) => !present.has(keyOf(one)) && (one.mark !== null || one.comment),
  );
  const question = (one: Written): string => `${one.assignment} ${one.question}`;
  const questions = [...new Set(answers.map(question))];
  const sorted = answers.toSorted(
    (a, b) => questions.indexOf(question(a)) - questions.indexOf(question(b)),
  );
  const all = [...sorted, ...orphans.map((one) => ({ ...one, note: GONE }))];
  const lines = all.map((one) =>
    COLUMNS.map((name) => (name === "answer" ? one.answer.slice(0, LONGEST) : one[name])),
  );
  return toCsv([[...COLUMNS], ...lines]);
}
