/** Each notebook's time and peak memory, run alone. `--full` sets full=true. */
import { readdirSync } from "node:fs";
import { executeNotebook } from "../dist/notebook/execute.js";
import { readNotebook } from "../dist/notebook/files.js";
import type { Cell } from "../dist/notebook/format.js";
import { recordedResults } from "../dist/notebook/outputs.js";
import { parameterNames, withParameters } from "../dist/notebook/parameters.js";

const full = process.argv.includes("--full");
const settings = new Map(full ? [["full", "true"]] : []);
const meter: Cell = {
  cell_type: "code",
  id: "meter",
  metadata: {},
  source: "console.log(String(process.resourceUsage().maxRSS))",
};

for (const name of readdirSync("notebooks").filter((file) => file.endsWith(".ipynb"))) {
  const stored = readNotebook(`notebooks/${name}`);
  if (full && !parameterNames(stored).includes("full")) continue;
  const { metadata, cells } = withParameters(stored, settings);
  const start = performance.now();
  const { notebook, errors } = await executeNotebook(
    { metadata, cells: [...cells, meter] },
    { folder: "notebooks", timeout: 3600 },
  );
  const seconds = (performance.now() - start) / 1000;
  const checks = recordedResults(notebook).flatMap((results) => results.checks);
  const failure = errors[0]?.message ?? checks.find((check) => check.verdict === "failed")?.id;
  if (failure) throw new Error(`${name} failed: ${failure}`);
  const [{ text }] = notebook.cells[cells.length].outputs as { text: string }[];
  const gigabytes = (1024 * Number(text)) / 1e9;
  console.log(
    `  ${name.padEnd(28)}${seconds.toFixed(0).padStart(4)} s  ${gigabytes.toFixed(2)} GB`,
  );
}
