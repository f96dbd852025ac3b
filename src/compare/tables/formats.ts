/** Tells a file's format by its content, and gives its cells. */
import { InputError } from "../../files/input-error.js";
import { decodeText } from "../../files/read-text.js";
import { splitDelimited } from "./delimited.js";
import type { Grid, Reading } from "./grid.js";
import { isLatex, latexGrid } from "./latex.js";
import { isMarkdown, markdownGrid } from "./markdown.js";
import { regroup } from "./pasted.js";
import { workbookGrid } from "./workbook.js";

/** The largest workbook, and the largest table in text. */
export const MOST_MEGABYTES = { workbook: 10, text: 1 };

const startsWith = (bytes: Uint8Array, ...start: number[]): boolean =>
  start.every((byte, i) => bytes[i] === byte);

/** Whether the bytes are a zip, as a workbook is. */
export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b, 3, 4);

/** The cells of a table in any format. */
export function readGrid(bytes: Uint8Array, reading: Reading): Grid {
  if (isZip(bytes)) return workbookGrid(bytes, reading);
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    reading.refuse("it is an .xls workbook, or one with a password. Save it as a plain .xlsx");
  }
  if (startsWith(bytes, 0x25, 0x50, 0x44, 0x46, 0x2d)) {
    reading.refuse("it is a PDF. Copy the table's text into a file of its own");
  }
  if (bytes.length > MOST_MEGABYTES.text * 1e6) {
    const size = `it has ${Math.ceil(bytes.length / 1e6)} MB; the limit is ${MOST_MEGABYTES.text} MB`;
    throw new InputError(`Can't read ${reading.path}: ${size}.`);
  }
  const text = decodeText(bytes, reading.path, { orWindows: true });
  if (isLatex(text)) return latexGrid(text, reading);
  if (isMarkdown(text)) return markdownGrid(text, reading);
  if (/<t[dh][\s>]/i.test(text)) reading.refuse("it is HTML. Copy the table into a spreadsheet");
  // Rules drawn in text, and the rows outside "rows", become empty lines.
  const kept = text
    .split("\n")
    .map((source, i) =>
      /^[\s+=_─-]{4,}$/.test(source) ||
      (!reading.inRange({ line: i + 1 }) && !/^"?sep=/.test(source))
        ? ""
        : source,
    )
    .join("\n");
  const grid = splitDelimited(kept, reading.path);
  return grid.delimiter === " " ? { ...grid, rows: regroup(grid.rows, kept, reading) } : grid;
}
