/** Steps that reduce a small symmetric eigenproblem to standard form. */
import { Matrix } from "ml-matrix";

/** (A + Aᵀ)/2, halved first so that it can't overflow. */
export function symmetricPart(matrix: Matrix): Matrix {
  const half = Matrix.div(matrix, 2);
  return half.transpose().add(half);
}

/** L⁻ᵀ, for a lower triangular L. */
export function inverseTransposed(lower: number[][]): Matrix {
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
