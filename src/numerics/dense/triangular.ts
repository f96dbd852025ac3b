import type { Kernel } from "../kernel/kernel.js";

/** A triangular matrix in a workspace. With its steps swapped, it is the transpose. */
export interface Triangle {
  at: number;
  rowStep: number;
  columnStep: number;
  /** How far an imaginary part lies after its real part, here and in X; 0 means real. */
  plane: number;
  lower: boolean;
  unitDiagonal: boolean;
}

/** Up to this size a triangle is solved row by row. */
const LEAF = 8;

/** About half of n, in whole tiles of the product kernel. */
export function splitPoint(n: number): number {
  return Math.ceil(n / 16) * 8;
}

/**
 * Overwrites the n × `columns` matrix at x with T⁻¹·X. Halving the triangle puts nearly all the
 * work into matrix products. The recursion solves the n rows from `first` on.
 */
export function solveTriangular(
  kernel: Kernel,
  triangle: Triangle,
  n: number,
  x: number,
  xRow: number,
  columns: number,
  first: number = 0,
): void {
  const { at, rowStep, columnStep, plane, lower, unitDiagonal } = triangle;
  if (n <= LEAF) {
    const [corner, rows] = [at + first * (rowStep + columnStep), x + first * xRow];
    kernel.substitute(
      plane,
      n,
      corner,
      rowStep,
      columnStep,
      lower,
      unitDiagonal,
      rows,
      xRow,
      columns,
    );
    return;
  }
  // One half needs nothing of the other: the top of a lower triangle, the bottom of an upper one.
  const half = splitPoint(n);
  const known = lower ? first : first + half;
  const rest = lower ? first + half : first;
  const count = lower ? half : n - half;
  solveTriangular(kernel, triangle, count, x, xRow, columns, known);
  const block = at + rest * rowStep + known * columnStep;
  kernel.subtractProduct(
    plane,
    n - count,
    columns,
    count,
    block,
    rowStep,
    columnStep,
    x + known * xRow,
    xRow,
    x + rest * xRow,
    xRow,
  );
  solveTriangular(kernel, triangle, n - count, x, xRow, columns, rest);
}
