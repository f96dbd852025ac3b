/** CSV and its kin: finds the delimiter, and splits the text. */
import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../../files/input-error.js";
import { commonest, extent, filled, hasValues, isNumber, NOTE, TITLE } from "./grid.js";
import type { Grid, Row } from "./grid.js";

const DELIMITERS = { "\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces" };
/** So many rows are enough to choose the delimiter by. */
const SAMPLE = 300;

function splitRows(text: string, delimiter: string, most?: number): Row[] {
  const rows: Row[] = [];
  parse(delimiter === " " ? text.replace(/[^\S\n]+/g, " ").replace(/^ /gm, "") : text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    ltrim: delimiter.trim() !== "",
    to_line: most,
    on_record: (cells: string[], { lines }) => {
      rows.push({ line: lines, cells: cells.map((cell) => cell.normalize().trim()) });
      return null;
    },
  });
  return rows.filter((row) => filled(row) > 0);
}

/** Rows with numbers count, and more so if no cell is a piece of several, as "516 3" is. */
function score(all: Row[], delimiter: string): number {
  const isTorn = (cell: string): boolean =>
    (delimiter === " " ? /[,;|]$/ : /[;|\t].*\d/).test(cell) ||
    (/^[\d\s.,;|+−-]*$/.test(cell) && /\d/.test(cell) && !isNumber(cell));
  const rows = all.filter(({ cells }) => ![TITLE, NOTE].some((kind) => kind.test(cells.join(" "))));
  const valued = rows.filter((row) => hasValues(row) && !/^#( |$)/.test(row.cells[0]));
  const width = commonest(valued.map(extent));
  const clean = valued.filter((row) => !row.cells.some(isTorn));
  const headed = clean.length > 0 && rows.some((row) => extent(row) >= width && !hasValues(row));
  // Spaces occur in names, titles and numbers too, so they prove less.
  const weight = delimiter !== " " && (headed || delimiter === "\t") ? 4 : 1;
  return weight * (valued.length + clean.length) + (headed ? 1 : 0);
}

/** The cells of delimited text, split by the delimiter that makes most sense of it. */
export function splitDelimited(text: string, path: string): Grid {
  const declared = /^"?sep=(.)"?\n/.exec(text);
  const body = declared ? text.slice(declared[0].length - 1) : text;
  const candidates = (declared ? [declared[1]] : Object.keys(DELIMITERS)).filter((delimiter) =>
    body.includes(delimiter),
  );
  let problem = "it needs a header row, then rows of a name and numbers";
  const attempt = (delimiter: string, most?: number): Row[] => {
    try {
      return splitRows(body, delimiter, most);
    } catch (error) {
      problem = messageOf(error);
      return [];
    }
  };
  const scores = candidates.map((delimiter) => score(attempt(delimiter, SAMPLE), delimiter));
  const delimiter = candidates[scores.indexOf(Math.max(...scores))];
  const rows = delimiter === undefined ? [] : attempt(delimiter);
  if (!rows.some((row) => extent(row) > 1)) {
    throw new InputError(`${path} is not a table: ${problem}.`);
  }
  const name = DELIMITERS[delimiter as keyof typeof DELIMITERS] ?? `"${delimiter}"`;
  return { format: `text split at ${name}`, delimiter, rows };
}
