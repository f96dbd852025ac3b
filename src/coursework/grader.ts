/** Grades the submissions for one notebook, and keeps the marks of those that don't change. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { PACKAGE_ROOT } from "../files/locations.js";
import { writeWhole } from "../files/write-whole.js";
import { hash, type RunCache } from "../notebook/cache.js";
import type { Notebook } from "../notebook/format.js";
import { namedFiles, paperFiles } from "../notebook/named-files.js";
import { sameOutputs } from "../notebook/outputs.js";
import { study, type Master, type Study } from "./master.js";
import { merge } from "./merge.js";
import { isCheck, isExercise } from "./nbgrader.js";
import { runSources, scoreSteps, type Score } from "./score.js";
import type { Limits, Place } from "./scratch.js";
import { neededSteps, type Step } from "./steps.js";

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

/** Make one with `prepare`. */
export class Grader {
  /** Whether the exercises get by with only the cells that they depend on. */
  brief = false;
  readonly place: Place;
  private readonly prints: string[];

  private constructor(
    readonly master: Master,
    private readonly full: Study,
    private readonly grading: Grading,
  ) {
    const { id, notebook, path } = master;
    const folder = dirname(path);
    const library = ["dist", "bin", "package.json"].map((name) => join(PACKAGE_ROOT, name) + sep);
    const paths = [
      ...full.files,
      ...namedFiles(notebook, folder),
      ...paperFiles(id, notebook, folder).values(),
    ];
    const copied = [...new Set(paths)].sort().filter((file) => {
      const stats = statSync(file, { throwIfNoEntry: false });
      const isOurs = library.some((start) => (file + sep).startsWith(start));
      return (
        stats?.isFile() &&
        stats.size < LARGEST_COPY &&
        !isOurs &&
        !/package\.json$|connection\.json$/.test(file)
      );
    });
    this.place = {
      folder,
      confined: true,
      files: new Map(copied.map((file) => [file, readFileSync(file)])),
    };
    this.prints = [...this.place.files].map(([file, content]) => file + hash(content));
  }

  /**
   * Runs the instructor's notebook once in full. Then it looks for the quickest and safest way in
   * which the instructor's own solutions give the same outputs as they did there.
   */
  static async prepare(master: Master, grading: Grading): Promise<Grader> {
    const grader = new Grader(master, await study(master, grading.runs, grading.timeout), grading);
    grader.brief =
      !grading.allCells && (await grader.agrees(neededSteps(grader.full.steps, isWanted), true));
    if (!grader.brief) grader.place.confined = await grader.agrees(grader.full.steps, false);
    return grader;
  }

  /** The instructor's steps that run for the `wanted` ones. */
  stepsFor(wanted: (step: Step) => boolean, steps: Step[] = this.full.steps): Step[] {
    return this.brief
      ? neededSteps(steps, wanted)
      : steps.slice(0, steps.findLastIndex(wanted) + 1);
  }

  /** `own` are the student's other files, by their paths from the notebook's folder. */
  async grade(submission: Notebook, own: Map<string, Uint8Array>): Promise<Marks> {
    const { steps: all, notes } = merge(this.master.notebook, this.full.steps, submission);
    const steps = this.stepsFor(isWanted, all);
    const { folder } = this.place;
    // Of the instructor's folder, a student's code may read data, but not solutions.
    const named = namedFiles(submission, folder).filter((file) => !file.endsWith(".ts"));
    const extra: [string, Uint8Array][] = [
      ...[...own].map(([name, content]): [string, Uint8Array] => [join(folder, name), content]),
      ...named.map((file): [string, Uint8Array] => [file, readFileSync(file)]),
    ];
    const place = { ...this.place, files: new Map([...extra, ...this.place.files]) };
    const key = [
      steps.map(({ source, cell }) => [source, cell?.metadata.nbgrader]),
      extra.map(([file, content]) => file + hash(content)),
    ];
    const [scores, cached] = await this.kept(key, () => scoreSteps(steps, place, this.grading));
    return { scores, notes, cached };
  }

  /** Whether the checks end in a scratch folder as in the full run; if `exactly`, with the same outputs. */
  private async agrees(steps: Step[], exactly: boolean): Promise<boolean> {
    const sources = steps.map(({ source }) => source);
    const compare = async (): Promise<boolean> => {
      const outcomes = await runSources(sources, this.place, this.grading);
      return steps.every(({ cell }, i) => {
        const before = this.full.ran.get(cell!)!;
        const failed = before.outputs!.some((output) => output.output_type === "error");
        if ((exactly || isCheck(cell!)) && failed !== (outcomes[i].problem !== undefined))
          return false;
        return (
          !exactly ||
          !isCheck(cell!) ||
          sameOutputs(before, { ...before, outputs: outcomes[i].outputs })
        );
      });
    };
    return (
      await this.kept([exactly, sources, this.full.steps.map(({ source }) => source)], compare)
    )[0];
  }

  /** What `work` gives, or gave for the same key and setting. Also says which. */
  private async kept<T>(key: unknown, work: () => Promise<T>): Promise<[T, boolean]> {
    const { runs, timeout, megabytes, folder } = this.grading;
    const setting = [runs.library, timeout, megabytes, this.place.confined, this.prints];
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
