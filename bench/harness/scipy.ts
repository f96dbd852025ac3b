/** SciPy and its LAPACK, on one thread and on the same numbers as ours. */
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import type { Timed } from "./compare.js";

const SCRIPT = "bench/harness/scipy_peer.py";

// A forced core type would keep OpenBLAS off its best kernel.
const env = {
  ...process.env,
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  OPENBLAS_NUM_THREADS: "1",
  OMP_NUM_THREADS: "1",
  MKL_NUM_THREADS: "1",
  VECLIB_MAXIMUM_THREADS: "1",
};

function findPython(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = folders.flatMap((folder) => [join(folder, "python3"), join(folder, "python")]);
  for (const python of [process.env.PYTHON ?? [], onPath].flat()) {
    const { status, stdout } = spawnSync(python, [SCRIPT], { env, encoding: "utf8" });
    if (status !== 0) continue;
    console.log(stdout.trim());
    return python;
  }
  console.log("No Python with SciPy was found, so that peer is skipped. Set PYTHON to name one.");
  return undefined;
}

const python = findPython();

/**
 * Times the function `work` of scipy_peer.py on n × n matrices. `check` sees its answer, and throws
 * if that differs from ours.
 */
export function scipy(
  work: string,
  n: number,
  matrices: Float64Array[],
  check: (answer: number[]) => void,
): Timed | undefined {
  if (python === undefined) return undefined;
  const input = Buffer.concat(
    matrices.map((a) => new Uint8Array(a.buffer, a.byteOffset, a.byteLength)),
  );
  return () => {
    const run = spawnSync(python, [SCRIPT, work, String(n)], { env, input, encoding: "utf8" });
    if (run.status !== 0) throw new Error(`SciPy failed in ${work}: ${run.stderr}`);
    const { seconds, answer } = JSON.parse(run.stdout);
    check(answer);
    return seconds;
  };
}

/** Runs another script of this folder with JSON in and out. Undefined without SciPy. */
export function askSciPy<Answer>(script: string, question: object): Answer | undefined {
  if (python === undefined) return undefined;
  const input = JSON.stringify(question);
  const run = spawnSync(python, [`bench/harness/${script}`], { env, input, encoding: "utf8" });
  if (run.status !== 0) throw new Error(`SciPy failed in ${script}: ${run.stderr}`);
  return JSON.parse(run.stdout);
}

/** A check that two lists agree to `tolerance`, entry by entry and relative to the larger of 1 and it. */
export function agreesWith(ours: ArrayLike<number>, tolerance: number): (answer: number[]) => void {
  return (answer) => {
    for (let i = 0; i < ours.length; i++) {
      if (Math.abs(ours[i] - answer[i]) <= tolerance * Math.max(1, Math.abs(ours[i]))) continue;
      throw new Error(`Entry ${i} is ${ours[i]} for us, and ${answer[i]} for the peer.`);
    }
  };
}
