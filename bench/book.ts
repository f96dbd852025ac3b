/**
 * The wall time of `greenbook run --force`, or with `--tests` that of `npm test`. `--against FOLDER`
 * sets it beside a built checkout of another version. The targets are for release 81c76cc.
 */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { compare, wallTime, type Timed } from "./harness/compare.js";

const { values } = parseArgs({
  options: { against: { type: "string" }, tests: { type: "boolean" }, rounds: { type: "string" } },
  strict: false,
});
const { title, args, target } = values.tests
  ? {
      title: "The unit tests",
      args: ["node_modules/vitest/vitest.mjs", "run", "--project", "unit"],
      target: 1,
    }
  : {
      title: "All six notebooks, with the site",
      args: ["bin/greenbook.js", "run", "--force", "--out", resolve("build/bench/out")],
      target: 0.6,
    };

function timedIn(cwd: string): Timed {
  return wallTime(() => {
    const { status, stdout, stderr, error } = spawnSync(process.execPath, args, { cwd });
    if (status !== 0) throw new Error(`It failed in ${cwd}:\n${error ?? `${stdout}${stderr}`}`);
  });
}

const other = typeof values.against === "string" ? [values.against] : [];
const peers = other.map((folder) => ({ name: folder, timed: timedIn(folder), target }));
await compare(title, timedIn("."), peers, Number(values.rounds ?? 1), { warmUp: false });
