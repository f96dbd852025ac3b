/** A published table: its cells, then its header, its rows' names, and its numbers. */
import { readBytes } from "../files/disk.js";
import { conform } from "../files/read-json.js";
import { printOnce } from "../numerics/contract.js";
import { refuse, requireCallback } from "../numerics/validate.js";
import { tableOptionsSchema } from "./paper-schema.js";
import type { DecimalMark, PrintedNumber } from "./printed-number.js";
import { splitComments, trimLeft, warnOfSecondTable, withoutNotes } from "./tables/asides.js";
import { MOST_MEGABYTES, readGrid } from "./tables/formats.js";
import { give, isNotPrinted, quote, Reading, type TableOptions } from "./tables/grid.js";
import { findHeader } from "./tables/header.js";
import { nameRows } from "./tables/names.js";
import { readNumbers, type Cell } from "./tables/numbers.js";

/** One number of a table. Its check's id is TABLE/column/row. */
export interface TableEntry extends PrintedNumber {
  /** Subheadings and several keys are joined by "/". */
  row: string;
  /** Several header rows are joined by "/". */
  column: string;
}

/** A table's entries, with an account of how they were read. */
export interface TableReading {
  entries: TableEntry[];
  format: string;
  /** The headings of the columns that name the rows. */
  keys: string[];
  /** The group and the heading of each column that has several header rows. */
  labels: Record<string, [string, string]>;
  warnings: string[];
  notes: string[];
}

const NO_NUMBER = `. If it is meant to be none, ${give('"missing", "textColumns", "headerRows" or "rows"')}`;

/** Reads a table from its file's bytes. `path` is for the messages. */
export function parseTable(
  bytes: Uint8Array,
  path: string,
  options: TableOptions = {},
): TableReading {
  const reading = new Reading(path, options);
  const { format, delimiter, rows: all } = readGrid(bytes, reading);
  const [content, comments] = splitComments(trimLeft(all), reading);
  const { headings, body } = findHeader(content, comments, delimiter, reading);
  const table = withoutNotes(body, reading);
  warnOfSecondTable(table, reading);
  const { rows, keys, values } = nameRows({ headings, body: table }, reading);
  // A raised digit is a footnote's mark only if a note starts with it. Otherwise it may be a power.
  const marks = body.slice(table.length).flatMap(({ cells }) => /^[¹²³⁴-⁹]/.exec(cells[0]) ?? []);

  const cells: (Cell & { names: { row: string; column: string }; printed: string })[] = [];
  const seen = new Set<string>();
  for (const index of values) {
    for (const { line, offset = 0, name, cells: texts, spans } of rows) {
      const printed = texts[index];
      if (isNotPrinted(printed) || options.missing?.includes(printed)) continue;
      const [row, column] = [name.join("/"), headings[index]?.join("/")];
      const fail = (cause: string, key: string): never =>
        reading.refuse(`${quote(printed)} ${cause} ${give(key)}`, line, offset + index);
      if (!column)
        fail(
          "has no heading. If the numbers have decimal commas, use semicolons; or else",
          '"headerRows" or "headings"',
        );
      if (!row)
        fail("has no name at the start of its row. To settle it,", '"keyColumns" or "headerRows"');
      if (seen.has(`${column}/${row}`))
        fail(
          `is a second value for "${column}/${row}". To tell them apart,`,
          '"keyColumns", "headerRows" or "headings"',
        );
      seen.add(`${column}/${row}`);
      if (values.some((other) => other > index && other < index + (spans?.get(index) ?? 1))) {
        reading.warn(
          `${quote(printed)} spans several columns, and is read under "${column}" alone`,
          line,
        );
      }
      const isMarked = marks.includes(printed.at(-1)!) && /[.,]\d+.$/.test(printed);
      const text = isMarked ? printed.slice(0, -1) : printed;
      cells.push({ text, line, column: offset + index, names: { row, column }, printed });
    }
  }
  if (cells.length === 0) reading.refuse("it holds no numbers beside the rows' names");

  const entries = readNumbers(cells, delimiter, reading, NO_NUMBER).map((number, i) => ({
    ...cells[i].names,
    ...number,
    text: cells[i].printed,
  }));
  const labels = Object.fromEntries(
    headings
      .filter((own) => own.length > 1)
      .map((own) => [
        own.join("/"),
        [own.slice(0, -1).join(", "), own.at(-1)!] as [string, string],
      ]),
  );
  const { warnings, notes } = reading;
  return {
    entries,
    format,
    keys: keys.map((i) => headings[i]?.join(" ") ?? ""),
    labels,
    warnings,
    notes,
  };
}

/** Reads a table's file, and keeps the warnings for the caller. */
export function openTable(path: string, options: TableOptions = {}): TableReading {
  return parseTable(readBytes(path, MOST_MEGABYTES.workbook), path, options);
}

/** The keys that settle a layout, as a table of paper.json has them, and who hears of a guess. */
export interface ReadTableOptions extends TableOptions {
  /** Gets each warning. By default it is printed, once. */
  onWarning?: (message: string) => void;
}

/**
 * The numbers of a table in CSV, LaTeX, Markdown, .xlsx or text from a PDF, column by column.
 * It is the reader of the tables in data/. A decimal mark alone may stand for the options.
 */
export function readTable(
  path: string,
  options: ReadTableOptions | DecimalMark = {},
): TableEntry[] {
  if (typeof path !== "string") refuse("path", "a file's path", path);
  const { onWarning, ...layout }: ReadTableOptions =
    typeof options === "string" ? { decimal: options } : options;
  const warn = requireCallback("onWarning", onWarning) ?? printOnce;
  const { entries, warnings } = openTable(
    path,
    conform(tableOptionsSchema, layout, "readTable's options"),
  );
  for (const message of warnings) warn(message);
  return entries;
}
