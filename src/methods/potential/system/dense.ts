/** The conventional boundary element method: the whole matrix, and Gaussian elimination. */
import { asStage, type Monitor } from "../../../numerics/contract.js";
import { norm2 } from "../../../numerics/dense/entries.js";
import { factorReal, requireRoomToFactor, type Lu } from "../../../numerics/dense/lu.js";
import { matrixVector } from "../../../numerics/dense/products.js";
import { runStoppable } from "../../../numerics/pool/abort.js";
import { indexRanges, parallelMap, sharedFloat64 } from "../../../numerics/pool/pool.js";
import { assembleRows } from "./assemble.js";
import type { Mesh } from "../mesh/mesh.js";
import { freeTerm, rightHandSide, type Constraint, type Solution, type System } from "./system.js";

/** Assembles the full matrix and solves by its LU factors: the conventional method. */
export async function solveDense(
  system: System,
  mesh: Mesh,
  constraint: Constraint,
  monitor: Monitor,
): Promise<Solution> {
  const n = system.size + 1;
  requireRoomToFactor(n);
  const matrix = sharedFloat64(n * n);
  await parallelMap(
    { module: new URL("./assemble.js", import.meta.url), name: "assembleRows", run: assembleRows },
    indexRanges(system.size, 120),
    {
      context: { system, matrix },
      maxThreads: n < 2000 ? 1 : undefined,
      ...asStage(monitor, "near field"),
    },
  );
  const b = rightHandSide(system, mesh, constraint);
  for (let i = 0; i < system.size; i++) {
    matrix[i * n + i] += freeTerm(system, i);
    matrix[i * n + n - 1] = 1;
  }
  matrix.set(constraint.row, (n - 1) * n);
  const task = { module: import.meta.url, name: "eliminate", run: eliminate };
  const quiet = { ...monitor, progress() {} };
  return {
    ...(await runStoppable(task, { matrix, b }, n, monitor)),
    iterations: 0,
    solveAgain: async (b) =>
      factorsOf.get(matrix)?.solve(b) ?? (await runStoppable(task, { matrix, b }, n, quiet)).x,
  };
}

/** Factors that were found on a thread of their own end with it. */
const factorsOf = new WeakMap<Float64Array, Lu<Float64Array>>();

/** Solves a full system, and gives its relative residual. */
export function eliminate(
  { matrix, b }: { matrix: Float64Array; b: Float64Array },
  progress: Monitor["progress"],
): { x: Float64Array; residual: number } {
  const n = b.length;
  const factors = factorReal(matrix, n, {
    name: "The boundary element matrix",
    onProgress: ({ done }) => progress("preconditioner", done / n),
  });
  factorsOf.set(matrix, factors);
  const x = factors.solve(b);
  const residual = norm2(matrixVector(matrix, n, n, x).map((value, i) => value - b[i]));
  return { x, residual: residual / (norm2(b) || 1) };
}
