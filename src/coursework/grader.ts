/** Grades the submissions for one notebook, and keeps the marks of those that don't change. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { PACKAGE_ROOT } from "../files/locations.js";
import { writeWhole } from "../files/write-whole.js";
import { hash, type RunCache } from "../notebook/cache.js";
import type { Cell, Notebook } from "../notebook/format.js";
import { namedFiles, paperFiles } from "../notebook/named-files.js";
import { sameOutputs } from "../notebook/outputs.js";
import { study, type Master, type Study } from "./master.js";
import { merge, reservedNames } from "./merge.js";
import { isCheck, isExercise, roleOf } from "./nbgrader.js";
import { filesFor } from "./own-files.js";
import { runSources, scoreSteps, type Outcome, type Score } from "./score.js";
import type { Limits, Place } from "./scratch.js";
import { neededSteps, type Step } from "./steps.js";
import { withProbes } from "./watch.js";

/** What is the same for all notebooks of one `grade`. */
export interface Grading extends Limits {
  runs: RunCache;
  /** Where marks are kept. */
  folder: string;
  /** Runs every cell, needed or not. */
  allCells: boolean;
}

/** One submission's marks. */
export interface Marks {
  scores: Score[];
  /** For the student and the teacher. */
  notes: string[];
  cached: boolean;
}

/** The steps that are run for their own sake. */
export const isWanted = ({ cell }: Step): boolean => !!cell && isExercise(cell);

const LARGEST_COPY = 200e6;

/** The files of the instructor's that the notebook read or names, less greenbook's own. */
function filesOf({ id, notebook, path }: Master, read: string[]): Map<string, Uint8Array> {
  const folder = dirname(path);
  const library = ["dist", "bin"].map((name) => join(PACKAGE_ROOT, name) + sep);
  function isCopied(file: string): boolean {
    if (library.some((start) => file.startsWith(start))) return false;
    if (/(package|connection)\.json$/.test(file)) return false;
    const stats = statSync(file, { throwIfNoEntry: false });
    return !!stats?.isFile() && stats.size < LARGEST_COPY;
  }
  const named = [...namedFiles(notebook, folder), ...paperFiles(id, notebook, folder).values()];
  const files = [...new Set([...read, ...named])].sort().filter(isCopied);
  return new Map(files.map((file) => [file, readFileSync(file)]));
}

const hasFailed = (cell: Cell): boolean =>
  cell.outputs!.some((output) => output.output_type === "error");

/** Make one with `prepare`. */
export class Grader {
  /** Whether the exercises get by with only the cells that they depend on. */
  brief = false;
  readonly place: Place;

  private constructor(
    readonly master: Master,
    private readonly full: Study,
    private readonly grading: Grading,
  ) {
    const files = filesOf(master, full.files);
    this.place = { folder: dirname(master.path), confined: true, files };
  }

  /**
   * Runs the instructor's notebook once in full. Then it looks for the quickest and safest way in
   * which the instructor's own solutions give the same outputs as they did there.
   */
  static async prepare(master: Master, grading: Grading): Promise<Grader> {
    const full = await study(master, grading.runs, grading.timeout);
    const grader = new Grader(master, full, grading);
    if (!grading.allCells)
      grader.brief = await grader.agrees(neededSteps(full.steps, isWanted), true);
    if (!grader.brief) grader.place.confined = await grader.agrees(full.steps, false);
    return grader;
  }

  /** The checks that the instructor's own solutions fail. */
  failingChecks(): string[] {
    const failing = [...this.full.ran].filter(([cell, ran]) => isCheck(cell) && hasFailed(ran));
    return failing.map(([cell]) => roleOf(cell).grade_id!);
  }

  /** The instructor's steps that run for the `wanted` ones. */
  stepsFor(wanted: (step: Step) => boolean, steps: Step[] = this.full.steps): Step[] {
    return this.brief
      ? neededSteps(steps, wanted)
      : steps.slice(0, steps.findLastIndex(wanted) + 1);
  }

  /** `own` are the student's other files, by their paths from the notebook's folder. */
  async grade(submission: Notebook, own: Map<string, Uint8Array>): Promise<Marks> {
    const { files, notes } = filesFor(this.master, this.place.files, submission, own);
    const place = { ...this.place, files };
    const first = await this.attempt(submission, place, []);
    // Once more, with copies for the student of the data that the student's code turned out to change.
    const marks =
      first.tampered.length > 0 ? await this.attempt(submission, place, first.tampered) : first;
    return { scores: marks.scores, notes: [...marks.notes, ...notes], cached: marks.cached };
  }

  private async attempt(
    submission: Notebook,
    place: Place,
    tampered: string[],
  ): Promise<Marks & { tampered: string[] }> {
    const { steps: all, notes } = merge(
      this.master.notebook,
      this.full.steps,
      submission,
      tampered,
    );
    const steps = withProbes(this.stepsFor(isWanted, all), reservedNames(this.full.steps));
    const key = steps.map(({ source, cell }) => [source, cell?.metadata.nbgrader]);
    const [result, cached] = await this.kept(key, place, () =>
      scoreSteps(steps, place, this.grading),
    );
    return { ...result, notes, cached };
  }

  /** Whether the checks end in a scratch folder as in the full run; if `exactly`, with the same outputs. */
  private async agrees(steps: Step[], exactly: boolean): Promise<boolean> {
    const isAsBefore = (cell: Cell, { outputs, problem }: Outcome): boolean => {
      const before = this.full.ran.get(cell)!;
      const endsAlike = hasFailed(before) === (problem !== undefined);
      if (!isCheck(cell)) return endsAlike || !exactly;
      return endsAlike && (!exactly || sameOutputs(before, { ...before, outputs }));
    };
    const sources = steps.map(({ source }) => source);
    const key = [exactly, sources, this.full.steps.map(({ source }) => source)];
    const [agrees] = await this.kept(key, this.place, async () => {
      const outcomes = await runSources(sources, this.place, this.grading);
      return steps.every(({ cell }, i) => isAsBefore(cell!, outcomes[i]));
    });
    return agrees;
  }

  /** What `work` gives, or gave for the same key, files and limits. Also says which. */
  private async kept<T>(key: unknown, place: Place, work: () => Promise<T>): Promise<[T, boolean]> {
    const { runs, timeout, megabytes, folder } = this.grading;
    const prints = [...place.files].map(([file, content]) => file + hash(content));
    const setting = [runs.library, timeout, megabytes, place.confined, prints];
    const path = join(folder, `${hash(JSON.stringify([setting, key]))}.json`);
    try {
      if (existsSync(path)) return [JSON.parse(readFileSync(path, "utf8")), true];
    } catch {
      // A damaged entry only costs a run.
    }
    const result = await work();
    writeWhole(path, JSON.stringify(result));
    return [result, false];
  }
}
