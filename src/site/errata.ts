/** The errata page: each finding with its evidence, sorted by what it is about. */
import { findings, type Finding } from "../compare/findings.js";
import type { About } from "../compare/types.js";
import { checkColumns } from "../display/comparison.js";
import { verdictBadge } from "../display/results.js";
import { escapeHtml, fold, tableHtml } from "../display/table.js";
import { recordedResults } from "../notebook/outputs.js";
import type { PaperRun } from "../notebook/report.js";
import { link, page, pageName } from "./frame.js";
import type { Heading } from "./markdown.js";

/** A longer table of values is folded. */
const MOST_ROWS = 4;

const GROUPS: Record<About | "open", [heading: string, meaning: string]> = {
  paper: [
    "About the paper",
    "Wrong on every reasonable reading, on the paper's own example, and a second computation agrees. Only these are held against a paper.",
  ],
  open: ["Open differences", "We can't say why they differ, and hold them against nobody."],
  copy: ["About our copy", "The formula or number may be damaged in the text that we worked from."],
  reconstruction: [
    "About our reconstruction",
    "It depends on a shape, a parameter or a reading that we had to choose.",
  ],
  implementation: ["About our implementation", "It measures our code, as times do."],
};

const groupOf = ({ verdict, about }: Finding): string =>
  verdict === "unresolved" ? "open" : about;

/** Links to the cells that show a finding. */
function cellLinks({ notebook, report }: PaperRun, ids: string[]): string {
  const links = notebook.cells.flatMap((cell, i) => {
    const shown = recordedResults({ metadata: {}, cells: [cell] })
      .flatMap(({ checks, claims }) => [...checks, ...claims])
      .some(({ id }) => ids.includes(id));
    return shown ? link(pageName(report.id), `cell ${i + 1}`, `#cell-${i + 1}`) : [];
  });
  return links.join(", ");
}

function findingHtml(run: PaperRun, finding: Finding): string {
  const { verdict, about, title, detail, ids } = finding;
  const isClaim = verdict === "does not hold";
  const checks = isClaim ? [] : run.report.checks.filter(({ id }) => ids.includes(id));
  const table = checks.length > 0 ? tableHtml(checkColumns(run.data, "", checks)) : "";
  const values = table && `<div class="wide" tabindex="0">${table}</div>`;
  const few = checks.length <= MOST_ROWS;
  const printed = checks.slice(0, MOST_ROWS).map((check) => check.published);
  const facts = {
    Where: finding.where,
    Printed: finding.printed ?? printed.join("; ") + (few ? "" : "; and more below"),
    Right: finding.right,
    Measured: isClaim ? detail : undefined,
    [verdict === "unresolved" ? "Tried" : "Cause"]: isClaim ? finding.cause : detail,
    Evidence: finding.evidence,
    Assumed: finding.assumed,
  };
  const rows = Object.entries(facts).flatMap(([name, text]) =>
    text ? `<dt>${name}</dt><dd>${escapeHtml(text)}</dd>` : [],
  );
  return `<article class="finding">
<h4>${verdictBadge(verdict, verdict === "unresolved" ? "paper" : about)} ${escapeHtml(title)}</h4>
<dl>${rows.join("\n")}<dt>Computed in</dt><dd>${cellLinks(run, ids)}</dd></dl>
${few ? values : fold(`All ${checks.length} values`, values)}
</article>`;
}

/** errata.html. */
export function errataPage(runs: PaperRun[]): string {
  const headings: Heading[] = [];
  const heading = (level: number, id: string, text: string, html: string): string => {
    headings.push({ level, id: encodeURIComponent(id), text: escapeHtml(text) });
    return `<h${level} id="${escapeHtml(id)}">${html}</h${level}>\n`;
  };
  const sections = runs.map((run) => {
    const [{ id }, found] = [run.report, findings(run.data, run.report)];
    const name = run.data?.shortName ?? id;
    const opening = heading(2, id, name, link(pageName(id), name));
    const groups = Object.entries(GROUPS).map(([group, [title]]) => {
      const own = found.filter((finding) => groupOf(finding) === group);
      if (own.length === 0) return "";
      const entries = own.map((finding) => findingHtml(run, finding));
      return heading(3, `${id}-${group}`, `${title} (${own.length})`, title) + entries.join("\n");
    });
    const citation = `<p class="aside">${escapeHtml(run.data?.citation ?? "")}</p>`;
    return opening + citation + (groups.join("") || "<p>Nothing to report.</p>");
  });
  const kinds = Object.values(GROUPS).map(([name, text]) => `<dt>${name}</dt><dd>${text}</dd>`);
  const body = `<h1>Errata and open differences</h1>
<p>Printed values that are wrong, claims that did not hold, and differences that we can't explain.</p>
<dl class="kinds">${kinds.join("\n")}</dl>
${sections.join("\n")}`;
  return page({ title: "Errata · greenbook", body, headings });
}
