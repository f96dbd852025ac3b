import { rmSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { strToU8, zipSync } from "fflate";
import { classList, type Row } from "../coursework/class-list.js";
import { Grader, type Grading } from "../coursework/grader.js";
import { difficulties, marksAsCsv, totalsOf, type Graded } from "../coursework/marks-table.js";
import type { Master } from "../coursework/master.js";
import { findSubmissions } from "../coursework/submissions.js";
import { readWritten, writtenAsCsv, writtenOf } from "../coursework/written.js";
import { messageOf } from "../files/input-error.js";
import { writeWhole } from "../files/write-whole.js";
import { sideBySide } from "../notebook/side-by-side.js";
import { feedbackPages, summaryPage } from "../site/feedback.js";
import { positiveNumber, readArguments } from "./arguments.js";
import { gradingIn, readMasters } from "./masters.js";
import { say } from "./terminal.js";

const FLAGS = {
  against: { type: "string" },
  out: { type: "string" },
  timeout: { type: "string", default: "120" },
  memory: { type: "string", default: "2000" },
  jobs: { type: "string", default: "Infinity" },
  force: { type: "boolean", default: false },
  "all-cells": { type: "boolean", default: false },
} as const;

/** What follows the table's name in the files that grading writes. They are no submissions. */
const WRITTEN_BY_US = /^(\.csv$|-written\.csv$|-summary\.html$|-feedback(\.zip$|[\\/]))/;

async function prepare(master: Master, grading: Grading): Promise<Grader> {
  say(`Preparing ${master.id} …`);
  const grader = await Grader.prepare(master, grading);
  for (const check of grader.failingChecks())
    say(`Warning: in ${master.id}, your own solution fails the check "${check}".`);
  if (!grader.place.confined) {
    say(
      `Warning: ${master.id} itself fails in a scratch folder, so its submissions run in its own folder, with your rights.`,
    );
  } else if (!grader.brief && !grading.allCells) {
    say(
      `The exercises of ${master.id} depend on its cells in ways that don't show, so all of them run.`,
    );
  }
  return grader;
}

/** Fills in each row's scores, or its problem. */
async function gradeAll(rows: Row[], grading: Grading, jobs: number): Promise<void> {
  const graders = new Map<Master, Promise<Grader>>();
  await sideBySide(rows, jobs, async (row) => {
    const { master, notebook } = row;
    let kept = "";
    try {
      if (master && notebook) {
        if (!graders.has(master)) graders.set(master, prepare(master, grading));
        const { scores, notes, cached } = await (
          await graders.get(master)!
        ).grade(notebook, row.others());
        Object.assign(row, { scores, notes: [...notes, ...row.notes] });
        if (cached) kept = " (unchanged)";
      }
    } catch (error) {
      row.problem = messageOf(error);
    }
    const { score, possible } = totalsOf({ ...row, written: [] });
    say(`${row.name}: ${row.problem ?? `${score} of ${possible}${kept}`}`);
  });
}

function writeFeedback(rows: Graded[], stem: string): void {
  const pages = [...feedbackPages(rows)];
  for (const [path, html] of pages) writeWhole(join(`${stem}-feedback`, path), html);
  const entries = pages.map(([path, html]) => [path, strToU8(html)]);
  writeWhole(`${stem}-feedback.zip`, zipSync(Object.fromEntries(entries)));
  writeWhole(`${stem}-summary.html`, summaryPage(rows));
}

/** Scores a folder or a zip of submissions, and writes the marks and the feedback. */
export async function grade(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, FLAGS, [1, 1]);
  const [given] = positionals;
  const limits = {
    timeout: positiveNumber("--timeout", values.timeout),
    megabytes: positiveNumber("--memory", values.memory),
  };
  const jobs = positiveNumber("--jobs", values.jobs);
  const isFile = statSync(given, { throwIfNoEntry: false })?.isFile();
  const out = values.out ?? join(isFile ? given.replace(/\.zip$/i, "") : given, "grades.csv");
  const stem = join(dirname(out), basename(out, extname(out)));
  const isOurs = (path: string): boolean =>
    [stem, join(given, "grades")].some((one) =>
      WRITTEN_BY_US.test(resolve(path).replace(resolve(one), "")),
    );

  const masters = readMasters(values.against ? [values.against] : []);
  const rows = classList(findSubmissions(given, isOurs), masters);
  const marksPath = `${stem}-written.csv`;
  readWritten(marksPath); // A slip in the teacher's marks should cost no waiting.
  const cache = join(dirname(out), `.${basename(stem)}-cache`);
  if (values.force) rmSync(cache, { recursive: true, force: true });
  await gradeAll(rows, { ...gradingIn(cache), ...limits, allCells: values["all-cells"] }, jobs);

  // Read again, since the teacher may have gone on marking.
  const earlier = readWritten(marksPath);
  const graded = rows.map((row) => ({ ...row, written: writtenOf(row, earlier) }));
  const answers = graded.flatMap((row) => row.written);
  writeWhole(out, marksAsCsv(graded));
  if (answers.length + earlier.length > 0) writeWhole(marksPath, writtenAsCsv(answers, earlier));
  writeFeedback(graded, stem);

  for (const { check, passed, handed } of difficulties(graded).slice(0, 3)) {
    if (passed < handed) say(`Hard: ${check}, which ${passed} of ${handed} passed.`);
  }
  console.log(`The scores are in ${out}`);
  console.log(`The feedback is in ${stem}-feedback.zip, and the summary in ${stem}-summary.html`);
  if (answers.length > 0)
    console.log(`Enter marks for written answers in ${marksPath}, and grade again.`);
  return 0;
}
