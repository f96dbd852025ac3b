/** Users' matrices and vectors, checked and turned into flat arrays. */
import { Matrix, type AbstractMatrix } from "ml-matrix";
import { refuse, requireFinite } from "../validate.js";
import { requireLength } from "./entries.js";

/** An ml-matrix Matrix, or a list of rows. */
export type MatrixInput = AbstractMatrix | readonly ArrayLike<number>[];

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** True for the matrices of any copy of ml-matrix, views included. */
export function isMatrix(value: unknown): value is AbstractMatrix {
  return Matrix.isMatrix(value);
}

/** Rows and columns, found without copying anything. */
export function shapeOf(name: string, matrix: unknown): [number, number] {
  let shape: [number, number] = [0, 0];
  if (isMatrix(matrix)) shape = [matrix.rows, matrix.columns];
  else if (Array.isArray(matrix) && isList(matrix[0])) shape = [matrix.length, matrix[0].length];
  if (shape.includes(0)) refuse(name, "a Matrix or a list of rows, and not empty", matrix);
  return shape;
}

export function squareSize(name: string, matrix: unknown): number {
  const [rows, columns] = shapeOf(name, matrix);
  if (rows !== columns) throw new RangeError(`${name} must be square; got ${rows} × ${columns}.`);
  return rows;
}

function copyFinite(name: string, from: ArrayLike<unknown>, to: Float64Array, at: number): void {
  for (let j = 0; j < from.length; j++) {
    const value = from[j];
    to[at + j] = Number.isFinite(value) ? (value as number) : requireFinite(`${name}[${j}]`, value);
  }
}

export function flatVector(name: string, vector: unknown, length: number): Float64Array {
  if (!isList(vector)) refuse(name, `a list of ${length} numbers`, vector);
  requireLength(name, vector, length, 1);
  const flat = new Float64Array(length);
  copyFinite(name, vector, flat, 0);
  return flat;
}

export function flatMatrix(
  name: string,
  matrix: unknown,
  rows: number,
  columns: number,
): Float64Array {
  const shape = shapeOf(name, matrix);
  if (shape[0] !== rows || shape[1] !== columns) {
    throw new RangeError(`${name} must be ${rows} × ${columns}; got ${shape.join(" × ")}.`);
  }
  const flat = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    if (isMatrix(matrix)) {
      for (let j = 0; j < columns; j++) {
        const value = matrix.get(i, j);
        if (!Number.isFinite(value)) requireFinite(`${name}[${i}][${j}]`, value);
        flat[i * columns + j] = value;
      }
    } else {
      const row = (matrix as unknown[])[i];
      if (!isList(row) || row.length !== columns) {
        refuse(`${name}[${i}]`, `a row of ${columns} numbers, like the first`, row);
      }
      copyFinite(`${name}[${i}]`, row, flat, i * columns);
    }
  }
  return flat;
}

export function toMatrix(flat: Float64Array, rows: number, columns: number): Matrix {
  const matrix = new Matrix(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) matrix.set(i, j, flat[i * columns + j]);
  }
  return matrix;
}

export function toList(flat: Float64Array): number[] {
  const list: number[] = [];
  for (let i = 0; i < flat.length; i++) list.push(flat[i]);
  return list;
}
