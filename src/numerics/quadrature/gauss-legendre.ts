import { legendre } from "../polynomials/legendre.js";
import { requireInteger } from "../validate.js";

/** ∫ f ≈ Σ weights[i] f(nodes[i]). */
export interface QuadratureRule {
  nodes: readonly number[];
  weights: readonly number[];
}

const rules = new Map<number, QuadratureRule>();

/** The Gauss–Legendre rule on [−1, 1], nodes ascending. It is exact to degree 2·count − 1. */
export function gaussLegendre(count: number): QuadratureRule {
  let rule = rules.get(count);
  if (!rule) {
    rule = buildRule(requireInteger("count", count, 1, 10_000));
    rules.set(count, rule);
  }
  return rule;
}

function buildRule(count: number): QuadratureRule {
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < count; i++) {
    // Newton's method doubles the digits of this guess at each step; it starts with two.
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    for (let step = 0; step < 6; step++) {
      const [value, slope] = legendre(count, x);
      x -= value / slope;
    }
    nodes.push(x);
    weights.push(2 / ((1 - x * x) * legendre(count, x)[1] ** 2));
  }
  return { nodes, weights };
}
