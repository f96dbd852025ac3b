/** The paper's method on one mesh, and then the check of its result. */
import type { PlaneRegion } from "../../geometry/plane/region.js";
import type { Monitor } from "../../numerics/contract.js";
import { breathe } from "../../numerics/pool/abort.js";
import { requireBalance } from "./check/balance.js";
import { findErrors, type Equations, type MeshErrors } from "./check/errors.js";
import { buildElementTree } from "./fast/element-sources.js";
import { solveFast } from "./fast/fast.js";
import type { SolvedMesh } from "./field/field.js";
import { emptyValues, readBoundaryData } from "./mesh/boundary-data.js";
import { buildMesh } from "./mesh/mesh.js";
import type { Settings } from "./problem.js";
import { solveDense } from "./system/dense.js";
import { constraintOf, numberUnknowns, spreadUnknowns } from "./system/system.js";

/** How the equations were solved. */
export interface SolverReport {
  method: "dense" | "fast";
  unknowns: number;
  /** Of GMRES; 0 for the dense method. */
  iterations: number;
  /** ‖b − A·x‖/‖b‖. */
  residual: number;
}

/** A solution, and how it was found. */
export interface ReportedMesh extends SolvedMesh {
  report: SolverReport;
}

/** A solution with its estimated errors. */
export interface CheckedMesh extends ReportedMesh {
  errors: MeshErrors;
}

/** Up to this many unknowns the dense method is about as quick, and needs no iteration. */
const MOST_DENSE = 1000;

/** Meshes, assembles, solves and checks. */
export async function solveMesh(
  settings: Settings,
  region: PlaneRegion,
  monitor: Monitor,
): Promise<CheckedMesh> {
  const { solved, equations } = await solveUnchecked(settings, region, monitor);
  return { ...solved, errors: await findErrors(solved, equations, settings, monitor.signal) };
}

/** The paper's method alone. The equations hold the matrix, so they are apart from what is kept. */
export async function solveUnchecked(
  settings: Settings,
  region: PlaneRegion,
  monitor: Monitor,
): Promise<{ solved: ReportedMesh; equations: Equations }> {
  const mesh = buildMesh(settings, region);
  const data = readBoundaryData(mesh);
  if (data.floating) requireBalance(mesh);
  await breathe(monitor.signal);
  const system = numberUnknowns(mesh, data);
  const constraint = constraintOf(system, data);
  await breathe(monitor.signal);
  const tree = buildElementTree(mesh);
  const bySize = system.size > MOST_DENSE ? "fast" : "dense";
  const method = settings.method === "auto" ? bySize : settings.method;
  const { x, iterations, residual, solveAgain } =
    method === "fast"
      ? await solveFast(system, mesh, constraint, tree, settings, monitor)
      : await solveDense(system, mesh, constraint, monitor);

  const values = emptyValues(mesh);
  spreadUnknowns(system, x, values);
  for (const kind of ["potential", "flux"] as const) {
    data.known[kind].forEach((known, slot) => (values[kind][slot] += known));
  }
  const { weights, offset } = data;
  const report = { method, unknowns: system.size, iterations, residual };
  return {
    solved: { region, mesh, tree, values, weights, offset, constant: x[system.size], report },
    equations: { system, constraint, solveAgain },
  };
}
