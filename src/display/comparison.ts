/** How checks look: in the printed table's own rows and columns, or else as a list. */
import { keyAbove } from "../compare/compare.js";
import { isUnder, ruleFor } from "../compare/ids.js";
import { parsePrinted, type PrintedNumber } from "../compare/printed-number.js";
import { VERDICTS, type Check, type PaperData, type Verdict } from "../compare/types.js";
import type { Bundle } from "./output.js";
import { fold, formatNumber, tableBundle, tableHtml, type Column } from "./table.js";

/** They say what the colours say, where there are none: on GitHub, in print, in LaTeX. */
export const SYMBOLS: Record<Verdict, string> = {
  reproduced: "✓",
  agrees: "≈",
  erratum: "✗",
  unresolved: "?",
  verified: "✓",
  quoted: "○",
  "not comparable": "∅",
  failed: "!!",
};

export const FOOTNOTE_MARKS = "ᵃᵇᶜᵈᵉᶠᵍʰʲᵏᵐᵖʳˢᵗᵘᵛʷˣʸᶻ";

class Footnotes {
  private readonly marks = new Map<string, string>();

  /** The mark of a note. Equal notes share one. */
  mark(note: string | null | undefined): string {
    if (!note) return "";
    const [count, letters] = [this.marks.size, FOOTNOTE_MARKS.length];
    const next = FOOTNOTE_MARKS[count % letters].repeat(1 + Math.floor(count / letters));
    if (!this.marks.has(note)) this.marks.set(note, next);
    return this.marks.get(note)!;
  }

  get lines(): string[] {
    return [...this.marks].map(([note, mark]) => `${mark} ${note}`);
  }
}

function printedOf(paper: PaperData | undefined, check: Check): PrintedNumber | undefined {
  if (check.published === null) return undefined;
  return paper?.published.get(check.id) ?? parsePrinted(check.published);
}

/** Two digits beyond the printed ones show how a value rounds. */
function beside(printed: PrintedNumber | undefined, value: number | null | undefined): string {
  if (value === null || value === undefined) return "";
  // In the printed power of ten, the digits stand under the printed ones.
  const [suffix, power] = /[eEdD]([+-]?\d+)$/.exec(printed?.text ?? "") ?? [];
  const decimals = suffix ? 2 + Number(power) - Math.round(Math.log10(printed!.unit)) : -1;
  const scaled = value / 10 ** Number(power);
  if (decimals >= 0 && decimals < 16 && Math.abs(Math.log10(Math.abs(scaled))) < 2) {
    return scaled.toFixed(decimals) + suffix;
  }
  const digits = printed?.unit ? Math.floor(Math.log10(Math.abs(value) / printed.unit)) + 3 : 8;
  return formatNumber(value, Math.min(15, Math.max(3, digits)));
}

function difference(ours: number | null, theirs: number | null | undefined): string {
  if (ours === null || theirs === null || theirs === undefined) return "";
  const signed = (value: number): string =>
    (value > 0 ? "+" : "") + formatNumber(Number(value.toPrecision(2)), 2);
  const percent = (100 * (ours - theirs)) / Math.abs(theirs);
  const worthShowing = Math.abs(percent) >= 1e-3 && theirs !== 0;
  return signed(ours - theirs) + (worthShowing ? ` (${signed(percent)} %)` : "");
}

/** One row for each check, without the columns that would be empty. */
export function checkColumns(
  paper: PaperData | undefined,
  target: string,
  checks: Check[],
  mark: (check: Check) => string = () => "",
): Column[] {
  const column = (heading: string, kind: Column["kind"], text: (c: Check) => string): Column => ({
    heading,
    kind,
    cells: checks.map(text),
  });
  const number = (key: "computed" | "reference" | "rival"): Column =>
    column(key, "number", (c) => beside(printedOf(paper, c), c[key]));
  const verdict = (c: Check): string =>
    `${SYMBOLS[c.verdict]} ${c.verdict}${c.weak ? ", weak" : ""}${mark(c)}`;
  return [
    column("check", "text", ({ id }) =>
      id.startsWith(`${target}/`) ? id.slice(target.length + 1) : id,
    ),
    column("published", "number", (c) => c.published ?? ""),
    number("computed"),
    number("reference"),
    column("difference", "number", (c) =>
      difference(c.computed, printedOf(paper, c)?.value ?? c.reference),
    ),
    column("tolerance", "number", (c) =>
      // That of an unresolved value is for its pin, and has nothing to do with the difference.
      c.tolerance === null || c.verdict === "unresolved" ? "" : formatNumber(c.tolerance, 2),
    ),
    number("rival"),
    { ...column("verdict", "verdict", verdict), tints: checks.map((c) => c.verdict) },
  ].filter(({ cells }) => cells.some(Boolean));
}

/** One order that agrees with each of several partial ones, as columns with gaps give of rows. */
function mergeOrders(orders: string[][]): string[] {
  const merged: string[] = [];
  for (const order of orders) {
    const known = new Set(merged);
    let waiting: string[] = [];
    for (const name of order) {
      if (!known.has(name)) waiting.push(name);
      else if (waiting.length > 0) {
        merged.splice(merged.indexOf(name), 0, ...waiting);
        waiting = [];
      }
    }
    for (const name of waiting) merged.push(name);
  }
  return merged;
}

/** The rows and columns that the checks touch, with the printed value over ours. */
function inPrintedShape(
  paper: PaperData,
  target: string,
  checks: Check[],
  notes: Footnotes,
): Column[] {
  const { table } = paper.places.get(checks[0].id)!;
  const { labels = {}, rowHeading = "", transposed } = paper.tables[table];
  const byId = new Map(checks.map((check) => [check.id, check]));
  const all = [...paper.places].filter(([, place]) => place.table === table);
  const rowsIn = new Map<string, string[]>(all.map(([, { column }]) => [column, []]));
  for (const [, { row, column }] of all) rowsIn.get(column)!.push(row);

  const checkedRows = new Set(checks.map(({ id }) => paper.places.get(id)!.row));
  const rows = mergeOrders([...rowsIn.values()]).filter((row) => checkedRows.has(row));
  const idAt = (column: string, row: string): string => `${table}/${column}/${row}`;
  // What the paper took from elsewhere stands beside the rest, with no value of ours.
  const isShown = (id: string): boolean =>
    byId.has(id) || (paper.published.has(id) && isUnder(id, target) && !!ruleFor(paper.inputs, id));
  const columns = [...rowsIn.keys()].filter((column) =>
    rows.some((row) => isShown(idAt(column, row))),
  );

  const label = (name: string): string[] =>
    [Object.hasOwn(labels, name) ? labels[name] : name].flat();
  const [across, down] = transposed ? [rows, columns] : [columns, rows];
  const body = across.map((name): Column => {
    const ids = down.map((other) => (transposed ? idAt(other, name) : idAt(name, other)));
    const printed = (id: string): string =>
      byId.get(id)?.published ??
      (isShown(id)
        ? paper.published.get(id)!.text + notes.mark(ruleFor(paper.inputs, id)?.reason)
        : "");
    const ours = (check: Check | undefined): string =>
      check
        ? `${SYMBOLS[check.verdict]}${check.weak ? "†" : ""}${notes.mark(check.note)} ` +
          beside(printedOf(paper, check), check.computed)
        : "";
    return {
      heading: label(name).at(-1)!,
      group: label(name).at(-2),
      kind: "number",
      cells: ids.map(printed),
      below: ids.map((id) => ours(byId.get(id))),
      tints: ids.map((id) => byId.get(id)?.verdict ?? ""),
    };
  });
  return [
    { heading: rowHeading, kind: "text", cells: down.map((name) => label(name).join(", ")) },
    ...body,
  ];
}

function rivalNotes(checks: Check[]): string[] {
  const rivalled = checks.filter((check) => check.rival !== undefined);
  return [...new Set(rivalled.map((check) => check.rivalName))].map((name) => {
    const own = rivalled.filter((check) => check.rivalName === name);
    const weak = own.filter((check) => check.weak).length;
    const rival = name ? `the rival, ${name},` : "the rival";
    return weak > 0
      ? `† Weak: ${rival} would pass ${weak} of ${own.length} too.`
      : `Tried against ${name ?? "a rival"}: no check is weak.`;
  });
}

export interface Comparison {
  caption: string;
  columns: Column[];
  footnotes: string[];
  /** Whether it has the printed table's shape, and so leaves out what `checkColumns` has. */
  shaped: boolean;
}

export function comparison(
  paper: PaperData | undefined,
  target: string,
  checks: Check[],
): Comparison {
  const notes = new Footnotes();
  const table = paper?.places.get(checks[0].id)?.table;
  if (paper && table && checks.every(({ id }) => paper.places.get(id)?.table === table)) {
    const columns = inPrintedShape(paper, target, checks, notes);
    const used = VERDICTS.filter((verdict) => checks.some((check) => check.verdict === verdict));
    const key = `Printed above, ours below: ${used.map((v) => `${SYMBOLS[v]} ${v}`).join(", ")}.`;
    const footnotes = [key, ...notes.lines, ...rivalNotes(checks)];
    return { caption: paper.tables[table].caption, columns, footnotes, shaped: true };
  }
  // A verification's statement says more than its id, so it is the caption and not a footnote.
  const statement = paper?.verified[keyAbove(paper.verified, target) ?? ""]?.statement;
  const mark = ({ note }: Check): string => notes.mark(note?.replace(statement ?? "", "").trim());
  const columns = checkColumns(paper, target, checks, mark);
  const footnotes = [...notes.lines, ...rivalNotes(checks)];
  const places = new Set(checks.map(({ id }) => paper?.values[id]?.where));
  const fromText = places.has(undefined) ? undefined : `In the text: ${[...places].join("; ")}`;
  return { caption: statement ?? fromText ?? target, columns, footnotes, shaped: false };
}

export function checksBundle(paper: PaperData, target: string, checks: Check[]): Bundle {
  const { caption, columns, footnotes, shaped } = comparison(paper, target, checks);
  const list = (): string => tableHtml(checkColumns(paper, "", checks));
  return tableBundle(
    caption,
    columns,
    footnotes,
    shaped ? fold("Every value, with its id and tolerance", list()) : "",
  );
}
