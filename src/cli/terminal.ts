/** What `greenbook run` prints. */
import { stripVTControlCharacters } from "node:util";
import { UNCHECKED } from "../compare/coverage.js";
import { describeTally } from "../compare/findings.js";
import { hasFailed, type PaperRun } from "../notebook/report.js";

/** Text from notebooks and data must not steer the terminal. */
export const say = (line: string): void => console.log(stripVTControlCharacters(line));

/** On a terminal, one line that is rewritten. In a log, a line now and then. */
export class Progress {
  private readonly running = new Map<string, string>();
  private lastLogged = Date.now();

  cell(id: string, number: number, of: number): void {
    this.running.set(id, `${id}: cell ${number} of ${of}`);
    if (process.stdout.isTTY) return this.redraw();
    if (Date.now() - this.lastLogged > 10_000) this.log(`  ${this.running.get(id)}`);
  }

  done(id: string, line: string): void {
    this.running.delete(id);
    this.log(line);
  }

  log(line: string): void {
    if (process.stdout.isTTY) process.stdout.write("\r\x1b[K");
    say(line);
    this.lastLogged = Date.now();
    if (process.stdout.isTTY) this.redraw();
  }

  private redraw(): void {
    const line = [...this.running.values()].join("; ").slice(0, (process.stdout.columns || 80) - 1);
    process.stdout.write(`\r\x1b[K${line}`);
  }
}

export function printProblems({ report, notebook, data }: PaperRun): void {
  const { id, errors, checks, staleCells } = report;
  for (const message of data?.warnings ?? []) say(`Warning: ${message}`);
  for (const { cell, message } of errors) {
    const opening = cell && notebook.cells[cell - 1].source.trim().split("\n")[0].slice(0, 70);
    say(
      `FAILED ${id}${cell ? `, cell ${cell} (${opening})` : ""}:\n${message.replace(/^/gm, "  ")}`,
    );
  }
  const failed = checks.filter((check) => check.verdict === "failed");
  // After a cell has failed, the checks that never ran would bury the cause.
  const listed = failed.filter((check) => errors.length === 0 || check.note !== UNCHECKED);
  for (const check of listed) {
    const facts = (["published", "computed", "reference", "tolerance"] as const)
      .filter((key) => check[key] !== null)
      .map((key) => `${key} ${check[key]}`);
    say(
      `FAILED ${id} ${check.id}: ${check.note}${facts.length > 0 ? ` (${facts.join(", ")})` : ""}`,
    );
  }
  const unreached = failed.filter((check) => !listed.includes(check));
  if (unreached.length > 0)
    say(`  ${unreached.length} checks never ran, from ${unreached[0].id} on.`);
  if (staleCells.length > 0) {
    const cells = `cell${staleCells.length > 1 ? "s" : ""} ${staleCells.join(", ")}`;
    say(`${id}: the stored outputs are stale in ${cells}. Store the new ones with --update.`);
  }
}

export function printTally(runs: PaperRun[]): void {
  const width = Math.max(...runs.map(({ report }) => report.id.length));
  say("");
  for (const { report } of runs) {
    say(
      `${report.id.padEnd(width)}  ${hasFailed(report) ? "FAILED" : "ok    "}  ${describeTally(report)}`,
    );
  }
}
