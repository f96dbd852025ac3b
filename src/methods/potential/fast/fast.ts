/** The fast multipole boundary element method: GMRES on a stored near field and expansions for the rest. */
import { asStage, ConvergenceError, type Monitor } from "../../../numerics/contract.js";
import { dot } from "../../../numerics/dense/entries.js";
import { gmresAsync } from "../../../numerics/sparse/gmres.js";
import { parallelMap, sharedFloat64 } from "../../../numerics/pool/pool.js";
import { addBlockProduct } from "./blocks.js";
import { emptyValues } from "../mesh/boundary-data.js";
import { countGaussPoints } from "./element-sources.js";
import { assembleNearField, addFarField, threadsFor, type FastWork } from "./fast-tasks.js";
import type { Mesh } from "../mesh/mesh.js";
import { planMultipoles } from "../../../numerics/multipole/plan.js";
import { branchesOf, buildQuadtree, type Quadtree } from "../../../numerics/multipole/quadtree.js";
import { buildPreconditioner } from "./preconditioner.js";
import type { Settings } from "../problem.js";
import {
  freeTerm,
  rightHandSide,
  spreadUnknowns,
  type Constraint,
  type Solution,
  type System,
} from "../system/system.js";

const LEAF_SIZE = 32;
/** The numbers that GMRES may keep between restarts. */
const BASIS = 2 ** 28;

const EASY = 40;

type Product = (x: Float64Array) => Promise<Float64Array>;

/** Solves eq. 2 by GMRES, with the near integrals stored and the far ones by multipoles. */
export async function solveFast(
  system: System,
  mesh: Mesh,
  constraint: Constraint,
  elementTree: Quadtree,
  settings: Settings,
  monitor: Monitor,
): Promise<Solution> {
  const { size } = system;
  const { maxIterations } = settings;
  const tolerance = settings.tolerance / 10;
  const threads = threadsFor(size, monitor.signal);

  const targets = buildQuadtree(system.points, LEAF_SIZE);
  const work: FastWork<System> = {
    elements: system,
    plan: planMultipoles(elementTree, targets, tolerance),
    gaussCounts: countGaussPoints(system, elementTree, tolerance),
    values: emptyValues(mesh),
    result: sharedFloat64(size),
  };
  const module = new URL("./fast-tasks.js", import.meta.url);
  const near = await parallelMap(
    { module, name: "assembleNearField", run: assembleNearField },
    branchesOf(targets),
    { ...threads, context: work, ...asStage(monitor, "near field") },
  );

  work.values.potential.fill(-1);
  await addFarField(work, system.angles, threads);
  work.values.potential.set(system.known.potential);
  work.values.flux.set(system.known.flux);
  await addFarField(work, system.knownSums, threads);
  const b = rightHandSide(system, mesh, constraint);
  const diagonal = Float64Array.from(system.angles, (_, i) => freeTerm(system, i));

  const shared = sharedFloat64(size + 1);
  const multiply: Product = async (x) => {
    const y = new Float64Array(size + 1).fill(dot(constraint.row, x), size);
    for (let i = 0; i < size; i++) y[i] = diagonal[i] * x[i] + x[size];
    shared.set(x);
    spreadUnknowns(system, x, work.values);
    await addBlockProduct(near, shared, y, threads);
    await addFarField(work, y, threads);
    return y;
  };

  const inverse = await buildPreconditioner(system, targets, {
    ...threads,
    ...asStage(monitor, "preconditioner"),
  });
  const preconditioner = await withConstraint(constraint.row, async (r) => {
    const x = new Float64Array(size + 1);
    shared.set(r);
    await addBlockProduct(inverse, shared, x, threads);
    return x;
  });

  const restart = Math.max(30, Math.min(500, Math.floor(BASIS / size)));
  const common = { preconditioner, restart, allowUnconverged: true };
  const { solution, converged, reason, iterations, residual } = await gmresAsync(multiply, b, {
    ...common,
    tolerance,
    maxIterations,
    onProgress({ iteration, residual }) {
      const fraction = Math.max(0, Math.min(1, Math.log(residual) / Math.log(tolerance)));
      monitor.progress("iteration", fraction, { iteration, residual });
    },
  });
  // The iteration aims a digit lower than it must, and rounding may stop it in between.
  const enough = reason === "stagnated" && residual <= settings.tolerance;
  // Few iterations show a good preconditioner. A poor one hides large errors in a small residual.
  const loosest = iterations <= EASY ? 0.1 : 1e-3;
  const solveAgain: Solution["solveAgain"] = async (b, wanted) => {
    const options = { ...common, maxIterations, tolerance: Math.min(loosest, wanted) };
    return (await gmresAsync(multiply, b, options)).solution;
  };
  if (converged || enough) return { x: solution, iterations, residual, solveAgain };
  throw new ConvergenceError(
    `The fast method did not converge (${reason}): after ${iterations} iterations the residual is ` +
      `${residual.toExponential(1)}, and ${tolerance.toExponential(1)} is needed. ` +
      `Raise maxIterations or tolerance, or use method: "dense".`,
  );
}

/** Extends an inverse by the column of ones for C, and the constraint's row. */
async function withConstraint(row: Float64Array, invert: Product): Promise<Product> {
  const size = row.length;
  const ofOnes = await invert(new Float64Array(size + 1).fill(1));
  const weight = dot(row, ofOnes);
  return async (r) => {
    const x = await invert(r);
    const constant = (dot(row, x) - r[size]) / weight;
    for (let i = 0; i < size; i++) x[i] -= constant * ofOnes[i];
    return x.fill(constant, size);
  };
}
