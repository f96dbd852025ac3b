/** The boundary element of both plane solvers. The domain is on its left. */
import { findRoot } from "../../numerics/roots.js";
import { distance, type Curve, type PlanePoint } from "./curves.js";

/** z(ξ) = a·ξ² + b·ξ + c, from its start at ξ = −1 to its end at ξ = 1. */
export type Parabola = Record<"ax" | "ay" | "bx" | "by" | "cx" | "cy", number> &
  Record<"startX" | "startY" | "endX" | "endY", number>;

/** The element with these ends and the coefficient a of ξ². */
export function parabola(
  startX: number,
  startY: number,
  endX: number,
  endY: number,
  ax: number,
  ay: number,
): Parabola {
  const bx = (endX - startX) / 2;
  const by = (endY - startY) / 2;
  return { startX, startY, endX, endY, ax, ay, bx, by, cx: startX + bx - ax, cy: startY + by - ay };
}

/** The element through three nodes, at ξ = −1, 0 and 1. */
export function parabolaThrough(start: PlanePoint, middle: PlanePoint, end: PlanePoint): Parabola {
  const bend = (k: number): number => (start[k] - middle[k] + (end[k] - middle[k])) / 2;
  return parabola(start[0], start[1], end[0], end[1], bend(0), bend(1));
}

/** z(ξ) − (x, y), exact at the ends. Subtracting first keeps the digits of a small gap. */
export function pointAt(z: Parabola, xi: number, x = 0, y = 0): PlanePoint {
  return [
    coordinateAt(z.startX - x, z.endX - x, z.ax, xi),
    coordinateAt(z.startY - y, z.endY - y, z.ay, xi),
  ];
}

/** One coordinate of it, for loops that can't afford a list. */
export function coordinateAt(start: number, end: number, a: number, xi: number): number {
  return (start * (1 - xi) + end * (1 + xi)) / 2 + a * (xi * xi - 1);
}

/** dz/dξ. */
export function tangentAt({ ax, ay, bx, by }: Parabola, xi: number): PlanePoint {
  return [bx + 2 * xi * ax, by + 2 * xi * ay];
}

/** The unit normal at ξ, which points to the right of the element's direction. */
export function outwardNormal(z: Parabola, xi: number): PlanePoint {
  const [dx, dy] = tangentAt(z, xi);
  const length = Math.hypot(dx, dy);
  return [dy / length, -dx / length];
}

/** Newton's method on the squared distance from (x, y). It may have two minima, so both ends start. */
export function nearestPoint(z: Parabola, x: number, y: number): { xi: number; distance: number } {
  let best = { xi: 0, distance: Infinity };
  for (let start = -1; start <= 1; start += 2) {
    let [xi, gap] = [start, pointAt(z, start, x, y)];
    for (let step = 0, moved = 1; step < 30 && moved > 1e-12; step++) {
      const t = tangentAt(z, xi);
      const speed = t[0] * t[0] + t[1] * t[1];
      const curvature = Math.max(speed + 2 * (gap[0] * z.ax + gap[1] * z.ay), speed / 4);
      const next = Math.max(-1, Math.min(1, xi - (gap[0] * t[0] + gap[1] * t[1]) / curvature));
      moved = Math.abs(next - xi);
      gap = pointAt(z, (xi = next), x, y);
    }
    const found = Math.sqrt(gap[0] * gap[0] + gap[1] * gap[1]);
    if (found < best.distance) best = { xi, distance: found };
  }
  return best;
}

/** ξ of each node, by the order of the element. */
export const NODES: readonly (readonly number[])[] = [[0], [-1, 1], [-1, 0, 1]];

/** The shape functions by order: three coefficients each, of 1, ξ and ξ². */
export const SHAPE_FUNCTIONS: readonly Float64Array[] = [
  Float64Array.of(1, 0, 0),
  Float64Array.of(0.5, -0.5, 0, 0.5, 0.5, 0),
  Float64Array.of(0, -0.5, 0.5, 1, 0, -1, 0, 0.5, 0.5),
];

/** Nⱼ(ξ) of a node of a constant, linear or quadratic element. */
export function shapeFunction(order: number, node: number, xi: number): number {
  const c = SHAPE_FUNCTIONS[order];
  return c[3 * node] + xi * (c[3 * node + 1] + xi * c[3 * node + 2]);
}

/**
 * u of an element's middle node: halfway, unless the curve's pace is so uneven that the node would
 * be nearer to one end by over `mostLean` of the chord, and distort the element.
 */
export function middleParameter(curve: Curve, from: number, to: number, mostLean: number): number {
  const [start, end, halfway] = [curve.point(from), curve.point(to), (from + to) / 2];
  const lean = (u: number, at = curve.point(u)): number => distance(at, start) - distance(at, end);
  const even = Math.abs(lean(halfway)) <= mostLean * distance(start, end);
  return even ? halfway : findRoot(lean, from, to);
}
