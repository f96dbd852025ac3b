// Shows that the book can fail: `npm run slips -- [PAPER…] [--only TEXT]`. It plants each slip of
// scripts/slips/PAPER.json in a copy of the library, runs the paper's notebook on that copy, and
// lists the checks that catch it. A slip that no check catches fails the script.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import ts from "typescript";

/** @typedef {{ name: string, file: string, find: string, replace: string }} Slip */

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** A package whose cells import its own dist/, and not the checkout's. @returns {string} */
function copyPackage() {
  const copy = mkdtempSync(join(tmpdir(), "greenbook-slips-"));
  for (const name of ["package.json", "README.md", "bin", "dist", "data", "notebooks", "assets"]) {
    cpSync(name, join(copy, name), { recursive: true });
  }
  mkdirSync(join(copy, "node_modules"));
  for (const name of readdirSync("node_modules").filter((name) => !name.startsWith("."))) {
    const target = name === "greenbook" ? copy : join(process.cwd(), "node_modules", name);
    symlinkSync(target, join(copy, "node_modules", name), "junction");
  }
  return copy;
}

/** @param {Slip} slip @param {string} copy @returns {void} */
function plant({ name, file, find, replace }, copy) {
  const parts = readFileSync(file, "utf8").split(find);
  if (parts.length !== 2) throw new Error(`${name}: ${file} must hold "${find}" just once.`);
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const { outputText } = ts.transpileModule(parts.join(replace), { compilerOptions });
  writeFileSync(join(copy, file.replace(/^src(.*)ts$/, "dist$1js")), outputText);
}

/** @param {string} paper @param {Slip} slip @returns {boolean} Whether a check caught it. */
function tryOut(paper, slip) {
  const copy = copyPackage();
  try {
    plant(slip, copy);
    const command = ["bin/greenbook.js", "run", paper, "--timeout", "300"];
    const run = spawnSync(process.execPath, command, { cwd: copy, encoding: "utf8" });
    const path = join(copy, "out", "report.json");
    if (!existsSync(path)) throw new Error(`${paper} did not run: ${run.stderr}`);
    /** @type {import("../src/notebook/report.js").PaperReport} */
    const { checks, errors } = JSON.parse(readFileSync(path, "utf8")).papers[0];
    // A check that never ran, since a cell stopped the notebook, has caught nothing.
    const failed = checks.filter((c) => c.verdict === "failed" && c.computed !== null);
    const groups = failed.map(({ id }) => id.split("/")[0]);
    const counts = [...new Set(groups)].map(
      (g) => `${g} (${groups.filter((h) => h === g).length})`,
    );
    console.log(`${failed.length > 0 ? "caught" : "MISSED"}  ${paper}: ${slip.name}`);
    if (failed.length > 0) console.log(`        by ${counts.join(", ")}`);
    for (const { cell, message } of errors) {
      console.log(`        cell ${cell} stopped: ${message.split("\n")[0].slice(0, 100)}`);
    }
    return failed.length > 0;
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

const { values, positionals } = parseArgs({
  options: { only: { type: "string" } },
  allowPositionals: true,
});
const known = readdirSync("scripts/slips").map((name) => basename(name, ".json"));
const unknown = positionals.find((paper) => !known.includes(paper));
if (unknown) {
  console.error(`There are no slips for "${unknown}". The papers are: ${known.join(", ")}.`);
  process.exit(2);
}
const outcomes = (positionals.length > 0 ? positionals : known).flatMap((paper) => {
  /** @type {Slip[]} */
  const slips = JSON.parse(readFileSync(`scripts/slips/${paper}.json`, "utf8"));
  return slips
    .filter(({ name }) => name.includes(values.only ?? ""))
    .map((slip) => tryOut(paper, slip));
});
console.log(`\nChecks caught ${outcomes.filter(Boolean).length} of ${outcomes.length} slips.`);
process.exitCode = outcomes.length > 0 && outcomes.every(Boolean) ? 0 : 1;
