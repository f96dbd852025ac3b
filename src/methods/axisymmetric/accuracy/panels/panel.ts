/**
 * The element of `accuracy`: a polynomial of any degree, known at Gauss points. No node lies at an
 * end, so corners, changes of support and the axis need no cases of their own.
 */
import { cross, dot, type Curve, type PlanePoint } from "../../../../geometry/plane/curves.js";
import { chebyshevGrid } from "../../../../numerics/polynomials/chebyshev.js";
import { gaussLegendre } from "../../../../numerics/quadrature/gauss-legendre.js";
import { findRoot } from "../../../../numerics/roots.js";
import { toScaled } from "../../mesh/mesh.js";
import type { Section } from "../../mesh/section.js";

/** A part of a piece, from u = `from` to `to`, with the body on its left. */
export interface Stretch {
  piece: number;
  /** Its place in the section's chains. */
  chain: number;
  from: number;
  to: number;
  /** The number of nodes. */
  order: number;
  /** At each end, the power of the distance that the displacement may follow. 0 if it is smooth. */
  powers: [number, number];
}

/** In scaled coordinates: start + (1 + ξ)·half + bulge(ξ)·(half, turned to the left). */
export interface Panel extends Stretch {
  start: PlanePoint;
  end: PlanePoint;
  half: PlanePoint;
  /** Of the chord. */
  length: number;
  /** The coefficients of 1, ξ, ξ², … None, if it is straight. */
  bulge: number[];
  /** The number of its first node. */
  first: number;
}

/** p − q. */
export const minus = (p: PlanePoint, q: PlanePoint): PlanePoint => [p[0] - q[0], p[1] - q[1]];

/** Where a point lies along a chord, from −1 to 1, and to its left, in half chords. */
export function overChord(start: PlanePoint, end: PlanePoint, point: PlanePoint): PlanePoint {
  const [chord, offset] = [minus(end, start), minus(point, start)];
  const scale = 2 / dot(chord, chord);
  return [scale * dot(chord, offset) - 1, scale * cross(chord, offset)];
}

/** The u that lies over ξ of the chord. So the pace of a curve's parameter does not matter. */
export function parameterAt(curve: Curve, from: number, to: number, xi: number): number {
  if (Math.abs(xi) === 1) return xi < 0 ? from : to;
  const [start, end] = [curve.point(from), curve.point(to)];
  const miss = (u: number): number => overChord(start, end, curve.point(u))[0] - xi;
  const even = from + ((to - from) * (1 + xi)) / 2;
  return Math.abs(miss(even)) < 1e-14
    ? even
    : findRoot(miss, Math.min(from, to), Math.max(from, to));
}

const grids: ReturnType<typeof chebyshevGrid>[] = [];
/** Chebyshev's grid of `count` extrema, made once. */
export const extrema = (count: number): ReturnType<typeof chebyshevGrid> =>
  (grids[count] ??= chebyshevGrid(count, "extrema"));

/** The Chebyshev coefficients of values on that grid. */
export const toSeries = (values: number[]): number[] =>
  extrema(values.length).toSeries.map((row) => row.reduce((sum, w, i) => sum + w * values[i], 0));

/** The Chebyshev series of a curve's height over its chord. */
export function bulgeSeries(curve: Curve, from: number, to: number, count: number): number[] {
  const [start, end] = [curve.point(from), curve.point(to)];
  const height = (xi: number): number =>
    overChord(start, end, curve.point(parameterAt(curve, from, to, xi)))[1];
  return toSeries(extrema(count).points.map(height));
}

/** The same in powers of ξ, less the terms that are only `noise`, and zero at both ends. */
function toPowers(series: number[], noise: number): number[] {
  const count = series.findLastIndex((term) => Math.abs(term) > noise) + 1;
  if (count < 3) return [];
  const sum = new Array<number>(count).fill(0);
  let [before, now] = [[1], [0, 1]];
  for (let k = 2; k < count; k++) {
    [before, now] = [now, [0, ...now].map((c, i) => 2 * c - (before[i] ?? 0))];
    now.forEach((c, i) => (sum[i] += series[k] * c));
    sum[k % 2] -= series[k];
  }
  return sum;
}

/** One panel for each stretch, in scaled coordinates. */
export function makePanels(section: Section, stretches: Stretch[]): Panel[] {
  const curveOf = ({ piece }: Stretch): Curve => section.pieces[piece].curve;
  const starts = stretches.map((one) => toScaled(section, curveOf(one).point(one.from)));
  const rounding = 4 * Number.EPSILON * (1 + Math.abs(section.middle) / section.size);
  let nodes = 0;
  return stretches.map((stretch, i) => {
    const { chain, from, to, order } = stretch;
    const [start, next] = [starts[i], nextInChain(section, stretches, i)];
    const end = next < 0 ? toScaled(section, curveOf(stretch).point(to)) : starts[next];
    const half: PlanePoint = [(end[0] - start[0]) / 2, (end[1] - start[1]) / 2];
    const length = 2 * Math.hypot(...half);
    const series = bulgeSeries(curveOf(stretch), from, to, order);
    const bulge = toPowers(series, (2 * rounding) / length);
    const [first, { piece, powers }] = [nodes, stretch];
    nodes += order;
    return { piece, chain, from, to, order, powers, start, end, half, length, bulge, first };
  });
}

/** The stretch that follows the `i`th, or −1 on the axis. */
export function nextInChain({ chains }: Section, stretches: Stretch[], i: number): number {
  const { chain } = stretches[i];
  if (stretches[i + 1]?.chain === chain) return i + 1;
  return chains[chain].closed ? stretches.findIndex((other) => other.chain === chain) : -1;
}

/** A polynomial's value, from its coefficients of 1, x, x², …. */
export function polynomial(coefficients: number[], x: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) sum = sum * x + coefficients[k];
  return sum;
}

/** Its derivative. */
export function slopeOf(coefficients: number[], x: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k > 0; k--) sum = sum * x + k * coefficients[k];
  return sum;
}

/** From the panel's start, which keeps the digits of a tiny panel. */
export function offsetAt({ half, bulge }: Panel, xi: number): PlanePoint {
  const height = polynomial(bulge, xi);
  return [(1 + xi) * half[0] - height * half[1], (1 + xi) * half[1] + height * half[0]];
}

/** A panel's point at ξ, from −1 to 1. */
export function placeAt(panel: Panel, xi: number): PlanePoint {
  const [dr, dz] = offsetAt(panel, xi);
  return [Math.max(0, panel.start[0] + dr), panel.start[1] + dz];
}

/** d place / dξ. */
export function paceAt({ half, bulge }: Panel, xi: number): PlanePoint {
  const slope = slopeOf(bulge, xi);
  return [half[0] - slope * half[1], half[1] + slope * half[0]];
}

/** Its outward unit normal there. */
export function normalAt(panel: Panel, xi: number): PlanePoint {
  const [dr, dz] = paceAt(panel, xi);
  const speed = Math.sqrt(dr * dr + dz * dz);
  return [dz / speed, -dr / speed];
}

/** The panel's nearest point to one that is given from its start. */
export function footOn(panel: Panel, offset: PlanePoint): { xi: number; distance: number } {
  const { half, bulge, length } = panel;
  const scale = 4 / (length * length);
  const [x, y] = [scale * dot(half, offset) - 1, scale * cross(half, offset)];
  let xi = Math.max(-1, Math.min(1, x));
  for (let step = 0, moved = bulge.length; step < 20 && moved > 1e-13; step++) {
    const slope = slopeOf(bulge, xi);
    const shift = (x - xi + (y - polynomial(bulge, xi)) * slope) / (1 + slope * slope);
    const next = Math.max(-1, Math.min(1, xi + shift));
    [xi, moved] = [next, Math.abs(next - xi)];
  }
  const [along, across] = [x - xi, y - polynomial(bulge, xi)];
  return { xi, distance: (length / 2) * Math.sqrt(along * along + across * across) };
}

/** The place on the panels that is nearest to a point. */
export function nearestPanel(
  panels: Panel[],
  point: PlanePoint,
): { panel: Panel; xi: number; distance: number } {
  let best = { panel: panels[0], xi: 0, distance: Infinity };
  for (const panel of panels) {
    const offset = minus(point, panel.start);
    if (dot(offset, offset) > (best.distance + 1.1 * panel.length) ** 2) continue;
    const foot = footOn(panel, offset);
    if (foot.distance < best.distance) best = { panel, ...foot };
  }
  return best;
}

/** A Gauss point of a panel, where the equation is imposed. */
export interface PanelNode {
  panel: Panel;
  xi: number;
  point: PlanePoint;
  normal: PlanePoint;
  /** Its share of ∮ r ds. */
  weight: number;
}

/** All the nodes, panel after panel. */
export function nodesOf(panels: Panel[]): PanelNode[] {
  return panels.flatMap((panel) => {
    const { nodes, weights } = gaussLegendre(panel.order);
    return nodes.map((xi, j) => {
      const point = placeAt(panel, xi);
      const weight = weights[j] * point[0] * Math.hypot(...paceAt(panel, xi));
      return { panel, xi, point, normal: normalAt(panel, xi), weight };
    });
  });
}
