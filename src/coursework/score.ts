/** Runs a submission's steps, and gives each check its points. */
import type { Output } from "../notebook/format.js";
import { shownOf } from "./markers.js";
import { SUFFIX } from "./merge.js";
import { isCheck, roleOf } from "./nbgrader.js";
import { runInScratch, type Limits, type Place } from "./scratch.js";
import { changesFound, type Step } from "./steps.js";

/** How one check went. */
export interface Score {
  check: string;
  points: number;
  possible: number;
  /** Why the check earned nothing, for the teacher. */
  problem?: string;
  /** The same for the student, with nothing of a hidden test. */
  reason?: string;
  /** The student's code since the last check, and then the check, as a student may see them. */
  cells: { source: string; outputs: Output[] }[];
}

/** A step's outputs, and its error if it had one. */
export interface Outcome {
  outputs: Output[];
  problem?: string;
}

/** A submission gets this many times a cell's time-out in all. */
const TIMEOUTS = 10;

/** A cell that hangs or kills the kernel is left out of the next try, so that the rest is reached. */
export async function runSources(
  sources: string[],
  place: Place,
  limits: Limits,
): Promise<Outcome[]> {
  const deadline = Date.now() + 1000 * TIMEOUTS * limits.timeout;
  const lost = new Map<number, string>();
  for (;;) {
    const left = Math.ceil((deadline - Date.now()) / 1000);
    const due = sources.map((source, i) => (lost.has(i) ? "" : source));
    const { notebook, errors } = await runInScratch(due, place, limits, left);
    const fatal = errors.find((error) => error.fatal);
    if (fatal?.cell === null) throw new Error(fatal.message);
    if (fatal) lost.set(fatal.cell! - 1, fatal.message);
    if (fatal && Date.now() < deadline) continue;
    return notebook.cells.map(({ outputs = [] }, i) => {
      const unreached = fatal && i >= fatal.cell! ? "The submission ran out of time." : undefined;
      const problem =
        lost.get(i) ?? unreached ?? errors.find(({ cell }) => cell === i + 1)?.message;
      return { outputs: lost.has(i) ? [] : outputs, problem };
    });
  }
}

const isCheckStep = ({ cell }: Step): boolean => !!cell && isCheck(cell);

/** The cause of a check's failure is the first error in what it builds on: often a solution that didn't compile. */
function causeOf(check: number, steps: Step[], outcomes: Outcome[]): string | undefined {
  if (outcomes[check].problem === undefined) return undefined;
  const used = new Set(steps[check].names.uses);
  let cause = outcomes[check].problem;
  for (let i = check - 1; i >= 0; i--) {
    const { declares, changes, uses } = steps[i].names;
    if (![...declares, ...changes].some((name) => used.has(name))) continue;
    uses.forEach((name) => used.add(name));
    cause = outcomes[i].problem ?? cause;
  }
  return cause;
}

/**
 * A check earns its points if the instructor's copy of it runs without an error. `tampered` is
 * what a probe found, if the steps end in one.
 */
export async function scoreSteps(
  steps: Step[],
  place: Place,
  limits: Limits,
): Promise<{ scores: Score[]; tampered: string[] }> {
  const whole = steps.map(({ source }) => source);
  const outcomes = await runSources(whole, place, limits);
  // A student's code can print what a hidden test asks it, so the feedback comes from a run without them.
  const visible = steps.map((step) => (isCheckStep(step) ? shownOf(step.cell!) : step.source));
  const hides = visible.some((source, i) => source !== whole[i]);
  const shown = hides ? await runSources(visible, place, limits) : outcomes;

  let cells: Score["cells"] = [];
  const scores = steps.flatMap((step, i): Score[] => {
    const isOwn = step.byStudent && !step.unseen && step.source.trim() !== "";
    if (isOwn || isCheckStep(step)) cells.push({ source: visible[i], outputs: shown[i].outputs });
    if (!isCheckStep(step)) return [];
    const { grade_id: check = "", points: possible = 0 } = roleOf(step.cell!);
    const problem = causeOf(i, steps, outcomes);
    const reason = problem && (causeOf(i, steps, shown) ?? "A hidden test failed.");
    const score = {
      check,
      points: problem === undefined ? possible : 0,
      possible,
      problem,
      reason,
      cells,
    };
    cells = [];
    return [score];
  });
  const last = steps.at(-1);
  const isProbe = !!last && !last.cell && !last.byStudent;
  const tampered = isProbe ? changesFound(outcomes.at(-1)!.outputs) : [];
  return { scores: JSON.parse(JSON.stringify(scores).replaceAll(SUFFIX, "")), tampered };
}
