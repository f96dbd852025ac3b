// Counts silent errors, false alarms and missed accuracies. Flags: --seed N, --only SOLVER.
import { parseArgs } from "node:util";
import { printTally, survey, type SurveyCase } from "./harness/survey.js";

const COUNTS = {
  potential: 80,
  axisymmetric: 80,
  heat: 80,
  dynamics: 280,
  rotor: 50,
  beam: 50,
  torsion: 50,
};
const { seed, only } = parseArgs({
  options: { seed: { type: "string", default: "2026" }, only: { type: "string" } },
  strict: false,
}).values;

for (const [solver, count] of Object.entries(COUNTS)) {
  if (only && only !== solver) continue;
  const family: { cases(count: number, seed: number): SurveyCase[] } = await import(
    `./survey/${solver}.js`
  );
  printTally(solver, await survey(family.cases(count, Number(seed))));
}
