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

/** Rows that are cut off together when there are few right-hand sides. */
const BAND = 32;

/** About half of n, in whole tiles of the product kernel. */
export function splitPoint(n: number): number {
  return Math.ceil(n / 16) * 8;
}

/** Where a triangle of n rows is cut. */
function topRows({ lower, columnStep }: Triangle, n: number, columns: number): number {
  if (columns > (columnStep === 1 ? 8 : 1) || n <= 2 * BAND) return splitPoint(n);
  // With few columns the time goes to reading T, which is quickest along whole rows as stored.
  const storedLower = lower === (columnStep === 1);
  return storedLower ? n - BAND : BAND;
}

/**
 * Overwrites the n × `columns` matrix at x with T⁻¹·X. Cutting the triangle in two puts nearly
 * all the work into matrix products. The recursion solves the n rows from `first` on.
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
  // One part needs nothing of the other: the top of a lower triangle, the bottom of an upper one.
  const top = topRows(triangle, n, columns);
  const known = lower ? first : first + top;
  const rest = lower ? first + top : first;
  const count = lower ? top : n - top;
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
