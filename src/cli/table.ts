/** `table`: shows how a file is read. */
import { basename, extname } from "node:path";
import { tableOptionsSchema } from "../compare/paper-schema.js";
import { printedTolerance } from "../compare/printed-number.js";
import { listedTable } from "../compare/read-paper.js";
import { openTable, type TableReading } from "../compare/read-table.js";
import type { TableOptions } from "../compare/tables/grid.js";
import { InputError } from "../files/input-error.js";
import { conform } from "../files/read-json.js";
import { readArguments } from "./arguments.js";

const list = (text: string): string[] => text.split(",").map((item) => item.trim());
const asTyped = (text: string): string => text;

/** How to read the flag of each key that settles a layout. */
const READERS: Record<keyof TableOptions, (text: string) => unknown> = {
  decimal: asTyped,
  sheet: asTyped,
  rows: (text) => text.split(/[-,:]/).map(Number),
  headerRows: Number,
  headings: list,
  keyColumns: Number,
  textColumns: list,
  missing: list,
  parentheses: asTyped,
  bracketed: asTyped,
  comments: (text) => (text === "true" || text === "false" ? text === "true" : text),
};
const flagOf = (key: string): string =>
  key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);

/** The flags that settle a table's layout. */
export const LAYOUT_FLAGS: Record<string, { type: "string" }> = Object.fromEntries(
  Object.keys(READERS).map((key) => [flagOf(key), { type: "string" }]),
);

/** The keys of paper.json that the flags stand for. */
export function layoutFrom(flags: Record<string, unknown>): TableOptions {
  const given = Object.entries(READERS).flatMap(([key, read]) => {
    const text = flags[flagOf(key)];
    return typeof text === "string" ? [[key, read(text)]] : [];
  });
  return conform(tableOptionsSchema, Object.fromEntries(given), "The flags");
}

/** Reads a table for a command, whose messages name the flag beside the key. */
export function openWithFlags(path: string, options: TableOptions): TableReading {
  const withFlag = (message: string): string => {
    const [, key] = /give the table "(\w+)"/.exec(message) ?? [];
    return key ? `${message} Here that is --${flagOf(key)}.` : message;
  };
  try {
    const reading = openTable(path, options);
    return { ...reading, warnings: reading.warnings.map(withFlag) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(withFlag(error.message)) : error;
  }
}

/** A file's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

/** Prints each value with its id, and then all that was left out or guessed. */
export function showReading(
  path: string,
  id: string,
  reading: TableReading,
  most = Infinity,
): void {
  const { entries, format, notes, warnings } = reading;
  const rows = [
    ["id", "printed", "value", "tolerance"],
    ...entries
      .slice(0, most)
      .map((entry) => [
        `${id}/${entry.column}/${entry.row}`,
        entry.text,
        `${entry.value}`,
        `${printedTolerance(entry)}`,
      ]),
  ];
  const widths = rows[0].map((_, i) =>
    rows.reduce((wide, row) => Math.max(wide, row[i].length), 0),
  );
  const lines = [
    `${path}, read as ${format}: ${entries.length} ${entries.length === 1 ? "value" : "values"}.`,
    ...rows.map((row) =>
      `  ${row.map((cell, i) => cell.padEnd(Math.min(80, widths[i]))).join("  ")}`.trimEnd(),
    ),
    ...(entries.length > most ? [`  … and ${entries.length - most} more.`] : []),
    ...notes,
    ...warnings.map((message) => `Warning: ${message}`),
  ];
  console.log(lines.map(printable).join("\n"));
}

/** The command: reads a file as its paper.json and the flags say, and shows the outcome. */
export function table(args: string[]): number {
  const { values, positionals } = readArguments(args, LAYOUT_FLAGS, [1, 1]);
  const [path] = positionals;
  const listed = listedTable(path);
  const reading = openWithFlags(path, { ...listed?.options, ...layoutFrom(values) });
  showReading(path, listed?.id ?? basename(path, extname(path)), reading);
  return 0;
}
