import { constants } from "node:os";
import { InputError } from "../files/input-error.js";
import { PACKAGE_ROOT, packageVersion } from "../files/locations.js";

const HELP = `greenbook reruns papers, and gives every published number a verdict.

Usage: greenbook COMMAND

  run [ID or PATH ...]   Execute notebooks (by default, all), and write the site and report.json.
    --out DIR            Where to write them. Default: out
    --update             Also store the outputs in the notebooks.
    --set NAME=VALUE     Override a value of the cell tagged "parameters". May be repeated.
    --force              Run even the notebooks that the cache holds unchanged.
    --jobs N             Run at most N notebooks at once. Default: one per core
    --timeout SECONDS    The longest that one cell may take. Default: 1800
  open [ID] [-- ARGS]    Open Jupyter with greenbook's kernel. ARGS go to Jupyter.
    --browser            Open the live page instead, as it does when there is no Jupyter.
  install-kernel         Register the kernel for Jupyter and VS Code.
    --prefix DIR         Register it in DIR/share/jupyter, such as a virtual environment.
  convert FROM [TO]      Convert .ipynb to jupytext's percent-format .ts, or back.
    --force              Overwrite TO even if it is newer and differs.
  export [ID ...]        Save stored comparison tables and figures as files.
    --out DIR            Default: exports
    --format LIST        Some of csv,md,tex,svg,png. Default: all
  init DIR               Make a workspace with editable notebooks and data. It overwrites nothing.
  new ID                 Start a notebook and a data folder for a paper of your own.
    --from FILE          Start from your table, in place of an example. It takes table's flags.
  table FILE             Show how a table is read: each value, its id, and what was left out.
    --sheet NAME, --rows FIRST-LAST, --header-rows N, --headings LIST, --key-columns N,
    --text-columns LIST, --missing LIST, --decimal MARK, --parentheses uncertainty|exponent,
    --bracketed positive|negative, --comments true|false
                         Settle its layout, as the same keys of paper.json do.
  doctor                 Check Node, the kernel and Jupyter.
  assign [ID ...]        Write student copies without the solutions, as notebooks and as live pages.
    --out DIR            Default: assignments
    --exercises LIST     Only these, by number or nbgrader id, with the cells that they need.
    --force              Overwrite existing copies.
  grade DIR or ZIP       Score submissions, and write feedback. It runs their code: see docs/teaching.md.
    --against PATH       The instructor's notebook, or a folder of them. Default: notebooks
    --out FILE           Default: DIR/grades.csv. The feedback goes beside it.
    --timeout SECONDS    The longest that one cell may take. Default: 120
    --memory MB          The most that one submission may take. Default: 2000
    --jobs N             Grade at most N at once. Default: one per core
    --all-cells          Run even the cells that no exercise needs.
    --force              Grade again even what is unchanged.
  --help, --version

Exit codes: 0 nothing failed; 1 a check or a cell failed; 2 wrong usage or unreadable input.`;

type Command = (args: string[]) => number | Promise<number>;

// Loaded on demand, so that each command starts without the others' libraries.
const COMMANDS: Record<string, () => Promise<Command>> = {
  run: async () => (await import("./run.js")).run,
  open: async () => (await import("./jupyter.js")).open,
  "install-kernel": async () => (await import("./jupyter.js")).installKernel,
  export: async () => (await import("./export.js")).exportOutputs,
  init: async () => (await import("./workspace.js")).init,
  new: async () => (await import("./workspace.js")).newPaper,
  table: async () => (await import("./table.js")).table,
  doctor: async () => (await import("./doctor.js")).doctor,
  assign: async () => (await import("./assign.js")).assign,
  grade: async () => (await import("./grade.js")).grade,
  convert: async () => (await import("./convert.js")).convert,
};

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) throw new InputError(HELP);
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (name === "help" || [name, ...own].some((arg) => arg === "--help" || arg === "-h")) {
    console.log(HELP);
    return 0;
  }
  if (name === "--version" || name === "-v") {
    console.log(packageVersion(PACKAGE_ROOT));
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new InputError(
      `"${name}" is not a command. They are: ${Object.keys(COMMANDS).join(", ")}.`,
    );
  }
  return (await COMMANDS[name]())(args);
}

// Leaving by process.exit runs the handlers that end the kernels.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A reader that stops early, as `head` does, is no reason to abandon the run.
process.stdout.on("error", () => {});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
