import { unitScale } from "../../dense/entries.js";
import { paddedRow, type Workspace } from "../../kernel/workspace.js";

/** The most rows that early deflation works on. */
export const MAX_WINDOW = 64;

/**
 * A matrix T in a workspace, on its way to Schur form by orthogonal similarities: A = Z·T·Zᵀ.
 * Z is stored transposed, one Schur vector a row, and only the last `tail` entries of each are
 * kept. With a tail of 0, only the diagonal blocks of T are kept right.
 */
export class Similarity {
  readonly row: number;
  readonly t: number;
  readonly z: number;

  /** Doubles that a size n needs, with the room that the QR algorithm takes. */
  static size(n: number, vectors: boolean): number {
    return ((vectors ? 2 : 1) * n + 4 * Math.min(n, MAX_WINDOW) + 8) * paddedRow(n) + 256;
  }

  /** Starts as T = 0 and Z = I. */
  constructor(
    readonly space: Workspace,
    readonly n: number,
    readonly tail: number,
  ) {
    this.row = paddedRow(n);
    this.t = space.zeros(n * this.row);
    this.z = space.zeros(tail > 0 ? n * this.row : 0);
    for (let i = 0; i < tail; i++) space.heap[this.z + (n - tail + i) * this.row + i] = 1;
  }

  at(i: number, j: number): number {
    return this.t + i * this.row + j;
  }

  get(i: number, j: number): number {
    return this.space.heap[this.at(i, j)];
  }

  set(i: number, j: number, value: number): void {
    this.space.heap[this.at(i, j)] = value;
  }

  /** Rotates rows and columns k and k + 1 of T, from column `left` and down to row `bottom`. */
  rotate(k: number, cos: number, sin: number, left: number, bottom: number): void {
    const { n, row } = this;
    const { heap } = this.space;
    rotatePairs(heap, this.at(k, left), row, 1, n - left, cos, sin);
    rotatePairs(heap, this.at(0, k), 1, row, bottom + 1, cos, sin);
    rotatePairs(heap, this.z + k * row, row, 1, this.tail, cos, sin);
  }

  /** The size, 1 or 2, of the diagonal block of a Schur form that starts at k. */
  blockFrom(k: number): number {
    return k + 1 < this.n && this.get(k + 1, k) !== 0 ? 2 : 1;
  }

  /** The size of the diagonal block that ends at k. */
  blockUpTo(k: number): number {
    return k > 0 && this.get(k, k - 1) !== 0 ? 2 : 1;
  }
}

function rotatePairs(
  heap: Float64Array,
  at: number,
  apart: number,
  step: number,
  count: number,
  cos: number,
  sin: number,
): void {
  for (let i = 0; i < count; i++, at += step) {
    const x = heap[at];
    const y = heap[at + apart];
    heap[at] = cos * x + sin * y;
    heap[at + apart] = cos * y - sin * x;
  }
}

/**
 * Overwrites x with the v (v₀ = 1) of Householder's reflector I − tau·v·vᵀ, which takes x to
 * (beta, 0, …, 0). Where x has that form already, tau is 0.
 */
export function makeReflector(
  { heap, kernel }: Workspace,
  n: number,
  x: number,
): { tau: number; beta: number } {
  const tail = kernel.largest(n - 1, x + 1);
  if (tail === 0) return { tau: 0, beta: heap[x] };
  const scale = unitScale(Math.max(tail, Math.abs(heap[x])));
  kernel.divide(n, x, 1 / scale);
  const head = heap[x];
  const beta = (head < 0 ? 1 : -1) * Math.sqrt(kernel.dot(n, x, x));
  kernel.divide(n - 1, x + 1, head - beta);
  heap[x] = 1;
  return { tau: (beta - head) / beta, beta: beta / scale };
}
