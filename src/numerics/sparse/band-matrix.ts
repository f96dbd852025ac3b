import { SingularMatrixError } from "../dense/types.js";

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

/** Gaussian elimination with scaled partial pivoting, in time proportional to the size. */
export class BandLu {
  /** Row exchanges widen the upper band by `lower`. */
  private readonly factors: BandMatrix;
  private readonly pivots: Int32Array;
  private readonly residual: Float64Array;

  constructor(private readonly matrix: BandMatrix) {
    const { size, lower, upper, width, entries } = matrix;
    this.factors = new BandMatrix(size, lower, lower + upper);
    this.pivots = new Int32Array(size);
    this.residual = new Float64Array(size);
    const scales = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < width; k++) {
        const value = entries[i * width + k];
        this.factors.entries[i * this.factors.width + k] = value;
        scales[i] = Math.max(scales[i], Math.abs(value));
      }
    }
    this.eliminate(scales);
  }

  private eliminate(scales: Float64Array): void {
    const { size, lower, upper, width, entries: a } = this.factors;
    const at = (i: number, j: number): number => i * width + j - i + lower;
    for (let k = 0; k < size; k++) {
      const lastRow = Math.min(size - 1, k + lower);
      const lastColumn = Math.min(size - 1, k + upper);
      let best = k;
      for (let i = k + 1; i <= lastRow; i++) {
        if (Math.abs(a[at(i, k)]) * scales[best] > Math.abs(a[at(best, k)]) * scales[i]) best = i;
      }
      this.pivots[k] = best;
      scales[best] = scales[k];
      for (let j = k; j <= lastColumn; j++) {
        const value = a[at(best, j)];
        a[at(best, j)] = a[at(k, j)];
        a[at(k, j)] = value;
      }
      const pivot = a[at(k, k)];
      if (pivot === 0 || !Number.isFinite(pivot)) {
        throw new SingularMatrixError(`A band matrix is singular: pivot ${k} is ${pivot}.`);
      }
      for (let i = k + 1; i <= lastRow; i++) {
        const factor = (a[at(i, k)] /= pivot);
        if (factor === 0) continue;
        for (let j = k + 1; j <= lastColumn; j++) a[at(i, j)] -= factor * a[at(k, j)];
      }
    }
  }

  private substitute(x: Float64Array): void {
    const { size, lower, upper, width, entries: a } = this.factors;
    for (let k = 0; k < size; k++) {
      const value = x[this.pivots[k]];
      x[this.pivots[k]] = x[k];
      x[k] = value;
      if (value === 0) continue;
      const last = Math.min(size - 1, k + lower);
      for (let i = k + 1; i <= last; i++) x[i] -= a[i * width + k - i + lower] * value;
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = i * width - i + lower;
      const last = Math.min(size - 1, i + upper);
      let sum = x[i];
      for (let j = i + 1; j <= last; j++) sum -= a[row + j] * x[j];
      x[i] = sum / a[row + i];
    }
  }

  /** One step of iterative refinement makes the result insensitive to the unknowns' units. */
  solve(b: Float64Array, x: Float64Array = new Float64Array(b.length)): Float64Array {
    x.set(b);
    this.substitute(x);
    const residual = this.matrix.times(x, this.residual);
    for (let i = 0; i < x.length; i++) residual[i] = b[i] - residual[i];
    this.substitute(residual);
    for (let i = 0; i < x.length; i++) x[i] += residual[i];
    return x;
  }
}
