/** How claims and a paper's summary look. */
import { describeTally, findings, SUBJECT_NAMES, tally } from "../compare/findings.js";
import type { Counts, Finding } from "../compare/findings.js";
import type { About, Claim, PaperData, Results } from "../compare/types.js";
import type { Bundle } from "./output.js";
import { asPlainBlock, badge, escapeHtml, fold } from "./table.js";

/** A verdict in words, with its subject where that is not the paper. */
function verdictAbout(verdict: string, about: About = "paper"): string {
  return about === "paper" ? verdict : `${verdict}, about ${SUBJECT_NAMES[about]}`;
}

/** What is not the paper's fault is grey. */
export function verdictBadge(verdict: string, about: About = "paper"): string {
  const colour = about === "paper" || verdict === "holds" ? verdict : "";
  return badge(colour, verdictAbout(verdict, about));
}

function statementHtml({ verdict, about }: Finding | Claim, title: string, detail: string): string {
  return `${verdictBadge(verdict, about)} <strong>${escapeHtml(title)}</strong> ${escapeHtml(detail)}`;
}

export function claimBundle(claim: Claim): Bundle {
  const { verdict, about, statement, measured } = claim;
  return {
    "text/html": asPlainBlock(`<p>${statementHtml(claim, statement, measured)}</p>`),
    "text/plain": `Claim: ${statement}\n${verdictAbout(verdict, about)}: ${measured}`,
  };
}

export function tallyHtml(results: Results): string {
  const { checks, claims, weak, aside } = tally(results);
  const badges = (entries: Counts): string[] =>
    entries.map(([name, n]) => badge(name, `${n} ${name}`));
  const line = (label: string, parts: string[]): string =>
    parts.length > 0 ? `<p>${label}: ${parts.join(" ")}</p>\n` : "";
  return (
    line("Numbers", [...badges(checks), ...(weak > 0 ? [`(${weak} weak)`] : [])]) +
    line("Claims", badges(claims)) +
    line("Not held against the paper", badges(aside))
  );
}

/** The tally that a notebook opens with, over its failures and its folded findings. */
export function summaryBundle(paper: PaperData | undefined, results: Results): Bundle {
  const failed = results.checks.filter((check) => check.verdict === "failed").map(({ id }) => id);
  const more = failed.length > 8 ? `, and ${failed.length - 8} more` : "";
  const failures = failed.length > 0 ? failed.slice(0, 8).join(", ") + more : "";
  const found = findings(paper, results);
  const items = found.map((one) => `<li>${statementHtml(one, one.title, one.detail)}</li>\n`);
  return {
    "text/html": asPlainBlock(
      tallyHtml(results) +
        (failures && `<p>${badge("failed")} ${escapeHtml(failures)}</p>`) +
        (items.length > 0
          ? fold(`All findings (${items.length})`, `<ul>${items.join("")}</ul>`)
          : ""),
    ),
    "text/plain": [
      describeTally(results),
      ...(failures ? [`failed: ${failures}`] : []),
      ...found.map((one) => `${verdictAbout(one.verdict, one.about)}: ${one.title} ${one.detail}`),
    ].join("\n"),
  };
}
