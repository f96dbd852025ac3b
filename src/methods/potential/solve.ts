import { joinPieces } from "../../geometry/plane/region.js";
import { runAbortable, type Monitor } from "../../numerics/contract.js";
import type { Solved, SolverResult } from "../../numerics/contract.js";
import { breathe } from "../../numerics/pool/abort.js";
import { emptyValues, readBoundaryData } from "./mesh/boundary-data.js";
import { solveDense } from "./system/dense.js";
import { buildElementTree } from "./fast/element-sources.js";
import { solveFast } from "./fast/fast.js";
import { potentialValues, type PotentialValues } from "./field/field.js";
import { buildMesh } from "./mesh/mesh.js";
import { OPTIONS, readProblem, type PotentialProblem } from "./problem.js";
import { constraintOf, numberUnknowns, spreadUnknowns } from "./system/system.js";

export interface PotentialField extends PotentialValues, SolverResult {
  method: "dense" | "fast";
  unknowns: number;
  /** Of GMRES; 0 for the dense method. */
  iterations: number;
  /** ‖b − A·x‖/‖b‖. */
  residual: number;
}

/** Up to this many unknowns the dense method is about as quick, and needs no iteration. */
const MOST_DENSE = 1000;

/** Solves k₁·∂²φ/∂x² + k₂·∂²φ/∂y² = 0 in a plane domain by boundary elements (Li et al. 2021). */
export function solvePotential(problem: PotentialProblem): Promise<PotentialField> {
  return runAbortable("solvePotential", problem, OPTIONS, (monitor) => solve(problem, monitor));
}

async function solve(problem: PotentialProblem, monitor: Monitor): Promise<Solved<PotentialField>> {
  const settings = readProblem(problem);
  const region = joinPieces(settings.boundary);
  const mesh = buildMesh(settings, region);
  const data = readBoundaryData(mesh);
  await breathe(monitor.signal);
  const system = numberUnknowns(mesh, data);
  const constraint = constraintOf(system, data);
  await breathe(monitor.signal);
  const tree = buildElementTree(mesh);
  const bySize = system.size > MOST_DENSE ? "fast" : "dense";
  const method = settings.method === "auto" ? bySize : settings.method;
  const { x, iterations, residual } =
    method === "fast"
      ? await solveFast(system, mesh, constraint, tree, settings, monitor)
      : await solveDense(system, mesh, constraint, monitor);

  const values = emptyValues(mesh);
  spreadUnknowns(system, x, values);
  for (const kind of ["potential", "flux"] as const) {
    data.known[kind].forEach((known, slot) => (values[kind][slot] += known));
  }
  const { weights, offset } = data;
  return {
    ...potentialValues({ region, mesh, tree, values, weights, offset, constant: x[system.size] }),
    method,
    unknowns: system.size,
    iterations,
    residual,
  };
}
