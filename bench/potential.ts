/**
 * How the fast multipole solver grows, on the plate with holes. Each size has a process of its own,
 * so that the peak memory is its own. `--millions` adds 100 × 100 holes, which takes minutes.
 */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { fittedSlope } from "greenbook/solvers";
import type { PlateRun } from "./potential/plate.js";

const sizes = [100, 200, 400, 800, ...(process.argv.includes("--millions") ? [10_000] : [])];
const program = fileURLToPath(new URL("./potential/plate.js", import.meta.url));

const runs = sizes.map((holes): PlateRun => {
  const output = execFileSync(process.execPath, [program, `${holes}`], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const run: PlateRun = JSON.parse(output.toString());
  const stages = Object.entries(run.stages).map(
    ([stage, seconds]) => `${stage} ${seconds.toFixed(1)}`,
  );
  console.log(
    `${holes} holes, ${run.unknowns} unknowns: ${run.seconds.toFixed(1)} s (done by then: ${stages.join(", ")}), ` +
      `${(run.bytes / 1e9).toFixed(2)} GB, ${run.iterations} iterations, error ${run.error.toExponential(1)}, ` +
      `${(1e6 * run.secondsPerPoint).toFixed(0)} µs a point`,
  );
  return run;
});

function judge(what: string, value: number, limit: number): void {
  console.log(
    `  ${what}: ${Number(value.toPrecision(3))}; target at most ${limit}: ${value <= limit ? "met" : "MISSED"}`,
  );
}

const exponent = (key: "seconds" | "bytes"): number =>
  fittedSlope(
    runs.map((run) => run.unknowns),
    runs.map((run) => run[key]),
  );
judge("seconds at 800 holes", runs[3].seconds, 60);
judge("GB at 800 holes", runs[3].bytes / 1e9, 2);
if (runs[4]) judge("GB at 10,000 holes", runs[4].bytes / 1e9, 16);
judge("largest error", Math.max(...runs.map((run) => run.error)), 1e-6);
// The check starts where the iteration ends.
judge(
  "time of the check over that of the solve",
  Math.max(...runs.map((run) => run.seconds / run.stages.iteration - 1)),
  0.333,
);
judge("exponent of the time", exponent("seconds"), 1.15);
judge("exponent of the memory", exponent("bytes"), 1.15);
judge(
  "growth of the iterations",
  Math.max(...runs.map((run) => run.iterations)) / runs[0].iterations,
  2,
);
