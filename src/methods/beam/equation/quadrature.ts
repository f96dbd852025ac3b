/** One Gauss rule serves every integral: it is only ever applied where the integrand is smooth. */
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";

export const ORDER = 16;
const rule = gaussLegendre(ORDER);

/** On 0 ≤ t ≤ 1. */
export const NODES: readonly number[] = rule.nodes.map((t) => (1 + t) / 2);
export const WEIGHTS: readonly number[] = rule.weights.map((w) => w / 2);

/** The polynomial that is 1 at nodes[j] and 0 at the other nodes. */
export function cardinal(nodes: readonly number[], j: number, t: number): number {
  let product = 1;
  for (let k = 0; k < nodes.length; k++) {
    if (k !== j) product *= (t - nodes[k]) / (nodes[j] - nodes[k]);
  }
  return product;
}

/** ∫ f from the first edge to the last, by the rule between each two. */
export function integrate(f: (x: number) => number, edges: readonly number[]): number {
  let sum = 0;
  for (let k = 1; k < edges.length; k++) {
    const length = edges[k] - edges[k - 1];
    for (let i = 0; i < ORDER; i++) {
      sum += length * WEIGHTS[i] * f(edges[k - 1] + length * NODES[i]);
    }
  }
  return sum;
}

/** Row i takes the values of f at the nodes to its second integral from 0 to node i. */
export const SECOND_INTEGRAL: Float64Array = Float64Array.from(
  NODES.flatMap((s) =>
    NODES.map((_, j) => integrate((t) => (s - t) * cardinal(NODES, j, t), [0, s])),
  ),
);

/** The Gauss–Lobatto points of a degree on 0 ≤ t ≤ 1: the ends, and the extrema of P_degree. */
export function lobattoPoints(degree: number): number[] {
  return Array.from({ length: degree + 1 }, (_, j) => {
    let x = -Math.cos((Math.PI * j) / degree);
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= degree; k++) {
        [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      }
      x -= (x * value - previous) / ((degree + 1) * value);
    }
    return (1 + x) / 2;
  });
}
