/** Boundary elements in the plane where the conductivity is isotropic (Li et al. 2021, section 2). */

export type ElementOrder = 0 | 1 | 2;

/**
 * Element e is the curve z(ξ) = a·ξ² + b·ξ + z(0) on −1 ≤ ξ ≤ 1 (eq. 33), with the domain on its
 * left. Its `order + 1` nodes are the slots from `e·(order + 1)` on, in any list of nodal values.
 */
export interface Elements {
  order: ElementOrder;
  /** Six numbers an element: x and y of z(−1), of z(1) and of a. Below order 2, a is zero. */
  shapes: Float64Array;
  /** The map multiplies x by this, and divides y by it. Lengths in the flux are those before it. */
  stretch: number;
}

/** The potential and the flux at every slot. */
export interface NodalValues {
  potential: Float64Array;
  flux: Float64Array;
}

/** ξ of each node, by order. */
export const NODES: readonly (readonly number[])[] = [[0], [-1, 1], [-1, 0, 1]];

/** The shape functions by order: three coefficients each, of 1, ξ and ξ². */
export const SHAPE_FUNCTIONS: readonly Float64Array[] = [
  Float64Array.of(1, 0, 0),
  Float64Array.of(0.5, -0.5, 0, 0.5, 0.5, 0),
  Float64Array.of(0, -0.5, 0.5, 1, 0, -1, 0, 0.5, 0.5),
];

export function shapeFunction(order: number, node: number, xi: number): number {
  const c = SHAPE_FUNCTIONS[order];
  return c[3 * node] + xi * (c[3 * node + 1] + xi * c[3 * node + 2]);
}

export function interpolate(
  order: number,
  values: Float64Array,
  element: number,
  xi: number,
): number {
  let sum = 0;
  for (let j = 0; j <= order; j++)
    sum += shapeFunction(order, j, xi) * values[element * (order + 1) + j];
  return sum;
}

/** x (axis 0) or y (axis 1) of z(ξ), exact at the ends. */
export function coordinate(
  { shapes }: Elements,
  element: number,
  xi: number,
  axis: number,
): number {
  const at = 6 * element + axis;
  return (shapes[at] * (1 - xi) + shapes[at + 2] * (1 + xi)) / 2 + shapes[at + 4] * (xi * xi - 1);
}

/** The same of dz/dξ. */
export function slope({ shapes }: Elements, element: number, xi: number, axis: number): number {
  const at = 6 * element + axis;
  return (shapes[at + 2] - shapes[at]) / 2 + 2 * xi * shapes[at + 4];
}

/** The length that the vector (x, y) had before the map. */
export function trueLength(x: number, y: number, stretch: number): number {
  return Math.sqrt((x / stretch) ** 2 + (y * stretch) ** 2);
}

/** |J(ξ)| of eq. 39. */
export function jacobian(elements: Elements, element: number, xi: number): number {
  return trueLength(
    slope(elements, element, xi, 0),
    slope(elements, element, xi, 1),
    elements.stretch,
  );
}
