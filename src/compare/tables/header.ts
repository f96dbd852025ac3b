/** Parts a table's rows into titles, header and body, and gives each column its heading. */
import { commonest, extent, filled, give, hasValues, isInteger, isNotPrinted } from "./grid.js";
import { isNumber, isNumberLike, NOTE, periodOf, quote, shape, TITLE } from "./grid.js";
import type { Reading, Row } from "./grid.js";

export interface Headed {
  /** For each column, its headings from the top down. Empty where it has none. */
  headings: string[][];
  body: Row[];
}

const UNIT =
  /^(?:[([].*[)\]]|[-–—%°]|°C|[kMG]?(?:Hz|Pa|N|W)|[mµμ]?s|sec|[ckm]?m|kg|K|rad(?:\/s)?|rpm|deg|m\/s²?)$/;

const isTitle = (row: Row): boolean =>
  extent(row) < 2 ||
  TITLE.test(row.cells[0]) ||
  (/^\w+:/.test(row.cells[0]) && NOTE.test(row.cells[0]));
const isWord = (cell: string): boolean => !isNumberLike(cell) && !isNotPrinted(cell);
const isWordy = (row: Row): boolean =>
  !isTitle(row) && !hasValues(row) && row.cells.slice(1).some(isWord);
const isUnits = ({ cells }: Row): boolean => cells.every((cell) => !cell || UNIT.test(cell));
const hasRepeats = (list: string[]): boolean => new Set(list).size < list.length;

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

/** A header row with each group's heading over all its columns. */
function spread(row: Row, below: string[] | undefined, columns: number[]): string[] {
  const cells = [...row.cells];
  for (const [start, width] of row.spans ?? []) {
    for (let i = 1; i < width && start > 0; i++) cells[start + i] = cells[start];
  }
  if (row.spans || !below) return cells;
  // Over FEM, Exact, FEM, Exact, a heading may stand anywhere in its group.
  const under = columns.filter((i) => below[i]);
  const period = periodOf(under.map((i) => below[i]));
  const groups = under.flatMap((_, k) => (k % period === 0 ? [under.slice(k, k + period)] : []));
  if (period > 0 && groups.every((group) => group.filter((i) => cells[i]).length === 1)) {
    for (const group of groups) {
      const heading = group.map((i) => cells[i]).find(Boolean)!;
      for (const i of group) cells[i] = heading;
    }
  }
  for (let i = 2; i < below.length; i++) if (below[i] && below[i - 1]) cells[i] ||= cells[i - 1];
  return cells;
}

function stack(header: Row[], columns: number[], width: number): string[][] {
  const levels: string[][] = [];
  for (const row of header.toReversed()) levels.unshift(spread(row, levels[0], columns));
  return Array.from({ length: width }, (_, i) => levels.map((level) => level[i]).filter(Boolean));
}

/** The fewest of the header's rows that tell the columns apart, if any do. */
function sufficient(header: Row[], columns: number[], width: number): Row[] | undefined {
  const named = header.filter((row) => !isUnits(row));
  const lowest = (rows: Row[]): Row[][] => rows.map((_, i) => rows.slice(-1 - i));
  const single = named
    .filter((row) => !hasValues(row) || (row === header.at(-1) && !!row.cells[0]))
    .map((row) => [row]);
  return [...single.reverse(), ...lowest(named), ...lowest(header)].find((rows) => {
    const all = stack(rows, columns, width);
    const names = columns.map((i) => all[i].join("/"));
    return names.every(Boolean) && !hasRepeats(names);
  });
}

/** The first row of values, or of headings that are numbers. Numbers in a title don't count. */
function firstValued(rows: Row[]): number {
  const isValued = (row: Row): boolean => hasValues(row) && !isTitle(row);
  const width = commonest(rows.filter(isValued).map(extent));
  const wordy = rows.findIndex((row) => isWordy(row) && extent(row) >= width);
  const early = rows.slice(0, Math.max(0, wordy)).filter(isValued);
  const standsApart = early.length === 1 && rows[wordy].line > early[0].line + 1;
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
      i === end && end > start && (!isDelimited || row.line === rows[i - 1].line + 1);
    const isComplete = end > start && !hasValues(rows[end - 1]) && tells(rows.slice(start, end));
    // Under a header that is complete comes a subheading, or a row with nothing readable in it.
    const isBody =
      filled(row) === 1 ||
      (mayBeName(row.cells[0]) &&
        extent(row) <= extent(rows[Math.max(0, end - 1)]) &&
        (adjacent || /\d/.test(row.cells[0])));
    if (isComplete && isBody && !isUnits(row) && !row.isHeader) return;
    [start, end] = [adjacent ? start : i, i + 1];
  });
  return [start, end];
}

/** Mode, f, Mode, f is one table that was printed in two halves. */
function unfold(header: Row, body: Row[]): Headed | undefined {
  const used = header.cells.flatMap((cell, i) => (cell ? [i] : []));
  const period = periodOf(used.map((i) => header.cells[i]));
  const isUnder = (row: Row): boolean => row.cells.every((cell, i) => !cell || header.cells[i]);
  if (period < 2 || used[0] > 0 || !body.every(isUnder)) return undefined;
  const halves = used.flatMap((_, k) => (k % period ? [] : [used.slice(k, k + period)]));
  const rows = halves.flatMap((half) =>
    body.map(({ line, cells, offset = 0 }) => ({
      line,
      cells: half.map((i) => cells[i] ?? ""),
      offset: offset + half[0],
    })),
  );
  return { headings: halves[0].map((i) => [header.cells[i]]), body: rows.filter(filled) };
}

/** `comments` are the rows behind a #, without it. One of them may be the header. */
export function findHeader(
  rows: Row[],
  comments: Row[],
  delimiter: string | undefined,
  reading: Reading,
): Headed {
  const { headerRows, headings: given } = reading.options;
  const first = firstValued(rows);
  if (first < 0) {
    const odd = rows.find(({ cells }) => cells.slice(1).some(isNumberLike));
    const column = odd?.cells.findIndex((cell, i) => i > 0 && isNumberLike(cell));
    if (odd) reading.refuse(`${quote(odd.cells[column!])} is not a number`, odd.line, column);
    reading.refuse("it holds no numbers beside the rows' names");
  }
  const width = rows.reduce((most, row) => Math.max(most, extent(row)), 0);
  const columns = numericColumns(
    rows
      .slice(first)
      .filter((row) => extent(row) <= extent(rows[first]) || !NOTE.test(row.cells[0])),
  );
  const tells = (header: Row[]): boolean => !!sufficient(header, columns, width);
  let [start, end] = wordyHeader(rows, first, delimiter !== undefined, tells);
  let header = rows.slice(start, end);
  const heads = isHeading(rows[first], rows.slice(first + 1));
  const doubt = (guess: string, count: number): void =>
    reading.warn(
      `${quote(rows[first])} is taken as ${guess}. To settle it, ${give(`"headerRows": ${count} or ${count + 1}`)}`,
      rows[first].line,
    );

  const hidden = [...comments, ...rows.slice(0, first).filter(isTitle)].filter(
    (row) =>
      row.line < rows[first].line &&
      !isNumber(row.cells[0]) &&
      (heads === false || row.cells.every((cell) => cell.split(/ \p{L}/u).length < 2)) &&
      (extent(row) === extent(rows[first]) || !row.cells[0]),
  );
  if (header.length === 0 && heads !== true && hidden.length > 0 && headerRows === undefined) {
    [start, end, header] = [first, first, hidden.slice(-3)];
    if (heads === undefined) doubt("values, and the comment above it as the header", 0);
  } else if (headerRows !== undefined) {
    if (header.length === 0 || headerRows === 0) start = first;
    if (header.length > headerRows && headerRows > 0 && reading.options.rows === undefined)
      start = end - headerRows;
    end = start + headerRows;
    header = rows.slice(start, end);
  } else if (header.length === 0) {
    [start, end] = [first, heads === false || (given && !heads) ? first : first + 1];
    header = rows.slice(start, end);
    const above = rows[first - 1];
    if (
      header.length === 0 &&
      !given &&
      delimiter === " " &&
      above &&
      !TITLE.test(above.cells[0])
    ) {
      reading.refuse(
        `spaces alone don't show where each heading ends. Use tabs, or ${give('"headings": [...]')}`,
        above.line,
      );
    }
    if (!heads && !given)
      doubt(heads === false ? "values, in a table with no header" : "the header", 0);
  } else if (end === first && heads && (rows[first].isHeader || !tells(header))) {
    header = rows.slice(start, ++end);
  } else if (
    end === first &&
    heads &&
    rows[first].cells.slice(1).every((cell) => !cell || isInteger(cell)) &&
    !rows[0].isHeader
  ) {
    if (rows.slice(first + 1).every((row) => !hasValues(row) || isNumber(row.cells[0])))
      doubt("values", header.length);
  }

  for (const row of rows.slice(0, start)) {
    if (!header.includes(row))
      reading.leaveOut(row, "a title", TITLE.test(row.cells[0]) ? null : undefined);
  }
  // A table that goes on over a page repeats its header.
  const isRepeat = (row: Row): boolean =>
    header.some(({ cells }) => !isNumber(cells[0]) && cells.join() === row.cells.join());
  const body = rows.slice(end).filter((row) => !isRepeat(row));
  if (given) return { headings: given.map((heading) => [heading].filter(Boolean)), body };
  if (header.length === 0)
    return { headings: Array.from({ length: width }, (_, i) => [`${i + 1}`]), body };

  const needed = sufficient(header, columns, width);
  const halves = header.length === 1 && unfold(header[0], body);
  if (halves) return halves;
  for (const row of header.filter((one) => needed && !needed.includes(one))) {
    const isSure = headerRows !== undefined || row.isHeader || row === header.at(-1);
    reading.leaveOut(
      row,
      "a title, or a heading that the ids don't need",
      isSure ? null : undefined,
    );
  }
  const whole = stack(header, columns, width);
  const headings = stack(needed ?? header, columns, width).map((own, i) =>
    own.length > 0 ? own : whole[i],
  );
  return { headings, body };
}
