import { checkColumns } from "../display/comparison.js";
import { verdictBadge } from "../display/results.js";
import { escapeHtml, tableBundle } from "../display/table.js";
import type { PaperRun } from "../notebook/report.js";
import { link, page, pageName } from "./pages.js";

/** Each entry of the paper's data, over this run's values for it. */
function entries({ data, report }: PaperRun): string[] {
  const entry = (verdict: string, title: string, detail: string, ids: object = {}): string => {
    const checks = report.checks.filter((check) => Object.hasOwn(ids, check.id));
    const shown = checkColumns(data, "", checks).filter((column) => column.heading !== "note");
    const table = checks.length > 0 ? tableBundle("", shown)["text/html"] : "";
    return `<div class="output"><p>${verdictBadge(verdict)} ${escapeHtml(`${title} ${detail}`)}</p>${table}</div>`;
  };
  return [
    ...(data?.errata ?? []).map((e) => entry("erratum", e.title, e.cause, e.printed)),
    ...(data?.unresolved ?? []).map((u) => entry("unresolved", u.title, u.tried, u.values)),
    ...report.claims
      .filter((claim) => claim.verdict === "does not hold")
      .map((claim) => entry(claim.verdict, claim.statement, claim.measured)),
  ];
}

export function errataPage(runs: PaperRun[]): string {
  const sections = runs.map((run) => {
    const heading = link(pageName(run.report.id), run.data?.shortName ?? run.report.id);
    return `<h2>${heading}</h2>\n${entries(run).join("\n") || "<p>Nothing to report.</p>"}`;
  });
  const opening = `<h1>Errata and open differences</h1>
<p>Printed values that are wrong, differences that we can't explain, and claims that did not hold.</p>`;
  return page("Errata · greenbook", [], `${opening}\n${sections.join("\n")}`);
}
