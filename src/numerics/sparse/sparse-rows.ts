/** Products and solves for the inner loop of a time step. They skip zeros and allocate nothing. */
import type { Matrix } from "ml-matrix";
import { SingularMatrixError } from "../dense/types.js";

/** A matrix in compressed rows. */
export class SparseRows {
  private readonly starts: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;

  /** `fill` passes the entries of one row to `put`. */
  constructor(
    private readonly rows: number,
    fill: (row: number, put: (column: number, value: number) => void) => void,
  ) {
    const columns: number[] = [];
    const values: number[] = [];
    const put = (column: number, value: number): void => {
      if (value === 0) return;
      columns.push(column);
      values.push(value);
    };
    this.starts = new Int32Array(rows + 1);
    for (let i = 0; i < rows; i++) {
      fill(i, put);
      this.starts[i + 1] = values.length;
    }
    this.columns = Int32Array.from(columns);
    this.values = Float64Array.from(values);
  }

  static from(matrix: Matrix): SparseRows {
    return new SparseRows(matrix.rows, (i, put) => {
      for (let j = 0; j < matrix.columns; j++) put(j, matrix.get(i, j));
    });
  }

  /** Row i times the vector that starts at x[from]. */
  dot(i: number, x: Float64Array, from: number = 0): number {
    const { columns, values } = this;
    let sum = 0;
    for (let k = this.starts[i], end = this.starts[i + 1]; k < end; k++) {
      sum += values[k] * x[from + columns[k]];
    }
    return sum;
  }

  /** out = A·x. */
  times(x: Float64Array, out: Float64Array): void {
    for (let i = 0; i < this.rows; i++) out[i] = this.dot(i, x);
  }
}

/**
 * LU factors that keep the band of a structural matrix, so that a solve costs as little as it
 * does in a finite element code. The dense core would cost n² and a new vector at each step.
 */
export class SparseLu {
  /** Of the determinant. */
  readonly sign: number = 1;
  private readonly order: number[];
  private readonly pivots: Float64Array;
  private readonly lower: SparseRows;
  private readonly upper: SparseRows;

  /** `sizes` are the scales of the rows, so that the choice of pivots doesn't depend on units. */
  constructor(matrix: Matrix, sizes: Float64Array) {
    const n = matrix.rows;
    const a = matrix.to2DArray();
    const order = a.map((_, i) => i);
    for (let k = 0; k < n; k++) {
      const size = (i: number): number => Math.abs(a[i][k]) / sizes[order[i]];
      let best = k;
      for (let i = k + 1; i < n; i++) if (size(i) > size(best)) best = i;
      if (size(k) >= size(best) / 4) best = k; // a needless swap widens the band
      if (!(size(best) > 0 && size(best) < Infinity)) {
        throw new SingularMatrixError("The matrix of a time step is singular; try another step.");
      }
      [a[k], a[best], order[k], order[best]] = [a[best], a[k], order[best], order[k]];
      this.sign *= Math.sign(a[k][k]) * (best === k ? 1 : -1);
      const last = a[k].findLastIndex((value) => value !== 0);
      for (let i = k + 1; i < n; i++) {
        const factor = (a[i][k] /= a[k][k]);
        if (factor !== 0) for (let j = k + 1; j <= last; j++) a[i][j] -= factor * a[k][j];
      }
    }
    this.order = order;
    this.pivots = Float64Array.from(a, (row, k) => 1 / row[k]);
    this.lower = new SparseRows(n, (i, put) => a[i].slice(0, i).forEach((l, j) => put(j, l)));
    this.upper = new SparseRows(n, (i, put) => a[i].forEach((u, j) => put(j, j > i ? u : 0)));
  }

  /** x = A⁻¹·b, in two different arrays. */
  solve(b: Float64Array, x: Float64Array): void {
    const { order, pivots, lower, upper } = this;
    for (let i = 0; i < x.length; i++) x[i] = b[order[i]] - lower.dot(i, x);
    for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - upper.dot(i, x)) * pivots[i];
  }
}
