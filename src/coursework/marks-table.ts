/** The class's marks as a table, and which exercises it found hard. */
import { toCsv } from "../files/csv.js";
import type { Row } from "./class-list.js";
import { handedTo, isCheck, roleOf } from "./nbgrader.js";
import type { Written } from "./written.js";

/** A row with its written answers. */
export interface Graded extends Row {
  written: Written[];
}

/** Without the last digits that adding tenths leaves. */
const sum = (values: (number | null)[]): number =>
  Number(values.reduce((total: number, value) => total + (value ?? 0), 0).toFixed(9));

/** Points earned and possible, from checks and from written answers. Null where it is unknown. */
export function totalsOf({ scores, master, notebook, written }: Graded): {
  score: number;
  possible: number | null;
  written: number | null;
  writtenPossible: number;
} {
  const checks = notebook && master?.notebook.cells.filter(isCheck).filter(handedTo(notebook));
  return {
    score: sum(scores.map(({ points }) => points)),
    possible: checks ? sum(checks.map((cell) => roleOf(cell).points!)) : null,
    written: written.some(({ mark }) => mark !== null)
      ? sum(written.map(({ mark }) => mark))
      : null,
    writtenPossible: sum(written.map(({ possible }) => possible)),
  };
}

/** The text of grades.csv. */
export function marksAsCsv(rows: Graded[]): string {
  const checks = [...new Set(rows.flatMap((row) => row.scores.map((score) => score.check)))];
  const lines = rows.map((row) => {
    const { name, master, sender, scores } = row;
    const problems = scores.flatMap((s) => (s.problem ? [`${s.check}: ${s.problem}`] : []));
    const doubts = row.written.flatMap(({ question, note }) =>
      note ? `${question}: ${note}` : [],
    );
    const notes = [...(row.problem ? [row.problem] : problems), ...row.notes, ...doubts].map(
      (text) => text.replace(/\s+/g, " ").slice(0, 300),
    );
    const points = checks.map((check) => scores.find((s) => s.check === check)?.points ?? null);
    const { score, possible, written, writtenPossible } = totalsOf(row);
    return [
      ...[name, master?.id ?? null, score, possible, ...points, notes.join(" | ")],
      ...[sender?.name ?? null, sender?.id ?? null, sender?.late ? "late" : null],
      ...[written, writtenPossible || null, sum([score, written])],
    ];
  });
  const first = ["submission", "assignment", "score", "possible", ...checks, "notes"];
  const more = ["student_name", "student_id", "late", "written", "written_possible", "total"];
  return toCsv([[...first, ...more], ...lines]);
}

/** How the class did on one check. */
export interface Difficulty {
  assignment: string;
  check: string;
  passed: number;
  handed: number;
  /** The first line of the commonest failure, numbers aside. */
  commonest: string;
}

/** The hardest first. */
export function difficulties(rows: Graded[]): Difficulty[] {
  const all = rows.flatMap(({ master, scores }) =>
    scores.map((score) => ({ ...score, assignment: master!.id })),
  );
  const keys = new Set(all.map(({ assignment, check }) => JSON.stringify([assignment, check])));
  const found = [...keys].map((key): Difficulty => {
    const [assignment, check] = JSON.parse(key);
    const own = all.filter((one) => one.assignment === assignment && one.check === check);
    const causes = own.flatMap(
      ({ problem }) => problem?.split("\n")[0].replace(/, -?[\d.e+-]+,/, "") ?? [],
    );
    const count = (cause: string): number => causes.filter((one) => one === cause).length;
    const [top] = causes.toSorted((a, b) => count(b) - count(a));
    const commonest = top === undefined ? "" : `${count(top)} × ${top.slice(0, 200)}`;
    return { assignment, check, passed: own.length - causes.length, handed: own.length, commonest };
  });
  return found.sort((a, b) => a.passed / a.handed - b.passed / b.handed);
}
