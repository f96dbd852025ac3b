/** A solution's displacement at any point of the section. */
import { describePoint, requirePoint, type PlanePoint } from "../../../geometry/plane/curves.js";
import { matrixVector } from "../../../numerics/dense/products.js";
import { nearestPoint, shapeFunction } from "../../../geometry/plane/element.js";
import { influenceRows } from "../integrals/influence.js";
import { toScaled, type BoundaryMesh } from "../mesh/mesh.js";
import { vectorAt, type Model } from "../mesh/model.js";
import { basisRows } from "../integrals/reciprocity.js";
import type { Response } from "./system.js";
import type { CylindricalField } from "../types.js";

function onBoundary(model: Model, displacement: Float64Array, point: PlanePoint): number[] {
  const { element, xi } = model.elements
    .map((element) => ({ element, ...nearestPoint(element, ...point) }))
    .reduce((best, other) => (other.distance < best.distance ? other : best));
  const nodal = element.nodes.map((node) => vectorAt(model, displacement, node));
  return [0, 1, 2].map((c) => nodal.reduce((sum, u, a) => sum + shapeFunction(2, a, xi) * u[c], 0));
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

/** The field of a response to one load, times `scale`. */
export function displacementField(
  mesh: BoundaryMesh,
  model: Model,
  response: Response,
  scale: number,
): CylindricalField {
  return (value) => {
    const given = requirePoint("The point", value);
    const place = mesh.section.locate(given);
    const point = toScaled(mesh.section, given);
    const meshPlace = mesh.locate(point);
    if (place === "outside" && (meshPlace === "outside" || given[0] < 0)) {
      throw new RangeError(`The point ${describePoint(given)} lies outside the section.`);
    }
    const [r, theta, z] =
      place === "inside" && meshPlace === "inside"
        ? inside(model, response, point)
        : onBoundary(model, response.displacement, point);
    return { r: scale * r, theta: scale * theta, z: scale * z };
  };
}
