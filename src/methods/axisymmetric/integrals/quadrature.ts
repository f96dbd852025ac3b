/** The rule on −1 ≤ ξ ≤ 1 for one element as seen from one source point, to about 12 digits. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import { nearestPoint, tangentAt } from "../../../geometry/plane/element.js";
import { gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature/gauss-legendre.js";
import { LOG_GAUSS } from "../../../numerics/quadrature/log-gauss.js";
import { gaussPanels, sinhPanels } from "../../../numerics/quadrature/panels.js";
import type { Element } from "../mesh/mesh.js";

const MOST_POINTS = 12;
/** In half-lengths from the element's middle. Nearer sources are too much for those points. */
const NEAR = 2.5;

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
  const [nodes, weights]: number[][] = [[], []];
  const ring = radius > 0 ? radius / ((n + 1) * element.reach) : Infinity;
  for (const side of [-1, 1].filter((end) => end !== at)) {
    const length = Math.abs(side - at);
    const core = Math.min(length, ring, 0.25 / element.curvature);
    const edges = [core];
    for (let from = core; from < length; from *= 3) edges.push(Math.min(length, 3 * from));
    const panels = gaussPanels(MOST_POINTS, edges);
    const gaps = [...LOG_GAUSS.nodes.map((x) => core * x), ...panels.nodes];
    nodes.push(...gaps.map((gap) => at + side * gap));
    weights.push(...LOG_GAUSS.weights.map((weight) => core * weight), ...panels.weights);
  }
  return { nodes, weights };
}

/** For a source off the element. */
export function regularRule(element: Element, source: PlanePoint, sinh: boolean): QuadratureRule {
  const dr = source[0] - element.cx;
  const dz = source[1] - element.cy;
  const away = Math.sqrt(dr * dr + dz * dz) / element.reach;
  if (away < NEAR && sinh) {
    const { xi, distance } = nearestPoint(element, ...source);
    const gap = distance / Math.hypot(...tangentAt(element, xi));
    return sinhPanels(MOST_POINTS, [-1, 1], { foot: xi, gap, width: 2 }); // eqs 46 to 48
  }
  // Each Gauss point gains a factor (2·distance)². A bent element's Jacobian is singular too.
  const distance = Math.max(1, Math.min(away, 0.5 / element.curvature));
  return gaussLegendre(Math.min(MOST_POINTS, 1 + Math.ceil(13 / Math.log(2 * distance))));
}
