/** Small helpers for the matrices that are built once, before the first step. */
import { Matrix } from "ml-matrix";
import { toMatrix } from "../../numerics/dense/input.js";
import { matrixProduct } from "../../numerics/dense/products.js";

export function flatten(matrix: Matrix): Float64Array {
  const { rows, columns } = matrix;
  const flat = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) flat[i * columns + j] = matrix.get(i, j);
  }
  return flat;
}

export function product(a: Matrix, b: Matrix): Matrix {
  if (a.columns < 12) return a.mmul(b);
  const flat = matrixProduct(flatten(a), flatten(b), a.rows, a.columns, b.columns);
  return toMatrix(flat, a.rows, b.columns);
}

export type Term = [factor: number, matrix: Matrix];

/** Σ factor·matrix. */
export function combine(...terms: Term[]): Matrix {
  const sum = Matrix.zeros(terms[0][1].rows, terms[0][1].columns);
  for (const [factor, matrix] of terms) {
    for (let i = 0; i < sum.rows; i++) {
      for (let j = 0; j < sum.columns; j++)
        sum.set(i, j, sum.get(i, j) + factor * matrix.get(i, j));
    }
  }
  return sum;
}

/** One matrix from rows of blocks of equal size. */
export function fromBlocks(blocks: Matrix[][]): Matrix {
  const { rows, columns } = blocks[0][0];
  const whole = Matrix.zeros(rows * blocks.length, columns * blocks[0].length);
  blocks.forEach((row, i) =>
    row.forEach((block, j) => whole.setSubMatrix(block, i * rows, j * columns)),
  );
  return whole;
}

export function factorial(k: number): number {
  return k < 2 ? 1 : k * factorial(k - 1);
}

/** For each node, the coefficients of 1, τ, τ², … in the polynomial that is 1 there and 0 at the others. */
export function lagrangeBasis(nodes: readonly number[]): number[][] {
  return nodes.map((node) =>
    nodes
      .filter((other) => other !== node)
      .reduce(
        (c, other) => [...c, 0].map((ck, k) => ((c[k - 1] ?? 0) - other * ck) / (node - other)),
        [1],
      ),
  );
}

/** The lower factor of M = L·Lᵀ. Each test is relative to the row's own size, so units don't matter. */
export function massFactor(name: string, mass: Matrix): number[][] {
  const lower = mass.to2DArray();
  lower.forEach((row, i) => {
    for (let j = 0; j < i; j++) {
      const size = Math.sqrt(Math.abs(mass.get(i, i))) * Math.sqrt(mass.get(j, j));
      if (Math.abs(row[j] - mass.get(j, i)) > 1e-10 * size) {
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
    if (!(row[i] > 1e-14 * Math.abs(mass.get(i, i)))) {
      throw new RangeError(`${name} must be positive definite; it fails at coordinate ${i}.`);
    }
    row[i] = Math.sqrt(row[i]);
    row.fill(0, i + 1);
  });
  return lower;
}
