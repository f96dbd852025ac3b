/** Written answers, gathered by question in a table where the teacher enters the marks. */
import { existsSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { toCsv } from "../files/csv.js";
import { InputError, messageOf } from "../files/input-error.js";
import { readText } from "../files/read-text.js";
import { hash } from "../notebook/cache.js";
import type { Cell } from "../notebook/format.js";
import type { Row } from "./class-list.js";
import { shownOf } from "./markers.js";
import { handedTo, isWritten, roleOf } from "./nbgrader.js";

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
  /** Of the answer, to tell when it changes. */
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
const NEEDED = ["question", "assignment", "submission", "student_id", "mark"];
const CHANGED = "The answer has changed since it was marked. Clear this note once you have looked.";
const GONE = "This submission is no longer there.";
/** What a spreadsheet's cell holds. */
const LONGEST = 30_000;

const isSameQuestion = (a: Written, b: Written): boolean =>
  a.assignment === b.assignment && a.question === b.question;

/** A new upload has another name, and a spreadsheet may round a long id, so either one will do. */
const isSameAnswer = (a: Written, b: Written): boolean =>
  isSameQuestion(a, b) &&
  (a.submission === b.submission || (a.student_id !== "" && a.student_id === b.student_id));

/** The rows under the header, wherever a spreadsheet has left that. */
function linesOf(path: string): { row: number; line: Record<string, string | undefined> }[] {
  const text = readText(path, 200, { orWindows: true });
  const delimiter = /\b(?:question|submission)["\s]*?([,;\t|])/i.exec(text)?.[1] ?? ",";
  let rows: string[][];
  try {
    rows = parse(text, { delimiter, bom: true, relax_column_count: true, relax_quotes: true });
  } catch (error) {
    throw new InputError(`Can't read the marks in ${path}: ${messageOf(error)}.`);
  }
  const namesOf = (cells: string[]): string[] => cells.map((cell) => cell.trim().toLowerCase());
  const top = rows.findIndex((cells) => namesOf(cells).includes("question"));
  const header = namesOf(rows[top] ?? []);
  const missing = NEEDED.find((name) => !header.includes(name));
  if (missing && text.trim() !== "") {
    throw new InputError(
      `${path} has lost its column "${missing}". Put it back, so that no mark is lost.`,
    );
  }
  return rows.flatMap((cells, i) => {
    if (i <= top || cells.every((cell) => cell.trim() === "")) return [];
    if (cells.slice(header.length).some((cell) => cell.trim() !== "")) {
      throw new InputError(
        `${path}, row ${i + 1} has more cells than the header. Quote a text that holds "${delimiter}".`,
      );
    }
    return { row: i + 1, line: Object.fromEntries(header.map((name, k) => [name, cells[k]])) };
  });
}

/** The rows that the teacher has marked or commented on, even through a spreadsheet. */
export function readWritten(path: string): Written[] {
  const found: Written[] = [];
  for (const { row, line } of existsSync(path) ? linesOf(path) : []) {
    // Without the apostrophe that keeps a text from being a formula.
    const textOf = (name: string): string =>
      (line[name] ?? "").replace(/^'(?=\s*[=+\-@])/, "").trim();
    const numberOf = (name: string): number => Number(textOf(name).replace(",", "."));
    // A row of totals, say.
    if (textOf("question") === "" && textOf("submission") === "") continue;
    const mark = textOf("mark") === "" ? null : numberOf("mark");
    if (mark !== null && !Number.isFinite(mark))
      throw new InputError(`${path}, row ${row}: the mark "${textOf("mark")}" is not a number.`);
    if (mark === null && textOf("comment") === "") continue;
    const texts = Object.fromEntries(COLUMNS.map((name) => [name, textOf(name)]));
    const one = { ...texts, possible: numberOf("possible") || 0, mark } as Written;
    if (found.some((other) => isSameAnswer(other, one) && other.submission === one.submission))
      throw new InputError(`${path}, row ${row}: that answer is marked twice. Keep one row.`);
    found.push(one);
  }
  return found;
}

const asMarkdown = ({ cell_type, source }: Cell): string =>
  cell_type === "code" ? `\`\`\`ts\n${source}\n\`\`\`` : source;

/** The question's own cell, and what the student added below it. A task has only the latter. */
function answerTo(question: Cell, { notebook, master }: Row): string {
  const [{ cells }, originals] = [notebook!, master!.notebook.cells];
  const placeOf = (original: Cell): number => {
    const { grade_id: id } = roleOf(original);
    const byRole = id ? cells.findIndex((cell) => roleOf(cell).grade_id === id) : -1;
    if (byRole >= 0) return byRole;
    return cells.findIndex((cell) => cell.id === original.id || cell.source === shownOf(original));
  };
  const places = originals.map(placeOf);
  const index = originals.indexOf(question);
  // If the student deleted the cell, the answer stands where that stood.
  const start = places.slice(0, index + 1).findLast((place) => place >= 0) ?? -1;
  const end = Math.min(cells.length, ...places.filter((place) => place > start));
  const { task } = roleOf(question);
  const added = cells
    .slice(start + 1, end)
    .filter(({ cell_type }) => task || cell_type === question.cell_type);
  const own = task || places[index] < 0 ? [] : [cells[start]];
  return [...own, ...added].map(asMarkdown).join("\n\n");
}

/** What the teacher should look at again. */
function noteOn(old: Written, { version, possible }: Written): string {
  if (old.mark === null) return "";
  if (old.note === CHANGED || (old.version !== "" && old.version !== version)) return CHANGED;
  return old.mark < 0 || old.mark > possible ? `The mark is not between 0 and ${possible}.` : "";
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
    const fitting = earlier.filter((one) => isSameAnswer(one, fresh));
    const old = fitting.find((one) => one.submission === fresh.submission) ?? fitting[0];
    if (!old) return fresh;
    return { ...fresh, mark: old.mark, comment: old.comment, note: noteOn(old, fresh) };
  });
}

/** By question. Marks whose submissions are gone stay at the end. */
export function writtenAsCsv(answers: Written[], earlier: Written[]): string {
  const orphans = earlier.filter((old) => !answers.some((one) => isSameAnswer(one, old)));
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
