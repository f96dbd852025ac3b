/** All solutions of K·φ = ω²·M·φ for small symmetric matrices, and other matrices in their terms. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { ConvergenceError } from "../contract.js";
import { matrixSum, product } from "../dense/small.js";

export interface NormalModes {
  /** One mode a column, with ΦᵀMΦ = I. */
  shapes: Matrix;
  /** ω², ascending; exactly 0 for a rigid-body mode. */
  eigenvalues: number[];
}

const MAX_SWEEPS = 60;

/** (A + Aᵀ)/2, halved first so that it can't overflow. */
function symmetricPart(matrix: Matrix): Matrix {
  const half = Matrix.div(matrix, 2);
  return half.transpose().add(half);
}

/** L⁻ᵀ, for a lower triangular L. */
function inverseTransposed(lower: number[][]): Matrix {
  const rows = lower.map((_, j) => {
    const y = new Float64Array(lower.length);
    for (let i = j; i < y.length; i++) {
      let sum = i === j ? 1 : 0;
      for (let k = j; k < i; k++) sum -= lower[i][k] * y[k];
      y[i] = sum / lower[i][i];
    }
    return y;
  });
  return new Matrix(rows);
}

/** The lower factor of M = L·Lᵀ. Each test is relative to the row's own size, so units don't matter. */
export function choleskyFactor(name: string, matrix: Matrix): number[][] {
  const lower = matrix.to2DArray();
  lower.forEach((row, i) => {
    for (let j = 0; j < i; j++) {
      const size = Math.sqrt(Math.abs(matrix.get(i, i))) * Math.sqrt(matrix.get(j, j));
      if (Math.abs(row[j] - matrix.get(j, i)) > 1e-10 * size) {
        throw new RangeError(
          `${name} must be symmetric and positive definite; [${i}][${j}] differs from [${j}][${i}].`,
        );
      }
    }
    const first = row.findIndex((value) => value !== 0);
    for (let j = Math.max(first, 0); j <= i; j++) {
      for (let k = Math.max(first, 0); k < j; k++) row[j] -= row[k] * lower[j][k];
      if (j < i) row[j] /= lower[j][j];
    }
    if (!(row[i] > 1e-14 * Math.abs(matrix.get(i, i)))) {
      throw new RangeError(`${name} must be positive definite; it fails at coordinate ${i}.`);
    }
    row[i] = Math.sqrt(row[i]);
    row.fill(0, i + 1);
  });
  return lower;
}

function project(matrix: Matrix, shapes: Matrix): Matrix {
  return product(shapes.transpose(), product(matrix, shapes));
}

/** |φ|ᵀ|A||φ| for each mode: rounding leaves about ε times this in φᵀAφ. */
export function termSizes(matrix: Matrix, shapes: Matrix): number[] {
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
    if (sweep === MAX_SWEEPS)
      throw new ConvergenceError("The modes of the system did not converge.");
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

/**
 * The stiffness may be singular or indefinite. Without `polished`, only the highest eigenvalues
 * keep all their digits, which is quicker. `name` is what an error calls the mass.
 */
export function normalModes(
  mass: Matrix,
  stiffness: Matrix,
  { name = "mass", polished = true }: { name?: string; polished?: boolean } = {},
): NormalModes {
  const symmetric = symmetricPart(stiffness);
  let shapes = inverseTransposed(choleskyFactor(name, mass));
  const reduced = symmetricPart(project(symmetric, shapes));
  const scale = Math.max(reduced.max(), -reduced.min());
  // ml-matrix's eigensolver has no iteration cap, so it must never see NaN or Infinity.
  if (!Number.isFinite(scale + reduced.sum())) {
    throw new RangeError("stiffness over mass overflows double precision; change the units.");
  }
  if (scale > 0 && mass.rows > 1) {
    const solved = new EigenvalueDecomposition(reduced.div(scale), { assumeSymmetric: true });
    shapes = product(shapes, solved.eigenvectorMatrix);
    if (!polished) return { shapes, eigenvalues: solved.realEigenvalues.map((v) => v * scale) };
    shapes = polish(symmetric, shapes);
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
  const skew = matrixSum([0.5, stiffness], [-0.5, stiffness.transpose()]);
  const modal = modalMatrix(skew, shapes);
  eigenvalues.forEach((value, k) => modal.set(k, k, value));
  return modal;
}
