/** Σ c[i][j][k]·φᵢ(x)·φⱼ(y)·φₖ(z), where each φ is a cosine or a sine. Every term has ∇²f = μf. */

/** The longest period of any axis is twice this. The rest of the half-period is room to turn in. */
export const HALF_PERIOD = 1.6;

/** The waves along one axis, centred on 0. */
export class CosineAxis {
  /** The half-period is HALF_PERIOD over this whole number, so that many terms share a μ. */
  readonly step: number;

  /** With `odd`, the waves are sines, and none is constant. `width` is at most about 1. */
  constructor(
    readonly width: number,
    readonly odd = false,
  ) {
    this.step = Math.max(1, Math.floor(1.1 / width));
  }

  /** The wavenumber of wave k, in units of π/HALF_PERIOD. */
  index(k: number): number {
    return this.step * (this.odd ? k + 1 : k);
  }

  /** The first `count` waves at x, or their slopes. */
  waves(x: number, count: number, slopes = false): Float64Array {
    const angle = (Math.PI * x) / HALF_PERIOD + Math.PI / (2 * this.step);
    return new Float64Array(count).map((_, k) => {
      const phase = this.index(k) * angle - (this.odd ? Math.PI / 2 : 0);
      return slopes ? (-Math.PI * this.index(k) * Math.sin(phase)) / HALF_PERIOD : Math.cos(phase);
    });
  }
}

export class CosineSeries {
  /** The different values of μ. */
  readonly eigenvalues: number[];
  /** For each term, the place of its μ. */
  private readonly places: Int32Array;
  /** For each i and j, the terms that count. */
  private readonly lengths: Int32Array;

  /** The last terms of a row are dropped while they are at most `negligible`. */
  constructor(
    private readonly axes: readonly CosineAxis[],
    private readonly counts: readonly number[],
    private readonly coefficients: Float64Array,
    negligible: number,
  ) {
    const [l, m, n] = counts;
    const squares = new Map<number, number>();
    this.places = new Int32Array(coefficients.length);
    this.lengths = new Int32Array(l * m);
    for (let row = 0; row < l * m; row++) {
      let length = n;
      while (length > 0 && Math.abs(coefficients[row * n + length - 1]) <= negligible) length--;
      this.lengths[row] = length;
      const across = axes[0].index(Math.floor(row / m)) ** 2 + axes[1].index(row % m) ** 2;
      for (let k = 0; k < length; k++) {
        const square = across + axes[2].index(k) ** 2;
        if (!squares.has(square)) squares.set(square, squares.size);
        this.places[row * n + k] = squares.get(square)!;
      }
    }
    this.eigenvalues = [...squares.keys()].map((square) => -square * (Math.PI / HALF_PERIOD) ** 2);
  }

  /** For each μ, the sum of its terms: `weight` times the value, plus the slope along `direction`. */
  byEigenvalue(
    point: readonly number[],
    weight: number,
    direction: readonly number[] = [0, 0, 0],
  ): Float64Array {
    const { axes, counts, coefficients, places, lengths } = this;
    const [x, y, z] = axes.map((axis, a) => axis.waves(point[a], counts[a]));
    const [dx, dy, dz] = axes.map((axis, a) => axis.waves(point[a], counts[a], true));
    const sums = new Float64Array(this.eigenvalues.length);
    for (let i = 0, row = 0; i < counts[0]; i++) {
      for (let j = 0; j < counts[1]; j++, row++) {
        const ofValue = (weight * x[i] + direction[0] * dx[i]) * y[j] + direction[1] * x[i] * dy[j];
        const ofSlope = direction[2] * x[i] * y[j];
        for (let k = 0, at = row * counts[2], end = lengths[row]; k < end; k++, at++)
          sums[places[at]] += coefficients[at] * (ofValue * z[k] + ofSlope * dz[k]);
      }
    }
    return sums;
  }

  at(point: readonly number[]): number {
    return this.byEigenvalue(point, 1).reduce((a, b) => a + b, 0);
  }
}
