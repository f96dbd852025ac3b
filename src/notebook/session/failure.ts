/** An error as a reader needs it: the message, then the lines of the cells that led to it. */
import { INSPECT } from "../../numerics/readable.js";
import { LINE_MARK } from "./marks.js";
import type { Diagnostic } from "./tslab-types.js";

/** The content of Jupyter's `error` message. */
export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

/** A cell as it was typed and as it ran. */
export interface RanCell {
  source: string;
  output: string;
}

/** What stack traces call the cell that ran as number `index`. */
export const scriptName = (index: number): string => `greenbook-cell-${index}`;

const MOST_FRAMES = 6;

const quote = (source: string, line: number): string =>
  (source.split("\n")[line - 1] ?? "").trim().slice(0, 160);

/** The line of the cell that a place in its output comes from. */
function sourceLine({ output }: RanCell, line: number, column: number): number | undefined {
  const lines = output.split("\n").slice(0, line);
  const before = [...lines.slice(0, -1), lines.at(-1)!.slice(0, column)].join("\n");
  return Number([...before.matchAll(LINE_MARK)].at(-1)?.[1]) || undefined;
}

/** The last of `cells` is the running one, and `line` is where its current statement starts. */
export function describeError(
  error: unknown,
  cells: RanCell[],
  line: number,
  format: (value: unknown) => string,
): Failure {
  const { name, message, stack } = Object(error) as Partial<Error>;
  const ename = typeof name === "string" ? name : "Error";
  const evalue = typeof message === "string" ? message : format(error);
  // An error that words itself, as a wrong answer's does, needs no lines.
  if (INSPECT in Object(error)) return { ename, evalue, traceback: [format(error)] };

  const current = cells.length - 1;
  const frames = [...String(stack).matchAll(/greenbook-cell-(\d+):(\d+):(\d+)/g)].flatMap(
    ([, index, row, column]) => {
      const own = cells[+index] && sourceLine(cells[+index], +row, +column);
      return own ? [{ index: +index, line: own }] : [];
    },
  );
  if (line > 0 && !frames.some(({ index }) => index === current)) {
    frames.push({ index: current, line });
  }
  const places = frames.map(({ index, line }) => {
    const where = index === current ? "" : " of an earlier cell";
    return `    at line ${line}${where}: ${quote(cells[index].source, line)}`;
  });
  const traceback = [`${ename}: ${evalue}`, ...[...new Set(places)].slice(0, MOST_FRAMES)];
  return { ename, evalue, traceback };
}

/** The compiler's complaints. The parts of one complaint come as entries with the same start. */
export function describeDiagnostics(diagnostics: Diagnostic[], source: string): Failure {
  const lines = diagnostics.flatMap(({ start, messageText, fileName }, i) => {
    if (diagnostics[i + 1]?.start.offset === start.offset) return [messageText];
    const place = `line ${start.line + 1}, column ${start.character + 1}`;
    const rest = fileName ? ` of ${fileName}` : `: ${quote(source, start.line + 1)}`;
    return [messageText, `    at ${place}${rest}`];
  });
  const [evalue, ...more] = lines;
  return { ename: "CompileError", evalue, traceback: [`CompileError: ${evalue}`, ...more] };
}
