import type { Kernel, RealKernel } from "./kernel.js";
import { plainField } from "./plain-field.js";

/** The SIMD product adds to C after this many terms. Doing the same gives the same rounding. */
function blockDepth(n: number): number {
  return n <= 8 ? 2048 : 256;
}

/** Part of a column of B, in one piece. */
const strip = new Float64Array(2048);

/** The kernel in plain JavaScript. Its results equal those of assembly/ to the last bit. */
export function plainKernel(heap: Float64Array): Kernel {
  function dot(n: number, x: number, y: number): number {
    let [s0, s1, s2, s3] = [0, 0, 0, 0];
    let i = 0;
    for (; i + 4 <= n; i += 4) {
      s0 += heap[x + i] * heap[y + i];
      s1 += heap[x + i + 1] * heap[y + i + 1];
      s2 += heap[x + i + 2] * heap[y + i + 2];
      s3 += heap[x + i + 3] * heap[y + i + 3];
    }
    let sum = s0 + s2 + (s1 + s3);
    for (; i < n; i++) sum += heap[x + i] * heap[y + i];
    return sum;
  }

  function addRow(n: number, weight: number, row: number, y: number): void {
    for (let j = 0; j < n; j++) heap[y + j] += weight * heap[row + j];
  }

  function reflect(p: number, step: number, tau: number, v1: number, v2: number): void {
    const sum = (heap[p] + v1 * heap[p + step] + v2 * heap[p + 2 * step]) * tau;
    heap[p] -= sum;
    heap[p + step] -= sum * v1;
    heap[p + 2 * step] -= sum * v2;
  }

  const real: RealKernel = {
    gemm(m, n, k, alpha, a, aRow, aColumn, b, bRow, bColumn, c, cRow) {
      if (m <= 4 && bColumn === 1) {
        for (let i = 0; i < m; i++)
          this.gevm(k, n, alpha, a + i * aRow, aColumn, b, bRow, c + i * cRow);
        return;
      }
      for (let first = 0; first < k; first += blockDepth(n)) {
        const depth = Math.min(blockDepth(n), k - first);
        for (let j = 0; j < n; j++) {
          for (let p = 0; p < depth; p++) strip[p] = heap[b + (first + p) * bRow + j * bColumn];
          for (let i = 0; i < m; i++) {
            let sum = 0;
            let at = a + i * aRow + first * aColumn;
            for (let p = 0; p < depth; p++, at += aColumn) sum += heap[at] * strip[p];
            heap[c + i * cRow + j] += alpha * sum;
          }
        }
      }
    },
    gemv(m, n, alpha, a, aRow, x, y) {
      for (let i = 0; i < m; i++) heap[y + i] += alpha * dot(n, a + i * aRow, x);
    },
    gevm(m, n, alpha, x, xStep, a, aRow, y) {
      for (let i = 0; i < m; i++) addRow(n, alpha * heap[x + i * xStep], a + i * aRow, y);
    },
    rankOne(m, n, alpha, x, y, a, aRow) {
      for (let i = 0; i < m; i++) addRow(n, alpha * heap[x + i], y, a + i * aRow);
    },
    addMultiple: addRow,
    dot,
    swap(n, x, y) {
      for (let i = 0; i < n; i++) {
        const kept = heap[x + i];
        heap[x + i] = heap[y + i];
        heap[y + i] = kept;
      }
    },
    divide(n, x, divisor) {
      for (let i = 0; i < n; i++) heap[x + i] /= divisor;
    },
    multiply(n, x, alpha, y) {
      for (let i = 0; i < n; i++) heap[x + i] = heap[x + i] * alpha * heap[y + i];
    },
    raise(n, alpha, x, y) {
      for (let i = 0; i < n; i++) {
        const size = Math.abs(heap[x + i]) * alpha;
        if (size > heap[y + i]) heap[y + i] = size;
      }
    },
    moduli(n, x, plane, y) {
      for (let i = 0; i < n; i++) {
        const re = heap[x + i];
        const im = heap[x + i + plane];
        heap[y + i] = plane ? Math.sqrt(re * re + im * im) : Math.abs(re);
      }
    },
    largest(n, x) {
      let best = 0;
      for (let i = 0; i < n; i++) if (Math.abs(heap[x + i]) > best) best = Math.abs(heap[x + i]);
      return best;
    },
    transpose(m, n, a, aRow, b, bRow) {
      for (let i = 0; i < m; i++) {
        for (let j = 0; j < n; j++) heap[b + j * bRow + i] = heap[a + i * aRow + j];
      }
    },
    reflectRows(n, a, aRow, tau, v1, v2) {
      for (let j = 0; j < n; j++) reflect(a + j, aRow, tau, v1, v2);
    },
    reflectColumns(m, a, aRow, tau, v1, v2) {
      for (let i = 0; i < m; i++) reflect(a + i * aRow, 1, tau, v1, v2);
    },
  };
  return { ...real, ...plainField(heap, real) };
}
