/**
 * Students run cells in any order. So code may use a name that is declared only further down, and
 * the statements that give that name then run ahead of it as well.
 */
import type { Statement } from "typescript";
import { parse } from "../notebook/syntax.js";
import { namesIn } from "./names.js";
import { isCheck } from "./nbgrader.js";
import { stepOf, type Step } from "./steps.js";

/** Those that declare the name, what they build on within the cell, and what fills their variables. */
function statementsFor(name: string, source: string, isPending: (name: string) => boolean): string {
  const all = parse(source).statements.map((one) => ({ one, ...namesIn(one.getText()) }));
  const isLocal = (used: string): boolean => all.some(({ declares }) => declares.has(used));
  const taken = new Set<Statement>();
  const names = new Set([name]);
  for (const wanted of names) {
    const isVariable = all.some(({ variables }) => variables.has(wanted));
    for (const { one, declares, uses } of all) {
      const mayFill =
        isVariable &&
        declares.size === 0 &&
        uses.has(wanted) &&
        [...uses].every((used) => isLocal(used) || !isPending(used));
      if (!declares.has(wanted) && !mayFill) continue;
      taken.add(one);
      uses.forEach((used) => names.add(used));
    }
  }
  return all.flatMap(({ one }) => (taken.has(one) ? one.getText() : [])).join("\n");
}

/** The steps, each after what it borrows. The instructor's borrow only names that aren't `reserved`. */
export function withBorrowed(steps: Step[], reserved: Set<string>): Step[] {
  const ordered: Step[] = [];
  const declared = new Set<string>();
  const sources = steps.filter(({ cell }) => !cell || !isCheck(cell));
  const [students, instructors] = [true, false].map((own) =>
    sources.filter(({ byStudent }) => byStudent === own),
  );
  const originOf = (name: string, among: Step[]): Step | undefined =>
    declared.has(name) ? undefined : among.find(({ names }) => names.declares.has(name));
  const isPending = (name: string): boolean => !!originOf(name, students);

  function place(step: Step, borrowing: string[]): void {
    for (const name of step.names.uses) {
      if (borrowing.includes(name) || (!step.byStudent && reserved.has(name))) continue;
      const origin = originOf(name, step.byStudent ? [...students, ...instructors] : students);
      if (!origin) continue;
      const borrowed = stepOf(statementsFor(name, origin.source, isPending), true);
      place({ ...borrowed, unseen: !origin.byStudent }, [...borrowing, name]);
    }
    ordered.push(step);
    step.names.declares.forEach((name) => declared.add(name));
  }
  for (const step of steps) place(step, []);
  return ordered;
}
