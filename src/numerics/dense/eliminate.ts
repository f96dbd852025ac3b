import type { Workspace } from "../kernel/workspace.js";
import type { Progress } from "../contract.js";
import { solveTriangular, splitPoint } from "./triangular.js";

/** Columns that are factored together, as rows of a transposed copy. */
export const PANEL = 16;

/** Stands in for a zero pivot of a matrix scaled to about 1, so that the factors stay usable. */
const TINY_PIVOT = Number.EPSILON ** 2;

/** An n × n matrix in a workspace, with rows `row` apart. */
export interface Square {
  space: Workspace;
  n: number;
  at: number;
  row: number;
  /** How far an imaginary part lies after its real part; 0 means real. */
  plane: number;
  /** Room for PANEL more rows, in each plane. */
  room: number;
}

export interface Elimination {
  /** Row i of the factors comes from row rowOrder[i] of the matrix. */
  rowOrder: Int32Array;
  swaps: number;
  zeroPivot: boolean;
}

function swapRows(a: Square, result: Elimination, i: number, j: number): void {
  a.space.kernel.swapBlocks(a.plane, 1, a.n, a.at + i * a.row, a.at + j * a.row, a.row);
  const { rowOrder } = result;
  const kept = rowOrder[i];
  rowOrder[i] = rowOrder[j];
  rowOrder[j] = kept;
  result.swaps++;
}

/** Crout's order: a column is brought up to date just before its pivot is chosen. */
function factorPanel(a: Square, result: Elimination, first: number, width: number): void {
  const { row, plane, room: panel } = a;
  const { heap, kernel } = a.space;
  const height = a.n - first;
  const corner = a.at + first * row + first;
  kernel.transpose(height, width, corner, row, panel, row);
  if (plane) kernel.transpose(height, width, corner + plane, row, panel + plane, row);
  for (let j = 0; j < width; j++) {
    const column = panel + j * row;
    const diagonal = column + j;
    const ofL = panel + j;
    kernel.subtractProduct(plane, 1, height - j, j, column, row, 1, ofL, row, diagonal, row);
    const offset = kernel.indexOfLargest(plane, height - j, diagonal);
    if (offset > 0) {
      kernel.swapBlocks(plane, width, 1, ofL, ofL + offset, row);
      swapRows(a, result, first + j, first + j + offset);
    }
    if (heap[diagonal] === 0 && heap[diagonal + plane] === 0) {
      result.zeroPivot = true;
      heap[diagonal] = TINY_PIVOT;
    }
    kernel.divideByEntry(plane, height - j - 1, diagonal + 1, diagonal);
    // Row j of U, within the panel.
    const later = width - j - 1;
    kernel.subtractProduct(plane, later, 1, j, column + row, row, 1, ofL, row, diagonal + row, row);
  }
  kernel.transpose(width, height, panel, row, corner, row);
  if (plane) kernel.transpose(width, height, panel + plane, row, corner + plane, row);
}

/**
 * Gaussian elimination with partial pivoting, in place: P·A = L·U. It halves the columns
 * recursively (Toledo 1997).
 */
export function eliminate(a: Square, onProgress?: (progress: Progress) => void): Elimination {
  const { n, row, plane } = a;
  const { kernel } = a.space;
  const result = { rowOrder: new Int32Array(n), swaps: 0, zeroPivot: false };
  for (let i = 0; i < n; i++) result.rowOrder[i] = i;

  function factor(first: number, width: number): void {
    if (width <= PANEL) {
      factorPanel(a, result, first, width);
      onProgress?.({ done: first + width, total: n });
      return;
    }
    const left = splitPoint(width);
    const right = width - left;
    const at = a.at + first * row + first;
    const below = at + left * row;
    factor(first, left);
    const lower = { at, rowStep: row, columnStep: 1, plane, lower: true, unitDiagonal: true };
    solveTriangular(kernel, lower, left, at + left, row, right);
    const rows = n - first - left;
    kernel.subtractProduct(
      plane,
      rows,
      right,
      left,
      below,
      row,
      1,
      at + left,
      row,
      below + left,
      row,
    );
    factor(first + left, right);
  }

  factor(0, n);
  return result;
}
