/** Markdown's tables of bars. */
import { filled, isNumber, oneLine, raised, type Grid, type Reading, type Row } from "./grid.js";
import { latexToText } from "./latex.js";

const isRule = (line = ""): boolean => /^[\s|:-]+$/.test(line) && /\|/.test(line) && /-/.test(line);
const ENTITIES: Record<string, string> = {
  nbsp: " ",
  minus: "−",
  plusmn: "±",
  times: "×",
  amp: "&",
};

/** What a cell's markup shows, as plain text. */
function markdownToText(source: string): string {
  const text = source
    .replace(/\$[^$]+\$/g, latexToText)
    .replace(/<sup>(.*?)<\/sup>|\^([^^\s]+)\^/g, (_, tagged, marked) => raised(tagged ?? marked))
    .replace(/\[\^\w+\]/g, "*")
    .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/<br\s*\/?>/g, "\n")
    .replace(/<\/?(?:b|i|u|em|strong|sub|span)\b[^>]*>|`/g, "")
    .replace(/(?<![\w\\])(\*{1,3}|_{1,3})(?=\S)(.+?)(?<!\\)\1(?!\w)/g, "$2")
    .replace(/&(nbsp|minus|plusmn|times|amp);/g, (_, name) => ENTITIES[name])
    .replace(/\\([^\w\s])/g, "$1");
  return oneLine(text).trim();
}

/** Whether text has the rule that stands under a Markdown table's header. */
export const isMarkdown = (text: string): boolean =>
  text.split("\n").some((line, i, lines) => isRule(line) && lines[i - 1]?.includes("|"));

const shown = (row: Row): Row => ({ ...row, cells: row.cells.map(markdownToText) });
const isBare = (cell: string): boolean =>
  cell === markdownToText(cell) && (isNumber(cell) || !/\p{L}/u.test(cell));

/** The cells of the one table in a Markdown file. */
export function markdownGrid(text: string, reading: Reading): Grid {
  const lines = text.split("\n");
  const tables: Row[][] = [[]];
  lines.forEach((source, i) => {
    if (isRule(source)) return;
    const bare = source.trim().replace(/^\||(?<!\\)\|$/g, "");
    const cells = bare.split(/(?<!\\)\|/).map((cell) => cell.normalize().trim());
    const isHeader = isRule(lines[i + 1]) && !lines[i - 1]?.includes("|");
    if (isHeader) tables.push([]);
    if (source.includes("|")) tables.at(-1)!.push({ line: i + 1, cells, isHeader });
  });
  // Bare numbers under a rule of dashes alone are delimited text too, whose names stay as typed.
  const isAligned = lines.some((line) => isRule(line) && line.includes(":"));
  const isPlain = (rows: Row[]): boolean =>
    !isAligned && rows.slice(1).every(({ cells }) => cells.slice(1).every(isBare));
  const rows = reading.onlyTable(tables.map((rows) => (isPlain(rows) ? rows : rows.map(shown))));
  return { format: "Markdown", rows: rows.filter((row) => filled(row) > 0) };
}
