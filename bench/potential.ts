/**
 * How the fast multipole solver grows, on the plate with holes. Each size has a process of its own,
 * so that the peak memory is its own. `--millions` adds 100 × 100 holes, which takes minutes.
 * `--against FOLDER` also solves each plate by the built checkout of another version.
 */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { fittedSlope } from "greenbook/solvers";
import type { PlateRun } from "./potential/plate.js";

const sizes = [100, 200, 400, 800, ...(process.argv.includes("--millions") ? [10_000] : [])];
const program = fileURLToPath(new URL("./potential/plate.js", import.meta.url));

/** The URL of the other version's library, if there is one. */
function otherLibrary(): string | undefined {
  const flag = process.argv.indexOf("--against");
  if (flag < 0) return undefined;
  // npm runs its scripts in the project's folder, and says where it was called.
  const path = resolve(process.env.INIT_CWD ?? "", process.argv[flag + 1] ?? "-", "dist/index.js");
  if (existsSync(path)) return pathToFileURL(path).href;
  console.error(`--against needs the folder of a built checkout, but there is no ${path}.`);
  process.exit(2);
}

function solvePlate(holes: number, library?: string): PlateRun {
  const output = execFileSync(process.execPath, [program, `${holes}`, library ?? "greenbook"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const run: PlateRun = JSON.parse(output.toString());
  const stages = Object.entries(run.stages).map(
    ([stage, seconds]) => `${stage} ${seconds.toFixed(1)}`,
  );
  console.log(
    `${library ? "  the other version" : `${holes} holes, ${run.unknowns} unknowns`}: ` +
      `${run.seconds.toFixed(1)} s (done by then: ${stages.join(", ")}), ` +
      `${(run.bytes / 1e9).toFixed(2)} GB, ${run.iterations} iterations, error ${run.error.toExponential(1)}, ` +
      `${(1e6 * run.secondsPerPoint).toFixed(0)} µs a point`,
  );
  return run;
}

const other = otherLibrary();
const timeRatios: number[] = [];
const runs = sizes.map((holes): PlateRun => {
  const ours = solvePlate(holes);
  if (!other) return ours;
  const theirs = solvePlate(holes, other);
  const ratio = (key: "seconds" | "processorSeconds" | "bytes"): string =>
    (ours[key] / theirs[key]).toFixed(2);
  console.log(
    `  ours over the other's: time ${ratio("seconds")}, processor time ${ratio("processorSeconds")}, ` +
      `memory ${ratio("bytes")}`,
  );
  timeRatios.push(ours.seconds / theirs.seconds);
  return ours;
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
if (runs[4]) judge("GB at 10,000 holes", runs[4].bytes / 1e9, 8);
if (timeRatios[4]) judge("time at 10,000 holes over the other version's", timeRatios[4], 0.7);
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
