/** Reads a file's cells as numbers, all by the same conventions. */
import { parsePrinted, type DecimalMark, type PrintedNumber } from "../printed-number.js";
import { give, quote, type Reading } from "./grid.js";

/** A cell's text, and where it stands. */
export interface Cell {
  text: string;
  line: number;
  /** In the file, from 0. */
  column: number;
}

/** The mark that some cell proves. Where none does, 1,234 might be either and is refused. */
function decimalMark(cells: Cell[], delimiter: string | undefined, reading: Reading): DecimalMark {
  let doubtful: Cell | undefined;
  for (const cell of cells) {
    const [point, comma] = [parsePrinted(cell.text, "."), parsePrinted(cell.text, ",")];
    if (!point !== !comma) return point ? "." : ",";
    // A spreadsheet that groups digits by points writes semicolons, so 1.234 is plain elsewhere.
    const suspect = cell.text.includes(",") || delimiter === ";";
    if (suspect && point?.value !== comma?.value) doubtful ??= cell;
  }
  if (!doubtful) return ".";
  const cause = `${quote(doubtful.text)} may have a decimal mark or grouped digits`;
  return reading.refuse(
    `${cause}. To settle it, ${give('"decimal": "." or ","')}`,
    doubtful.line,
    doubtful.column,
  );
}

const PARENTHESES = give('"parentheses": "uncertainty" or "exponent"');

/** Beside 4.5(-3), the 2 of 1.2(2) may be a power of ten too. */
function checkParentheses(cells: Cell[], reading: Reading): void {
  const kind = ({ text, column }: Cell): string =>
    `${column} ${/[.,](\d*)/.exec(text)?.[1].length}`;
  const signed = new Set(cells.filter(({ text }) => /\d ?\([+−–-]\d+\)/.test(text)).map(kind));
  const unsigned = cells.filter(({ text }) => /\d ?\([1-9]\d*\)$/.test(text));
  if (signed.size === 0 || unsigned.length === 0) return;
  const alike = unsigned.find((cell) => signed.has(kind(cell)));
  if (alike) {
    const cause = `${quote(alike.text)} may have an uncertainty or, like others in its column, a power of ten`;
    reading.refuse(`${cause}. To settle it, ${PARENTHESES}`, alike.line, alike.column);
  }
  const guess = `${quote(unsigned[0].text)} is taken to have an uncertainty, though other parentheses hold a power of ten`;
  reading.warn(`${guess}. To settle it, ${PARENTHESES}`, unsigned[0].line);
}

/** `advice` ends the message for a cell that is no number in any reading. */
export function readNumbers(
  cells: Cell[],
  delimiter: string | undefined,
  reading: Reading,
  advice = "",
): PrintedNumber[] {
  const { decimal, parentheses, bracketed } = reading.options;
  const mark = decimal ?? decimalMark(cells, delimiter, reading);
  if (!parentheses) checkParentheses(cells, reading);
  const causeOf = (text: string): string => {
    if (parsePrinted(text, mark === "." ? "," : "."))
      return `does not fit the table's decimal mark "${mark}"`;
    if (parsePrinted(text, mark, "uncertainty")) {
      return `has two numbers. If the second is the first's spread, ${give('"parentheses": "uncertainty"')}`;
    }
    if (/±.*[%×]/.test(text))
      return "doesn't show whether its ending belongs to both numbers. Write (a ± b)×10^n, (a ± b) % or a ± b";
    return `is not a number${advice}`;
  };
  const isBracketed = ({ text }: Cell): boolean => /^\([\d.,][^()]*\)$/.test(text);
  const doubtful = bracketed ? undefined : cells.find(isBracketed);
  if (doubtful) {
    const key = '"bracketed": "positive" or "negative"';
    reading.warn(
      `${quote(doubtful.text)} is taken as positive. To settle it, ${give(key)}`,
      doubtful.line,
    );
  }
  return cells.map((cell) => {
    const { text, line, column } = cell;
    const number =
      parsePrinted(text, mark, parentheses) ??
      reading.refuse(`${quote(text)} ${causeOf(text)}`, line, column);
    return bracketed === "negative" && isBracketed(cell)
      ? { ...number, value: -number.value }
      : number;
  });
}
