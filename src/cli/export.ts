import { dirname, join } from "node:path";
import { mergeResults } from "../compare/coverage.js";
import { parsePrinted } from "../compare/printed-number.js";
import { findPaper } from "../compare/read-paper.js";
import type { Check } from "../compare/types.js";
import { VEGA_LITE_TYPE } from "../display/output.js";
import { titleText } from "../display/plots/plot.js";
import { pictureOf } from "../display/plots/picture.js";
import { renderSvg, type PlotSpec } from "../display/plots/render.js";
import { checkColumns, comparison } from "../display/comparison.js";
import { asLatex, asMarkdown, checksAsCsv } from "../display/table-formats.js";
import { InputError } from "../files/input-error.js";
import type { FileSet } from "../files/write-new.js";
import { writeWhole } from "../files/write-whole.js";
import { readNotebook } from "../notebook/files.js";
import type { Notebook } from "../notebook/format.js";
import { recordedResults } from "../notebook/outputs.js";
import { readArguments } from "./arguments.js";
import { findNotebooks, notebookId, shortPath } from "./find-notebooks.js";

const FORMATS = ["csv", "md", "tex", "svg", "png"];
const FLAGS = {
  out: { type: "string", default: "exports" },
  format: { type: "string", default: FORMATS.join() },
} as const;

/** Ids and titles are the user's text, and must not lead out of the folder. */
const fileName = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 50)
    .replace(/^-|-$/g, "") || "untitled";

export async function exportOutputs(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, FLAGS, [0, Infinity]);
  const formats = values.format.split(",");
  const unknown = formats.find((format) => !FORMATS.includes(format));
  if (unknown !== undefined)
    throw new InputError(`--format takes some of ${FORMATS}; got "${unknown}".`);

  for (const path of findNotebooks(positionals)) {
    const notebook = readNotebook(shortPath(path));
    const drawn = formats.includes("svg") || formats.includes("png") ? await figures(notebook) : [];
    const files = [...tables(notebook, dirname(path)), ...drawn].filter(([name]) =>
      formats.some((format) => name.endsWith(`.${format}`)),
    );
    const folder = join(values.out, notebookId(path));
    for (const [name, content] of files) writeWhole(join(folder, name), content);
    if (files.length > 0) console.log(`Wrote ${files.length} files to ${folder}`);
    else console.log(`${shortPath(path)} stores nothing to export. Run it with --update first.`);
  }
  return 0;
}

/** One table for each first part of the checks' ids. */
function tables(notebook: Notebook, folder: string): FileSet {
  const recorded = recordedResults(notebook);
  const paper = recorded.length > 0 ? findPaper(recorded[0].paper, folder) : undefined;
  const { checks } = mergeResults(recorded, true);
  const group = (check: Check): string => check.id.split("/")[0];
  const printedValue = ({ id, published }: Check): number | undefined =>
    (paper?.published.get(id) ?? parsePrinted(published ?? ""))?.value;

  const files: FileSet = new Map();
  for (const name of new Set(checks.map(group))) {
    const own = checks.filter((check) => group(check) === name);
    const { caption, columns, footnotes } = comparison(paper, name, own);
    const list = asMarkdown("Every value", checkColumns(paper, name, own));
    let stem = fileName(name);
    while (files.has(`${stem}.csv`)) stem += "_";
    files.set(`${stem}.csv`, checksAsCsv(own, printedValue));
    files.set(`${stem}.md`, `${asMarkdown(caption, columns, footnotes)}\n${list}`);
    files.set(`${stem}.tex`, asLatex(caption, columns, footnotes));
  }
  return files;
}

async function figures(notebook: Notebook): Promise<FileSet> {
  const specs = notebook.cells
    .flatMap((cell) => cell.outputs ?? [])
    .map((output) => ("data" in output ? (output.data[VEGA_LITE_TYPE] as PlotSpec) : undefined))
    .filter((spec) => spec !== undefined);
  const files: FileSet = new Map();
  for (const [i, spec] of specs.entries()) {
    const title = titleText(spec.title) ?? "";
    const stem = `plot-${String(i + 1).padStart(2, "0")}-${fileName(title)}`;
    const svg = await renderSvg(spec);
    const png = Buffer.from((await pictureOf(svg)).content, "base64");
    files.set(`${stem}.svg`, svg).set(`${stem}.png`, png);
  }
  return files;
}
