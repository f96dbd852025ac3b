/** Products of flat, row-major matrices. */
import { requireMemory } from "../kernel/memory-limit.js";
import { StoredBlock } from "../kernel/stored.js";
import { paddedRow, withWorkspace, type Workspace } from "../kernel/workspace.js";
import { copyBlock, view } from "./copy.js";
import { requireLength } from "./entries.js";

/** Copies a block of a matrix with rows `step` apart into the workspace, with padded rows. */
function putBlock(
  space: Workspace,
  from: Float64Array,
  at: number,
  step: number,
  rows: number,
  columns: number,
): number {
  const row = paddedRow(columns);
  const to = space.take(rows * row);
  if (columns <= 32) copyBlock(rows, columns, view(from, at, step), view(space.heap, to, row));
  else {
    for (let i = 0; i < rows; i++, at += step)
      space.heap.set(from.subarray(at, at + columns), to + i * row);
  }
  return to;
}

/** Products go block by block through the scratch space, so they need no memory but the result's. */
const BLOCK = 1024;

/**
 * A·B, where A is rows × inner and B is inner × columns. With `transposeA`, `a` holds Aᵀ
 * (inner × rows), and likewise for B.
 */
export function matrixProduct(
  a: Float64Array,
  b: Float64Array,
  rows: number,
  inner: number,
  columns: number,
  { transposeA = false, transposeB = false }: { transposeA?: boolean; transposeB?: boolean } = {},
): Float64Array {
  const what = `A product of ${rows} × ${columns} entries`;
  requireMemory(what, rows * columns);
  requireLength("The left factor", a, rows, inner);
  requireLength("The right factor", b, inner, columns);
  if (columns === 1 && !transposeA) return matrixVector(a, rows, inner, b);
  const result = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i += BLOCK) {
    for (let j = 0; j < columns; j += BLOCK) {
      const [m, n] = [Math.min(BLOCK, rows - i), Math.min(BLOCK, columns - j)];
      const cRow = paddedRow(n);
      withWorkspace(what, m * cRow + (m + n + 8) * (BLOCK + 4), (space) => {
        const c = space.zeros(m * cRow);
        for (let p = 0; p < inner; p += BLOCK) {
          const k = Math.min(BLOCK, inner - p);
          space.scoped(() => {
            const [left, aRow, aColumn] = transposeA
              ? [putBlock(space, a, p * rows + i, rows, k, m), 1, paddedRow(m)]
              : [putBlock(space, a, i * inner + p, inner, m, k), paddedRow(k), 1];
            const [right, bRow, bColumn] = transposeB
              ? [putBlock(space, b, j * inner + p, inner, n, k), 1, paddedRow(k)]
              : [putBlock(space, b, p * columns + j, columns, k, n), cRow, 1];
            space.kernel.gemm(m, n, k, 1, left, aRow, aColumn, right, bRow, bColumn, c, cRow);
          });
        }
        for (let r = 0; r < m; r++) {
          result.set(space.heap.subarray(c + r * cRow, c + r * cRow + n), (i + r) * columns + j);
        }
      });
    }
  }
  return result;
}

/** A·x. The rows pass through the kernel in pieces that stay in cache. */
export function matrixVector(
  a: Float64Array,
  rows: number,
  columns: number,
  x: ArrayLike<number>,
): Float64Array {
  requireLength("The matrix", a, rows, columns);
  requireLength("The vector", x, columns, 1);
  const piece = Math.min(rows, 4 * Math.ceil(2048 / columns));
  return withWorkspace("A matrix-vector product", (piece + 1) * columns + rows, (space) => {
    const [from, to, buffer] = [space.put(x), space.zeros(rows), space.take(piece * columns)];
    for (let i = 0; i < rows; i += piece) {
      const count = Math.min(piece, rows - i);
      space.heap.set(a.subarray(i * columns, (i + count) * columns), buffer);
      space.kernel.gemv(count, columns, 1, buffer, columns, from, to + i);
    }
    return space.get(to, rows);
  });
}

export interface ResidentMatrix {
  /** A·X, where X has `count` columns. */
  times(x: Float64Array, count?: number): Float64Array;
}

/** Columns that a resident matrix multiplies together. */
const BATCH = 64;

/** A copy of a matrix in the kernel's memory, for many products with it. */
export function residentMatrix(a: Float64Array, rows: number, columns: number): ResidentMatrix {
  requireLength("The matrix", a, rows, columns);
  const what = `A matrix of ${rows} × ${columns}`;
  const room = (rows + columns) * paddedRow(BATCH);
  const block = new StoredBlock(what, a.length, room, (space, at) => space.heap.set(a, at));
  return {
    times(x, count = 1) {
      requireLength("The vector", x, columns, count);
      const result = new Float64Array(rows * count);
      for (let first = 0; first < count; first += BATCH) {
        const width = Math.min(BATCH, count - first);
        block.use((space, at) => {
          const { heap, kernel } = space;
          const y = space.zeros(rows * width);
          if (count === 1) kernel.gemv(rows, columns, 1, at, columns, space.put(x), y);
          else {
            const b = putBlock(space, x, first, count, columns, width);
            kernel.gemm(rows, width, columns, 1, at, columns, 1, b, paddedRow(width), 1, y, width);
          }
          copyBlock(rows, width, view(heap, y, width), view(result, first, count));
        });
      }
      return result;
    },
  };
}
