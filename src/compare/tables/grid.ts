/** A file's cells, before any of them is taken as a heading, a name or a value. */
import { InputError } from "../../files/input-error.js";
import { parsePrinted, type DecimalMark, type Parentheses } from "../printed-number.js";

/** What settles a layout that the file leaves open. A table of paper.json takes the same keys. */
export interface TableOptions {
  decimal?: DecimalMark;
  /** A workbook's sheet, by name or from 1. */
  sheet?: string | number;
  /** The first and the last row of the file that belong to the table, header included. */
  rows?: [number, number];
  /** How many rows the header has. With 0, the columns go by their numbers. */
  headerRows?: number;
  /** A heading for every column, in place of the file's. */
  headings?: string[];
  /** How many columns, from the left, name the rows. */
  keyColumns?: number;
  /** The headings of columns that hold no values. */
  textColumns?: string[];
  /** Words that stand where no value is printed, such as "diverged". */
  missing?: string[];
  /** What the 2 of 4.5(2) is. */
  parentheses?: Parentheses;
  /** The sign of (1.23), which accountants write for −1.23. */
  bracketed?: "positive" | "negative";
  /** Whether every row that starts with # is a comment, or none. */
  comments?: boolean;
}

/** The cells of one line. */
export interface Row {
  /** The line in the file, or the row in the sheet, from 1. */
  line: number;
  cells: string[];
  /** By first column, how many a merged cell covers. Absent where the format can't say. */
  spans?: Map<number, number>;
  /** How many of the file's columns lie left of `cells`. */
  offset?: number;
  /** The format itself marks it as part of the header. */
  isHeader?: boolean;
}

/** All the rows of a file, and how they were split. */
export interface Grid {
  /** For a reader, such as "LaTeX". */
  format: string;
  delimiter?: string;
  /** Those that hold anything. */
  rows: Row[];
}

/** One reading of a file: what was asked, and what the reader has to say. */
export class Reading {
  /** What was guessed, or left out though it looks like data. */
  readonly warnings: string[] = [];
  /** What else was left out: titles, notes and columns of text. */
  readonly notes: string[] = [];

  constructor(
    readonly path: string,
    readonly options: TableOptions,
  ) {}

  place(line?: number, column?: number): string {
    const row = line === undefined ? "" : `, row ${line}`;
    return this.path + row + (column === undefined ? "" : `, column ${column + 1}`);
  }

  refuse(cause: string, line?: number, column?: number): never {
    throw new InputError(`${this.place(line, column)}: ${cause}.`);
  }

  warn(message: string, line?: number): void {
    this.warnings.push(`${this.place(line)}: ${message}.`);
  }

  /** Records that a row is no part of the table. With numbers in it that is a warning, if `key` could settle it. */
  leaveOut(row: Row, as: string, key: string | null = '"rows": [first, last]'): void {
    const said = `${quote(row)} is left out, as ${as}`;
    if (key && hasValues(row)) this.warn(`${said}. To settle it, ${give(key)}`, row.line);
    else this.notes.push(`Row ${row.line}: ${said}.`);
  }

  inRange({ line }: { line: number }): boolean {
    const [first, last] = this.options.rows ?? [1, Infinity];
    return line >= first && line <= last;
  }

  /** The one table among several that has numbers within "rows". */
  onlyTable(tables: Row[][]): Row[] {
    const within = tables.map((rows) => rows.filter((row) => this.inRange(row)));
    const found = within.filter((rows) => rows.some(hasValues));
    if (found.length <= 1) return found[0] ?? within.flat();
    const ranges = found.map((rows) => `[${rows[0].line}, ${rows.at(-1)!.line}]`).join(" or ");
    return this.refuse(`it holds ${found.length} tables. To choose, ${give(`"rows": ${ranges}`)}`);
  }
}

/** The end of a message that names the key which settles a doubt. */
export const give = (key: string): string => `give the table ${key} in paper.json`;

/** A row or a cell for a message, cut short if it is long. */
export function quote(what: Row | string): string {
  const text = typeof what === "string" ? what : what.cells.filter(Boolean).join(", ");
  return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\s+/g, " ")}"`;
}

/** Whether a cell is a number by any of the conventions. */
export const isNumber = (cell = ""): boolean =>
  !!(parsePrinted(cell, ".", "uncertainty") ?? parsePrinted(cell, ",", "uncertainty"));

/** A number, or what a slip or a unit made of one: l.2, 3.5 Hz, <0.01. */
export const isNumberLike = (cell = ""): boolean =>
  isNumber(cell) ||
  /^[^\p{L}\d]*[\dlIO]*[.,][\dlIO]*\d|^[<>≤≥~≈] ?\d|^[\d ]+(±|\+\/?-)/u.test(cell);

/** Whether a cell says that no value stands there. */
export const isNotPrinted = (cell = ""): boolean =>
  /^([-–—−]*|n\/a|n\.a\.?|na|\.{3}|…|\/)$/i.test(cell);

/** Text with its digits made alike, by which "mode-1" and "mode-12" are of a kind. */
export const shape = (cell = ""): string => cell.replace(/\d+/g, "0");

/** Whether a cell is a whole number, and nothing more. */
export const isInteger = (cell = ""): boolean => /^[+−-]?\d+$/.test(cell);

/** How many cells of a row hold anything. */
export const filled = (row: Row): number => row.cells.filter(Boolean).length;
/** How many columns a row reaches over. */
export const extent = (row: Row): number => row.cells.findLastIndex(Boolean) + 1;
/** Whether a row has a number after its name. */
export const hasValues = (row: Row): boolean =>
  row.cells.some((cell, i) => i > 0 && isNumber(cell));

/** The value that occurs most often, and the larger of two that tie. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The length of the group that a list repeats, as FEM, Exact, FEM, Exact does; or else 0. */
export function periodOf(list: string[]): number {
  const period = list.indexOf(list[0], 1);
  const repeats = list.every((item, i) => item === list[i % period]);
  return period > 0 && list.length % period === 0 && repeats ? period : 0;
}

const RAISED = new Map([..."0123456789+-−abcdefgh"].map((c, i) => [c, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻ᵃᵇᶜᵈᵉᶠᵍʰ"[i]]));

/** A superscript as plain text, such that its digits can't join those before it. */
export function raised(text: string): string {
  const chars = [...text.replace(/\s/g, "")];
  const isKept = (char: string): boolean => /[*∗†‡§¶,)]/.test(char);
  return chars.every((char) => RAISED.has(char) || isKept(char))
    ? chars.map((char) => RAISED.get(char) ?? char).join("")
    : `^${chars.join("")}`;
}

/** A cell's lines as one. Two numbers, one above the other, must not pass for grouped digits. */
export const oneLine = (text: string): string =>
  text.replace(/(?<=\d)\s*\n\s*(?=\d)/g, " / ").replace(/\s*\n\s*/g, " ");

/** The first cell of a caption. */
export const TITLE = /^tab(le|\.)\s*(\d|[IVX]+\b|[A-Z]\.?\d)/i;
/** The first cell of a note: a label, or a footnote's mark. */
export const NOTE =
  /^(?:(?:notes?|sources?|remarks?|n\.?b\.?)\s*:|[*∗†‡§¶\p{Lm}¹²³⁴-⁹]+\s*\p{L})/iu;
