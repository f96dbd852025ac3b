/**
 * Elements are continuous within a face. Nodes on its edge are moved a little inside, so that each
 * has one normal and one boundary condition, and the meshes of two faces need not match.
 */
import { gaussPanels } from "../../numerics/quadrature/panels.js";
import { Cell } from "./cells.js";
import { NODE_PLACES, type Span } from "./element.js";
import { frameAt, type ParametricFace } from "./face.js";
import { cross, describePoint, unit, type Vector } from "./vector.js";

/** A place on a face: its parameters, its point, and the unit normal there. */
export interface FaceNode {
  face: ParametricFace;
  u: number;
  v: number;
  point: Vector;
  normal: Vector;
}

/** The nodes and elements of a body's surface. */
export interface FaceMesh {
  nodes: FaceNode[];
  /** One for each element, covering the whole of it. */
  cells: Cell[];
}

/** How far an edge node lies inside its element, as a part of the element's width. */
const INSET = 0.15;

function elementCounts({ density = [1, 1] }: ParametricFace, divisions: number): number[] {
  return [0, 1].map((k) => Math.max(1, Math.round(density[k] * divisions)));
}

/** How many nodes `meshFaces` would make, found without making them. */
export function countNodes(faces: readonly ParametricFace[], divisions: number): number {
  const counts = faces.map((face) => elementCounts(face, divisions));
  return counts.reduce((sum, [m, n]) => sum + 3 * m * n + 2 * (m + n) + 1, 0);
}

function spans(count: number, grading: number): Span[] {
  const knot = (i: number): number => i ** grading / (i ** grading + (count - i) ** grading);
  return Array.from({ length: count }, (_, i) => {
    const [from, to] = [knot(i), knot(i + 1)];
    const inset = INSET * (to - from);
    return {
      from,
      to,
      first: i === 0 ? from + inset : from,
      last: i === count - 1 ? to - inset : to,
    };
  });
}

/** The node at (u, v). A place with no normal, such as a pole, is refused. */
export function nodeAt(face: ParametricFace, u: number, v: number): FaceNode {
  const { point, du, dv } = frameAt(face, u, v);
  const normal = unit(cross(du, dv));
  if (normal.every(Number.isFinite)) return { face, u, v, point, normal };
  throw new RangeError(`Face "${face.name}" has no area at ${describePoint(point)}.`);
}

/** Normals are du × dv. A `grading` above 1 crowds the elements towards each face's edges. */
export function meshFaces(
  faces: readonly ParametricFace[],
  divisions: number,
  grading = 1,
): FaceMesh {
  const mesh: FaceMesh = { nodes: [], cells: [] };
  const place = ({ first, last }: Span, x: number): number =>
    [first, (first + last) / 2, last][x + 1];
  for (const face of faces) {
    const [alongU, alongV] = elementCounts(face, divisions).map((count) => spans(count, grading));
    const numbers = new Map<string, number>();
    for (const [i, u] of alongU.entries()) {
      for (const [j, v] of alongV.entries()) {
        const nodes = NODE_PLACES.map(([x, y]) => {
          const key = `${2 * i + x} ${2 * j + y}`;
          if (!numbers.has(key))
            numbers.set(key, mesh.nodes.push(nodeAt(face, place(u, x), place(v, y))) - 1);
          return numbers.get(key)!;
        });
        mesh.cells.push(new Cell({ face, u, v, nodes }, u.from, u.to, v.from, v.to));
      }
    }
  }
  return mesh;
}

/** A rectangle of a face, to be one product element. Index 0 is for u, and 1 for v. */
export interface Patch {
  face: ParametricFace;
  ranges: readonly (readonly number[])[];
  orders: readonly number[];
}

/** Product elements share no nodes, so any patches that cover the faces will do. */
export function meshPatches(patches: readonly Patch[]): FaceMesh {
  const mesh: FaceMesh = { nodes: [], cells: [] };
  for (const { face, ranges, orders } of patches) {
    const [us, vs] = ranges.map((range, k) => gaussPanels(orders[k], range).nodes);
    const nodes = us.flatMap((u) => vs.map((v) => mesh.nodes.push(nodeAt(face, u, v)) - 1));
    const [u, v] = ranges.map(([from, to]) => ({ from, to, first: from, last: to }));
    mesh.cells.push(new Cell({ face, u, v, nodes, orders }, u.from, u.to, v.from, v.to));
  }
  return mesh;
}
