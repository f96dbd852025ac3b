/**
 * Fits cosines to a field on the body's box. Their period is longer than the box, and least squares
 * continues the field smoothly into the rest, so no value from outside the box is needed.
 */
import { Matrix, QrDecomposition } from "ml-matrix";
import { matrixProduct } from "../../../../numerics/dense/products.js";
import { flatten } from "../../../../numerics/dense/small.js";
import { chebyshevGrid } from "../../../../numerics/polynomials/chebyshev.js";
import { CosineSeries, type CosineAxis } from "../../../../numerics/polynomials/cosine-series.js";
import type { Scalar } from "../closed-forms.js";

/** The numbers of waves that an axis tries. */
const COUNTS = [1, 10, 14, 19, 26, 35, 47, 62, 80, 102, 130, 190, 280];
const MAX_TERMS = 130 ** 3;

interface AxisFit {
  points: number[];
  count: number;
  /** From the values to the coefficients, and back. */
  toSeries: Float64Array;
  toValues: Float64Array;
}

function fitAxis(axis: CosineAxis, count: number): AxisFit {
  const size = Math.ceil(1.2 * count) + 4;
  const points = chebyshevGrid(size, "extrema").points.map((t) => (t * axis.width) / 2);
  const waves = new Matrix(points.map((x) => [...axis.waves(x, count)]));
  // A small price on each wave, rising with its curvature, keeps the continuation small and smooth.
  const price = (k: number): number =>
    k || axis.odd ? 1e-5 * Math.min(30, 0.3 + (k / 12) ** 2) : 0;
  const prices = Matrix.diag(Array.from({ length: count }, (_, k) => price(k) * Math.sqrt(size)));
  const system = new Matrix([...waves.to2DArray(), ...prices.to2DArray()]);
  const toSeries = new QrDecomposition(system).solve(Matrix.eye(size + count, size));
  return { points, count, toSeries: flatten(toSeries), toValues: flatten(waves) };
}

/** Applies a matrix along the last axis of an array, which becomes the first. */
function turn(matrix: Float64Array, rows: number, values: Float64Array): Float64Array {
  const inner = matrix.length / rows;
  return matrixProduct(matrix, values, rows, inner, values.length / inner, { transposeB: true });
}

function sample(f: Scalar, [xs, ys, zs]: number[][]): Float64Array {
  const values = new Float64Array(xs.length * ys.length * zs.length);
  let at = 0;
  for (const x of xs) for (const y of ys) for (const z of zs) values[at++] = f([x, y, z]);
  return values;
}

/** Ever longer series, each with more waves along the axes that need them. */
export function* gridFits(
  f: Scalar,
  axes: CosineAxis[],
  tolerance: number,
): Generator<{ series: CosineSeries; misfit: number; size: number }> {
  const levels = [0, 0, 0];
  for (;;) {
    const counts = levels.map((level) => COUNTS[level]);
    if (!(counts[0] * counts[1] * counts[2] <= MAX_TERMS)) return;
    const fits = axes.map((axis, a) => fitAxis(axis, counts[a]));
    let values = sample(
      f,
      fits.map(({ points }) => points),
    );
    let coefficients = values;
    const misfits = [0, 0, 0];
    for (const a of [2, 1, 0]) {
      const { points, count, toSeries, toValues } = fits[a];
      const lines = values.length / points.length;
      const fitted = matrixProduct(
        toValues,
        turn(toSeries, count, values),
        points.length,
        count,
        lines,
      );
      const turned = new Float64Array(values.length);
      for (let i = 0, at = 0; i < points.length; i++) {
        for (let line = 0; line < lines; line++, at++) {
          turned[at] = values[line * points.length + i];
          misfits[a] = Math.max(misfits[a], Math.abs(turned[at] - fitted[at]));
        }
      }
      [values, coefficients] = [turned, turn(toSeries, count, coefficients)];
    }
    const misfit = Math.max(...misfits);
    if (!Number.isFinite(misfit)) return;
    const size = Math.sqrt(coefficients.reduce((sum, c) => sum + c * c, 0));
    const series = new CosineSeries(
      axes,
      counts,
      coefficients,
      tolerance / coefficients.length ** 0.75,
    );
    yield { series, misfit, size };
    // If the caller wants more of a fit that looks right, the grid has missed something.
    for (const a of [0, 1, 2]) if (misfits[a] > tolerance || misfit <= tolerance) levels[a]++;
  }
}
