import { refuse } from "../numerics/validate.js";
import { toCsv, type CsvCell } from "./csv.js";
import { writeWhole } from "./disk.js";

const DEEPEST = 4;
const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);
/** Maps, promises and their like have no keys to list. */
const isRecord = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === "[object Object]";

/** A value's cells under their headings. A list or an object inside a row takes a column for each of its entries. */
function cellsOf(row: string, heading: string, value: unknown, depth = 0): [string, CsvCell][] {
  if (value === undefined || value === null) return [[heading, null]];
  if (typeof value === "string" || Number.isFinite(value)) return [[heading, value as CsvCell]];
  if (typeof value === "boolean" || typeof value === "bigint") return [[heading, String(value)]];
  if (depth < DEEPEST && isList(value))
    return Array.from(value).flatMap((one, k) => cellsOf(row, `${heading}[${k}]`, one, depth + 1));
  if (depth < DEEPEST && isRecord(value)) {
    return Object.entries(value).flatMap(([key, one]) =>
      cellsOf(row, depth ? `${heading}.${key}` : key, one, depth + 1),
    );
  }
  const name = `${row}${heading.startsWith("[") ? "" : "."}${heading}`;
  return refuse(name, "a finite number, text, true, false or null", value);
}

/** Writes a list of objects under a line of their keys, or a list of lists as it is. Numbers keep all their digits. */
export function writeCsv(path: string, rows: readonly object[]): void {
  if (typeof path !== "string" || path === "") refuse("path", "a file's name", path);
  if (!Array.isArray(rows) || rows.length === 0)
    refuse("rows", "a list of at least one object or list", rows);
  const lists = isList(rows[0]);
  const table = Array.from(rows, (row, i) => {
    if (!(lists ? isList(row) : isRecord(row)))
      refuse(
        `rows[${i}]`,
        i === 0 ? "an object or a list" : `${lists ? "a list" : "an object"}, like rows[0]`,
        row,
      );
    const cells = cellsOf(`rows[${i}]`, "", row);
    const byHeading = new Map(cells);
    if (byHeading.size < cells.length)
      throw new RangeError(`rows[${i}] has two values for one column.`);
    return byHeading;
  });
  if (lists) return writeWhole(path, toCsv(table.map((row) => [...row.values()])));
  const headings = [...new Set(table.flatMap((row) => [...row.keys()]))];
  if (headings.length === 0)
    throw new RangeError("The rows have no keys, so there is nothing to write.");
  writeWhole(
    path,
    toCsv([headings, ...table.map((row) => headings.map((heading) => row.get(heading) ?? null))]),
  );
}
