/** Polynomials through a panel's nodes. */
import { legendre } from "../../../../numerics/polynomials/legendre.js";
import { gaussLegendre } from "../../../../numerics/quadrature/gauss-legendre.js";
import type { Panel } from "./panel.js";

const barycentric: Float64Array[] = [];

function barycentricFactors(order: number): Float64Array {
  const { nodes, weights } = gaussLegendre(order);
  return Float64Array.from(nodes, (x, j) => (-1) ** j * Math.sqrt((1 - x * x) * weights[j]));
}

/** Fills `out` with each node's Lagrange polynomial, a row for each ξ, by the barycentric formula. */
export function shapesAt(order: number, places: Float64Array, out: Float64Array): Float64Array {
  const { nodes } = gaussLegendre(order);
  const factors = (barycentric[order] ??= barycentricFactors(order));
  for (let q = 0, at = 0; q < places.length; q++, at += order) {
    let sum = 0;
    for (let j = 0; j < order; j++)
      sum += out[at + j] = factors[j] / (places[q] - nodes[j] || 1e-100);
    const scale = 1 / sum;
    for (let j = 0; j < order; j++) out[at + j] *= scale;
  }
  return out;
}

/** The components r, θ and z at ξ, of a field that has `components` at each node. */
export function valueAt(
  { order, first }: Panel,
  xi: number,
  values: Float64Array,
  components: readonly number[],
): number[] {
  const vector = [0, 0, 0];
  shapesAt(order, Float64Array.of(xi), new Float64Array(order)).forEach((shape, j) =>
    components.forEach(
      (c, k) => (vector[c] += shape * values[(first + j) * components.length + k]),
    ),
  );
  return vector;
}

const transforms: number[][][] = [];

/** The size of each term in the Legendre series of a field that has `width` numbers at each node. */
export function seriesSizes(
  { order, first }: Panel,
  values: Float64Array,
  width: number,
): number[] {
  const { nodes, weights } = gaussLegendre(order);
  transforms[order] ??= nodes.map((_, degree) =>
    nodes.map((x, j) => (degree + 0.5) * weights[j] * legendre(degree, x)[0]),
  );
  return transforms[order].map((row) => {
    let size = 0;
    for (let k = 0; k < width; k++) {
      const term = row.reduce((sum, w, j) => sum + w * values[(first + j) * width + k], 0);
      size = Math.max(size, Math.abs(term));
    }
    return size;
  });
}
