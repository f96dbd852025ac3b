/** An eight-node quadratic element in a face's parameter space. It interpolates no geometry. */
import { frameAt, type ParametricFace } from "./face.js";
import { cross, norm } from "./vector.js";

/** An element's extent in one parameter, and the places of its first and last nodes. */
export interface Span {
  from: number;
  to: number;
  first: number;
  last: number;
}

export interface FaceElement {
  face: ParametricFace;
  u: Span;
  v: Span;
  /** In the order of `NODE_PLACES`. */
  nodes: number[];
}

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
export function shapeFunctions(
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

/** Quadrature points are stored in a row: x, y, z, the normal, the weight, and eight shapes. */
export const NORMAL = 3;
export const WEIGHT = 6;
export const SHAPES = 7;
export const STRIDE = 15;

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
  shapeFunctions(element, u, v, out, at + SHAPES);
}
