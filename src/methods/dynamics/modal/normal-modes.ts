/** The undamped modes of the symmetric part of a system, and its other matrices in their terms. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { ConvergenceError } from "../../../numerics/contract.js";
import { inverseTransposed, symmetricPart } from "../../../numerics/eigen/symmetric.js";
import { combine, massFactor, product } from "../algebra.js";
import type { ModeGroup } from "./response.js";

export interface NormalModes {
  /** One mode a column, with ΦᵀMΦ = I. */
  shapes: Matrix;
  /** ω², ascending; exactly 0 for a rigid-body mode. */
  eigenvalues: number[];
}

function project(matrix: Matrix, shapes: Matrix): Matrix {
  return product(shapes.transpose(), product(matrix, shapes));
}

/** |φ|ᵀ|A||φ| for each mode: rounding leaves about ε times this in φᵀAφ. */
function termSizes(matrix: Matrix, shapes: Matrix): number[] {
  const sizes = Matrix.abs(shapes);
  return product(Matrix.abs(matrix), sizes).mul(sizes).sum("column");
}

function rotate(a: number[], b: number[], cos: number, sin: number): void {
  for (let k = 0; k < a.length; k++) {
    const first = a[k];
    a[k] = cos * first - sin * b[k];
    b[k] = sin * first + cos * b[k];
  }
}

/**
 * Jacobi's rotations on the nearly diagonal ΦᵀKΦ. The QL algorithm is accurate only relative to
 * the highest eigenvalue, and this gives the low modes of a stiff system their digits back.
 */
function polish(stiffness: Matrix, shapes: Matrix): Matrix {
  const a = symmetricPart(project(stiffness, shapes)).to2DArray();
  const modes = shapes.transpose().to2DArray();
  const size = (i: number): number => Math.sqrt(Math.abs(a[i][i]));
  for (let sweep = 0, busy = true; busy; sweep++) {
    if (sweep === 60) throw new ConvergenceError("The modes of the system did not converge.");
    busy = false;
    for (let i = 0; i < a.length; i++) {
      for (let j = 0; j < i; j++) {
        const [aii, ajj, aij] = [a[i][i], a[j][j], a[i][j]];
        if (Math.abs(aij) <= 16 * Number.EPSILON * size(i) * size(j)) continue;
        busy = true;
        const cot = (ajj - aii) / (2 * aij);
        const tan = (cot < 0 ? -1 : 1) / (Math.abs(cot) + Math.hypot(1, cot));
        const cos = 1 / Math.hypot(1, tan);
        rotate(modes[i], modes[j], cos, tan * cos);
        rotate(a[i], a[j], cos, tan * cos);
        [a[i][i], a[j][j], a[i][j], a[j][i]] = [aii - tan * aij, ajj + tan * aij, 0, 0];
        for (let k = 0; k < a.length; k++) {
          a[k][i] = a[i][k];
          a[k][j] = a[j][k];
        }
      }
    }
  }
  return new Matrix(modes).transpose();
}

/** Unlike `symmetricPencil`, this needs no shift, and takes a singular or indefinite stiffness. */
export function normalModes(mass: Matrix, stiffness: Matrix): NormalModes {
  const symmetric = symmetricPart(stiffness);
  let shapes = inverseTransposed(massFactor("mass", mass));
  const reduced = symmetricPart(project(symmetric, shapes));
  const scale = Matrix.abs(reduced).max();
  // ml-matrix's eigensolver has no iteration cap, so it must never see NaN or Infinity.
  if (!Number.isFinite(scale + reduced.sum())) {
    throw new RangeError("stiffness over mass overflows double precision; change the units.");
  }
  if (scale > 0 && mass.rows > 1) {
    const solved = new EigenvalueDecomposition(reduced.div(scale), { assumeSymmetric: true });
    shapes = polish(symmetric, product(shapes, solved.eigenvectorMatrix));
  }
  const sizes = termSizes(symmetric, shapes);
  // A coordinate without any stiffness has no terms of its own to measure rounding by.
  const floor = (8 * Number.EPSILON) ** 2 * scale;
  const values = product(symmetric, shapes)
    .mul(shapes)
    .sum("column")
    .map((value, k) => (Math.abs(value) <= 2 * Number.EPSILON * sizes[k] + floor ? 0 : value));
  const order = values.map((_, k) => k).sort((i, j) => values[i] - values[j]);
  return { shapes: shapes.subMatrixColumn(order), eigenvalues: order.map((k) => values[k]) };
}

/** ΦᵀAΦ, with zeros where it holds nothing but rounding, so that uncoupled modes stay uncoupled. */
export function modalMatrix(matrix: Matrix, shapes: Matrix): Matrix {
  const modal = project(matrix, shapes);
  const sizes = termSizes(matrix, shapes).map(Math.sqrt);
  for (let i = 0; i < modal.rows; i++) {
    for (let j = 0; j < modal.rows; j++) {
      const noise = (i === j ? 2 : 100) * Number.EPSILON * sizes[i] * sizes[j];
      if (Math.abs(modal.get(i, j)) <= noise) modal.set(i, j, 0);
    }
  }
  return modal;
}

/** The eigenvalues on the diagonal, and off it the skew part that the modes know nothing of. */
export function modalStiffness(stiffness: Matrix, { shapes, eigenvalues }: NormalModes): Matrix {
  const skew = combine([0.5, stiffness], [-0.5, stiffness.transpose()]);
  const modal = modalMatrix(skew, shapes);
  eigenvalues.forEach((value, k) => modal.set(k, k, value));
  return modal;
}

/** Splits the modes into groups that don't act on each other. Classical damping leaves each alone. */
export function coupledGroups(damping: Matrix, stiffness: Matrix): ModeGroup[] {
  const linked = (i: number, j: number): boolean =>
    [damping, stiffness].some((a) => a.get(i, j) !== 0 || a.get(j, i) !== 0);
  const left = new Set(damping.diag().keys());
  const groups: ModeGroup[] = [];
  for (const first of left) {
    const modes = [first];
    left.delete(first);
    for (const i of modes) {
      for (const j of left) if (linked(i, j) && left.delete(j)) modes.push(j);
    }
    groups.push({
      modes,
      damping: damping.selection(modes, modes),
      stiffness: stiffness.selection(modes, modes),
    });
  }
  return groups;
}
