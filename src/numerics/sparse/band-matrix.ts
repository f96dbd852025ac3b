import type { Matrix } from "ml-matrix";
import { SingularMatrixError } from "../dense/types.js";
import { SparseRows } from "./sparse-rows.js";

/** A square matrix with `lower` diagonals below the main one and `upper` above it. */
export class BandMatrix {
  readonly width: number;
  /** Row i holds columns i − lower to i + upper. */
  readonly entries: Float64Array;

  constructor(
    readonly size: number,
    readonly lower: number,
    readonly upper: number,
  ) {
    this.width = lower + upper + 1;
    this.entries = new Float64Array(size * this.width);
  }

  /** In the narrowest band that holds it. */
  static from(matrix: Matrix): BandMatrix {
    let [lower, upper] = [0, 0];
    matrix.apply((i, j) => {
      if (matrix.get(i, j) !== 0) [lower, upper] = [Math.max(lower, i - j), Math.max(upper, j - i)];
    });
    const band = new BandMatrix(matrix.rows, lower, upper);
    matrix.apply((i, j) => matrix.get(i, j) !== 0 && band.add(i, j, matrix.get(i, j)));
    return band;
  }

  /** The largest entry of each row. */
  rowSizes(): Float64Array {
    const { width, entries } = this;
    const sizes = new Float64Array(this.size);
    for (let i = 0; i < sizes.length; i++) {
      for (let k = i * width; k < (i + 1) * width; k++)
        sizes[i] = Math.max(sizes[i], Math.abs(entries[k]));
    }
    return sizes;
  }

  /** Of an entry within the band. */
  get(row: number, column: number): number {
    return this.entries[row * this.width + column - row + this.lower];
  }

  add(row: number, column: number, value: number): void {
    this.entries[row * this.width + column - row + this.lower] += value;
  }

  /** This matrix plus `factor` times another with the same band. */
  plus(factor: number, other: BandMatrix): BandMatrix {
    const sum = new BandMatrix(this.size, this.lower, this.upper);
    const [a, b, c] = [this.entries, other.entries, sum.entries];
    for (let k = 0; k < c.length; k++) c[k] = a[k] + factor * b[k];
    return sum;
  }

  times(x: Float64Array, product: Float64Array = new Float64Array(this.size)): Float64Array {
    const { size, lower, upper, width, entries } = this;
    for (let i = 0; i < size; i++) {
      const row = i * width - i + lower;
      const last = Math.min(size - 1, i + upper);
      let sum = 0;
      for (let j = Math.max(0, i - lower); j <= last; j++) sum += entries[row + j] * x[j];
      product[i] = sum;
    }
    return product;
  }
}

/**
 * Gaussian elimination with scaled partial pivoting, in time proportional to the size. A solve
 * skips the factors' zeros and allocates nothing, so it suits the inner loop of a time step.
 */
export class BandLu {
  /** Of the determinant. */
  readonly sign: number = 1;
  /** The row that each step exchanged with its own. */
  private readonly exchanges: Int32Array;
  private readonly inversePivots: Float64Array;
  /** Row k holds the multipliers of step k. */
  private readonly multipliers: SparseRows;
  private readonly upper: SparseRows;
  private residual?: Float64Array;

  /**
   * `scales` of the rows make the choice of pivots independent of units. A row keeps its place if
   * its pivot is at least `threshold` times the best, since an exchange widens the band.
   */
  constructor(
    private readonly matrix: BandMatrix,
    scales: Float64Array = matrix.rowSizes(),
    threshold: number = 1,
  ) {
    const { size, lower } = matrix;
    const { upper, width, entries: a } = new BandMatrix(size, lower, lower + matrix.upper);
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < matrix.width; k++)
        a[i * width + k] = matrix.entries[i * matrix.width + k];
    }
    const at = (i: number, j: number): number => i * width + j - i + lower;
    const rowScales = scales.slice();
    const merit = (i: number, k: number): number => Math.abs(a[at(i, k)]) / rowScales[i];
    this.exchanges = new Int32Array(size);
    this.inversePivots = new Float64Array(size);
    this.multipliers = new SparseRows(size, (k, put) => {
      const lastRow = Math.min(size - 1, k + lower);
      let lastColumn = Math.min(size - 1, k + upper);
      let best = k;
      for (let i = k + 1; i <= lastRow; i++) if (merit(i, k) > merit(best, k)) best = i;
      if (merit(k, k) >= threshold * merit(best, k)) best = k;
      this.exchanges[k] = best;
      rowScales[best] = rowScales[k];
      for (let j = k; best !== k && j <= lastColumn; j++) {
        const value = a[at(best, j)];
        a[at(best, j)] = a[at(k, j)];
        a[at(k, j)] = value;
      }
      const pivot = a[at(k, k)];
      if (pivot === 0 || !Number.isFinite(pivot)) {
        throw new SingularMatrixError(`A band matrix is singular: pivot ${k} is ${pivot}.`);
      }
      this.inversePivots[k] = 1 / pivot;
      while (a[at(k, lastColumn)] === 0) lastColumn--;
      for (let i = k + 1; i <= lastRow; i++) {
        const factor = a[at(i, k)] / pivot;
        if (factor === 0) continue;
        put(i, factor);
        for (let j = k + 1; j <= lastColumn; j++) a[at(i, j)] -= factor * a[at(k, j)];
      }
    });
    this.upper = new SparseRows(size, (i, put) => {
      for (let j = i + 1, last = Math.min(size - 1, i + upper); j <= last; j++) put(j, a[at(i, j)]);
    });
    for (let k = 0; k < size; k++) {
      this.sign *= Math.sign(a[at(k, k)]) * (this.exchanges[k] === k ? 1 : -1);
    }
  }

  /** Turns b into A⁻¹·b, in place. */
  solve(x: Float64Array): void {
    const { exchanges, multipliers, upper, inversePivots } = this;
    for (let k = 0; k < x.length; k++) {
      const value = x[exchanges[k]];
      x[exchanges[k]] = x[k];
      x[k] = value;
      if (value !== 0) multipliers.subtract(k, value, x);
    }
    for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - upper.dot(i, x)) * inversePivots[i];
  }

  /** One step of iterative refinement makes the result insensitive to the unknowns' units. */
  refinedSolve(b: Float64Array, x: Float64Array = new Float64Array(b.length)): Float64Array {
    x.set(b);
    this.solve(x);
    const residual = (this.residual = this.matrix.times(x, this.residual));
    for (let i = 0; i < x.length; i++) residual[i] = b[i] - residual[i];
    this.solve(residual);
    for (let i = 0; i < x.length; i++) x[i] += residual[i];
    return x;
  }
}
