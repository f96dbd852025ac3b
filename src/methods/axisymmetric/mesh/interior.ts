/** The interior points of dual reciprocity, in scaled coordinates. */
import { describePoint, requirePoint, type PlanePoint } from "../../../geometry/plane/curves.js";
import { nearestPoint } from "../../../geometry/plane/element.js";
import { refuse } from "../../../numerics/validate.js";
import { measure, toScaled, type BoundaryMesh } from "./mesh.js";

/** Closer points make the interpolation singular to rounding. */
const DUPLICATE = 1e-7;
/** In spacings, from the boundary. Just under ¼, so that rounding decides no point of a regular grid. */
const CLEARANCE = 0.243;

/** Checks a user's interior points, and scales them. */
export function readInterior(
  mesh: BoundaryMesh,
  given: readonly (readonly number[])[],
): PlanePoint[] {
  if (!Array.isArray(given)) refuse("interior", "a list of points [r, z]", given);
  const points: PlanePoint[] = [];
  for (const [i, value] of given.entries()) {
    const point = requirePoint(`interior[${i}]`, value);
    const name = `interior[${i}], ${describePoint(point)},`;
    const place = mesh.section.locate(point);
    if (place !== "inside") {
      const where = place === "outside" ? "outside the section" : "on the section's boundary";
      throw new RangeError(`${name} lies ${where}.`);
    }
    const [r, z] = toScaled(mesh.section, point);
    if (mesh.locate([r, z]) !== "inside") {
      throw new RangeError(`${name} lies outside the elements: move it inwards, or use more.`);
    }
    const twin = points.findIndex((p) => Math.abs(p[0] - r) + Math.abs(p[1] - z) < DUPLICATE);
    if (twin >= 0) throw new RangeError(`${name} is a duplicate of interior[${twin}].`);
    points.push([r, z]);
  }
  return points;
}

/**
 * About the spacing of the boundary nodes, or closer if `least` points need that. They would grow
 * as the square of the elements, so on fine meshes they are held to a number in proportion.
 */
export function spacingForMesh(mesh: BoundaryMesh, least = 0, refinement = 1): number {
  const { area, perimeter } = measure(mesh);
  const count = mesh.elements.length;
  const ofNodes = (0.51 * perimeter) / count; // two nodes to an element, and a little slack
  const mostPoints = 101 * Math.max(3, refinement) + 4 * count;
  const usual = Math.max(ofNodes, Math.sqrt(area / mostPoints));
  // A thin wall has little area, and its waves are told apart by the boundary nodes.
  return Math.min(usual, Math.max(Math.sqrt(area / least), Math.min(ofNodes, perimeter / least)));
}

/** The centres of the cells of a grid, where they are inside and clear of the boundary. */
export function placeInterior(mesh: BoundaryMesh, spacing: number): PlanePoint[] {
  const [rs, zs] = [0, 1].map((k) => {
    const low = mesh.nodes.reduce((least, node) => Math.min(least, node[k]), Infinity);
    const width = mesh.nodes.reduce((most, node) => Math.max(most, node[k] - low), 0);
    const cells = Math.ceil(width / spacing - 1e-6);
    return Array.from({ length: cells }, (_, i) => low + (width * (i + 0.5)) / cells);
  });
  const margin = CLEARANCE * spacing;
  const clear = (point: PlanePoint): boolean =>
    mesh.elements.every((element) => {
      const away = Math.hypot(point[0] - element.cx, point[1] - element.cy);
      return away > 2 * element.reach + margin || nearestPoint(element, ...point).distance > margin;
    });
  return rs.flatMap((r) =>
    zs.map((z): PlanePoint => [r, z]).filter((p) => mesh.locate(p) === "inside" && clear(p)),
  );
}
