import { coordinate, slope } from "../mesh/element.js";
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

function chordOf(mesh: Mesh, e: number): number {
  return 2 * Math.sqrt(slope(mesh, e, 0, 0) ** 2 + slope(mesh, e, 0, 1) ** 2);
}

function distanceAt(mesh: Mesh, e: number, xi: number, x: number, y: number): number {
  return Math.sqrt((coordinate(mesh, e, xi, 0) - x) ** 2 + (coordinate(mesh, e, xi, 1) - y) ** 2);
}

/** Newton's method on the squared distance, which has up to two minima on a parabola. */
function footFrom(xi: number, mesh: Mesh, e: number, x: number, y: number): number {
  const ax = mesh.shapes[6 * e + 4],
    ay = mesh.shapes[6 * e + 5];
  for (let step = 0, moved = 1; step < 30 && moved > 1e-12; step++) {
    const rx = coordinate(mesh, e, xi, 0) - x,
      ry = coordinate(mesh, e, xi, 1) - y;
    const tx = slope(mesh, e, xi, 0),
      ty = slope(mesh, e, xi, 1);
    const speed = tx * tx + ty * ty;
    const curvature = Math.max(speed + 2 * (rx * ax + ry * ay), speed / 4);
    const next = Math.max(-1, Math.min(1, xi - (rx * tx + ry * ty) / curvature));
    moved = Math.abs(next - xi);
    xi = next;
  }
  return xi;
}

export function nearestElement(mesh: Mesh, tree: Quadtree, x: number, y: number): Foot {
  let [element, xi, distance] = [0, 0, Infinity];
  visitNear(
    tree,
    x,
    y,
    () => distance,
    (place) => {
      const e = tree.items[place];
      const bend = Math.abs(mesh.shapes[6 * e + 4]) + Math.abs(mesh.shapes[6 * e + 5]);
      if (distanceAt(mesh, e, 0, x, y) - chordOf(mesh, e) / 2 - bend > distance) return;
      for (let start = -1; start <= 1; start += 2) {
        const foot = footFrom(start, mesh, e, x, y);
        const found = distanceAt(mesh, e, foot, x, y);
        if (found < distance) [element, xi, distance] = [e, foot, found];
      }
    },
  );
  // At a node, the two elements' normals together tell the side.
  const [rx, ry] = [x - coordinate(mesh, element, xi, 0), y - coordinate(mesh, element, xi, 1)];
  const leftOf = (e: number, at: number): number => {
    const [tx, ty] = [slope(mesh, e, at, 0), slope(mesh, e, at, 1)];
    return (tx * ry - ty * rx) / Math.sqrt(tx * tx + ty * ty);
  };
  const neighbour =
    Math.abs(xi) === 1 ? leftOf((xi < 0 ? mesh.previous : mesh.next)[element], -xi) : 0;
  return {
    element,
    xi,
    distance,
    length: chordOf(mesh, element),
    inside: leftOf(element, xi) + neighbour > 0,
  };
}
