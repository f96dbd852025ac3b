/** Flat, row-major matrices, as both discretisations handle them. */
import { copyBlock, view } from "../../../numerics/dense/copy.js";
import { residentMatrix, type ResidentMatrix } from "../../../numerics/dense/products.js";
import { Workspace } from "../../../numerics/kernel/workspace.js";

/** Takes `values` off the entries from `at` on. */
export function subtract(from: Float64Array, values: Float64Array, at = 0): void {
  for (let i = 0; i < values.length; i++) from[at + i] -= values[i];
}

/** Adds `values` to the entries from `at` on. */
export function add(to: Float64Array, values: Float64Array, at = 0): void {
  for (let i = 0; i < values.length; i++) to[at + i] += values[i];
}

/** Some of a matrix's rows. */
export function rowsOf(
  matrix: Float64Array,
  rows: readonly number[],
  columns: number,
): Float64Array {
  const picked = new Float64Array(rows.length * columns);
  rows.forEach((row, k) =>
    picked.set(matrix.subarray(row * columns, (row + 1) * columns), k * columns),
  );
  return picked;
}

/** The matrix with these columns. */
export function sideBySide(vectors: Float64Array[]): Float64Array {
  const [rows, columns] = [vectors[0].length, vectors.length];
  const matrix = new Float64Array(rows * columns);
  vectors.forEach((x, j) => copyBlock(rows, 1, view(x, 0, 1), view(matrix, j, columns)));
  return matrix;
}

/** Columns that are multiplied together. */
const BATCH = 64;
/** Smaller matrices are not worth a memory of their own. */
const OWN_MEMORY = 2 ** 16;
const inPlace = new WeakMap<Float64Array, ResidentMatrix>();

/** Zeros in the kernel's own memory. Once they are filled in, `resident` needs no copy of them. */
export function residentZeros(rows: number, columns: number): Float64Array {
  if (rows * columns < OWN_MEMORY) return new Float64Array(rows * columns);
  const room = rows * columns + (rows + columns) * BATCH;
  const space = new Workspace(`A matrix of ${rows} × ${columns}`, room);
  const { heap, kernel } = space;
  const [a, b, c] = [rows * columns, columns * BATCH, rows * BATCH].map((n) => space.take(n));
  function times(x: Float64Array, count = 1): Float64Array {
    const result = new Float64Array(rows * count);
    for (let first = 0; first < count; first += BATCH) {
      const width = Math.min(BATCH, count - first);
      copyBlock(columns, width, view(x, first, count), view(heap, b, width));
      heap.fill(0, c, c + rows * width);
      if (width === 1) kernel.gemv(rows, columns, 1, a, columns, b, c);
      else kernel.gemm(rows, width, columns, 1, a, columns, 1, b, width, 1, c, width);
      copyBlock(rows, width, view(heap, c, width), view(result, first, count));
    }
    return result;
  }
  const values = heap.subarray(a, a + rows * columns);
  inPlace.set(values, { times });
  return values;
}

/** A matrix for many products. Without rows or columns, they are zero. */
export function resident(matrix: Float64Array, rows: number, columns: number): ResidentMatrix {
  if (rows * columns > 0) return inPlace.get(matrix) ?? residentMatrix(matrix, rows, columns);
  return { times: (_, count = 1) => new Float64Array(rows * count) };
}
