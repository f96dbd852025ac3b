/** LaTeX's tabular and its relatives. */
import { filled, oneLine, raised, type Grid, type Reading, type Row } from "./grid.js";

/** A brace group, with up to three levels inside it. */
const GROUP = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}`;
const OPTION = String.raw`(?:\s*\[[^\]]*\])?`;
const command = (names: string, groups: number): RegExp =>
  new RegExp(
    String.raw`\\(?:${names})\*?${OPTION}` + String.raw`\s*(${GROUP})${OPTION}`.repeat(groups),
    "g",
  );
const inside = (group: string): string => group.slice(1, -1);

const ENVIRONMENT =
  /\\(begin|end)\{(tabular[*xy]?|longtable|supertabular|array|(?:long)?tblr|NiceTabular)\}/g;
const RULES = new RegExp(
  String.raw`\\(?:(?:top|mid|bottom)rule|addlinespace|hline|hdashline|end(?:first)?head|end(?:last)?foot)${OPTION}|` +
    String.raw`\\(?:cmidrule${OPTION}(?:\([^)]*\))?|cline|hhline|Xhline|noalign|rowcolor${OPTION}|caption${OPTION}|label)${GROUP}|` +
    String.raw`\\specialrule(?:${GROUP}){3}`,
  "g",
);

const GREEK =
  "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω";
const SIGNS =
  "times × cdot · pm ± textpm ± textminus − infty ∞ dagger † dag † ddagger ‡ ddag ‡ ast * star * S § circ ° approx ≈ sim ~ leq ≤ le ≤ geq ≥ ge ≥ dots … ldots … cdots … textendash – textemdash — footnotemark *";
const SYMBOLS = new Map(
  `${GREEK} ${SIGNS}`.match(/\S+ \S+/g)!.map((pair) => pair.split(" ") as [string, string]),
);
/** Commands that only change how their text looks. */
const STYLES =
  /\\(?:text(?:bf|it|rm|sf|tt|sc|normal)?|math(?:bf|it|rm|sf|tt|cal)|bm|boldsymbol|emph|u(?:nder)?line|mbox|makecell|thead|shortstack|ensuremath|[rl]lap|si|unit|bf|it|rm|em|bfseries|itshape|boldmath|small|footnotesize|scriptsize|centering|displaystyle|left|right)(?![a-zA-Z])(?:\[[a-z]+\])?/g;

/** What a cell's LaTeX prints, as plain text. An unknown command keeps its name. */
export function latexToText(source: string): string {
  const siunitx = (number: string): string =>
    inside(number).replace(/^(.*)(?:\\pm|\+-)([^e]*)(e.*)$/, "($1±$2)$3");
  const text = source
    .replaceAll("\n", " ")
    .replace(/\\(?:begin\{tabular\}(?:\[\w\])?\{(?:[^{}]|\{\})*\}|end\{tabular\}|\\)/g, "\n")
    .replace(command("[hv]?phantom|[hv]space|cellcolor|color|textcolor|label", 1), "")
    .replace(command("rule", 2), "")
    .replace(command("SI|qty", 2), (_, number) => siunitx(number))
    .replace(command("num|tablenum", 1), (_, number) => siunitx(number))
    .replace(command("cite[pt]?", 1), (_, key) => `[${inside(key)}]`)
    .replace(command("(?:table)?footnote", 1), "*")
    .replace(/\\footnotemark\[\d+\]/g, "*")
    .replace(command("tnote", 1), (_, mark) => (/\d/.test(mark) ? "*" : `^${mark}`))
    .replace(/\\textsuperscript/g, "^")
    .replace(command("[dt]?frac", 2), "$1/$2")
    .replace(STYLES, "")
    .replace(/~|\\[,;: ]|\\q?quad\b/g, " ")
    .replace(/\\[!()]|(?<!\\)\$/g, "")
    .replace(/\\([a-zA-Z]+)/g, (_, name) => SYMBOLS.get(name) ?? name)
    .replace(new RegExp(String.raw`\s*\^\s*(${GROUP}|\S)`, "g"), (_, power) =>
      raised(power.replace(/[{}]/g, "")),
    )
    .replace(/(?<!\\)[{}]/g, "")
    .replace(/\\([%&#_${}])/g, "$1")
    .replace(/-{2,3}/g, "–");
  return oneLine(text).replace(/\s+/g, " ").trim();
}

/** The columns that @{.} or @{$\pm$} joins to the one before, and with what. */
function joints(specification: string): Map<number, string> {
  const spelt = specification.replace(
    new RegExp(String.raw`\*\{(\d{1,2})\}(${GROUP})`, "g"),
    (_, n, part) => inside(part).repeat(Number(n)),
  );
  const found = new Map<number, string>();
  let column = 0;
  for (const [token] of spelt.matchAll(
    new RegExp(String.raw`@?${GROUP}|\[[^\]]*\]|[a-zA-Z]`, "g"),
  )) {
    const between = token[0] === "@" ? latexToText(token.slice(1)) : "";
    if (/^[.,±]$/.test(between)) found.set(column, between);
    else if (token.length === 1) column++;
  }
  return found;
}

/** The sources of each row's cells. & and \\ count only outside braces and inner tables. */
function splitBody(body: string, firstLine: number): { line: number; sources: string[] }[] {
  const rows = [{ line: firstLine, sources: [""] }];
  let [depth, line] = [0, firstLine];
  for (const [token] of body.matchAll(
    /\\\\\*?(?:\[-?[\d.]+ ?[a-z]{2}\])?|\\[a-zA-Z]+|\\[^]|[^\\{}&]+|[^]/g,
  )) {
    const { sources } = rows.at(-1)!;
    if (token === "{" || token === "\\begin") depth++;
    if (token === "}" || token === "\\end") depth--;
    line += token.split("\n").length - 1;
    if (depth === 0 && /^\\(\\|tabularnewline|cr$)/.test(token)) rows.push({ line, sources: [""] });
    else if (depth === 0 && token === "&") sources.push("");
    else sources[sources.length - 1] += token;
  }
  return rows;
}

function readBody(body: string, firstLine: number, specification = ""): Row[] {
  const blank = (text: string): string => text.replace(/[^\n]/g, "");
  const joined = joints(specification);
  const rows: Row[] = [];
  // A long table gives its header again, and a footer, for the later pages.
  const once = body.replace(/\\endfirsthead[^]*\\end(?:head|(?:last)?foot)/, blank);
  for (const { line, sources } of splitBody(once, firstLine)) {
    const isFirstRule = /\\midrule/.test(sources[0]) && !rows[0]?.isHeader;
    if (isFirstRule && rows.length <= 3) for (const row of rows) row.isHeader = true;
    const start = sources[0].replace(RULES, blank);
    const [cells, spans]: [string[], Map<number, number>] = [[], new Map()];
    for (const source of [start, ...sources.slice(1)]) {
      let [width, up] = [1, 0];
      const content = source
        .replace(command("multicolumn", 3), (_, n, __, text) => ((width = Number(inside(n))), text))
        .replace(/(\\multirow(?:\[\w\])?\{[^{}]*\})[*=]/, "$1{*}")
        .replace(command("multirow", 3), (_, n, __, text) => ((up = -1 - Number(inside(n))), text));
      const [text, column] = [latexToText(content), cells.length];
      if (width > 1) spans.set(column, width);
      cells.push(text, ...Array<string>(Math.min(1000, Math.max(1, width || 1)) - 1).fill(""));
      // \multirow{-2} stands in the last of its rows, and a name belongs in the first.
      if (up > 0 && rows.at(-up)) [rows.at(-up)!.cells[column], cells[column]] = [text, ""];
    }
    for (const [column, joint] of [...joined].reverse()) {
      if (!/^\d/.test(cells[column] ?? "")) continue;
      [cells[column - 1], cells[column]] = [cells[column - 1] + joint + cells[column], ""];
    }
    const row = { line: line + blank(/^\s*/.exec(start)![0]).length, cells, spans };
    if (filled(row) > 0) rows.push(row);
  }
  return rows;
}

/** Whether text has a table's environment, or at least its rows. */
export function isLatex(text: string): boolean {
  return text.search(ENVIRONMENT) >= 0 || /^[^&\n]*&.*\\\\\s*(\\\w+\s*)?$/m.test(text);
}

/** The cells of the one table in a LaTeX file. */
export function latexGrid(source: string, reading: Reading): Grid {
  const text = source.replace(/(\\[^])|%.*/g, (_, escaped) => escaped ?? "");
  const tables: Row[][] = [];
  let [depth, start, name] = [0, 0, ""];
  const lineAt = (index: number): number => text.slice(0, index).split("\n").length;
  for (const { 0: whole, 1: side, 2: environment, index } of text.matchAll(ENVIRONMENT)) {
    if (side === "begin" && depth++ === 0) [start, name] = [index + whole.length, environment];
    if (side !== "end" || depth === 0 || --depth > 0) continue;
    const width = /^tabular./.test(name) ? String.raw`\s*${GROUP}` : "";
    const head = new RegExp(String.raw`^${width}${OPTION}\s*(${GROUP})`).exec(
      text.slice(start, index),
    );
    const from = start + (head?.[0].length ?? 0);
    tables.push(readBody(text.slice(from, index), lineAt(from), head ? inside(head[1]) : ""));
  }
  if (depth > 0) reading.refuse(`\\begin{${name}} has no \\end`, lineAt(start));
  if (tables.length === 0) tables.push(readBody(text, 1));
  return { format: "LaTeX", rows: reading.onlyTable(tables) };
}
