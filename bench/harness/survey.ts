// Seeded problems with known solutions, to count how often a solver is wrong without saying so.
import { ConvergenceError } from "greenbook";

export interface SurveyCase {
  name: string;
  /** What was asked for. Without it, the case has a given mesh or step. */
  accuracy?: number;
  /** Solves, and measures the true error in the sense of `accuracy`. */
  run(): Promise<{ error: number; warnings: string[] }> | { error: number; warnings: string[] };
}

/** Each list names its cases, with their true errors. */
export interface Tally {
  given: string[];
  /** Over 5 % off, and those of them without a warning. */
  far: string[];
  silent: string[];
  /** Within 0.1 %, and those of them with a warning. */
  close: string[];
  falseAlarms: string[];
  /** Solved to an accuracy, and those of them that missed it, and missed it threefold. */
  asked: string[];
  exceeded: string[];
  threefold: string[];
  refused: string[];
}

export async function survey(cases: readonly SurveyCase[]): Promise<Tally> {
  const tally: Tally = {
    given: [],
    far: [],
    silent: [],
    close: [],
    falseAlarms: [],
    asked: [],
    exceeded: [],
    threefold: [],
    refused: [],
  };
  for (const { name, accuracy, run } of cases) {
    try {
      const { error, warnings } = await run();
      if (!(error >= 0)) throw new Error(`${name}: the measured error is ${error}.`);
      const warned = warnings.length > 0;
      const found: Partial<Record<keyof Tally, boolean>> =
        accuracy === undefined
          ? {
              given: true,
              far: error > 0.05,
              silent: error > 0.05 && !warned,
              close: error <= 1e-3,
              falseAlarms: error <= 1e-3 && warned,
            }
          : { asked: true, exceeded: error > accuracy, threefold: error > 3 * accuracy };
      for (const [list, applies] of Object.entries(found)) {
        if (applies) tally[list as keyof Tally].push(`${name}: ${error.toExponential(1)}`);
      }
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw new Error(name, { cause: error });
      tally.refused.push(`${name}: ${error.message}`);
    }
  }
  return tally;
}

export function printTally(title: string, tally: Tally): void {
  const of = (part: keyof Tally, whole: keyof Tally): string =>
    `${tally[part].length} of ${tally[whole].length}`;
  console.log(
    `${title}: ${tally.given.length} given, ${tally.asked.length} asked, ${tally.refused.length} refused. ` +
      `Silent over 5 %: ${of("silent", "far")}. Warned within 0.1 %: ${of("falseAlarms", "close")}. ` +
      `Accuracy exceeded: ${of("exceeded", "asked")}, threefold in ${tally.threefold.length}.`,
  );
  for (const list of ["silent", "falseAlarms", "exceeded", "refused"] as const) {
    for (const line of tally[list]) console.log(`  ${list}: ${line}`);
  }
}
