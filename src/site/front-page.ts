/** The front page: a card for each paper, and what the verdicts mean. */
import { tallyHtml } from "../display/results.js";
import { badge, escapeHtml } from "../display/table.js";
import { hasTag, type Notebook } from "../notebook/format.js";
import type { PaperRun, Report } from "../notebook/report.js";
import { link, page, pageName } from "./frame.js";
import { imageAddress } from "./outputs.js";

/** The cells that failed in a run, each with a link. */
export function errorsHtml({ report }: PaperRun): string {
  const paragraphs = report.errors.map(({ cell, message }) => {
    const place = cell === null ? "" : link(pageName(report.id), `Cell ${cell}`, `#cell-${cell}`);
    return `<p>${badge("failed")} ${place}</p><pre class="text error">${escapeHtml(message)}</pre>`;
  });
  return paragraphs.join("\n");
}

/** The picture of the cell tagged `cover`, or else the first. */
function coverHtml({ cells }: Notebook): string {
  const outputs = [...cells.filter((cell) => hasTag(cell, "cover")), ...cells].flatMap(
    (cell) => cell.outputs ?? [],
  );
  for (const output of outputs) {
    const address = "data" in output && imageAddress(output.data);
    if (!address) continue;
    return `<img src="${address}" alt="${escapeHtml(String(output.data["text/plain"] ?? ""))}">`;
  }
  return "";
}

function cardHtml(run: PaperRun): string {
  const { report, data, notebook } = run;
  const time = `Ran in ${report.seconds} s${report.cached ? ", and taken from the cache" : ""}.`;
  return `<article class="card">
${coverHtml(notebook)}
<h2>${link(pageName(report.id), data?.shortName ?? report.id)}</h2>
<p>${escapeHtml(data?.summary ?? data?.title ?? "")}</p>
${errorsHtml(run)}<div class="tally">${tallyHtml(report)}</div>
<p class="aside">${time}</p>
</article>`;
}

const LEGEND: Record<string, string> = {
  reproduced: "Within one unit of the last printed digit.",
  agrees: "Within a wider tolerance, stated with its reason.",
  erratum: "The printed value is wrong: ours agrees with an independent reference.",
  unresolved: "It differs, and we can't say why. It is held against nobody.",
  verified: "No number is printed; checked against an exact or independent solution.",
  quoted: "A value from another method, or one that we fitted to. It counts as no evidence.",
  "not comparable": "It belongs to other parameters than this run's, or to something that is lost.",
  failed: "Anything else, and any published value that no cell checked.",
  timed: "A claim about speed. It measures our code on this machine, and counts neither way.",
  weak: "A plausible other method would pass this check too.",
};

/** index.html. */
export function frontPage(runs: PaperRun[], { environment }: Report): string {
  const legend = Object.entries(LEGEND).map(
    ([verdict, meaning]) => `<tr><td>${badge(verdict)}</td><td>${escapeHtml(meaning)}</td></tr>`,
  );
  const { node, platform, commit, packages } = environment;
  const version = `greenbook ${packages.greenbook}${commit ? ` at ${commit.slice(0, 10)}` : ""}`;
  const body = `<h1>greenbook</h1>
<p>Each paper's examples, computed afresh by its own method, with a verdict on every printed number.
You can edit and rerun any cell in this browser, with nothing installed.</p>
<div class="cards">${runs.map(cardHtml).join("\n")}</div>
<h2>What the verdicts mean</h2>
<table>${legend.join("\n")}</table>
<p>A finding about our copy of a paper, our reconstruction or our code is not held against the paper.
${link("errata.html", "The errata")} give the evidence for each.</p>
<p class="aside">${escapeHtml(`${version}, on Node ${node}, ${platform}.`)} All results are in ${link("report.json", "report.json")}.</p>`;
  return page({ title: "greenbook", body });
}
