/** The rule on −1 ≤ ξ ≤ 1 for one element as seen from one source point, to about 12 digits. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import { nearestPoint, tangentAt } from "../../../geometry/plane/element.js";
import { gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature/gauss-legendre.js";
import { LOG_GAUSS } from "../../../numerics/quadrature/log-gauss.js";
import type { Element } from "../mesh/mesh.js";

const MOST_POINTS = 12;
/** In half-lengths from the element's middle. Nearer sources are too much for those points. */
const NEAR = 2.5;

interface Rule {
  nodes: number[];
  weights: number[];
}

function addPanel(rule: Rule, from: number, to: number): void {
  const { nodes, weights } = gaussLegendre(MOST_POINTS);
  nodes.forEach((x, i) => {
    rule.nodes.push((from + to + (to - from) * x) / 2);
    rule.weights.push((weights[i] * Math.abs(to - from)) / 2);
  });
}

/**
 * For a source at the element's own ξ = `at`, Zhou & Chen (2019), section 2.1. The kernel has the
 * form of the logarithmic rule within a fraction of the source's radius. Growing panels follow.
 */
export function singularRule(
  element: Element,
  at: number,
  radius: number,
  n: number,
): QuadratureRule {
  const rule: Rule = { nodes: [], weights: [] };
  const ring = radius > 0 ? radius / ((n + 1) * element.reach) : Infinity;
  for (const side of [-1, 1].filter((end) => end !== at)) {
    const length = Math.abs(side - at);
    const core = Math.min(length, ring, 0.25 / element.curvature);
    rule.nodes.push(...LOG_GAUSS.nodes.map((x) => at + side * core * x));
    rule.weights.push(...LOG_GAUSS.weights.map((weight) => core * weight));
    for (let from = core; from < length; from *= 3) {
      addPanel(rule, at + side * from, at + side * Math.min(length, 3 * from));
    }
  }
  return rule;
}

/** Eqs 46 to 48: ξ = a + b·sinh s crowds the points round the foot a, on the scale b of the gap. */
function sinhRule(a: number, b: number): QuadratureRule {
  const [from, to] = [Math.asinh((-1 - a) / b), Math.asinh((1 - a) / b)];
  // The singularities now lie π/2 from the real axis, so one panel of length 2 is always enough.
  const panels = Math.ceil((to - from) / 2);
  const rule: Rule = { nodes: [], weights: [] };
  const end = (k: number): number => from + ((to - from) * k) / panels;
  for (let k = 0; k < panels; k++) addPanel(rule, end(k), end(k + 1));
  return {
    nodes: rule.nodes.map((s) => a + b * Math.sinh(s)),
    weights: rule.nodes.map((s, i) => rule.weights[i] * b * Math.cosh(s)),
  };
}

/** For a source off the element. */
export function regularRule(element: Element, source: PlanePoint, sinh: boolean): QuadratureRule {
  const dr = source[0] - element.cx;
  const dz = source[1] - element.cy;
  const away = Math.sqrt(dr * dr + dz * dz) / element.reach;
  if (away < NEAR && sinh) {
    const { xi, distance } = nearestPoint(element, ...source);
    return sinhRule(xi, distance / Math.hypot(...tangentAt(element, xi)));
  }
  // Each Gauss point gains a factor (2·distance)². A bent element's Jacobian is singular too.
  const distance = Math.max(1, Math.min(away, 0.5 / element.curvature));
  return gaussLegendre(Math.min(MOST_POINTS, 1 + Math.ceil(13 / Math.log(2 * distance))));
}
