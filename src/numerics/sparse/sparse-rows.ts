/** Products for inner loops. They skip zeros and allocate nothing. */
import type { Matrix } from "ml-matrix";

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
    this.columns = new Int32Array(columns);
    this.values = new Float64Array(values);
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

  /** Subtracts `factor` times row i from x. */
  subtract(i: number, factor: number, x: Float64Array): void {
    const { columns, values } = this;
    for (let k = this.starts[i], end = this.starts[i + 1]; k < end; k++) {
      x[columns[k]] -= factor * values[k];
    }
  }

  /** out = A·x. */
  times(x: Float64Array, out: Float64Array): void {
    for (let i = 0; i < this.rows; i++) out[i] = this.dot(i, x);
  }
}
