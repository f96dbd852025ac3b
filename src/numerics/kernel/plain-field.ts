import { ComplexNumber } from "../complex-number.js";
import type { FieldKernel, RealKernel } from "./kernel.js";

/**
 * The real products in C −= A·B, each as its sign and the parts of A, B and C that it takes:
 * 0 for the real part and 1 for the imaginary. A real matrix has only the first.
 */
const TERMS = [
  [-1, 0, 0, 0],
  [1, 1, 1, 0],
  [-1, 1, 0, 1],
  [-1, 0, 1, 1],
];

/** The terms of a complex product that are summed before C is updated. */
const DEPTH = 256;

/** The steps of elimination in plain JavaScript, equal to assembly/field.ts to the last bit. */
export function plainField(heap: Float64Array, real: RealKernel): FieldKernel {
  /** Takes a row of A times a column of B from the complex number at c. */
  function subtractDot(
    plane: number,
    k: number,
    a: number,
    b: number,
    bRow: number,
    c: number,
  ): void {
    let [re, im] = [0, 0];
    for (const end = a + k; a < end; a++, b += bRow) {
      re = re + heap[a] * heap[b] - heap[a + plane] * heap[b + plane];
      im = im + heap[a + plane] * heap[b] + heap[a] * heap[b + plane];
    }
    heap[c] -= re;
    heap[c + plane] -= im;
  }

  return {
    subtractProduct(plane, m, n, k, a, aRow, aColumn, b, bRow, c, cRow) {
      /** The block of C from entry (i, j) on, by real products. */
      function byParts(i: number, j: number, rows: number, columns: number): void {
        for (const [sign, ofA, ofB, ofC] of plane ? TERMS : [TERMS[0]]) {
          const [left, right] = [a + i * aRow + ofA * plane, b + j + ofB * plane];
          const to = c + i * cRow + j + ofC * plane;
          if (columns > 1 || bRow > 1 || cRow > 1) {
            real.gemm(rows, columns, k, sign, left, aRow, aColumn, right, bRow, 1, to, cRow);
          } else if (aColumn === 1) real.gemv(rows, k, sign, left, aRow, right, to);
          else real.gevm(k, rows, sign, right, 1, left, aColumn, to);
        }
      }
      if (!(plane && aColumn === 1 && m > 1 && n > 3)) return byParts(0, 0, m, n);
      // What whole tiles of 2 × 4 cover is done in complex arithmetic, and the rim as real products.
      const [rows, columns] = [m - (m % 2), n - (n % 4)];
      for (let p = 0; p < k; p += DEPTH) {
        const depth = Math.min(DEPTH, k - p);
        for (let j = 0; j < columns; j++) {
          for (let i = 0; i < rows; i++) {
            subtractDot(plane, depth, a + i * aRow + p, b + p * bRow + j, bRow, c + i * cRow + j);
          }
        }
      }
      if (rows < m) byParts(rows, 0, 1, columns);
      if (columns < n) byParts(0, columns, m, n - columns);
    },
    divideByEntry(plane, n, x, divisor) {
      if (!plane) return real.divide(n, x, heap[divisor]);
      const { re, im } = new ComplexNumber(heap[divisor], heap[divisor + plane]).inverse();
      for (let i = x; i < x + n; i++) {
        const kept = heap[i];
        heap[i] = kept * re - heap[i + plane] * im;
        heap[i + plane] = kept * im + heap[i + plane] * re;
      }
    },
    substitute(plane, n, t, tRow, tColumn, lower, unitDiagonal, x, xRow, columns) {
      for (let done = 0; done < n; done++) {
        const [i, known] = lower ? [done, 0] : [n - 1 - done, n - done];
        const left = t + i * tRow + known * tColumn;
        const [from, row] = [x + known * xRow, x + i * xRow];
        if (done > 0)
          this.subtractProduct(plane, 1, columns, done, left, tRow, tColumn, from, xRow, row, xRow);
        if (!unitDiagonal) this.divideByEntry(plane, columns, row, t + i * (tRow + tColumn));
      }
    },
    indexOfLargest(plane, n, x) {
      let [best, index] = [0, 0];
      for (let i = 0; i < n; i++) {
        // A real number counts twice, which keeps the order.
        const size = Math.abs(heap[x + i]) + Math.abs(heap[x + i + plane]);
        if (size > best) [best, index] = [size, i];
      }
      return index;
    },
    swapBlocks(plane, m, n, x, y, row) {
      for (let at = 0; at < m * row; at += row) {
        real.swap(n, x + at, y + at);
        if (plane) real.swap(n, x + at + plane, y + at + plane);
      }
    },
  };
}
