/** A page for each student, and a summary for the teacher. Each is one file that loads nothing. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { difficulties, totalsOf, type Graded } from "../coursework/marks-table.js";
import type { Score } from "../coursework/score.js";
import type { Written } from "../coursework/written.js";
import { contentBundle } from "../display/show-table.js";
import { badge, escapeHtml } from "../display/table.js";
import { PACKAGE_ROOT } from "../files/locations.js";
import { createMarkdown } from "./markdown.js";
import { outputHtml, preformatted } from "./outputs.js";

const markdown = createMarkdown();
const LONGEST_OUTPUT = 20_000;

function document(title: string, body: string): string {
  const style = readFileSync(join(PACKAGE_ROOT, "assets", "site.css"), "utf8");
  // Without KaTeX's style sheet, the browser's own MathML shows the formulas.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${escapeHtml(title)}</title>
<style>${style} .katex-html { display: none; } pre.code { background: #f6f8f7; }</style>
</head>
<body><main class="sheet"><h1>${escapeHtml(title)}</h1>
${body}
</main></body>
</html>
`;
}

function scoreHtml({ check, points, possible, reason, cells }: Score): string {
  const shown = cells.map(({ source, outputs }) => {
    const brief = outputs.map((out) =>
      "text" in out && out.text.length > LONGEST_OUTPUT
        ? { ...out, text: `${out.text.slice(0, LONGEST_OUTPUT)} …` }
        : out,
    );
    return `<section class="code">${preformatted(source, "code")}${brief.map((out) => outputHtml(out, markdown, true)).join("")}</section>`;
  });
  return `<h2>${escapeHtml(check)} ${badge(reason ? "failed" : "verified", `${points} of ${possible}`)}</h2>
${reason ? `<p>Why it failed:</p>${preformatted(reason, "error")}<p>What ran:</p>` : ""}${shown.join("\n")}`;
}

function writtenHtml({ question, answer, mark, possible, comment }: Written): string {
  const points = mark === null ? "not marked" : `${mark} of ${possible}`;
  return `<h2>${escapeHtml(question)} ${badge("", points)}</h2>
<div class="finding">${markdown(answer.trim() || "No answer was found.")}</div>${comment && `<p>Comment: ${escapeHtml(comment)}</p>`}`;
}

function rowHtml(row: Graded): string {
  const { score, possible, written, writtenPossible } = totalsOf(row);
  const byHand = writtenPossible
    ? ` Written answers: ${written ?? "not yet marked,"} of ${writtenPossible}.`
    : "";
  const opening = `${row.sender?.rest ?? row.name}${row.sender?.late ? ", handed in late" : ""}.`;
  const points = row.problem
    ? `It could not be graded: ${row.problem}`
    : `Checks: ${score} of ${possible}.${byHand}`;
  return [
    `<p>${escapeHtml(opening)} <strong>${escapeHtml(points)}</strong></p>`,
    ...row.notes.map((note) => `<p class="remark">${escapeHtml(note)}</p>`),
    ...row.scores.map(scoreHtml),
    ...row.written.map(writtenHtml),
  ].join("\n");
}

/** By the path under which the platform takes each back. Work that shares a path shares a page. */
export function feedbackPages(rows: Graded[]): Map<string, string> {
  const pathOf = ({ sender, name }: Graded): string =>
    sender?.feedback ?? `${name.replace(/\.ipynb$/i, "")}.html`;
  return new Map(
    [...new Set(rows.map(pathOf))].map((path) => {
      const own = rows.filter((row) => pathOf(row) === path);
      const title = `Feedback for ${own[0].sender?.name ?? own[0].name}`;
      return [path, document(title, own.map(rowHtml).join("<hr>"))];
    }),
  );
}

/** The checks from the hardest down, then the written answers by question. */
export function summaryPage(rows: Graded[]): string {
  const checks = difficulties(rows).map(({ assignment, check, passed, handed, commonest }) => ({
    ...{ assignment, check, passed, of: handed },
    "%": Math.round((100 * passed) / handed),
    "commonest failure": commonest,
  }));
  const answers = rows.flatMap((row) => row.written);
  const titleOf = ({ assignment, question }: Written): string => `${assignment}: ${question}`;
  const questions = [...new Set(answers.map(titleOf))].map((title) => {
    const own = answers
      .filter((one) => titleOf(one) === title)
      .map((one) => {
        const student = one.student_id ? `${one.student_name} (${one.student_id})` : one.submission;
        const who = `${student}: ${one.mark ?? "not marked,"} of ${one.possible}. ${one.note}`;
        return `<div class="finding"><h4>${escapeHtml(who)}</h4>${markdown(one.answer)}</div>`;
      });
    return `<h2>${escapeHtml(title)}</h2>\n${own.join("\n")}`;
  });
  const failed = rows.filter(({ problem }) => problem).length;
  const table = checks.length > 0 ? contentBundle(checks)["text/html"] : "";
  return document(
    "How the class did",
    `<p>${rows.length} submissions, of which ${failed} could not be graded.</p>
<h2>The checks, from the hardest</h2><div class="wide">${table}</div>\n${questions.join("\n")}`,
  );
}
