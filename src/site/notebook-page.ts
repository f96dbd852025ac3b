/** A notebook's page, and the script that holds what it needs to become live. */
import { readFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { stubsOf } from "../coursework/student-copy.js";
import { escapeHtml } from "../display/table.js";
import { writeWhole } from "../files/write-whole.js";
import type { Notebook } from "../notebook/format.js";
import { namedFiles, paperFiles } from "../notebook/named-files.js";
import { cellsHtml } from "./cells.js";
import { page, pageName, type Section } from "./frame.js";
import type { Heading } from "./markdown.js";

/** A notebook, and where it comes from. */
export interface NotebookPage {
  id: string;
  title: string;
  notebook: Notebook;
  /** The folder that its cells run in. */
  folder: string;
  /** Files that it is known to read. */
  files?: string[];
  /** HTML above and below the cells. */
  before?: string;
  after?: string;
  sections?: Section[];
}

const PLOT_SCRIPTS = ["vega.min.js", "vega-lite.min.js", "vega-embed.min.js", "plots.js"];

/** What the cells may read, in base64, by its path in a workspace at "/". */
function carriedFiles({ id, notebook, folder, files }: NotebookPage): Record<string, string> {
  const all = paperFiles(id, notebook, folder);
  for (const path of namedFiles(notebook, folder, files))
    all.set(relative(dirname(folder), path), path);
  return Object.fromEntries(
    [...all].map(([within, path]) => [
      `/${within.split(sep).join("/")}`,
      readFileSync(path, "base64"),
    ]),
  );
}

/** Writes ID.html and ID.live.js into `out`. Returns the path of the page. */
export function writeNotebookPage(out: string, one: NotebookPage): string {
  const { id, notebook, sections, before = "", after = "" } = one;
  const stubs = stubsOf(notebook);
  const live = {
    id,
    notebook,
    stubs,
    folder: `/${basename(one.folder)}`,
    files: carriedFiles(one),
  };
  // A script, since a page from file:// may fetch nothing. It is data for JSON.parse, and never code.
  const text = JSON.stringify(JSON.stringify(live));
  writeWhole(join(out, `${id}.live.js`), `greenbookLive.book = JSON.parse(${text});\n`);

  const toolbar = `<div class="toolbar" data-book="${escapeHtml(encodeURIComponent(id))}.live.js">
<div class="buttons"><button type="button" data-live="all">Run all</button><button type="button" data-live="edit">Edit and run</button></div>
<p role="status"></p>
</div>`;
  const headings: Heading[] = [];
  const body = toolbar + before + cellsHtml(notebook.cells, stubs, headings) + after;
  const title = `${one.title} · greenbook`;
  const path = join(out, pageName(id));
  writeWhole(path, page({ title, body, headings, sections, scripts: PLOT_SCRIPTS }));
  return path;
}
