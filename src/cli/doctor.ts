import { existsSync, readFileSync } from "node:fs";
import { messageOf } from "../files/input-error.js";
import { jupyterDataFolder, kernelspecPath } from "../notebook/kernel/kernelspec.js";
import { readArguments } from "./arguments.js";
import { findJupyter, HOW_TO_GET_JUPYTER } from "./jupyter.js";

/** A "note" is about something that `greenbook run` can do without. */
type Finding = [state: "ok" | "note" | "FAILED", text: string];

const REINSTALL = "Reinstall the packages with npm install, optional ones included.";

function checkNode(): Finding {
  return process.features.require_module
    ? ["ok", `Node ${process.versions.node}`]
    : [
        "FAILED",
        `Node ${process.versions.node} can't require ES modules. Install Node 20.19+ or 22.12+.`,
      ];
}

/** Tries the real thing: a kernel in this folder that imports the library, solves and draws. */
async function checkKernel(): Promise<Finding> {
  const { executeNotebook } = await import("../notebook/execute.js");
  const source = `import { denseBackend, plotLines, solveLinear } from "greenbook";
    const y = solveLinear([[2, 1], [1, 3]], [3, 4]);
    await plotLines({ title: "", x: "", y: "", series: [{ name: "", x: [0, 1], y }] });
    console.log(denseBackend());`;
  const { notebook, errors } = await executeNotebook(
    { metadata: {}, cells: [{ cell_type: "code", id: "doctor", metadata: {}, source }] },
    { folder: process.cwd(), timeout: 120 },
  );
  if (errors.length > 0) throw new Error(errors[0].message);
  const printed = notebook.cells[0].outputs!.map((out) => ("text" in out ? out.text : "")).join("");
  return printed.trim() === "simd"
    ? ["ok", "The kernel runs cells and draws plots, with dense algebra on WebAssembly SIMD."]
    : ["note", "The kernel runs, but without WebAssembly SIMD, so large solves are slower."];
}

function checkJupyter(): Finding {
  const found = findJupyter();
  return found ? ["ok", `Jupyter: ${found.join(" ")}`] : ["note", HOW_TO_GET_JUPYTER];
}

function checkRegistration(): Finding {
  const path = kernelspecPath(jupyterDataFolder());
  const mend = 'Run "greenbook install-kernel". "greenbook open" works without it.';
  if (!existsSync(path))
    return ["note", `The kernel is not registered for VS Code or Jupyter. ${mend}`];
  try {
    const { argv } = JSON.parse(readFileSync(path, "utf8"));
    if (argv.slice(0, 2).every(existsSync)) return ["ok", `The kernel is registered in ${path}`];
  } catch {
    // Reported below, like a path that has moved.
  }
  return ["note", `${path} is damaged, or names files that have moved. ${mend}`];
}

export async function doctor(args: string[]): Promise<number> {
  readArguments(args, {}, [0, 0]);
  const kernel = (): Promise<Finding> =>
    checkKernel().catch((error) => ["FAILED", `The kernel: ${messageOf(error)}\n${REINSTALL}`]);
  let failed = false;
  for (const check of [checkNode, kernel, checkJupyter, checkRegistration]) {
    const [state, text] = await check();
    console.log(state.padEnd(8) + text.replaceAll("\n", "\n        "));
    failed ||= state === "FAILED";
  }
  return failed ? 1 : 0;
}
