/** Algebra on the small matrices that are built once, outside any inner loop. */
import { Matrix } from "ml-matrix";
import { toMatrix } from "./input.js";
import { matrixProduct } from "./products.js";

export const flatten = (matrix: Matrix): Float64Array => new Float64Array(matrix.to1DArray());

/** Below this inner size, copying to the dense kernel costs more than it saves. */
const KERNEL_PAYS = 20;

export function product(a: Matrix, b: Matrix): Matrix {
  if (a.columns < KERNEL_PAYS) return a.mmul(b);
  const flat = matrixProduct(flatten(a), flatten(b), a.rows, a.columns, b.columns);
  return toMatrix(flat, a.rows, b.columns);
}

export type Term = [factor: number, matrix: Matrix];

/** Σ factor·matrix. */
export function matrixSum(...terms: Term[]): Matrix {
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

/** a·u + b·v. */
export function vectorSum(a: number, u: number[], b: number, v: number[]): number[] {
  return u.map((value, i) => a * value + b * v[i]);
}

/** The `count` columns that start at `first`. */
export function columnsOf(matrix: Matrix, first: number, count: number): Matrix {
  return matrix.subMatrix(0, matrix.rows - 1, first, first + count - 1);
}

/** factor·u·uᵀ. */
export function outer(u: number[], factor: number): Matrix {
  return new Matrix(u.map((ui) => u.map((uj) => factor * (ui * uj))));
}

/** Adds an element's matrix to the whole. */
export function addAt(matrix: Matrix, rows: number[], columns: number[], block: Matrix): void {
  rows.forEach((i, r) =>
    columns.forEach((j, c) => matrix.set(i, j, matrix.get(i, j) + block.get(r, c))),
  );
}
