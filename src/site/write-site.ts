import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { badge, escapeHtml } from "../display/table.js";
import { packageFolder, PACKAGE_ROOT } from "../files/locations.js";
import { writeWhole } from "../files/write-whole.js";
import { toIpynb } from "../notebook/format.js";
import { buildReport, type PaperRun } from "../notebook/report.js";
import { errataPage } from "./errata.js";
import { link, page, pageName } from "./frame.js";
import { errorsHtml, frontPage } from "./front-page.js";
import { writeNotebookPage, type NotebookPage } from "./notebook-page.js";

/** What the build made for every site: the manual, the API reference and the live page's scripts. */
const BUILT = join(PACKAGE_ROOT, "dist", "static");

/** Everything that the pages load is copied beside them, so that they work offline from file://. */
function copyAssets(folder: string): void {
  const copy = (from: string, to: string): void =>
    cpSync(from, join(folder, "assets", to), { recursive: true });
  copy(join(PACKAGE_ROOT, "assets"), "");
  copy(join(BUILT, "assets"), "");
  for (const name of ["vega", "vega-lite", "vega-embed"]) {
    copy(join(packageFolder(name), "build", `${name}.min.js`), `${name}.min.js`);
  }
  const katex = join(packageFolder("katex"), "dist");
  const fonts = readdirSync(join(katex, "fonts")).filter((name) => name.endsWith(".woff2"));
  for (const name of ["katex.min.css", ...fonts.map((font) => join("fonts", font))]) {
    copy(join(katex, name), name);
  }
}

const nameOf = ({ data, report }: PaperRun): string => data?.shortName ?? report.id;

function failuresHtml({ report }: PaperRun): string {
  const failures = report.checks.filter((check) => check.verdict === "failed");
  const items = failures.map(({ id, note }) => `<li>${escapeHtml(`${id}: ${note}`)}</li>`);
  if (items.length === 0) return "";
  return `<details><summary>${badge("failed", `${items.length} failed`)}</summary><ul>${items.join("")}</ul></details>`;
}

function neighboursHtml(runs: PaperRun[], i: number): string {
  const to = (run: PaperRun | undefined, relation: string, word: string): string =>
    run
      ? link(pageName(run.report.id), `${word}: ${nameOf(run)}`).replace(
          "<a",
          `<a rel="${relation}"`,
        )
      : "<span></span>";
  const stored = link(`${runs[i].report.id}.ipynb`, "This notebook, for Jupyter");
  return `<nav class="neighbours" aria-label="Other papers">${to(runs[i - 1], "prev", "Previous")}${stored}${to(runs[i + 1], "next", "Next")}</nav>`;
}

/** Writes report.json, the executed notebooks and the pages. Returns the path of the index. */
export function writeSite(folder: string, runs: PaperRun[]): string {
  const report = buildReport(runs.map((run) => run.report));
  writeWhole(join(folder, "report.json"), `${JSON.stringify(report, null, 2)}\n`);
  runs.forEach((run, i) => {
    const { id } = run.report;
    writeWhole(join(folder, `${id}.ipynb`), toIpynb(run.notebook));
    const [before, after] = [errorsHtml(run) + failuresHtml(run), neighboursHtml(runs, i)];
    writeNotebookPage(folder, { ...run, id, title: nameOf(run), before, after });
  });
  writeWhole(join(folder, "errata.html"), errataPage(runs));
  copyAssets(folder);
  for (const name of ["manual", "api"]) {
    cpSync(join(BUILT, name), join(folder, name), { recursive: true });
  }
  writeWhole(join(folder, "index.html"), frontPage(runs, report));
  return join(folder, "index.html");
}

/** Writes live pages of notebooks as they are, with no site around them. Returns their paths. */
export function writeLonePages(folder: string, pages: NotebookPage[]): string[] {
  copyAssets(folder);
  return pages.map((one) => writeNotebookPage(folder, { ...one, sections: [] }));
}

/** Writes a page that only lists such pages. Returns its path. */
export function writeList(folder: string, pages: NotebookPage[]): string {
  const items = pages.map(({ id, title }) => `<li>${link(pageName(id), title)}</li>`);
  const body = `<h1>Notebooks</h1>\n<ul>${items.join("\n")}</ul>`;
  writeWhole(join(folder, "index.html"), page({ title: "greenbook", body, sections: [] }));
  return join(folder, "index.html");
}
