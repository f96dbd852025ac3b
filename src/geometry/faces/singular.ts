/** Quadrature over an element that holds the source point. */
import { gaussLegendre } from "../../numerics/quadrature/gauss-legendre.js";
import { storePoint, STRIDE, type FaceElement } from "./element.js";
import { frameAt } from "./face.js";
import { along, cross, dot, norm, scaled, type Vector } from "./vector.js";

const ORDER = 6;

/** Gauss points [place, weight] on each of the intervals between `ends`. */
function composite(ends: readonly number[]): number[][] {
  const { nodes, weights } = gaussLegendre(ORDER);
  return ends.slice(1).flatMap((end, k) => {
    const half = (end - ends[k]) / 2;
    return nodes.map((x, i) => [ends[k] + half * (1 + x), half * weights[i]]);
  });
}

/**
 * Points along the side from `start` by `side`, as seen from the origin. With t = t₀ + d·sinh w,
 * dt/r is constant in w, however flat the triangle is.
 */
function sideRule(start: Vector, side: Vector): number[][] {
  const foot = -dot(start, side) / dot(side, side);
  const height = norm(cross(start, side)) / dot(side, side);
  const [from, to] = [-foot, 1 - foot].map((t) => Math.asinh(t / height));
  const count = Math.ceil((to - from) / 1.8);
  const ends = Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);
  return composite(ends).map(([w, weight]) => [
    foot + height * Math.sinh(w),
    weight * height * Math.cosh(w),
  ]);
}

const rayRules: number[][][] = [];

/** Intervals that shrink by thirds towards 0, until the first is at most `finest` long. */
function rayRule(finest: number): number[][] {
  const count = Math.max(0, Math.ceil(-Math.log(finest) / Math.log(3)));
  rayRules[count] ??= composite([
    0,
    ...Array.from({ length: count + 1 }, (_, k) => 3 ** (k - count)),
  ]);
  return rayRules[count];
}

/**
 * The element is cut into triangles with their tips at (u, v), where polar coordinates cancel
 * the 1/r. Each ray is refined to `decayLength`, the shortest over which the kernel changes.
 */
export function singularPoints(
  element: FaceElement,
  u: number,
  v: number,
  decayLength: number,
): Float64Array {
  const { du, dv } = frameAt(element.face, u, v);
  const inSpace = (a: number, b: number): Vector => along(scaled(du, a), dv, b);
  const [left, right] = [element.u.from - u, element.u.to - u];
  const [bottom, top] = [element.v.from - v, element.v.to - v];
  const corners = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];

  const rays = corners.flatMap(([a, b], k) => {
    const [da, db] = [corners[(k + 1) % 4][0] - a, corners[(k + 1) % 4][1] - b];
    const area = a * db - b * da;
    if (area === 0) return [];
    return sideRule(inSpace(a, b), inSpace(da, db)).map(([t, weight]) => {
      const end = [a + t * da, b + t * db];
      return {
        end,
        weight: weight * area,
        rule: rayRule((4 * decayLength) / norm(inSpace(end[0], end[1]))),
      };
    });
  });
  const points = new Float64Array(STRIDE * rays.reduce((sum, ray) => sum + ray.rule.length, 0));
  let index = 0;
  for (const { end, weight, rule } of rays) {
    for (const [r, w] of rule)
      storePoint(element, u + r * end[0], v + r * end[1], weight * w * r, points, index++);
  }
  return points;
}
