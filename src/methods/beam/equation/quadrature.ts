/** One Gauss rule serves every integral: it is only ever applied where the integrand is smooth. */
import { lagrange } from "../../../numerics/polynomials/lagrange.js";
import { gaussIntegral, gaussPanels } from "../../../numerics/quadrature/panels.js";

/** The number of Gauss points on a smooth stretch. */
export const ORDER = 16;
/** The Gauss rule on 0 ≤ t ≤ 1. */
export const { nodes: NODES, weights: WEIGHTS } = gaussPanels(ORDER, [0, 1]);

/** The integral of a function that is smooth between the edges. */
export function integrate(f: (x: number) => number, edges: readonly number[]): number {
  return gaussIntegral(ORDER, edges, f);
}

/** Row i takes the values of f at the nodes to its second integral from 0 to node i. */
export const SECOND_INTEGRAL: Float64Array = Float64Array.from(
  NODES.flatMap((s) =>
    NODES.map((_, j) => integrate((t) => (s - t) * lagrange(NODES, j, t), [0, s])),
  ),
);
