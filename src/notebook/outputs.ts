/** What can be read back from a notebook's outputs: its results, and whether they have changed. */
import type { Check, Results } from "../compare/types.js";
import { RESULTS_TYPE, VEGA_LITE_TYPE } from "../display/output.js";
import { hasTag, type Cell, type Notebook, type Output } from "./format.js";

export interface ResultsOutput extends Results {
  paper: string;
  summary?: true;
}

function resultsOf(output: Output): ResultsOutput | undefined {
  return "data" in output ? (output.data[RESULTS_TYPE] as ResultsOutput | undefined) : undefined;
}

export function recordedResults(notebook: Notebook): ResultsOutput[] {
  return notebook.cells
    .flatMap((cell) => cell.outputs ?? [])
    .flatMap((out) => resultsOf(out) ?? []);
}

/** Where a list agrees to rounding, its worst entry is chance. What counts is that it does. */
function essence(check: Check): object {
  const { id, verdict, note, weak, computed, reference, tolerance } = check;
  const isList = verdict === "verified" && note?.includes("The worst of");
  const toRounding =
    isList && Math.abs(computed! - reference!) <= 1e-9 * Math.abs(reference!) + 1e-3 * tolerance!;
  return toRounding ? { id, verdict, note, weak } : check;
}

/** An output's content as text, less what may differ between runs: times, and pixels. */
function content(output: Output, timed: boolean): string {
  const results = resultsOf(output);
  if (results) {
    return JSON.stringify(
      [results.checks?.map(essence), results.claims?.filter((c) => !c.timing)],
      sortKeys,
    );
  }
  if (timed) return "";
  if (output.output_type === "stream") return output.name === "stdout" ? output.text : "";
  if (output.output_type === "error") return output.evalue;
  const { data } = output;
  const richest = data[VEGA_LITE_TYPE] ?? data["text/plain"] ?? data["text/html"] ?? "";
  // Older notebooks hold a cell's value as a printed line.
  const end = output.output_type === "execute_result" ? "\n" : "";
  return typeof richest === "string" ? richest + end : JSON.stringify(richest, sortKeys);
}

/** Jupyter sorts the keys when it saves. */
function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** One unit of the last digit of a number that was rounded to five digits or more. Else 0. */
function lastDigit(text: string): number {
  const [, whole, fraction = "", exponent = "0"] = /^-?(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(text)!;
  const digits = (whole + fraction).replace(/^0+/, "").length;
  return fraction && digits >= 5 ? 10 ** (Number(exponent) - fraction.length) : 0;
}

/**
 * Equal, but for what another version of Node may round otherwise. An error is the difference of
 * larger numbers and has their rounding, so beside those a very small difference is none.
 */
function alike(a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => text.split(/(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)/));
  const largest = first.reduce((most, part, i) => Math.max(most, i % 2 ? Math.abs(+part) : 0), 0);
  const noise = Math.max(1e-14, 1e-11 * Math.min(1, largest));
  const near = (x: string, y: string): boolean => {
    const unit = Math.min(lastDigit(x) || Infinity, lastDigit(y) || Infinity);
    return Math.abs(+x - +y) <= noise + 1e-6 * Math.abs(+x) + (unit < Infinity ? unit : 0);
  };
  return (
    first.length === second.length &&
    first.every((part, i) => part === second[i] || (i % 2 === 1 && near(part, second[i])))
  );
}

/** Whether two runs of a cell show the same. Tag a cell `timing` if it shows times. */
export function sameOutputs(one: Cell, other: Cell): boolean {
  const shown = (cell: Cell): string =>
    (cell.outputs ?? []).map((output) => content(output, hasTag(cell, "timing"))).join("");
  return alike(shown(one), shown(other));
}

/**
 * The cells, from 1, whose stored outputs differ from the fresh ones. Comparing outputs, and not
 * sources, also notices a change to the library or the data.
 */
export function staleCells(stored: Notebook, fresh: Notebook): number[] {
  return stored.cells.flatMap((cell, i) => (sameOutputs(cell, fresh.cells[i]) ? [] : [i + 1]));
}
