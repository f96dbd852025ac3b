/** Gauss rules on intervals other than [−1, 1]. */
import { requireInteger } from "../validate.js";
import { gaussLegendre, type QuadratureRule } from "./gauss-legendre.js";

/** `count` Gauss points between each two edges. Where the edges descend, the weights are negative. */
export function gaussPanels(count: number, edges: readonly number[]): QuadratureRule {
  const unit = gaussLegendre(count);
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let k = 1; k < edges.length; k++) {
    const half = (edges[k] - edges[k - 1]) / 2;
    for (let i = 0; i < count; i++) {
      nodes.push(edges[k - 1] + half * (1 + unit.nodes[i]));
      weights.push(half * unit.weights[i]);
    }
  }
  return { nodes, weights };
}

/**
 * For an integrand that is singular at foot ± i·gap. With x = foot + gap·sinh s, the singularities
 * lie π/2 from the real axis however small the gap, so panels of one `width` in s always serve.
 */
export function sinhPanels(
  count: number,
  interval: readonly [number, number],
  { foot, gap, width }: { foot: number; gap: number; width: number },
): QuadratureRule {
  const from = Math.asinh((interval[0] - foot) / gap);
  const to = Math.asinh((interval[1] - foot) / gap);
  const panels = requireInteger("panels", Math.max(1, Math.ceil((to - from) / width)));
  const half = (to - from) / (2 * panels);
  const unit = gaussLegendre(count);
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let k = 0; k < panels; k++) {
    for (let i = 0; i < count; i++) {
      const sinh = Math.sinh(from + half * (2 * k + 1 + unit.nodes[i]));
      nodes.push(foot + gap * sinh);
      weights.push(half * unit.weights[i] * gap * Math.sqrt(1 + sinh * sinh));
    }
  }
  return { nodes, weights };
}

/** ∫ f from the first edge to the last, by `count` Gauss points between each two. */
export function gaussIntegral(
  count: number,
  edges: readonly number[],
  f: (x: number) => number,
): number {
  const { nodes, weights } = gaussPanels(count, edges);
  return nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);
}
