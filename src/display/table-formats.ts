/** Comparison tables for spreadsheets, Markdown documents and LaTeX. */
import type { Check } from "../compare/types.js";
import { toCsv } from "../files/csv.js";
import { FOOTNOTE_MARKS } from "./comparison.js";
import { groupsOf, linesOf, type Column } from "./table.js";

/** Every digit and every note, since a spreadsheet is for further work. */
export function checksAsCsv(
  checks: Check[],
  printedValue: (check: Check) => number | undefined,
): string {
  const rows = checks.map((check) => {
    const { id, published, computed, reference, tolerance, verdict, note } = check;
    const base = published === null ? reference : (printedValue(check) ?? null);
    const difference = computed === null || base === null ? null : computed - base;
    return [
      id,
      published,
      computed,
      reference,
      difference,
      tolerance,
      verdict,
      note,
      check.rival ?? null,
      check.weak ? "weak" : null,
    ];
  });
  const headings =
    "check published computed reference difference tolerance verdict note rival weak";
  return toCsv([headings.split(" "), ...rows]);
}

const oneLine = (text: string): string => text.replace(/\s+/g, " ");

export function asMarkdown(caption: string, columns: Column[], footnotes: string[] = []): string {
  const escape = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>|$~&]/g, "\\$&");
  const head = columns.map(({ group, heading }) =>
    escape(group ? `${group}, ${heading}` : heading),
  );
  const rule = columns.map(({ kind }) => (kind === "number" ? "--:" : ":--"));
  const body = linesOf(columns).map((line) => line.map(escape));
  const lines = [head, rule, ...body].map((row) => `| ${row.join(" | ")} |\n`);
  const notes = footnotes.map((note) => `\n${escape(note)}\n`);
  return `**${escape(caption)}**\n\n${lines.join("")}${notes.join("")}`;
}

const pairs = (characters: string, words: string, wrap: (word: string) => string): string[][] =>
  words.split(" ").map((word, i) => [[...characters][i], wrap(word)]);

/** What TeX would act on, and the symbols of our notes that pdfLaTeX doesn't know. */
const IN_LATEX: Record<string, string> = Object.fromEntries([
  ...pairs("#$%&_{}", "# $ % & _ { }", (word) => `\\${word}`),
  ...pairs("\\^~<>|", "backslash asciicircum asciitilde less greater bar", (w) => `\\text${w}{}`),
  ...pairs("[]*", "[ ] *", (word) => `{${word}}`),
  ...pairs(
    "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩ",
    "alpha beta gamma delta varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau " +
      "varphi chi psi omega Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega",
    (word) => `$\\${word}$`,
  ),
  ...pairs(
    "≤≥≠≈×·√∞±∂∇∫→",
    "le ge ne approx times cdot surd infty pm partial nabla int to",
    (w) => `$\\${w}$`,
  ),
  ...pairs("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ", "0 1 2 3 4 5 6 7 8 9 - n", (word) => `$^{${word}}$`),
  ...pairs("₀₁₂₃₄₅₆₇₈₉", "0 1 2 3 4 5 6 7 8 9", (word) => `$_{${word}}$`),
  ...pairs("−′″", "- ' ''", (word) => `$${word}$`),
  ...pairs(
    FOOTNOTE_MARKS,
    [...FOOTNOTE_MARKS.normalize("NFKD")].join(" "),
    (word) => `$^{${word}}$`,
  ),
  ...pairs("✓✗○∅†", "surd times circ emptyset dagger", (word) => `$\\${word}$`),
]);

/** A tabular that needs no package. */
export function asLatex(caption: string, columns: Column[], footnotes: string[] = []): string {
  const escape = (text: string): string => [...oneLine(text)].map((c) => IN_LATEX[c] ?? c).join("");
  const row = (cells: string[]): string[] =>
    cells.length > 0 ? [`${cells.join(" & ")} \\\\`] : [];
  const groups = groupsOf(columns).map(
    ({ group, span }) => `\\multicolumn{${span}}{c}{${escape(group)}}`,
  );
  return [
    `% ${oneLine(caption)}`,
    `\\begin{tabular}{${columns.map(({ kind }) => (kind === "number" ? "r" : "l")).join("")}}`,
    "\\hline",
    ...row(groups),
    ...row(columns.map(({ heading }) => escape(heading))),
    "\\hline",
    ...linesOf(columns).flatMap((line) => row(line.map(escape))),
    "\\hline",
    "\\end{tabular}",
    ...footnotes.map((note) => `\\par{\\footnotesize ${escape(note)}\\par}`),
    "",
  ].join("\n");
}
