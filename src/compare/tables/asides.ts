/** What stands among a table's rows and is none of them: comments, and notes below it. */
import {
  filled,
  give,
  hasValues,
  isInteger,
  isNotPrinted,
  isNumber,
  isNumberLike,
} from "./grid.js";
import { NOTE, quote, shape, TITLE, type Reading, type Row } from "./grid.js";

/** Drops the empty columns on the left. */
export function trimLeft(rows: Row[]): Row[] {
  const offset = rows
    .filter((row) => filled(row) > 1 && !TITLE.test(row.cells[0]) && !/^# /.test(row.cells[0]))
    .reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  if (offset === 0 || offset === Infinity) return rows;
  return rows.map((row) => {
    if (row.cells.slice(0, offset).some(Boolean))
      return { ...row, cells: [row.cells.filter(Boolean).join(" ")] };
    const spans = row.spans && new Map([...row.spans].map(([at, width]) => [at - offset, width]));
    return { ...row, cells: row.cells.slice(offset), spans, offset };
  });
}

/** Parts the rows from the comments, which lose their #. A row may be named #1, as a specimen is. */
export function splitComments(all: Row[], reading: Reading): [rows: Row[], comments: Row[]] {
  const { comments: rule } = reading.options;
  const isHashed = ({ cells }: Row): boolean => !!cells[0]?.startsWith("#");
  const bare = (name: string): string => name.replace(/^#+\s*/, "");
  const others = new Set(
    all.filter((row) => !isHashed(row) && hasValues(row)).map(({ cells }) => shape(cells[0])),
  );
  const isRow = (row: Row): boolean => {
    const [name] = row.cells;
    if (!isHashed(row) || rule !== undefined) return !isHashed(row) || !rule;
    if (row.isHeader) return true;
    // Among rows 1 and 3, #2 was commented out.
    const isName =
      /^# ?\d+[a-z]?$|^#[A-Z]+-?\d*$/.test(name) || (others.size === 0 && /^#\S/.test(name));
    return isName && hasValues(row) && !others.has(shape(bare(name)));
  };
  const rows = all.filter(isRow);
  const comments = all.filter((row) => !isRow(row));
  const firstLine = rows[0]?.line ?? 0;
  for (const row of comments) {
    const isAbove = row.line < firstLine && !isNumber(bare(row.cells[0]));
    if (rule === undefined && !isAbove)
      reading.leaveOut(row, "a comment", '"comments": true or false');
  }
  const unhashed = ({ cells: [name, ...rest], ...row }: Row): Row => ({
    ...row,
    cells: [bare(name), ...rest],
  });
  return [rows, rule ? [] : comments.map(unhashed)];
}

/** How else a note may open: "(a) ", "Quelle: ", "From " and the like. */
const OPENING = /^(\(?[a-z]\) |\p{L}+: |(from|after|see|refs?\.?) |(sources?|notes?)$)/iu;
const YEAR = /^(1[89]|20)\d\d[a-z]?[.)]*$/;

/** After a gap, a row of whole numbers above others that aren't may head a second table. */
export function warnOfSecondTable(body: Row[], reading: Reading): void {
  const isWhole = ({ cells }: Row): boolean => cells.slice(1).every((c) => !c || isInteger(c));
  const header = body.find((row, i) => {
    const [above, below] = [body[i - 1], body[i + 1]];
    if (!above || !below || row.line === above.line + 1 || !hasValues(row)) return false;
    const isNew = shape(row.cells[0]) !== shape(above.cells[0]);
    return isNew && isWhole(row) && !isWhole(above) && !isWhole(below);
  });
  if (!header || reading.options.rows) return;
  const guess = `${quote(header)} is taken as values, but may head another table`;
  reading.warn(`${guess}. To settle it, ${give('"rows": [first, last]')}`, header.line);
}

/** The body without the notes under it. */
export function withoutNotes(body: Row[], reading: Reading): Row[] {
  const isFraction = (cell: string): boolean => isNumberLike(cell) && /[.,]\d/.test(cell);
  const fractions = new Set(
    body.flatMap(({ cells }) => cells.flatMap((cell, i) => (isFraction(cell) ? [i] : []))),
  );
  const isOdd = (cell: string, i: number): boolean =>
    i > 0 && fractions.has(i) && !isNotPrinted(cell) && !isFraction(cell);
  const hasYear = ({ cells }: Row): boolean =>
    cells.some((cell, i) => YEAR.test(cell) && (isOdd(cell, i) || (i > 0 && !isInteger(cell))));
  const isLabelled = ({ cells: [name] }: Row): boolean => NOTE.test(name) && /^[\w. ]+:/.test(name);
  const isChosen = (row: Row): boolean => reading.options.rows !== undefined && hasValues(row);

  const isNote = (row: Row): boolean => {
    const [name, ...rest] = row.cells;
    if (isChosen(row)) return false;
    if (isLabelled(row)) return true;
    if (filled(row) === 1)
      return !hasValues(row) && !rest.some(isNumberLike) && /\p{L}/u.test(row.cells.join(""));
    const isProse = NOTE.test(name) || name.split(" ").length > 2 || OPENING.test(name);
    if (!isProse || rest.some(isFraction)) return false;
    const hasWords = row.cells.some((cell, i) => isOdd(cell, i) && !isNumber(cell));
    return (
      !hasValues(row) ||
      hasWords ||
      hasYear(row) ||
      ((NOTE.test(name) || /^(from|see) /i.test(name)) &&
        name.includes(" ") &&
        row.cells.some(isOdd))
    );
  };
  const end = body.findLastIndex((row) => !isNote(row)) + 1;
  const last = body[end - 1];
  if (last && hasYear(last) && !isChosen(last) && filled(last) === 2 && !/\d/.test(last.cells[0])) {
    reading.warn(
      `${quote(last)} is taken as values, but may cite a source. To settle it, ${give('"rows": [first, last]')}`,
      last.line,
    );
  }

  const names = new Set(body.filter(hasValues).map(({ cells }) => shape(cells[0])));
  return body.filter((row, i) => {
    const [name, ...values] = row.cells[0].split(/[\s;|]+|,(?=\d*\.)/);
    if (
      filled(row) === 1 &&
      names.has(shape(name)) &&
      values.length > 0 &&
      values.every(isNumber)
    ) {
      reading.refuse(`${quote(row)} is not split as the other rows are`, row.line);
    }
    const isAside = i >= end || (isLabelled(row) && !isChosen(row) && !row.cells.some(isFraction));
    if (isAside) reading.leaveOut(row, "a note");
    return !isAside;
  });
}
