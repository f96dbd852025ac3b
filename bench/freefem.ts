/**
 * Field problems beside the finite elements of FreeFEM. `--only NAME` runs one.
 *
 * Each side gets the loosest setting whose measured error meets the goal, the whole body without its
 * planes of symmetry, and one thread. Times are processor time from the problem to its answer, meshing
 * included. Starting Node or FreeFEM and loading their libraries is left out. Our first call in a fresh
 * process includes compiling, on V8's own threads too; a warm call has that behind it.
 * FreeFEM uses the system's BLAS. In 3-D, OpenBLAS makes it much quicker than the reference one does.
 */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { freeFem, freeFemVersion, missingPlugins, runFreeFem } from "./freefem/peer.js";
import type { Answer, TimedAnswer } from "./freefem/peer.js";
import { problems, type Problem } from "./freefem/problems.js";
import { compare, cpuTime, type Peer } from "./harness/compare.js";

process.env.GREENBOOK_THREADS = "1";
const FIRST_CALL = fileURLToPath(new URL("freefem/first-call.js", import.meta.url));

/** A problem, with the measure of an answer's error. */
interface Race extends Problem {
  name: string;
  errorOf: (answer: Answer) => number;
}

const describe = ({ errorOf }: Race, answer: Answer): string =>
  `error ${errorOf(answer).toExponential(1)} with ${answer.unknowns} unknowns`;

/** In half decades. */
async function loosestAccuracy(race: Race): Promise<number> {
  for (let accuracy = 0.1; ; accuracy /= Math.sqrt(10)) {
    const answer = await race.ours(accuracy);
    if (!(race.errorOf(answer) <= race.goal)) continue;
    console.log(`greenbook: ${describe(race, answer)}, at accuracy ${accuracy.toExponential(0)}`);
    return accuracy;
  }
}

/** The level of mesh near `guess` that meets the goal, while the next coarser one doesn't. */
async function coarsestLevel(
  race: Race,
  who: string,
  solve: (level: number) => Answer | Promise<Answer>,
  guess: number,
): Promise<number> {
  const meets = (answer: Answer): boolean => race.errorOf(answer) <= race.goal;
  let level = guess;
  let answer = await solve(level);
  while (!meets(answer)) {
    if (++level > 2 * guess) throw new Error(`${who} stays above the goal of ${race.goal}.`);
    answer = await solve(level);
  }
  for (; level > 1 && level <= guess; level--) {
    const coarser = await solve(level - 1);
    if (!meets(coarser)) break;
    answer = coarser;
  }
  console.log(`${who}: ${describe(race, answer)}, at level ${level}`);
  return level;
}

async function tunePeers(race: Race): Promise<Peer[]> {
  const peers: Peer[] = [];
  for (const { name, plugins, macros, guess, rounds } of freeFem ? race.setups : []) {
    const missing = missingPlugins(plugins);
    if (missing.length > 0) {
      const advice = "Install FreeFEM's plugins, or set FF_LOADPATH to their folder.";
      console.log(`${name} is skipped: it can't load ${missing.join(" or ")}. ${advice}`);
      continue;
    }
    const run = (level: number): TimedAnswer =>
      runFreeFem(`${race.name}.edp`, plugins, macros(level));
    const level = await coarsestLevel(race, name, run, guess);
    peers.push({ name, timed: () => run(level).seconds, rounds, target: race.target });
  }
  return peers;
}

async function runRace(name: string): Promise<void> {
  const { title, goal, scale, reference, ours, onMesh, slow } = problems[name];
  const right = reference();
  const errorOf = ({ values }: Answer): number =>
    Math.max(...right.map((value, k) => Math.abs((values[k] - value) / (scale ?? value))));
  const race = { ...problems[name], name, errorOf };
  console.log(`\n${title}, to ${goal.toExponential(0)}`);
  const accuracy = await loosestAccuracy(race);
  const peers = await tunePeers(race);
  const firstCall = (): number =>
    Number(execFileSync(process.execPath, [FIRST_CALL, name, String(accuracy)]));
  if (!slow) await compare("First call in a fresh process", firstCall, peers, 5);
  await compare(
    "Warm call",
    cpuTime(() => ours(accuracy)),
    peers,
    slow ? 3 : 5,
  );
  if (accuracy > 2 * goal) {
    const asked = await cpuTime(() => ours(goal))();
    console.log(`With the goal itself as its accuracy, a warm call takes ${asked.toFixed(2)} s.`);
  }
  if (!onMesh) return;
  const level = await coarsestLevel(race, "greenbook on a given mesh", onMesh.solve, onMesh.guess);
  await compare(
    "Warm call on that mesh",
    cpuTime(() => onMesh.solve(level)),
    peers,
    5,
  );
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
for (const name of names) await runRace(name);
