/** Quadrature over an element that holds the source point. */
import type { QuadratureRule } from "../../numerics/quadrature/gauss-legendre.js";
import { gaussPanels, sinhPanels } from "../../numerics/quadrature/panels.js";
import { Cell, visitCell, type Visit } from "./cells.js";
import { passingPoints, storePoint, type FaceElement } from "./element.js";
import { frameAt } from "./face.js";
import { along, cross, dot, norm, scaled, type Vector } from "./vector.js";

const ORDER = 6;

/** Points along the side from `start` by `side`, as seen from the origin, however flat the triangle. */
function sideRule(start: Vector, side: Vector): QuadratureRule {
  const foot = -dot(start, side) / dot(side, side);
  const gap = norm(cross(start, side)) / dot(side, side);
  return sinhPanels(ORDER, [0, 1], { foot, gap, width: 1.8 });
}

const rayRules: QuadratureRule[] = [];

/** Intervals that shrink by thirds towards 0, until the first is at most `finest` long. */
function rayRule(finest: number): QuadratureRule {
  const count = Math.max(0, Math.ceil(-Math.log(finest) / Math.log(3)));
  const ends = Array.from({ length: count + 1 }, (_, k) => 3 ** (k - count));
  return (rayRules[count] ??= gaussPanels(ORDER, [0, ...ends]));
}

/**
 * The element, or its part [u0, u1, v0, v1], is cut into triangles with their tips at (u, v), where polar coordinates cancel
 * the 1/r. Each ray is refined to `decayLength`, the shortest over which the kernel changes.
 * The result is overwritten by the next points that are made.
 */
export function singularPoints(
  element: FaceElement,
  u: number,
  v: number,
  decayLength: number,
  part = [element.u.from, element.u.to, element.v.from, element.v.to],
): Float64Array {
  const { du, dv } = frameAt(element.face, u, v);
  const inSpace = (a: number, b: number): Vector => along(scaled(du, a), dv, b);
  const [left, right, bottom, top] = [part[0] - u, part[1] - u, part[2] - v, part[3] - v];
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
    const side = sideRule(inSpace(a, b), inSpace(da, db));
    return side.nodes.map((t, i) => {
      const end = [a + t * da, b + t * db];
      const finest = (4 * decayLength) / norm(inSpace(end[0], end[1]));
      return { end, weight: side.weights[i] * area, ...rayRule(finest) };
    });
  });
  const points = passingPoints(rays.reduce((sum, ray) => sum + ray.nodes.length, 0));
  let index = 0;
  for (const { end, weight, nodes, weights } of rays) {
    nodes.forEach((r, i) =>
      storePoint(element, u + r * end[0], v + r * end[1], weight * weights[i] * r, points, index++),
    );
  }
  return points;
}

/**
 * For an element that may be long or strongly curved. Polar coordinates serve only on a part around
 * (u, v) that is nearly flat and square, and the rest is halved as any other element is.
 */
export function visitAround(
  whole: Cell,
  u: number,
  v: number,
  decayLength: number,
  visit: Visit,
): void {
  const { element } = whole;
  const source = element.face.point(u, v);
  const cellOf = ([u0, u1, v0, v1]: number[]): Cell => new Cell(element, u0, u1, v0, v1);
  let part = [element.u.from, element.u.to, element.v.from, element.v.to];
  for (let cell = whole, step = 0; step < 60; cell = cellOf(part), step++) {
    const [a, b] = cell.sides;
    const axis = cell.bent >= 0 ? cell.bent : a > 3 * b ? 0 : b > 3 * a ? 1 : -1;
    if (axis < 0) break;
    const [low, high, at] = [2 * axis, 2 * axis + 1, axis ? v : u];
    const reach = (part[high] - part[low]) / 4;
    for (const [end, other, cut] of [
      [low, high, at - reach],
      [high, low, at + reach],
    ]) {
      if (cut <= part[low] || cut >= part[high]) continue;
      visitCell(cellOf(part.with(other, cut)), source, 0, visit);
      part = part.with(end, cut);
    }
  }
  visit(element, singularPoints(element, u, v, decayLength, part));
}
