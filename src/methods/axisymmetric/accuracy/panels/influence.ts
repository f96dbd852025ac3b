/** The rows of H and G, Zhou & Chen (2019), eq. 35, on panels, to about 13 digits. */
import type { PlanePoint } from "../../../../geometry/plane/curves.js";
import { gaussLegendre } from "../../../../numerics/quadrature/gauss-legendre.js";
import type { QuadratureRule } from "../../../../numerics/quadrature/gauss-legendre.js";
import { LOG_GAUSS } from "../../../../numerics/quadrature/log-gauss.js";
import { gaussPanels, sinhPanels } from "../../../../numerics/quadrature/panels.js";
import type { InfluenceRows } from "../../integrals/influence.js";
import { kelvinRing, type RingPair } from "../../integrals/ring-kernels.js";
import type { Physics } from "../../mesh/model.js";
import { footOn, offsetAt, polynomial, slopeOf, type Panel, type PanelNode } from "./panel.js";
import { shapesAt } from "./shapes.js";

/** Gauss rules aim at an error of exp(−DIGITS). */
const DIGITS = 33;
/** A source within this ellipse about a panel, as its major axis over the chord, is near. */
const NEAR = 1.25;

/** For a source off the panel, at `offset` from its start. */
function regularRule(panel: Panel, offset: PlanePoint): QuadratureRule {
  const { half, length, order, bulge } = panel;
  const [x, y] = offset;
  const [u, v] = [x - 2 * half[0], y - 2 * half[1]];
  const sag = bulge.length > 0 ? 0.2 : 0;
  const ellipse = (Math.sqrt(x * x + y * y) + Math.sqrt(u * u + v * v)) / length - sag;
  if (ellipse < NEAR) {
    const { xi, distance } = footOn(panel, offset);
    const gap = (2 * distance) / length;
    return sinhPanels(Math.max(14, order + 2), [-1, 1], { foot: xi, gap, width: 2 });
  }
  const needed = DIGITS / (2 * Math.acosh(ellipse));
  return gaussLegendre(needed + 1 <= order ? order : Math.ceil(needed + order / 3));
}

/**
 * Steps in ξ from a source on the panel. The innermost ones are the same on both sides, so the
 * strong singularity cancels, and leaves Cauchy's principal value.
 */
function singularRule({ panel, xi, point }: PanelNode, n: number): QuadratureRule {
  const ring = point[0] / ((n + 1) * panel.length);
  const core = Math.min(1 - Math.abs(xi), ring, 2 / panel.order);
  const [nodes, weights]: number[][] = [[], []];
  for (const side of [-1, 1]) {
    const length = 1 - side * xi;
    const edges = [core];
    for (let from = core; from < length; from *= 3) edges.push(Math.min(length, 3 * from));
    const outer = gaussPanels(Math.max(12, panel.order), edges);
    nodes.push(...[...LOG_GAUSS.nodes.map((x) => core * x), ...outer.nodes].map((x) => side * x));
    weights.push(...LOG_GAUSS.weights.map((weight) => core * weight), ...outer.weights);
  }
  return { nodes, weights };
}

/** (p(x) − p(at)) / (x − at), which keeps its digits as x nears `at`. */
function quotient(p: number[], at: number): number[] {
  const q = p.slice(1);
  for (let k = q.length - 2; k >= 0; k--) q[k] += at * q[k + 1];
  return q;
}

/** A row for each component of a source, which is a node or a point inside. H lacks the free term. */
export function panelRows(
  panels: Panel[],
  { wavenumber, poissonRatio, components }: Physics,
  source: PanelNode | PlanePoint,
): InfluenceRows {
  const node = Array.isArray(source) ? undefined : source;
  const [anchor, shift] = node
    ? [node.panel.start, offsetAt(node.panel, node.xi)]
    : [source as PlanePoint, [0, 0]];
  const width = components.length;
  const size = width * (panels.at(-1)!.first + panels.at(-1)!.order);
  const [h, g] = [new Float64Array(width * size), new Float64Array(width * size)];
  const kelvin = kelvinRing(wavenumber, poissonRatio);
  const pair: RingPair = { radius: anchor[0] + shift[0], dr: 0, dz: 0, nr: 0, nz: 0 };
  const shapes = new Float64Array(64);

  for (const panel of panels) {
    const { start, half, bulge, order, first } = panel;
    const own = panel === node?.panel;
    const [x, y] = [anchor[0] - start[0] + shift[0], anchor[1] - start[1] + shift[1]];
    const rule = own ? singularRule(node, wavenumber) : regularRule(panel, [x, y]);
    const rise = own ? quotient(bulge, node.xi) : bulge;
    const atNodes = rule === gaussLegendre(order);
    for (let q = 0; q < rule.nodes.length; q++) {
      const step = rule.nodes[q];
      const xi = own ? node.xi + step : step;
      const along = own ? step : 1 + xi;
      const across = polynomial(rise, xi) * (own ? step : 1);
      pair.dr = along * half[0] - across * half[1] - (own ? 0 : x);
      pair.dz = along * half[1] + across * half[0] - (own ? 0 : y);
      const slope = slopeOf(bulge, xi);
      const tr = half[0] - slope * half[1];
      const tz = half[1] + slope * half[0];
      const jacobian = Math.sqrt(tr * tr + tz * tz);
      pair.nr = tz / jacobian;
      pair.nz = -tr / jacobian;
      const weight = rule.weights[q] * jacobian * (pair.radius + pair.dr);
      const { displacement, traction } = kelvin(pair);
      if (atNodes) shapes[q] = 1;
      else shapesAt(order, xi, shapes);
      const [from, to] = [atNodes ? q : 0, atNodes ? q + 1 : order];
      for (let i = 0; i < width; i++) {
        for (let k = 0; k < width; k++) {
          const t = weight * traction[3 * components[i] + components[k]];
          const u = weight * displacement[3 * components[i] + components[k]];
          for (let j = from, at = i * size + (first + j) * width + k; j < to; j++, at += width) {
            h[at] += t * shapes[j];
            g[at] += u * shapes[j];
          }
        }
      }
    }
  }
  return { h, g };
}
