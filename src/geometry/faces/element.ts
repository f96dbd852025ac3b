/**
 * An element in a face's parameter space: the paper's eight-node quadratic, or a product of two
 * polynomials of any order. It interpolates no geometry.
 */
import { lagrange } from "../../numerics/polynomials/lagrange.js";
import { gaussLegendre } from "../../numerics/quadrature/gauss-legendre.js";
import { frameAt, type ParametricFace } from "./face.js";
import { cross, norm } from "./vector.js";

/** An element's extent in one parameter, and the places of its first and last nodes. */
export interface Span {
  from: number;
  to: number;
  first: number;
  last: number;
}

/** A rectangle of a face's parameter plane, with its nodes. */
export interface FaceElement {
  face: ParametricFace;
  u: Span;
  v: Span;
  /** In the order of `NODE_PLACES`; or in a product element, row after row of constant u. */
  nodes: number[];
  /** A product element's nodes along u and along v. They are Gauss points, and none is shared. */
  orders?: readonly number[];
}

/** A stored point has room for this many factors along u, and along v. */
export const MAX_ORDER = 7;

/** Local coordinates of the four corner nodes and the four mid-side nodes. */
export const NODE_PLACES = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

const local = (span: Span, t: number): number =>
  (2 * t - span.first - span.last) / (span.last - span.first);

/** Writes the eight shape functions (Guo et al. 2013, eq. 25) at (u, v) into `out`. */
function quadraticShapes(
  element: FaceElement,
  u: number,
  v: number,
  out: Float64Array,
  at = 0,
): void {
  const x = local(element.u, u);
  const y = local(element.v, v);
  out[at] = ((1 - x) * (1 - y) * (-x - y - 1)) / 4;
  out[at + 1] = ((1 + x) * (1 - y) * (x - y - 1)) / 4;
  out[at + 2] = ((1 + x) * (1 + y) * (x + y - 1)) / 4;
  out[at + 3] = ((1 - x) * (1 + y) * (y - x - 1)) / 4;
  out[at + 4] = ((1 - x * x) * (1 - y)) / 2;
  out[at + 5] = ((1 + x) * (1 - y * y)) / 2;
  out[at + 6] = ((1 - x * x) * (1 + y)) / 2;
  out[at + 7] = ((1 - x) * (1 - y * y)) / 2;
}

/** Writes the polynomials through `order` Gauss points, at x between −1 and 1. */
function lineShapes(order: number, x: number, out: Float64Array, at = 0): void {
  const { nodes } = gaussLegendre(order);
  for (let a = 0; a < order; a++) out[at + a] = lagrange(nodes, a, x);
}

/** The shape function of each of the element's nodes. */
export function shapesAt(element: FaceElement, u: number, v: number): Float64Array {
  const shapes = new Float64Array(element.nodes.length);
  if (!element.orders) {
    quadraticShapes(element, u, v, shapes);
    return shapes;
  }
  const [m, n] = element.orders;
  const factors = new Float64Array(m + n);
  lineShapes(m, local(element.u, u), factors);
  lineShapes(n, local(element.v, v), factors, m);
  return shapes.map((_, i) => factors[Math.floor(i / n)] * factors[m + (i % n)]);
}

/**
 * Quadrature points are stored in a row: x, y, z, the normal, the weight, and the shapes. For a
 * product element, the shapes are its factors along u and then, `MAX_ORDER` further on, along v.
 */
export const NORMAL = 3;
/** Where a quadrature point keeps its weight, the Jacobian included. */
export const WEIGHT = 6;
/** Where its values of the shape functions start. */
const SHAPES = 7;
/** How many numbers it takes in all. */
export const STRIDE = SHAPES + 2 * MAX_ORDER;

let passing = new Float64Array(0);

/** Room for points that are used at once and then dropped. It lasts until the next call. */
export function passingPoints(count: number): Float64Array {
  if (passing.length < count * STRIDE) passing = new Float64Array(2 * count * STRIDE);
  return passing.subarray(0, count * STRIDE);
}

/** Stores the point (u, v) as number `index` of `out`. Its weight gets the face's Jacobian. */
export function storePoint(
  element: FaceElement,
  u: number,
  v: number,
  weight: number,
  out: Float64Array,
  index: number,
): void {
  const { point, du, dv } = frameAt(element.face, u, v);
  const normal = cross(du, dv);
  const jacobian = norm(normal);
  const at = index * STRIDE;
  for (let k = 0; k < 3; k++) {
    out[at + k] = point[k];
    out[at + NORMAL + k] = jacobian && normal[k] / jacobian;
  }
  out[at + WEIGHT] = weight * jacobian;
  if (!element.orders) return quadraticShapes(element, u, v, out, at + SHAPES);
  lineShapes(element.orders[0], local(element.u, u), out, at + SHAPES);
  lineShapes(element.orders[1], local(element.v, v), out, at + SHAPES + MAX_ORDER);
}

/** Writes each node's shape function at the stored point that starts at `at`. */
export function pointShapes(
  { orders }: FaceElement,
  points: Float64Array,
  at: number,
  out: Float64Array,
  to: number,
): void {
  const from = at + SHAPES;
  if (!orders) for (let a = 0; a < 8; a++) out[to + a] = points[from + a];
  else {
    for (let a = 0; a < orders[0]; a++) {
      const alongU = points[from + a];
      for (let b = 0; b < orders[1]; b++) out[to++] = alongU * points[from + MAX_ORDER + b];
    }
  }
}
