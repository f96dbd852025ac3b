import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { inverseTransposed, symmetricPart } from "./symmetric.js";

export interface SymmetricModes {
  /** Ascending. */
  eigenvalues: number[];
  /** One per eigenvalue, with uᵀMu = 1. */
  vectors: number[][];
}

/**
 * All solutions of K u = λ M u for small symmetric K and M, with M and K + shift·M positive
 * definite. It solves for 1/(λ + shift), which keeps the digits of the lowest eigenvalues.
 */
export function symmetricPencil(stiffness: Matrix, mass: Matrix, shift = 0): SymmetricModes {
  const shifted = symmetricPart(Matrix.mul(mass, shift).add(stiffness));
  // ml-matrix's eigensolver has no iteration cap, so it must never see NaN or Infinity.
  if (!Number.isFinite(shifted.sum() + mass.sum())) {
    throw new RangeError("The stiffness or mass matrix holds NaN or Infinity.");
  }
  const cholesky = new CholeskyDecomposition(shifted);
  if (!cholesky.isPositiveDefinite()) {
    throw new RangeError(`stiffness + ${shift}·mass is not positive definite.`);
  }
  const basis = inverseTransposed(cholesky.lowerTriangularMatrix.to2DArray());
  const reduced = symmetricPart(basis.transpose().mmul(mass).mmul(basis));
  const scale = reduced.max();
  if (!(scale > 0 && scale < Infinity)) throw new RangeError("mass is not positive definite.");
  const solved = new EigenvalueDecomposition(reduced.div(scale), { assumeSymmetric: true });
  const columns = basis.mmul(solved.eigenvectorMatrix);
  const modes = solved.realEigenvalues
    .map((value, k) => ({ reciprocal: value * scale, vector: columns.getColumn(k) }))
    .sort((a, b) => b.reciprocal - a.reciprocal);
  if (!modes.every((mode) => mode.reciprocal > 0)) {
    throw new RangeError("mass is not positive definite, or the eigenvalues span over 16 digits.");
  }
  return {
    eigenvalues: modes.map((mode) => 1 / mode.reciprocal - shift),
    vectors: modes.map((mode) => mode.vector.map((entry) => entry / Math.sqrt(mode.reciprocal))),
  };
}
