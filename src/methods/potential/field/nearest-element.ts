import { dot } from "../../../geometry/plane/curves.js";
import { nearestPoint, outwardNormal, pointAt } from "../../../geometry/plane/element.js";
import { elementOf } from "../mesh/element.js";
import type { Mesh } from "../mesh/mesh.js";
import { visitNear, type Quadtree } from "../../../numerics/multipole/quadtree.js";

/** The point of the mesh that is nearest to a given one, in the mapped plane. */
export interface Foot {
  element: number;
  xi: number;
  distance: number;
  /** The chord of the element. */
  length: number;
  /** Whether the given point is on the domain's side of the mesh. */
  inside: boolean;
}

/** The nearest place on the mesh to a point of the mapped plane. */
export function nearestElement(mesh: Mesh, tree: Quadtree, x: number, y: number): Foot {
  let [element, xi, distance] = [0, 0, Infinity];
  const visit = (place: number): number => {
    const e = tree.items[place];
    const { ax, ay, bx, by, cx, cy } = elementOf(mesh, e);
    const reach = Math.sqrt(bx * bx + by * by) + Math.abs(ax) + Math.abs(ay);
    if (Math.sqrt((cx - x) ** 2 + (cy - y) ** 2) - reach > distance) return distance;
    const foot = nearestPoint(elementOf(mesh, e), x, y);
    if (foot.distance < distance) [element, xi, distance] = [e, foot.xi, foot.distance];
    return distance;
  };
  visitNear(tree, x, y, visit);
  const z = elementOf(mesh, element);
  const gap = pointAt(z, xi, x, y);
  const depth = (e: number, at: number): number => dot(gap, outwardNormal(elementOf(mesh, e), at));
  // At a node, the two elements' normals together tell the side.
  const other = Math.abs(xi) === 1 ? depth((xi < 0 ? mesh.previous : mesh.next)[element], -xi) : 0;
  const inside = depth(element, xi) + other > 0;
  return { element, xi, distance, length: 2 * Math.hypot(z.bx, z.by), inside };
}
