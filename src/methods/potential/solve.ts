import { joinPieces } from "../../geometry/plane/region.js";
import { runAbortable, type Monitor } from "../../numerics/contract.js";
import type { Solved, SolverResult } from "../../numerics/contract.js";
import { solveToAccuracy } from "./accuracy/solve-to-accuracy.js";
import { estimateGivenMesh, estimateRefinedMesh } from "./check/estimate.js";
import { warnOfMesh, warnOfTime, warnOnReading } from "./check/warnings.js";
import { potentialValues, type PotentialValues } from "./field/field.js";
import { OPTIONS, readProblem, type AdaptivePotentialProblem } from "./problem.js";
import { solveMesh, solveUnchecked, type SolverReport } from "./solve-mesh.js";

/** What `solvePotential` returns: the solution, how it was found, and how far to trust it. */
export interface PotentialField extends PotentialValues, SolverReport, SolverResult {}

/** Solves k₁·∂²φ/∂x² + k₂·∂²φ/∂y² = 0 in a plane domain by boundary elements (Li et al. 2021). */
export function solvePotential(problem: AdaptivePotentialProblem): Promise<PotentialField> {
  return runAbortable("solvePotential", problem, OPTIONS, (monitor) => solve(problem, monitor));
}

async function solve(
  problem: AdaptivePotentialProblem,
  monitor: Monitor,
): Promise<Solved<PotentialField>> {
  const settings = readProblem(problem);
  const { accuracy } = settings;
  const region = joinPieces(problem.boundary);
  warnOfTime(monitor, settings.boundary);
  if (!settings.estimate) {
    const { solved } = await solveUnchecked(settings, region, monitor);
    return { ...potentialValues(solved), ...solved.report };
  }
  const { errors, report, ...solved } = accuracy
    ? await solveToAccuracy(settings, accuracy, region, monitor)
    : await solveMesh(settings, region, monitor);
  const estimate = accuracy
    ? estimateRefinedMesh(solved, errors, accuracy)
    : estimateGivenMesh(solved, errors);
  if (!accuracy) warnOfMesh(monitor, solved.mesh, errors, estimate);

  const reader = warnOnReading(solved.mesh, estimate, problem, () => field as PotentialField);
  const field: Solved<PotentialField> = {
    ...potentialValues(solved, reader),
    ...report,
    errorEstimate: estimate.error,
  };
  return field;
}
