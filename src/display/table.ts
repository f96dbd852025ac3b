/** Tables and badges as HTML and as text. */
import type { Bundle } from "./output.js";

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Jupyter would typeset the text between two dollar signs, but for these classes. */
export function asPlainBlock(html: string): string {
  return `<div class="greenbook tex2jax_ignore mathjax_ignore">${html}</div>`;
}

const BACKGROUNDS: Record<string, string> = {
  reproduced: "#c7ebd9",
  verified: "#c7ebd9",
  holds: "#c7ebd9",
  agrees: "#d3e8f7",
  erratum: "#fbe0a6",
  "does not hold": "#fbe0a6",
  unresolved: "#ecd3e6",
  failed: "#f7b59a",
};

function colours(verdict: string): string {
  const background = Object.hasOwn(BACKGROUNDS, verdict) ? BACKGROUNDS[verdict] : "#e4e4e4";
  return `background:${background};color:#111`;
}

export function badge(verdict: string, label: string = verdict): string {
  const style = `${colours(verdict)};padding:1px 7px;border-radius:9px;white-space:nowrap`;
  return `<span style="${style}">${escapeHtml(label)}</span>`;
}

export function formatNumber(value: number, digits: number): string {
  if (!Number.isFinite(value) || value === 0) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(digits)));
}

export interface Column {
  heading: string;
  /** A heading above, which neighbours with the same one share. */
  group?: string;
  kind: "text" | "number" | "verdict";
  cells: string[];
  /** A second line in each cell. */
  below?: string[];
  /** The verdicts that colour the cells. */
  tints?: string[];
}

/** The upper heading row as runs of columns, or nothing if there is none. */
export function groupsOf(columns: Column[]): { group: string; span: number }[] {
  const runs: { group: string; span: number }[] = [];
  for (const { group = "" } of columns) {
    if (group && runs.at(-1)?.group === group) runs.at(-1)!.span++;
    else runs.push({ group, span: 1 });
  }
  return runs.some(({ group }) => group) ? runs : [];
}

/** The body line by line, for formats in which a cell has one line. */
export function linesOf(columns: Column[]): string[][] {
  return columns[0].cells.flatMap((_, i) => {
    const second = columns.map(({ below }) => below?.[i] ?? "");
    return [columns.map(({ cells }) => cells[i]), ...(second.some(Boolean) ? [second] : [])];
  });
}

/** Every cell is escaped here, and nowhere else. */
export function tableHtml(columns: Column[]): string {
  const align = ({ kind }: Column): string =>
    `text-align:${kind === "number" ? "right;white-space:nowrap" : "left"}`;
  const cell = (column: Column, i: number): string => {
    const [below, tint] = [column.below?.[i], column.tints?.[i]];
    const first =
      column.kind === "verdict"
        ? badge(tint ?? column.cells[i], column.cells[i])
        : escapeHtml(column.cells[i]);
    const colour = tint && column.kind !== "verdict" ? `;${colours(tint)}` : "";
    return `<td style="${align(column)}${colour}">${first}${below ? `<br>${escapeHtml(below)}` : ""}</td>`;
  };
  const row = (cells: string[]): string => (cells.length > 0 ? `<tr>${cells.join("")}</tr>\n` : "");
  const groups = groupsOf(columns).map(
    ({ group, span }) =>
      `<th colspan="${span}" style="text-align:center">${escapeHtml(group)}</th>`,
  );
  const head = columns.map((c) => `<th style="${align(c)}">${escapeHtml(c.heading)}</th>`);
  const body = columns[0].cells.map((_, i) => row(columns.map((column) => cell(column, i))));
  return `<table><thead>${row(groups)}${row(head)}</thead><tbody>${body.join("")}</tbody></table>`;
}

function tableText(columns: Column[]): string[] {
  const groups = groupsOf(columns).length > 0 ? [columns.map(({ group }) => group ?? "")] : [];
  const lines = [...groups, columns.map(({ heading }) => heading), ...linesOf(columns)];
  const widths = columns.map((_, j) =>
    lines.reduce((most, line) => Math.max(most, line[j].length), 0),
  );
  const pad = (text: string, j: number): string =>
    columns[j].kind === "number" ? text.padStart(widths[j]) : text.padEnd(widths[j]);
  return lines.map((line) => line.map(pad).join("  ").trimEnd());
}

/** A table as HTML and as aligned text. `folded` is more HTML, to come after the footnotes. */
export function tableBundle(
  caption: string,
  columns: Column[],
  footnotes: string[] = [],
  folded = "",
): Bundle {
  const title = caption && `<p><strong>${escapeHtml(caption)}</strong></p>\n`;
  const notes = footnotes.map(escapeHtml).join("<br>\n");
  return {
    "text/html": asPlainBlock(
      title + tableHtml(columns) + (notes && `<p><small>${notes}</small></p>`) + folded,
    ),
    "text/plain": [caption, ...tableText(columns), ...footnotes].filter(Boolean).join("\n"),
  };
}

export function fold(summary: string, html: string): string {
  return `<details><summary>${escapeHtml(summary)}</summary>${html}</details>`;
}
