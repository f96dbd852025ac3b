/** A solution's displacement at any point of the section. */
import { describePoint, requirePoint, type PlanePoint } from "../../../geometry/plane/curves.js";
import { factorReal } from "../../../numerics/dense/lu.js";
import { matrixVector } from "../../../numerics/dense/products.js";
import { nearestPoint, outwardNormal, pointAt } from "../../../geometry/plane/element.js";
import { shapeFunction, tangentAt } from "../../../geometry/plane/element.js";
import { influenceRows } from "../integrals/influence.js";
import { fromScaled, toScaled, type BoundaryMesh } from "../mesh/mesh.js";
import { tractionSlot, vectorAt, type Model, type Physics } from "../mesh/model.js";
import type { Section } from "../mesh/section.js";
import { basisRows } from "../integrals/reciprocity.js";
import type { Response } from "./system.js";
import type { CylindricalField } from "../types.js";

/** The element that is nearest to a point, as functions of its ξ. */
export interface Surface {
  /** Of the nearest point, and how far away that is. */
  xi: number;
  distance: number;
  /** The depth within which the joints between elements disturb the gradients inside. */
  skin: number;
  place(xi: number): PlanePoint;
  /** d place / dξ. */
  pace(xi: number): PlanePoint;
  displacement(xi: number): number[];
  traction(xi: number): number[];
}

/** A solution on elements of any kind, in scaled coordinates and with a shear modulus of 1. */
export interface Field {
  section: Section;
  physics: Physics;
  /** What lies between an element and its curve counts as boundary. */
  locate: Section["locate"];
  inside(point: PlanePoint): number[];
  nearest(point: PlanePoint): Surface;
  /** Every component, at the points that the result's `mesh` lists. */
  atMesh(): number[];
}

function nearest(model: Model, response: Response, point: PlanePoint): Surface {
  const { e, xi, distance } = model.elements
    .map((element, e) => ({ e, ...nearestPoint(element, ...point) }))
    .reduce((best, other) => (other.distance < best.distance ? other : best));
  const element = model.elements[e];
  const between = (nodal: number[][], at: number): number[] =>
    [0, 1, 2].map((c) => nodal.reduce((sum, u, a) => sum + shapeFunction(2, a, at) * u[c], 0));
  const displacements = element.nodes.map((node) => vectorAt(model, response.displacement, node));
  function tractionAt(node: number, a: number): number[] {
    const rows = basisRows(model, model.points[node], outwardNormal(element, a - 1)).traction;
    const particular = matrixVector(rows, 3, model.size, response.coefficients);
    const vector = [0, 0, 0];
    model.components.forEach(
      (c, k) =>
        (vector[c] = particular[c] + response.homogeneousTraction[tractionSlot(model, e, a, k)]),
    );
    return vector;
  }
  return {
    xi,
    distance,
    skin: element.reach / 10,
    place: (at) => pointAt(element, at),
    pace: (at) => tangentAt(element, at),
    displacement: (at) => between(displacements, at),
    traction: (at) => between(element.nodes.map(tractionAt), at),
  };
}

/** Zhou & Chen (2019), eq. 32, for a source inside. */
function inside(model: Model, response: Response, point: PlanePoint): number[] {
  const { h, g } = influenceRows(model, point);
  const times = (rows: Float64Array, x: Float64Array): Float64Array =>
    matrixVector(rows, 3, rows.length / 3, x.subarray(0, rows.length / 3));
  const particular = times(basisRows(model, point).displacement, response.coefficients);
  const [single, double] = [times(g, response.homogeneousTraction), times(h, response.homogeneous)];
  return [0, 1, 2].map((c) =>
    model.components.includes(c) ? particular[c] + single[c] - double[c] : 0,
  );
}

/** Adds a rigid motion to a response. It needs no traction. */
export function addMotion(response: Response, motion: Float64Array, amount: number): void {
  motion.forEach((value, i) => {
    response.displacement[i] += amount * value;
    response.homogeneous[i] += amount * value;
  });
}

/** Takes from the displacement the rigid motion that fits it best, by a product over the surface. */
export function centre(
  response: Response,
  motions: Float64Array[],
  product: (u: Float64Array, v: Float64Array) => number,
): void {
  if (motions.length === 0) return;
  const gram = Float64Array.from(motions.flatMap((u) => motions.map((v) => product(u, v))));
  const amounts = factorReal(gram, motions.length).solve(
    Float64Array.from(motions, (u) => product(u, response.displacement)),
  );
  motions.forEach((motion, m) => addMotion(response, motion, -amounts[m]));
}

/** The field of a response to one load. */
export function meshField(mesh: BoundaryMesh, model: Model, response: Response): Field {
  const { section } = mesh;
  return {
    section,
    physics: model,
    locate(point) {
      const [place, meshPlace] = [section.locate(fromScaled(section, point)), mesh.locate(point)];
      return place === meshPlace ? place : "boundary";
    },
    inside: (point) => inside(model, response, point),
    nearest: (point) => nearest(model, response, point),
    atMesh: () => model.points.flatMap((_, p) => vectorAt(model, response.displacement, p)),
  };
}

/** A caller's point, scaled. */
export function readPlace(field: Field, value: readonly number[]): PlanePoint {
  const given = requirePoint("The point", value);
  const point = toScaled(field.section, given);
  if (given[0] < -field.section.tolerance || field.locate(point) === "outside") {
    throw new RangeError(`The point ${describePoint(given)} lies outside the section.`);
  }
  return point;
}

/** The displacement at the nearest point of the boundary. */
export function onSurface(field: Field, point: PlanePoint): number[] {
  const { displacement, xi } = field.nearest(point);
  return displacement(xi);
}

/** The displacement at a point, inside or on the boundary. */
export function displacementAt(field: Field, point: PlanePoint): number[] {
  return field.locate(point) === "inside" ? field.inside(point) : onSurface(field, point);
}

/** The displacement for callers, times `scale`. */
export function displacementField(field: Field, scale: number): CylindricalField {
  return (value) => {
    const [r, theta, z] = displacementAt(field, readPlace(field, value));
    return { r: scale * r, theta: scale * theta, z: scale * z };
  };
}
