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
  for (let i = 0; 2 * i < count; i++) {
    // Newton's method doubles the digits of this guess at each step; it starts with two.
    let x = 2 * i + 1 === count ? 0 : -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let at = legendre(count, x);
    for (let step = 0; step < 6 && x - at[0] / at[1] !== x; step++) {
      x -= at[0] / at[1];
      at = legendre(count, x);
    }
    nodes.push(x);
    weights.push(2 / ((1 - x * x) * at[1] ** 2));
  }
  // The upper half mirrors the lower.
  for (let i = (count >> 1) - 1; i >= 0; i--) {
    nodes.push(-nodes[i]);
    weights.push(weights[i]);
  }
  return { nodes, weights };
}
