/**
 * Fits cosines to values at scattered points of the body, for a field that is undefined or wild
 * elsewhere in its box. The fit is a sum of bells, one at each point, and a bell is itself a cosine
 * series: K(x, y) = Σ exp(−(k·width)²/2)·φₖ(x)·φₖ(y), along each axis.
 */
import type { Vector } from "../../../../geometry/faces/vector.js";
import { factorReal } from "../../../../numerics/dense/lu.js";
import { matrixProduct } from "../../../../numerics/dense/products.js";
import {
  CosineSeries,
  HALF_PERIOD,
  type CosineAxis,
} from "../../../../numerics/polynomials/cosine-series.js";

/** Added to the diagonal, since wide bells are nearly dependent. */
const RIDGE = 1e-12;

/** A cosine series through values at scattered points, smooth on the scale `width`. */
export function scatteredFit(
  points: Vector[],
  values: number[],
  axes: CosineAxis[],
  width: number,
): { series: CosineSeries; size: number } {
  const n = points.length;
  const count = Math.ceil((7 * HALF_PERIOD) / (Math.PI * width));
  const share = (k: number): number =>
    ((k ? 2 : 1) * Math.exp(-(((k * Math.PI * width) / HALF_PERIOD) ** 2) / 2) * width) /
    HALF_PERIOD;
  const shares = Array.from({ length: count }, (_, k) => share(k));
  const waves = axes.map((axis, a) =>
    Float64Array.from(points.flatMap((point) => [...axis.waves(point[a], count)])),
  );
  const [x, y, z] = waves.map((all) => all.map((wave, at) => wave * shares[at % count]));
  const matrix = new Float64Array(n * n).fill(1);
  [x, y, z].forEach((shared, a) => {
    const bells = matrixProduct(shared, waves[a], n, count, n, { transposeB: true });
    for (let at = 0; at < n * n; at++) matrix[at] *= bells[at];
  });
  for (let i = 0; i < n; i++) matrix[i * n + i] *= 1 + RIDGE;
  const factors = factorReal(matrix, n, { illConditioned: true, allowSingular: true });
  const heights = factors.solve(Float64Array.from(values));

  const coefficients = new Float64Array(count ** 3);
  for (let i = 0; i < count; i++) {
    const rows = y.map((wave, at) => {
      const point = Math.floor(at / count);
      return wave * x[point * count + i] * heights[point];
    });
    coefficients.set(matrixProduct(rows, z, count, n, count, { transposeA: true }), i * count ** 2);
  }
  const size = Math.sqrt(coefficients.reduce((sum, c) => sum + c * c, 0));
  return {
    series: new CosineSeries(axes, [count, count, count], coefficients, 1e-10 * size),
    size,
  };
}
