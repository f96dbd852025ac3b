/** Tells the columns of names, text and values apart, and names each row. */
import {
  filled,
  give,
  hasValues,
  isInteger,
  isNotPrinted,
  isNumber,
  isNumberLike,
} from "./grid.js";
import { quote, shape, type Reading, type Row } from "./grid.js";
import type { Headed } from "./headings.js";

/** A row with the name that its ids end in. */
export interface NamedRow extends Row {
  /** Its subheadings and keys, as far as they are needed. Empty if it has no name. */
  name: string[];
}

/** A table's rows with their names, and the part that each column plays. */
export interface Named {
  rows: NamedRow[];
  keys: number[];
  /** The columns that hold values. */
  values: number[];
}

interface SectionRow extends Row {
  section: string[];
}

/** The rows of values, each with the subheadings that it stands under. */
function inSections(body: Row[]): { rows: SectionRow[]; subheadings: Row[] } {
  const names = new Set(body.filter(hasValues).map(({ cells }) => shape(cells[0])));
  const [rows, subheadings]: [SectionRow[], Row[]] = [[], []];
  let [section, run]: string[][] = [[], []];
  for (const row of body) {
    const text = row.cells.find(Boolean)!;
    const isEmptyRow = /\d/.test(text) && names.has(shape(text)) && !row.spans?.size;
    if (
      filled(row) === 1 &&
      !isEmptyRow &&
      (row.cells[0] || !(isNumberLike(text) || isNotPrinted(text)))
    ) {
      run.push(text);
      subheadings.push(row);
      continue;
    }
    // A run of subheadings replaces as many of the innermost.
    if (run.length > 0) [section, run] = [[...section.slice(0, -run.length), ...run].slice(-5), []];
    rows.push({ ...row, section });
  }
  return { rows, subheadings };
}

/** A blank key repeats the one above, as long as a later key is there to tell the rows apart. */
function named(rows: SectionRow[], keys: number[], withSections: boolean): NamedRow[] {
  let above: string[] = [];
  return rows.map((row) => {
    const own = keys.map((i) => row.cells[i] ?? "");
    const first = own.findIndex(Boolean);
    above = first < 0 ? [] : [...above.slice(0, first), ...own.slice(first)];
    return {
      ...row,
      name: first < 0 ? [] : [...(withSections ? row.section : []), ...above.filter(Boolean)],
    };
  });
}

function areDistinct(rows: NamedRow[], columns: number[]): boolean {
  return columns.every((i) => {
    const names = rows
      .filter(({ cells }) => !isNotPrinted(cells[i]))
      .map(({ name }) => name.join("/"));
    return !names.includes("") && new Set(names).size === names.length;
  });
}

/** Takes as many columns from the left as it needs to give every value a row of its own. */
export function nameRows({ headings, body }: Headed, reading: Reading): Named {
  const { keyColumns, textColumns = [], missing = [] } = reading.options;
  const { rows, subheadings } = inSections(body);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const cellsOf = (i: number): string[] =>
    rows
      .map(({ cells }) => cells[i])
      .filter((cell) => !isNotPrinted(cell) && !missing.includes(cell));
  const used = Array.from({ length: width }, (_, i) => i).filter(
    (i) => i === 0 || cellsOf(i).length > 0,
  );
  const heading = (i: number): string => headings[i]?.join("/") || `${i + 1}`;
  const unknown = textColumns.find((name) => !headings.some((_, i) => heading(i) === name));
  if (unknown !== undefined) {
    reading.refuse(
      `"textColumns" lists "${unknown}", but the columns are ${headings.map((_, i) => quote(heading(i))).join(", ")}`,
    );
  }
  const isListed = (i: number): boolean => textColumns.includes(heading(i));
  const text = new Set(used.filter((i) => isListed(i) || !cellsOf(i).some(isNumberLike)));
  const valuesAfter = (count: number): number[] => used.slice(count).filter((i) => !text.has(i));
  // Results seldom repeat, and are seldom whole.
  const mayBeKey = (i: number): boolean =>
    text.has(i) ||
    cellsOf(i).every(isInteger) ||
    new Set(cellsOf(i)).size <= cellsOf(i).length * 0.7;

  const attempts: [count: number, withSections: boolean][] = [];
  for (let count = keyColumns ?? 1; count <= 6 || count === keyColumns; count++) {
    attempts.push([count, false], [count, true]);
    if (keyColumns || valuesAfter(count + 1).length === 0 || !mayBeKey(used[count])) break;
  }
  const [count, withSections] =
    attempts.find(([n, sections]) =>
      areDistinct(named(rows, used.slice(0, n), sections), valuesAfter(n)),
    ) ?? attempts[1];
  const keys = used.slice(0, count);
  if (keyColumns === undefined && keys.slice(1).some((i) => cellsOf(i).some(isNumber))) {
    const guess = `${keys.map((i) => quote(heading(i))).join(" and ")} are taken to name the rows, since the first column doesn't tell them apart`;
    reading.warn(`${guess}. To confirm it, ${give(`"keyColumns": ${count}`)}`);
  }
  const areResults = cellsOf(0).every((cell) => isNumber(cell) && /[.,]\d\d/.test(cell));
  // As under f1, f2, f3, in a table that has no names.
  const isSeries =
    /\D\d/.test(heading(0)) && used.every((i) => shape(heading(i)) === shape(heading(0)));
  const isDoubtful = isSeries || used.slice(count).some((i) => text.has(i));
  if (keyColumns === undefined && areResults && isDoubtful) {
    const guess = `the numbers of the first column are taken to name the rows`;
    reading.warn(`${guess}. To confirm it, ${give(`"keyColumns": ${count}`)}`);
  }
  if (!withSections)
    for (const row of subheadings) reading.leaveOut(row, "a subheading that the ids don't need");
  for (const i of used.slice(count).filter((column) => text.has(column))) {
    const said = `column ${quote(heading(i))} is left out, as text`;
    const sample = cellsOf(i).find((cell) => /^\W?\d|^[+−-]?(nan|inf|∞)/i.test(cell));
    if (isListed(i) || sample === undefined) reading.notes.push(`The ${said}.`);
    else
      reading.warn(
        `${said}, though it holds ${quote(sample)}. To confirm it, ${give(`"textColumns": ["${heading(i)}"]`)}`,
      );
  }
  return { rows: named(rows, keys, withSections), keys, values: valuesAfter(count) };
}
