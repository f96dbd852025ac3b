/** The fast multipole boundary element method: GMRES on a stored near field and expansions for the rest. */
import { asStage, ConvergenceError, type Monitor } from "../../../numerics/contract.js";
import { dot } from "../../../numerics/dense/entries.js";
import { flatVector } from "../../../numerics/dense/input.js";
import { parallelInPlace, sharedFloat64 } from "../../../numerics/pool/pool.js";
import { addBlockProduct } from "./blocks.js";
import { emptyValues } from "../mesh/boundary-data.js";
import { findClearances } from "./element-sources.js";
import { addFarField, threadsFor, type FastWork } from "./fast-tasks.js";
import { EASY, iteration, type Product } from "./iteration.js";
import { multiplyTerms } from "./inverse-term.js";
import { assembleNearField, indexRows, multiplyNearField } from "./near-field.js";
import type { Mesh } from "../mesh/mesh.js";
import { loosened, planMultipoles } from "../../../numerics/multipole/plan.js";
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
/** No product is less accurate, however little it weighs. */
const ROUGHEST = 1e-3;

const NEAR_FIELD = new URL("./near-field.js", import.meta.url);
const TIMES_NEAR = { module: NEAR_FIELD, name: "multiplyNearField", run: multiplyNearField };
const TIMES_INVERSE = {
  module: new URL("./inverse-term.js", import.meta.url),
  name: "multiplyTerms",
  run: multiplyTerms,
};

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
    clearances: findClearances(system, elementTree),
    values: emptyValues(mesh),
    result: sharedFloat64(size),
  };
  const near = await parallelInPlace(
    { module: NEAR_FIELD, name: "assembleNearField", run: assembleNearField },
    branchesOf(targets),
    { ...threads, context: { system, plan: work.plan }, ...asStage(monitor, "near field") },
  );

  work.values.potential.fill(-1);
  await addFarField(work, system.angles, threads);
  work.values.potential.set(system.known.potential);
  work.values.flux.set(system.known.flux);
  await addFarField(work, system.knownSums, threads);
  // Data that overflow must end here, since GMRES would take a NaN for no residual.
  const b = flatVector("The right-hand side", rightHandSide(system, mesh, constraint), size + 1);
  const diagonal = new Float64Array(size).map((_, i) => freeTerm(system, i));

  const shared = sharedFloat64(size + 1);
  const multiply: Product = async (x, slack = 0) => {
    const y = freeTerms(diagonal, x).fill(dot(constraint.row, x), size);
    shared.set(x);
    spreadUnknowns(system, x, work.values);
    await addBlockProduct(TIMES_NEAR, near, shared, y, threads);
    const plan = loosened(work.plan, Math.min(ROUGHEST, slack));
    await addFarField({ ...work, plan }, y, threads);
    return y;
  };

  const inverse = await buildPreconditioner(system, indexRows(near, size), targets, {
    ...threads,
    ...asStage(monitor, "preconditioner"),
  });
  const preconditioner = await withConstraint(constraint.row, async (r) => {
    const x = new Float64Array(size + 1);
    shared.set(r);
    await addBlockProduct(TIMES_INVERSE, inverse, shared, x, threads);
    return x;
  });

  const iterate = iteration(multiply, preconditioner, maxIterations, monitor.signal);
  const report = await iterate(b, tolerance, (state) => {
    const fraction = Math.max(0, Math.min(1, Math.log(state.residual) / Math.log(tolerance)));
    monitor.progress("iteration", fraction, state);
  });
  const { solution, converged, reason, iterations, residual } = report;
  // The iteration aims a digit lower than it must, and rounding may stop it in between.
  const enough = reason === "stagnated" && residual <= settings.tolerance;
  // Few iterations show a good preconditioner. A poor one hides large errors in a small residual.
  const loosest = iterations <= EASY ? 0.1 : 1e-3;
  const solveAgain: Solution["solveAgain"] = async (b, wanted) =>
    (await iterate(b, Math.min(loosest, wanted))).solution;
  if (converged || enough) return { x: solution, iterations, residual, solveAgain };
  throw new ConvergenceError(
    `The fast method did not converge (${reason}): after ${iterations} iterations the residual is ` +
      `${residual.toExponential(1)}, and ${tolerance.toExponential(1)} is needed. ` +
      `Raise maxIterations or tolerance, or use method: "dense".`,
  );
}

/** θ·φ(z_s) + C in each row, where C is the last unknown. */
function freeTerms(diagonal: Float64Array, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  for (let i = 0; i < diagonal.length; i++) y[i] = diagonal[i] * x[i] + x[diagonal.length];
  return y;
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
