/**
 * Field problems beside the finite elements of FreeFEM. `--only NAME` runs one.
 *
 * Each side gets the loosest setting whose measured error meets the goal, the whole body without its
 * planes of symmetry, and one thread. Times are processor time from the problem to its answer, meshing
 * included. Starting Node or FreeFEM and loading their libraries is left out. Our first call in a fresh
 * process includes compiling, on V8's own threads too; a warm call has that behind it.
 */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { freeFem, freeFemVersion, missingPlugins, runFreeFem } from "./freefem/peer.js";
import type { Answer, TimedAnswer } from "./freefem/peer.js";
import { problems, type Problem, type Setup } from "./freefem/problems.js";
import { compare, cpuTime, type Peer } from "./harness/compare.js";

process.env.GREENBOOK_THREADS = "1";
const FIRST_CALL = fileURLToPath(new URL("freefem/first-call.js", import.meta.url));

type ErrorOf = (answer: Answer) => number;

const describe = (answer: Answer, errorOf: ErrorOf): string =>
  `error ${errorOf(answer).toExponential(1)} with ${answer.unknowns} unknowns`;

/** In half decades. */
async function loosestAccuracy({ ours, goal }: Problem, errorOf: ErrorOf): Promise<number> {
  for (let accuracy = 0.1; ; accuracy /= Math.sqrt(10)) {
    const answer = await ours(accuracy);
    if (!(errorOf(answer) <= goal)) continue;
    console.log(
      `greenbook: ${describe(answer, errorOf)}, at accuracy ${accuracy.toExponential(0)}`,
    );
    return accuracy;
  }
}

/** FreeFEM at the level that meets the goal while the next coarser one doesn't. */
function coarsestPeer(name: string, setup: Setup, errorOf: ErrorOf): Peer[] {
  const { goal, target } = problems[name];
  const missing = missingPlugins(setup.plugins);
  if (missing.length > 0) {
    const advice = "Install FreeFEM's plugins, or set FF_LOADPATH to their folder.";
    console.log(`${setup.name} is skipped: it can't load ${missing.join(" or ")}. ${advice}`);
    return [];
  }
  const run = (at: number): TimedAnswer =>
    runFreeFem(`${name}.edp`, setup.plugins, setup.macros(at));
  let level = setup.guess;
  let answer = run(level);
  while (!(errorOf(answer) <= goal)) {
    if (++level > 2 * setup.guess)
      throw new Error(`${setup.name} stays above the goal of ${goal}.`);
    answer = run(level);
  }
  for (; level > 1 && level <= setup.guess; level--) {
    const coarser = run(level - 1);
    if (!(errorOf(coarser) <= goal)) break;
    answer = coarser;
  }
  const startUp = `${answer.startUp.toFixed(2)} s of start-up is not counted`;
  console.log(`${setup.name}: ${describe(answer, errorOf)}, at level ${level}; ${startUp}`);
  return [{ name: setup.name, timed: () => run(level).seconds, target }];
}

async function race(name: string): Promise<void> {
  const problem = problems[name];
  const right = problem.reference();
  const errorOf: ErrorOf = ({ values }) =>
    Math.max(...right.map((value, k) => Math.abs((values[k] - value) / (problem.scale ?? value))));
  console.log(`\n${problem.title}, to ${problem.goal.toExponential(0)}`);
  const accuracy = await loosestAccuracy(problem, errorOf);
  const peers = freeFem
    ? problem.setups.flatMap((setup) => coarsestPeer(name, setup, errorOf))
    : [];
  const firstCall = (): number =>
    Number(execFileSync(process.execPath, [FIRST_CALL, name, String(accuracy)]));
  const warmCall = cpuTime(() => problem.ours(accuracy));
  await compare("First call in a fresh process", firstCall, peers, 5);
  await compare("Warm call", warmCall, peers, 5);
  const asked = await cpuTime(() => problem.ours(problem.goal))();
  console.log(`With the goal itself as its accuracy, a warm call takes ${asked.toFixed(2)} s.`);
}

const { only } = parseArgs({ options: { only: { type: "string" } }, strict: false }).values;
const names = Object.keys(problems).filter((name) => only === undefined || name === only);
if (names.length === 0) {
  console.error(`There is no problem "${only}". Choose from: ${Object.keys(problems).join(", ")}.`);
  process.exit(2);
}
console.log(
  freeFem ? `FreeFEM ${freeFemVersion()}` : "FreeFem++ is not on PATH, so it is skipped.",
);
for (const name of names) await race(name);
