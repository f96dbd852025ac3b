/**
 * The errors of a solution, by one step of defect correction. The solution is given the loads and
 * the curves that its mesh lost, and put into the integral equation between the nodes. What is left
 * shows the error on the spot. Sent through the solver, it shows what that adds up to elsewhere:
 * in a slender domain, or across a narrow gap, this is many times more.
 */
import { NODES, shapeFunction } from "../../../geometry/plane/element.js";
import { WARN_FROM } from "../../../numerics/accuracy.js";
import { breathe } from "../../../numerics/pool/abort.js";
import type { SolvedMesh } from "../field/field.js";
import { emptyValues } from "../mesh/boundary-data.js";
import { chordOf, type Mesh } from "../mesh/mesh.js";
import type { Settings } from "../problem.js";
import { spreadUnknowns, type Constraint, type Solution, type System } from "../system/system.js";
import { defectOf } from "./defects.js";
import { PROBES, residualBetweenNodes } from "./residual.js";
import { tipError } from "./tips.js";

/** By element, in the units of the mapped plane. */
export interface MeshErrors {
  /** Of the potential on the spot, by cause: the loads, the curve, and the solution's own variation. */
  load: Float64Array;
  shape: Float64Array;
  residual: Float64Array;
  /** The residual less its smooth part, which the defects of far elements cause too. */
  roughness: Float64Array;
  /** What the potential at the nodes lacks, where that is most, and what the integral of the flux lacks. */
  potential: Float64Array;
  inflow: Float64Array;
}

/** The system that was solved, ready for another right-hand side. */
export interface Equations extends Pick<Solution, "solveAgain"> {
  system: System;
  constraint: Constraint;
}

/** Of the integrals on a given mesh, where the estimate has to tell 0.1 % from 5 %. */
const ROUGH = 1e-6;

function largest(list: Float64Array): number {
  return list.reduce((most, x) => Math.max(most, Math.abs(x)), 1e-300);
}

/** The mean of the residual about each collocation point, weighted with that unknown's shape function. */
function meanResiduals(mesh: Mesh, system: System, residuals: Float64Array): Float64Array {
  const { order } = mesh;
  const [sums, weights] = [new Float64Array(system.size + 1), new Float64Array(system.size + 1)];
  residuals.forEach((residual, i) => {
    const e = i >> 1;
    for (let j = 0; j <= order; j++) {
      const weight = chordOf(mesh, e) * shapeFunction(order, j, PROBES[i & 1]);
      sums[system.unknownOf[e * (order + 1) + j]] += weight * residual;
      weights[system.unknownOf[e * (order + 1) + j]] += weight;
    }
  });
  return sums.map((sum, i) => sum / (weights[i] || 1));
}

/** Estimates a solution's errors by one step of defect correction. */
export async function findErrors(
  solved: SolvedMesh,
  { system, constraint, solveAgain }: Equations,
  { tolerance, accuracy }: Settings,
  signal?: AbortSignal,
): Promise<MeshErrors> {
  const { mesh, values, weights } = solved;
  const { count } = mesh;
  const [load, shape, residual, potential, inflow] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(count),
  );
  const order = mesh.order || 1;
  const mended = emptyValues({ ...mesh, order });
  // A bound on what the defects add to the residual elsewhere: a logarithm is never over 15π here.
  let fromAfar = 0;
  for (let e = 0; e < count; e++) {
    if (e % 1024 === 0) await breathe(signal);
    const defect = defectOf(solved, e);
    [load[e], shape[e], inflow[e]] = [defect.load, defect.shape, defect.inflow];
    fromAfar += 15 * (Math.abs(defect.inflow) + Math.abs(defect.potential[0]) * chordOf(mesh, e));
    for (let j = 0, slot = e * (order + 1); j <= order; j++, slot++) {
      const xi = NODES[order][j];
      const own = mesh.order === 0 ? e : slot;
      mended.potential[slot] =
        values.potential[own] + defect.potential[0] + defect.potential[1] * xi;
      mended.flux[slot] = values.flux[own] + defect.flux[0] + defect.flux[1] * xi;
    }
  }

  const correction = emptyValues(mesh);
  async function correct(precision: number): Promise<Float64Array> {
    const residuals = await residualBetweenNodes(solved, order, mended, precision, signal);
    const b = meanResiduals(mesh, system, residuals).map((mean) => -mean);
    b[system.size] = -constraint.perFlux * inflow.reduce((sum, part) => sum + part);
    // The large residuals next to a singular point must not drown the rest.
    const wanted = (((accuracy ?? WARN_FROM) / 30) * largest(values.potential)) / largest(b);
    spreadUnknowns(system, await solveAgain(b, Math.max(tolerance, wanted)), correction);
    // A very thin wall magnifies the error of rough integrals too.
    const magnified = largest(correction.potential) > 300 * largest(b);
    return magnified && precision === ROUGH ? correct(1e-12) : residuals;
  }
  const residuals = await correct(accuracy ? tolerance / 10 : ROUGH);

  const nodes = mesh.order + 1;
  for (let e = 0; e < count; e++) {
    for (let slot = e * nodes; slot < (e + 1) * nodes; slot++) {
      const change = correction.potential[slot];
      if (Math.abs(change) > Math.abs(potential[e])) potential[e] = change;
      inflow[e] += weights[slot] * correction.flux[slot];
    }
    const [first, second] = [residuals[2 * e], residuals[2 * e + 1]];
    residual[e] = Math.max(Math.abs(first), Math.abs(second)) / Math.PI;
  }
  const tips = residual.map((_, e) => tipError(solved, residual, e));
  const mean = (e: number): number => (residuals[2 * e] + residuals[2 * e + 1]) / 2;
  const roughness = residual.map((whole, e) => {
    const bump = mean(e) - (mean(mesh.previous[e]) + mean(mesh.next[e])) / 2;
    const rough = (Math.abs(residuals[2 * e] - mean(e)) + Math.abs(bump)) / Math.PI;
    return Math.max(tips[e], Math.min(whole, rough), whole - fromAfar);
  });
  tips.forEach((tip, e) => (residual[e] = Math.max(residual[e], tip)));
  return { load, shape, residual, roughness, potential, inflow };
}
