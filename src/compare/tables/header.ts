/** Parts a table's rows into titles, header and body. */
import { commonest, extent, filled, give, hasValues, isInteger, isNotPrinted } from "./grid.js";
import { isNumber, isNumberLike, NOTE, quote, shape, TITLE } from "./grid.js";
import type { Reading, Row } from "./grid.js";
import { hasRepeats, headColumns, isUnits, sufficient, type Headed } from "./headings.js";

const MOST_HEADER_ROWS = 6;

const isTitle = (row: Row): boolean =>
  extent(row) < 2 ||
  TITLE.test(row.cells[0]) ||
  (/^\w+:/.test(row.cells[0]) && NOTE.test(row.cells[0]));
/** A spreadsheet may break a cell over several lines, and a row goes by its last. */
const startLine = ({ line, cells }: Row): number => line + 1 - cells.join().split("\n").length;
const isWord = (cell: string): boolean => !isNumberLike(cell) && !isNotPrinted(cell);
const isWordy = (row: Row): boolean =>
  !isTitle(row) && !hasValues(row) && row.cells.slice(1).some(isWord);
/** The columns after the first that hold a number. */
function numericColumns(rows: Row[]): number[] {
  const found = new Set<number>();
  for (const { cells } of rows) {
    cells.forEach((cell, i) => i > 0 && !found.has(i) && isNumber(cell) && found.add(i));
  }
  return [...found].sort((a, b) => a - b);
}

/** Whether a row with numbers in it heads the rows below, as "n, 10, 20" does. Undefined if unsure. */
function isHeading(row: Row, all: Row[]): boolean | undefined {
  const below = all.slice(0, 100).filter(hasValues);
  const [name, ...rest] = row.cells;
  if (row.isHeader || !name) return true;
  if (numericColumns(below).some((i) => row.cells[i] && isWord(row.cells[i]))) return true;
  const numbers = rest.filter(isNumber);
  const counts =
    numbers.every(isInteger) &&
    below.some(({ cells }) => cells.slice(1).some((cell) => isNumber(cell) && !isInteger(cell)));
  if (isNumber(name)) {
    const rising = numbers.length > 1 && numbers.every((n, i) => i === 0 || +n > +numbers[i - 1]);
    return counts && rising ? undefined : false;
  }
  if (below.some(({ cells }) => shape(cells[0]) === shape(name))) return false;
  return (
    counts || (below.length > 0 && below.every(({ cells }) => /\d/.test(cells[0]))) || undefined
  );
}

/** The first row of values, or of headings that are numbers. Numbers in a title don't count. */
function firstValued(rows: Row[]): number {
  const isValued = (row: Row): boolean => hasValues(row) && !isTitle(row);
  const width = commonest(rows.filter(isValued).map(extent));
  const wordy = rows.findIndex((row) => isWordy(row) && extent(row) >= width);
  const early = rows.slice(0, Math.max(0, wordy)).filter(isValued);
  const standsApart = early.length === 1 && startLine(rows[wordy]) > early[0].line + 1;
  const isAbove = (row: Row): boolean =>
    extent(row) < width ||
    !row.cells[0] ||
    row.isHeader ||
    (hasRepeats(row.cells.slice(1)) && !isNumber(row.cells[0]) && early.length === 1);
  const after = rows.findIndex((row, i) => i > wordy && isValued(row));
  return after >= 0 && (standsApart || early.every(isAbove)) ? after : rows.findIndex(isValued);
}

/** Where the header's rows of words start and end, given that values start at `first`. */
function wordyHeader(
  rows: Row[],
  first: number,
  isDelimited: boolean,
  tells: (header: Row[]) => boolean,
): [number, number] {
  const names = rows
    .slice(first, first + 100)
    .filter(hasValues)
    .map(({ cells }) => shape(cells[0]));
  const mayBeName = (cell: string): boolean =>
    !!cell && (names.includes(shape(cell)) || !names.every((name) => name.includes("0")));
  let [start, end] = [0, 0];
  rows.slice(0, first).forEach((row, i) => {
    if (isTitle(row) || !(isWordy(row) || hasValues(row))) return;
    const adjacent =
      i === end && end > start && (!isDelimited || startLine(row) === rows[i - 1].line + 1);
    const isComplete = end > start && !hasValues(rows[end - 1]) && tells(rows.slice(start, end));
    // Under a header that is complete comes a subheading, or a row with nothing readable in it.
    const isBody =
      filled(row) === 1 ||
      (mayBeName(row.cells[0]) &&
        extent(row) <= extent(rows[Math.max(0, end - 1)]) &&
        (adjacent || /\d/.test(row.cells[0])));
    if (isComplete && isBody && !isUnits(row) && !row.isHeader) return;
    [start, end] = [adjacent ? Math.max(start, i - MOST_HEADER_ROWS + 1) : i, i + 1];
  });
  return [start, end];
}

/** A header that was put behind a #, or whose first cell reads "Table 1". */
function hiddenHeader(above: Row[], first: Row, isSure: boolean): Row[] {
  const isTerse = ({ cells }: Row): boolean => cells.every((cell) => !/ \p{L}/u.test(cell));
  return above
    .filter((row) => row.line < first.line && !isNumber(row.cells[0]) && (isSure || isTerse(row)))
    .filter((row) => extent(row) === extent(first) || !row.cells[0])
    .slice(-3);
}

/** The header, and the places among the rows where the titles end and where the body starts. */
type Parting = [header: Row[], start: number, end: number];

function part(
  rows: Row[],
  first: number,
  comments: Row[],
  delimiter: string | undefined,
  tells: (header: Row[]) => boolean,
  reading: Reading,
): Parting {
  const { headerRows, headings, rows: range } = reading.options;
  const between = (start: number, end: number): Parting => [rows.slice(start, end), start, end];
  const [start, end] = wordyHeader(rows, first, delimiter !== undefined, tells);
  if (headerRows !== undefined) {
    const top =
      start === end || headerRows === 0 ? first : range ? start : Math.max(start, end - headerRows);
    return between(top, top + headerRows);
  }

  const [row, below] = [rows[first], rows.slice(first + 1)];
  const heads = isHeading(row, below);
  const guess = (
    taken: string,
    key = `"headerRows": ${end - start} or ${end - start + 1}`,
  ): void => {
    reading.warn(`${quote(row)} is taken as ${taken}. To settle it, ${give(key)}`, row.line);
  };
  // Under a header of words, the first numbers may be a second row of headings.
  if (end > start) {
    if (end < first || !heads) return between(start, end);
    if (!tells(rows.slice(start, end))) return between(start, end + 1);
    const areCounts = row.cells.slice(1).every((cell) => !cell || isInteger(cell));
    // A table's first rule may stand under its first values, as under a row of exact ones.
    if (row.isHeader) {
      const [name] = row.cells;
      if (!name || (areCounts && !isNumber(name))) return between(start, end + 1);
      if (!isNumber(name)) guess("values");
      return between(start, end);
    }
    const areNumbered = below.every((one) => !hasValues(one) || isNumber(one.cells[0]));
    if (areCounts && areNumbered && !rows[start].isHeader) guess("values");
    return between(start, end);
  }

  // Without one, they are the header, or it is hidden, or there is none.
  if (heads) return between(first, first + 1);
  // Headings such as 0.1 and 0.2 are short, and seldom have just the digits of the values.
  const decimals = (one?: Row): string =>
    `${one?.cells.map((cell) => /\.(\d+)/.exec(cell)?.[1].length)}`;
  const isAlike = /[2-9]/.test(decimals(row)) && decimals(row) === decimals(below[0]);
  const hidden = hiddenHeader(
    [...comments, ...rows.filter(isTitle)],
    row,
    heads === false || isAlike,
  );
  if (hidden.length > 0) {
    if (heads === undefined) guess("values, under a header behind #", '"comments": true or false');
    return [hidden, first, first];
  }
  if (headings) return between(first, first);
  const above = rows[first - 1];
  if (heads === false && delimiter === " " && above && !TITLE.test(above.cells[0])) {
    const cause = "spaces alone don't show where each heading ends";
    reading.refuse(`${cause}. Use tabs, or ${give('"headings": [...]')}`, above.line);
  }
  guess(heads === false ? "values, in a table with no header" : "the header");
  return between(first, heads === false ? first : first + 1);
}

/** `comments` are the rows behind a #, without it. One of them may be the header. */
export function findHeader(
  rows: Row[],
  comments: Row[],
  delimiter: string | undefined,
  reading: Reading,
): Headed {
  const first = firstValued(rows);
  if (first < 0) {
    for (const { line, cells } of rows) {
      const column = cells.findIndex((cell, i) => i > 0 && isNumberLike(cell));
      if (column > 0) reading.refuse(`${quote(cells[column])} is not a number`, line, column);
    }
    const cause = "it holds no numbers beside the rows' names";
    const below = rows[1]?.cells[1];
    if (below) reading.refuse(`${quote(below)} is not a number, and ${cause}`, rows[1].line, 1);
    reading.refuse(cause);
  }
  const width = rows.reduce((most, row) => Math.max(most, extent(row)), 0);
  const isLongNote = (row: Row): boolean =>
    extent(row) > extent(rows[first]) && NOTE.test(row.cells[0]);
  const columns = numericColumns(rows.slice(first).filter((row) => !isLongNote(row)));
  const tells = (header: Row[]): boolean => !!sufficient(header, columns, width);
  const [header, start, end] = part(rows, first, comments, delimiter, tells, reading);

  // A table that goes on over a page, or under a new subheading, repeats its header.
  const repeated = new Set(
    header.filter(({ cells }) => !isNumber(cells[0])).map(({ cells }) => cells.join()),
  );
  const isRepeat = ({ cells }: Row): boolean => repeated.has(cells.join());
  const body = rows.slice(end).filter((row) => !isRepeat(row));
  const titles = rows.slice(0, start).filter((row) => !header.includes(row));
  const hasSections = rows.some((row, i) => i > end && isRepeat(row) && filled(rows[i - 1]) === 1);
  if (hasSections && titles.length > 0 && filled(titles.at(-1)!) === 1 && filled(body[0]) > 1) {
    body.unshift(titles.pop()!);
  }
  for (const row of titles)
    reading.leaveOut(row, "a title", TITLE.test(row.cells[0]) ? null : undefined);
  return headColumns(header, body, columns, width, reading);
}
