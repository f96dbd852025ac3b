import { copyBlock, view } from "../dense/copy.js";
import { norm2, unitScale } from "../dense/entries.js";
import { paddedRow, type Workspace } from "../kernel/workspace.js";
import type { Similarity } from "./schur/similarity.js";

/** Applies a linear map to the `columns` columns of a flat, row-major matrix. */
export type BlockOperator = (x: Float64Array, columns: number) => Float64Array;

/** Columns of the basis that are recombined together at a restart. */
const STRIP = 256;

/**
 * Orthonormal vectors v, stored as rows, with A·v[j] = Σ h[i][j]·v[i] for the first `done` of them.
 * The others, a block at most, are still to be multiplied. A is the operator times `scale`.
 */
export class KrylovBasis {
  size = 0;
  done = 0;
  /** Brings the operator's results near 1. */
  scale = 0;
  private readonly row: number;
  private readonly v: number;
  /** The coefficients of A·v[j], one list for each j; missing ones are zero. */
  private h: Float64Array[] = [];

  static doubles(n: number, capacity: number, block: number): number {
    return (capacity + 2 * block) * (paddedRow(n) + STRIP + block);
  }

  constructor(
    private readonly space: Workspace,
    private readonly operator: BlockOperator,
    readonly n: number,
    capacity: number,
    private readonly block: number,
    private readonly random: () => number,
  ) {
    this.row = paddedRow(n);
    this.v = space.take((capacity + 2 * block) * this.row);
    this.addRandomBlock();
    // Two power steps gather any dominant directions in the first vectors, and their rounding too.
    for (let step = 0; step < 2; step++) {
      const count = this.size;
      this.multiply(0, count, 0);
      for (this.size = 0; this.size < count;) this.append(new Float64Array(count), 0, Infinity);
    }
  }

  private vector(i: number): Float64Array {
    const at = this.v + i * this.row;
    return this.space.heap.subarray(at, at + this.n);
  }

  /** Writes A times `count` vectors from `from` on into the rows from `to` on. */
  private multiply(from: number, count: number, to: number): void {
    const { n, row, v, space } = this;
    const x = new Float64Array(n * count);
    copyBlock(n, count, view(space.heap, v + from * row, 1, row), view(x, 0, count));
    const y = this.operator(x, count);
    const scale = (this.scale ||= unitScale(norm2(y)));
    copyBlock(n, count, view(y, 0, count), view(space.heap, v + to * row, 1, row), scale);
  }

  /** Takes the vectors from `first` on out of the next row, and adds the amounts to `h`. */
  private project(first: number, h: Float64Array): number {
    const { n, row, size, v } = this;
    this.space.scoped((space) => {
      const along = space.zeros(size - first);
      space.kernel.gemv(size - first, n, 1, v + first * row, row, v + size * row, along);
      space.kernel.gevm(size - first, n, -1, along, 1, v + first * row, row, v + size * row);
      for (let i = first; i < size; i++) h[i] += space.heap[along + i - first];
    });
    return norm2(this.vector(size));
  }

  /** Takes the whole basis out of the next rows at once, one row for each list of `h`. */
  private projectBlock(h: Float64Array[]): void {
    const { n, row, size, v } = this;
    const count = h.length;
    this.space.scoped((space) => {
      const along = space.zeros(size * count);
      space.kernel.gemm(size, count, n, 1, v, row, 1, v + size * row, 1, row, along, count);
      space.kernel.gemm(count, n, size, -1, along, 1, count, v, row, 1, v + size * row, row);
      h.forEach((list, j) => {
        for (let i = 0; i < size; i++) list[i] += space.heap[along + i * count + j];
      });
    });
  }

  /**
   * Makes the next row a basis vector. It is orthogonal to those before `first` already, to the
   * rounding of its earlier length `before`. If nothing is left of it, a random vector steps in.
   */
  private append(h: Float64Array, first: number, before: number): void {
    this.project(first, h);
    let length = this.project(first, h);
    if (this.size === this.n) return;
    for (let pass = 0; pass < 3 && length > 0 && length < before / 8; pass++) {
      [before, length] = [length, this.project(0, h)];
    }
    if (length < before / 8 || length <= Number.EPSILON * norm2(h)) return this.addRandom();
    this.space.kernel.divide(this.n, this.v + this.size * this.row, length);
    h[this.size++] = length;
  }

  private addRandom(): void {
    const vector = this.vector(this.size);
    for (let i = 0; i < this.n; i++) vector[i] = this.random() - 0.5;
    const unused = new Float64Array(this.size);
    this.project(0, unused);
    const length = this.project(0, unused);
    this.space.kernel.divide(this.n, this.v + this.size++ * this.row, length);
  }

  /** Replaces the vectors still to be multiplied, once the others span an invariant subspace. */
  addRandomBlock(): void {
    this.size = this.done;
    this.h = this.h.map((list) => list.subarray(0, this.done));
    while (this.size < Math.min(this.n, this.done + this.block)) this.addRandom();
  }

  /** Block Arnoldi steps, with classical Gram–Schmidt done twice, until `done` reaches `target`. */
  extend(target: number, stepped: () => void): void {
    while (this.done < target) {
      const first = this.size;
      const count = Math.min(first, target) - this.done;
      const h = Array.from({ length: count }, () => new Float64Array(first + count));
      this.multiply(this.done, count, first);
      this.projectBlock(h);
      const lengths = h.map((_, j) => norm2(this.vector(first + j)));
      this.projectBlock(h);
      h.forEach((list, j) => {
        // Once the basis is complete, the remaining rows move up to be expressed in it.
        if (this.size < first + j) this.vector(this.size).set(this.vector(first + j));
        this.append(list, first, lengths[j]);
      });
      this.h.push(...h);
      this.done += count;
      stepped();
    }
  }

  /** Writes the operator's projection on the first `done` vectors into T. */
  loadProjection(form: Similarity): void {
    this.h.forEach((list, j) => {
      for (let i = 0; i < Math.min(list.length, form.n); i++) form.set(i, j, list[i]);
    });
  }

  /** The part of A times Schur vector k that lies outside the first `done` vectors. */
  residual(form: Similarity, k: number): Float64Array {
    const outside = new Float64Array(this.size - this.done);
    this.h.slice(-form.tail).forEach((list, j) => {
      const weight = this.space.heap[form.z + k * form.row + j];
      for (let i = this.done; i < Math.min(list.length, this.size); i++) {
        outside[i - this.done] += weight * list[i];
      }
    });
    return outside;
  }

  /** Keeps only the first `keep` Schur vectors, of which `locked` count as exact from now on. */
  restart(form: Similarity, keep: number, locked: number): void {
    const { row, v, done, size } = this;
    this.h = Array.from({ length: keep }, (_, j) => {
      const list = new Float64Array(keep + size - done);
      for (let i = 0; i < keep; i++) list[i] = form.get(i, j);
      if (j >= locked) list.set(this.residual(form, j), keep);
      return list;
    });
    const kept = Array.from({ length: keep }, (_, i) => this.vector(i));
    this.recombine(form.z, form.row, kept);
    this.space.heap.copyWithin(v + keep * row, v + done * row, v + size * row);
    [this.done, this.size] = [keep, keep + size - done];
  }

  /** Writes combinations of the first `done` vectors, one for each row of weights, strip by strip. */
  recombine(weights: number, step: number, into: Float64Array[]): void {
    const { n, row, v, done } = this;
    const { heap, kernel } = this.space;
    for (let first = 0; first < n; first += STRIP) {
      const width = Math.min(STRIP, n - first);
      this.space.scoped((space) => {
        const at = space.zeros(into.length * width);
        kernel.gemm(into.length, width, done, 1, weights, step, 1, v + first, row, 1, at, width);
        into.forEach((to, i) => to.set(heap.subarray(at + i * width, at + (i + 1) * width), first));
      });
    }
  }
}
