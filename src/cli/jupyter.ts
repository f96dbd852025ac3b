/** The commands that connect greenbook to the user's Jupyter. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { jupyterDataFolder, writeKernelspec } from "../notebook/kernel/kernelspec.js";
import { readArguments } from "./arguments.js";
import { findNotebooks, notebookFolder } from "./find-notebooks.js";

export const HOW_TO_GET_JUPYTER = `Found no Jupyter, so "greenbook open" uses your browser. To get one:
  pipx install jupyterlab            with Python
  sudo apt install jupyter-notebook  on Debian or Ubuntu
  VS Code with its Jupyter extension, after "greenbook install-kernel"
"greenbook run" needs none of them.`;

const FRONT_ENDS = [
  ["jupyter-lab"],
  ["jupyter-notebook"],
  ["jupyter", "lab"],
  ["jupyter", "notebook"],
];

/** The command line of the first front end that is installed. */
export function findJupyter(): string[] | undefined {
  return FRONT_ENDS.find(
    ([command, ...args]) =>
      spawnSync(command, [...args, "--version"], { timeout: 60_000 }).status === 0,
  );
}

export function installKernel(args: string[]): number {
  const { prefix } = readArguments(args, { prefix: { type: "string" } }, [0, 0]).values;
  const path = writeKernelspec(prefix ? join(prefix, "share", "jupyter") : jupyterDataFolder());
  console.log(`Registered the kernel "TypeScript (greenbook)" in ${path}`);
  return 0;
}

export async function open(args: string[]): Promise<number> {
  const split = args.includes("--") ? args.indexOf("--") : args.length;
  const flags = { browser: { type: "boolean", default: false } } as const;
  const { values, positionals } = readArguments(args.slice(0, split), flags, [0, 1]);
  const found = positionals.length > 0 ? findNotebooks(positionals) : [];
  const target = found.length > 1 ? dirname(found[0]) : (found[0] ?? notebookFolder());
  const jupyter = values.browser ? undefined : findJupyter();
  if (!jupyter && !values.browser) console.log(HOW_TO_GET_JUPYTER);
  if (!jupyter) return (await import("./browser.js")).openInBrowser(findNotebooks(positionals));

  // The kernel is registered for this one server, so that nothing of the user's is changed.
  const dataFolder = mkdtempSync(join(tmpdir(), "greenbook-jupyter-"));
  process.on("exit", () => rmSync(dataFolder, { recursive: true, force: true }));
  writeKernelspec(dataFolder);
  const JUPYTER_PATH = [dataFolder, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
  const server = spawn(jupyter[0], [...jupyter.slice(1), target, ...args.slice(split + 1)], {
    stdio: "inherit",
    env: { ...process.env, JUPYTER_PATH },
  });
  // Ctrl-C reaches Jupyter by itself, and Jupyter asks before it stops.
  process.removeAllListeners("SIGINT").on("SIGINT", () => {});
  process.on("exit", () => server.kill());
  const [code] = await once(server, "exit");
  return code === 0 ? 0 : 1;
}
