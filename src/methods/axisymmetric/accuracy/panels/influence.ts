/** The rows of H and G, Zhou & Chen (2019), eq. 35, on panels, to about 13 digits. */
import type { PlanePoint } from "../../../../geometry/plane/curves.js";
import { withWorkspace, type Workspace } from "../../../../numerics/kernel/workspace.js";
import { gaussLegendre } from "../../../../numerics/quadrature/gauss-legendre.js";
import type { QuadratureRule } from "../../../../numerics/quadrature/gauss-legendre.js";
import { LOG_GAUSS } from "../../../../numerics/quadrature/log-gauss.js";
import { gaussPanels, sinhPanels } from "../../../../numerics/quadrature/panels.js";
import type { InfluenceRows } from "../../integrals/influence.js";
import { kelvinRing, type RingKernel, type RingPair } from "../../integrals/ring-kernels.js";
import type { Physics } from "../../mesh/model.js";
import { footOn, offsetAt, polynomial, slopeOf, type Panel, type PanelNode } from "./panel.js";
import { shapesAt } from "./shapes.js";

/** Gauss rules aim at an error of exp(−DIGITS). */
const DIGITS = 33;
/** A source within this ellipse about a panel, as its major axis over the chord, is near. */
const NEAR = 1.25;

/** A panel as a source sees it. A rule's nodes are steps in ξ from `origin`. */
interface Sight {
  own: boolean;
  origin: number;
  /** From the panel's start to the source, unless the panel is its own. */
  x: number;
  y: number;
  /** Half the chord. */
  halfR: number;
  halfZ: number;
  bulge: number[];
  /** The bulge, or on the source's own panel its `quotient`. */
  rise: number[];
}

/** For a source off the panel. */
function regularRule(panel: Panel, { x, y }: Sight): QuadratureRule {
  const { half, length, order, bulge } = panel;
  const u = x - 2 * half[0];
  const v = y - 2 * half[1];
  const sag = bulge.length > 0 ? 0.2 : 0;
  const ellipse = (Math.sqrt(x * x + y * y) + Math.sqrt(u * u + v * v)) / length - sag;
  if (ellipse < NEAR) {
    const { xi, distance } = footOn(panel, [x, y]);
    const gap = (2 * distance) / length;
    return sinhPanels(Math.max(14, order + 2), [-1, 1], { foot: xi, gap, width: 2 });
  }
  const needed = DIGITS / (2 * Math.acosh(ellipse));
  return gaussLegendre(needed + 1 <= order ? order : Math.ceil(needed + order / 3));
}

/** Adds another rule's points, with the axis stretched by `scale`. */
function append(
  rule: Record<keyof QuadratureRule, number[]>,
  other: QuadratureRule,
  scale: number,
): void {
  for (let i = 0; i < other.nodes.length; i++) {
    rule.nodes.push(scale * other.nodes[i]);
    rule.weights.push(Math.abs(scale) * other.weights[i]);
  }
}

/**
 * Steps in ξ from a source on the panel. The innermost ones are the same on both sides, so the
 * strong singularity cancels, and leaves Cauchy's principal value.
 */
function singularRule({ panel, xi, point }: PanelNode, n: number): QuadratureRule {
  const ring = point[0] / ((n + 1) * panel.length);
  const core = Math.min(1 - Math.abs(xi), ring, 2 / panel.order);
  const rule = { nodes: [], weights: [] };
  for (const side of [-1, 1]) {
    const length = 1 - side * xi;
    const edges = [core];
    for (let from = core; from < length; from *= 3) edges.push(Math.min(length, 3 * from));
    const outer = gaussPanels(Math.max(12, panel.order), edges);
    append(rule, LOG_GAUSS, side * core);
    append(rule, outer, side);
  }
  return rule;
}

/** (p(x) − p(at)) / (x − at), which keeps its digits as x nears `at`. */
function quotient(p: number[], at: number): number[] {
  const q = p.slice(1);
  for (let k = q.length - 2; k >= 0; k--) q[k] += at * q[k + 1];
  return q;
}

/** What the integrals from all sources share. */
interface Integrand {
  kelvin: RingKernel;
  pair: RingPair;
  /** The entries of a 3 × 3 block that join the components. */
  entries: number[];
}

/** Fills `places` with each point's ξ, and `values` with a row of weighted T for each entry, then of U. */
function sampleKernel(
  { kelvin, pair, entries }: Integrand,
  { own, origin, x, y, halfR, halfZ, bulge, rise }: Sight,
  { nodes, weights }: QuadratureRule,
  places: Float64Array,
  values: Float64Array,
): void {
  const count = nodes.length;
  for (let q = 0; q < count; q++) {
    const step = nodes[q];
    const xi = (places[q] = origin + step);
    const along = own ? step : 1 + xi;
    const across = polynomial(rise, xi) * (own ? step : 1);
    pair.dr = along * halfR - across * halfZ - x;
    pair.dz = along * halfZ + across * halfR - y;
    const slope = slopeOf(bulge, xi);
    const tr = halfR - slope * halfZ;
    const tz = halfZ + slope * halfR;
    const jacobian = Math.sqrt(tr * tr + tz * tz);
    pair.nr = tz / jacobian;
    pair.nz = -tr / jacobian;
    const weight = weights[q] * jacobian * (pair.radius + pair.dr);
    const { displacement, traction } = kelvin(pair);
    for (let e = 0; e < entries.length; e++) {
      values[e * count + q] = weight * traction[entries[e]];
      values[(entries.length + e) * count + q] = weight * displacement[entries[e]];
    }
  }
}

/** The integrals against each node's polynomial, in the same rows. Returns their place in `space`. */
function integratePanel(
  space: Workspace,
  integrand: Integrand,
  sight: Sight,
  rule: QuadratureRule,
  order: number,
): number {
  const { heap } = space;
  const count = rule.nodes.length;
  const rows = 2 * integrand.entries.length;
  const at = space.take(count);
  const places = heap.subarray(at, at + count);
  const values = space.take(rows * count);
  sampleKernel(integrand, sight, rule, places, heap.subarray(values));
  if (rule === gaussLegendre(order)) return values; // the rule's points are the nodes
  const shapes = space.take(count * order);
  shapesAt(order, places, heap.subarray(shapes));
  const sums = space.zeros(rows * order);
  space.kernel.gemm(rows, order, count, 1, values, count, 1, shapes, order, 1, sums, order);
  return sums;
}

/** Where a source lies: from the start of its panel, which keeps the digits of a tiny one. */
interface Source {
  node?: PanelNode;
  anchor: PlanePoint;
  shift: PlanePoint;
}

function sightOf(panel: Panel, { node, anchor, shift }: Source): Sight {
  const { start, half, bulge } = panel;
  const own = panel === node?.panel;
  const origin = own ? node.xi : 0;
  const x = own ? 0 : anchor[0] - start[0] + shift[0];
  const y = own ? 0 : anchor[1] - start[1] + shift[1];
  const rise = own ? quotient(bulge, origin) : bulge;
  return { own, origin, x, y, halfR: half[0], halfZ: half[1], bulge, rise };
}

/** Copies one kernel's integrals, from `at` on, to a panel's columns of the source's rows. */
function store(
  heap: Float64Array,
  at: number,
  width: number,
  panel: Panel,
  rows: Float64Array,
): void {
  const { order, first } = panel;
  for (let row = 0; row < rows.length; row += rows.length / width) {
    for (let k = 0; k < width; k++) {
      for (let j = 0; j < order; j++) rows[row + (first + j) * width + k] = heap[at++];
    }
  }
}

/** Doubles for the longest rule: 18 values and 64 shapes at each of 3,000 points. */
const ROOM = 250_000;

/**
 * Returns the function that fills a source's rows, one for each component. The source is a node or
 * a point inside. H lacks the free term.
 */
export function rowFiller(
  panels: Panel[],
  { wavenumber, poissonRatio, components }: Physics,
): (place: PanelNode | PlanePoint, rows: InfluenceRows) => void {
  const width = components.length;
  const integrand = {
    kelvin: kelvinRing(wavenumber, poissonRatio),
    pair: { radius: NaN, dr: NaN, dz: NaN, nr: NaN, nz: NaN },
    entries: components.flatMap((i) => components.map((j) => 3 * i + j)),
  };
  return (place, { h, g }) => {
    const source: Source = Array.isArray(place)
      ? { anchor: place, shift: [0, 0] }
      : { anchor: place.panel.start, shift: offsetAt(place.panel, place.xi), node: place };
    integrand.pair.radius = source.anchor[0] + source.shift[0];
    withWorkspace("A panel's integrals", ROOM, (space) => {
      const { top, heap } = space;
      for (const panel of panels) {
        const sight = sightOf(panel, source);
        const rule = sight.own ? singularRule(source.node!, wavenumber) : regularRule(panel, sight);
        const sums = integratePanel(space, integrand, sight, rule, panel.order);
        store(heap, sums, width, panel, h);
        store(heap, sums + width * width * panel.order, width, panel, g);
        space.top = top;
      }
    });
  };
}
