import { AbstractMatrix } from "ml-matrix";
import { refuse, requireInteger, requireOptions } from "../numerics/validate.js";
import { show, type Bundle } from "./output.js";
import { formatNumber, tableBundle, type Column } from "./table.js";

type Entry = string | number | boolean | null | undefined;

/** One row of a table, by heading. */
export type TableRow = Record<string, Entry>;

/** Rows by heading, rows as lists, one list, columns by heading, or a matrix. */
export type TableContent =
  | readonly TableRow[]
  | readonly ArrayLike<Entry>[]
  | ArrayLike<Entry>
  | Record<string, ArrayLike<Entry>>
  | AbstractMatrix;

/** How `showTable` labels and rounds. */
export interface TableOptions {
  caption?: string;
  /** Significant digits. Default: 6. */
  digits?: number;
  /** For lists and matrices. Default: the indices, from 0. */
  headings?: readonly string[];
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** A cell may have loaded another copy of ml-matrix, so this doesn't go by the class. */
export const isMatrix = (value: unknown): value is AbstractMatrix => AbstractMatrix.isMatrix(value);

function columnsOf(content: TableContent, headings?: readonly string[]): [string, unknown[]][] {
  const given: unknown = isMatrix(content) ? content.to2DArray() : content;
  if (!isList(given)) {
    const columns = typeof given === "object" && given !== null ? Object.entries(given) : [];
    if (!columns.every(([, column]) => isList(column))) return [];
    return columns.map(([heading, column]) => [heading, Array.from(column)]);
  }
  const rows = Array.from(given);
  if (rows.every((row) => typeof row === "object" && row !== null && !isList(row))) {
    const keys = new Set((rows as TableRow[]).flatMap((row) => Object.keys(row)));
    return [...keys].map((key) => [key, (rows as TableRow[]).map((row) => row[key])]);
  }
  const lists = rows.map((row) => (isList(row) ? row : [row]));
  const width = lists.reduce((most, row) => Math.max(most, row.length), 0);
  if (headings && headings.length !== width) refuse("headings", `a list of ${width}`, headings);
  const columns = Array.from({ length: width }, (_, j): [string, unknown[]] => [
    headings?.[j] ?? (rows.some(isList) ? String(j) : "value"),
    lists.map((row) => row[j]),
  ]);
  return headings ? columns : [["", rows.map((_, i) => i)], ...columns];
}

export function contentBundle(content: TableContent, options: TableOptions = {}): Bundle {
  requireOptions("showTable", options, ["caption", "digits", "headings"]);
  const digits = requireInteger("digits", options.digits ?? 6, 1, 17);
  const found = columnsOf(content, options.headings);
  const height = found.reduce((most, [, values]) => Math.max(most, values.length), 0);
  if (height === 0)
    refuse("rows", "a list of rows or values, an object of columns, or a matrix", content);
  const text = (value: unknown): string => {
    if (isList(value)) return Array.from(value, text).join(", ");
    return typeof value === "number" ? formatNumber(value, digits) : String(value ?? "");
  };
  const columns = found.map(([heading, values]): Column => ({
    heading,
    kind: values.some((value) => typeof value === "number") ? "number" : "text",
    cells: Array.from({ length: height }, (_, i) => text(values[i])),
  }));
  return tableBundle(options.caption ?? "", columns);
}

/** Shows rows, a list, columns or a matrix as a table. */
export function showTable(rows: TableContent, options: TableOptions = {}): void {
  show(contentBundle(rows, options));
}
