/** Quadratic elements on −1 ≤ ξ ≤ 1, with their nodes at ξ = −1, 0 and 1. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";

/** Its points are middle + ξ·slope + ξ²·bend, and the body is on its left. */
export interface Element {
  nodes: number[];
  /** Its place in the caller's list of pieces. */
  piece: number;
  middle: PlanePoint;
  slope: PlanePoint;
  bend: PlanePoint;
  /** Half its chord. */
  reach: number;
  /** The size of `bend` over `reach`: 0 if it is straight, and 1 for a half circle. */
  curvature: number;
}

export function makeElement(points: PlanePoint[], nodes: number[], piece: number): Element {
  const [start, middle, end] = nodes.map((node) => points[node]);
  const slope: PlanePoint = [(end[0] - start[0]) / 2, (end[1] - start[1]) / 2];
  const second = (k: number): number => (start[k] - middle[k] + (end[k] - middle[k])) / 2;
  const bend: PlanePoint = [second(0), second(1)];
  const reach = Math.hypot(...slope);
  return { nodes, piece, middle, slope, bend, reach, curvature: Math.hypot(...bend) / reach };
}

export function shapeFunction(node: number, xi: number): number {
  return node === 1 ? 1 - xi * xi : 0.5 * xi * (xi + node - 1);
}

/** Coordinate k of the point at ξ, less `origin`. Subtracting first keeps the digits of a gap. */
export function offset(
  { middle, slope, bend }: Element,
  k: number,
  xi: number,
  origin = 0,
): number {
  return middle[k] - origin + xi * (slope[k] + xi * bend[k]);
}

export function tangent({ slope, bend }: Element, k: number, xi: number): number {
  return slope[k] + 2 * xi * bend[k];
}

export function outwardNormal(element: Element, xi: number): PlanePoint {
  const [tr, tz] = [tangent(element, 0, xi), tangent(element, 1, xi)];
  const length = Math.hypot(tr, tz);
  return [tz / length, -tr / length];
}

/** The element's nearest point to a given one, by projecting onto one tangent after another. */
export function project(element: Element, point: PlanePoint): { xi: number; distance: number } {
  const gap = (k: number, xi: number): number => offset(element, k, xi, point[k]);
  const distance = (xi: number): number => Math.hypot(gap(0, xi), gap(1, xi));
  let xi = [-1, -0.5, 0.5, 1].reduce((best, x) => (distance(x) < distance(best) ? x : best), 0);
  for (let step = 0; step < 20; step++) {
    const [tr, tz] = [tangent(element, 0, xi), tangent(element, 1, xi)];
    const move = (gap(0, xi) * tr + gap(1, xi) * tz) / (tr * tr + tz * tz);
    const next = Math.max(-1, Math.min(1, xi - move));
    if (distance(next) >= distance(xi)) break;
    xi = next;
  }
  return { xi, distance: distance(xi) };
}
