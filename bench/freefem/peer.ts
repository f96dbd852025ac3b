/** Runs the scripts of this folder in FreeFEM, on one thread. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, realpathSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

export type Macros = Record<string, string | number>;

export interface Answer {
  values: number[];
  unknowns: number;
}

export interface TimedAnswer extends Answer {
  /** Processor time from when the program and its plugins are loaded, to the answer. */
  seconds: number;
}

export const freeFem: string | undefined = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => [join(folder, "FreeFem++-nw"), join(folder, "FreeFem++")])
  .find((path) => existsSync(path));

/** Debian's build looks for its plugins in another folder than the one that it puts them in. */
function loadPath(): string | undefined {
  if (process.env.FF_LOADPATH !== undefined || !freeFem) return process.env.FF_LOADPATH;
  const folder = join(realpathSync(freeFem), "..", "..", "lib", "freefem++");
  return existsSync(folder) ? folder : undefined;
}

// A forced core type would keep OpenBLAS off its best kernel.
const env = {
  ...process.env,
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  FF_LOADPATH: loadPath(),
  OMP_NUM_THREADS: "1",
  OMP_THREAD_LIMIT: "1",
  OPENBLAS_NUM_THREADS: "1",
};

function execute(plugins: string[], source: string): { ok: boolean; output: string } {
  const folder = mkdtempSync(join(tmpdir(), "greenbook-freefem-"));
  try {
    const loads = plugins.map((plugin) => `load "${plugin}"\n`).join("");
    writeFileSync(join(folder, "run.edp"), loads + source);
    const options = { env, cwd: folder, encoding: "utf8" } as const;
    const run = spawnSync(freeFem!, ["-nw", "-ne", "-v", "0", "run.edp"], options);
    return { ok: run.status === 0, output: run.error?.message ?? run.stdout + run.stderr };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function freeFemVersion(): string {
  return execute([], "cout << version << endl;\n").output.trim();
}

export function missingPlugins(plugins: string[]): string[] {
  return plugins.filter((plugin) => !execute([plugin], "real unused;\n").ok);
}

/** A script ends by printing "answer", its clock at the start and now, its unknowns and its values. */
export function runFreeFem(script: string, plugins: string[], macros: Macros): TimedAnswer {
  const given = Object.entries(macros).map(([name, value]) => `macro ${name}() ${value} //\n`);
  const source = given.join("") + readFileSync(`bench/freefem/${script}`, "utf8");
  const { ok, output } = execute(plugins, source);
  const numbers = /^answer (.*)/m.exec(output)?.[1].split(" ").map(Number);
  if (!ok || !numbers?.every(Number.isFinite))
    throw new Error(`FreeFEM failed in ${script}: ${output}`);
  const [startUp, end, unknowns, ...values] = numbers;
  return { values, unknowns, seconds: end - startUp };
}
