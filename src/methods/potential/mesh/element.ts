/** Boundary elements in the plane where the conductivity is isotropic (Li et al. 2021, section 2). */
import { parabola, shapeFunction, type Parabola } from "../../../geometry/plane/element.js";

/** Constant, linear or quadratic. */
export type ElementOrder = 0 | 1 | 2;

/**
 * Element e is a parabola (eq. 33). Its `order + 1` nodes are the slots from `e·(order + 1)` on, in
 * any list of nodal values.
 */
export interface Elements {
  order: ElementOrder;
  /** `SHAPE` numbers an element: x and y of z(−1), of z(1) and of a. Below order 2, a is zero. */
  shapes: Float64Array;
  /** The map multiplies x by this, and divides y by it. Lengths in the flux are those before it. */
  stretch: number;
}

/** The potential and the flux at every slot. */
export interface NodalValues {
  potential: Float64Array;
  flux: Float64Array;
}

/** The numbers that describe an element: x and y of its start, its end and its bend. */
export const SHAPE = 6;
/** Where the end and the bend start among them. */
export const [END, BEND] = [2, 4];

/** The shape of element e. */
export function elementOf({ shapes: s }: Elements, e: number): Parabola {
  const at = SHAPE * e;
  return parabola(s[at], s[at + 1], s[at + END], s[at + END + 1], s[at + BEND], s[at + BEND + 1]);
}

/** The same into an object that is at hand, for loops that can't afford a new one each time. */
export function loadElement(elements: Elements, e: number, z: Parabola): void {
  const s = elements.shapes,
    at = SHAPE * e;
  z.startX = s[at];
  z.startY = s[at + 1];
  z.endX = s[at + END];
  z.endY = s[at + END + 1];
  z.ax = s[at + BEND];
  z.ay = s[at + BEND + 1];
  z.bx = (z.endX - z.startX) / 2;
  z.by = (z.endY - z.startY) / 2;
  z.cx = z.startX + z.bx - z.ax;
  z.cy = z.startY + z.by - z.ay;
}

/** Nodal values, interpolated at ξ of element e. */
export function interpolate(order: number, values: Float64Array, e: number, xi: number): number {
  let sum = 0;
  for (let j = 0; j <= order; j++) sum += shapeFunction(order, j, xi) * values[e * (order + 1) + j];
  return sum;
}

/** The length that the vector (x, y) had before the map. */
export function trueLength(x: number, y: number, stretch: number): number {
  return Math.sqrt((x / stretch) ** 2 + (y * stretch) ** 2);
}

/** |J(ξ)| of eq. 39. */
export function jacobian({ ax, ay, bx, by }: Parabola, xi: number, stretch: number): number {
  return trueLength(bx + 2 * xi * ax, by + 2 * xi * ay, stretch);
}
