import type { Workspace } from "../kernel/workspace.js";
import { complexQuotient } from "./entries.js";

/**
 * The arithmetic that elimination needs, so that one algorithm serves real and complex matrices.
 * The imaginary part of every number lies `plane` doubles after its real part; 0 means real.
 */
export class Field {
  constructor(
    readonly space: Workspace,
    readonly plane: number,
  ) {}

  /** C −= A·B, where A is m × k and B is k × n. */
  subtractProduct(
    m: number,
    n: number,
    k: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bRow: number,
    c: number,
    cRow: number,
  ): void {
    const { plane } = this;
    this.addRealProduct(m, n, k, -1, a, aRow, aColumn, b, bRow, c, cRow);
    if (!plane) return;
    this.addRealProduct(m, n, k, 1, a + plane, aRow, aColumn, b + plane, bRow, c, cRow);
    this.addRealProduct(m, n, k, -1, a + plane, aRow, aColumn, b, bRow, c + plane, cRow);
    this.addRealProduct(m, n, k, -1, a, aRow, aColumn, b + plane, bRow, c + plane, cRow);
  }

  private addRealProduct(
    m: number,
    n: number,
    k: number,
    sign: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bRow: number,
    c: number,
    cRow: number,
  ): void {
    const { kernel } = this.space;
    if (n === 1 && bRow === 1 && cRow === 1) {
      if (aColumn === 1) kernel.gemv(m, k, sign, a, aRow, b, c);
      else kernel.gevm(k, m, sign, b, 1, a, aColumn, c);
    } else kernel.gemm(m, n, k, sign, a, aRow, aColumn, b, bRow, 1, c, cRow);
  }

  /** Divides n numbers from x on by the number at `divisor`. */
  divide(n: number, x: number, divisor: number): void {
    const { plane } = this;
    const { heap, kernel } = this.space;
    if (!plane) return kernel.divide(n, x, heap[divisor]);
    const [c, d] = complexQuotient(1, 0, heap[divisor], heap[divisor + plane]);
    for (let i = x; i < x + n; i++) {
      const re = heap[i];
      heap[i] = re * c - heap[i + plane] * d;
      heap[i + plane] = re * d + heap[i + plane] * c;
    }
  }

  /** Which of n numbers from x on is the largest, by |re| + |im|. */
  indexOfLargest(n: number, x: number): number {
    const { plane } = this;
    const { heap } = this.space;
    let best = 0;
    let index = 0;
    for (let i = 0; i < n; i++) {
      const size = Math.abs(heap[x + i]) + (plane ? Math.abs(heap[x + i + plane]) : 0);
      if (size > best) {
        best = size;
        index = i;
      }
    }
    return index;
  }

  largest(n: number, x: number): number {
    const { kernel } = this.space;
    return Math.max(kernel.largest(n, x), this.plane ? kernel.largest(n, x + this.plane) : 0);
  }

  swap(n: number, x: number, y: number): void {
    this.space.kernel.swap(n, x, y);
    if (this.plane) this.space.kernel.swap(n, x + this.plane, y + this.plane);
  }

  transpose(m: number, n: number, a: number, aRow: number, b: number, bRow: number): void {
    const { kernel } = this.space;
    kernel.transpose(m, n, a, aRow, b, bRow);
    if (this.plane) kernel.transpose(m, n, a + this.plane, aRow, b + this.plane, bRow);
  }
}
