/** The outline of a mesh. A large file has millions of sides, so they are numbers, not objects. */
import { describePoint, type PlanePoint } from "../plane/curves.js";
import { refuseOverlap, requireSingleCover } from "./overlap.js";
import type { MshFile } from "./parse.js";

/** One edge of the outline, or of a physical curve. */
export interface MeshEdge {
  /** Its two ends, then its middle if it is of the second order. */
  points: PlanePoint[];
  /** Its physical curves: by name, or by number where they have none. */
  names: string[];
  /** It lies between two surface elements. */
  inner: boolean;
}

/** Side k of element e has the number 4e + k, which is below this. */
const MOST_SIDES = 2 ** 26;
const elementOf = (side: number): number => side >> 2;

const pointAt = ({ coordinates }: MshFile, node: number): PlanePoint => [
  coordinates[3 * node],
  coordinates[3 * node + 1],
];

/** The nodes of a side: its ends, and then its middle if it has one. */
function nodesOf({ corners, starts, nodes }: MshFile, side: number): number[] {
  const [element, k] = [elementOf(side), side % 4];
  const [at, count] = [starts[element], corners[element]];
  const ends = [nodes[at + k], nodes[at + ((k + 1) % count)]];
  return starts[element + 1] - at > count ? [...ends, nodes[at + count + k]] : ends;
}

/** Visits each edge once, with all the sides that lie on it, in the file's order. */
function forEachEdge(file: MshFile, visit: (sides: number[]) => void): void {
  const { corners, starts, nodes } = file;
  const forEachSide = (take: (side: number, low: number, high: number) => void): void =>
    corners.forEach((count, element) => {
      for (let k = 0; k < (count === 2 ? 1 : count); k++) {
        const [a, b] = [nodes[starts[element] + k], nodes[starts[element] + ((k + 1) % count)]];
        take(4 * element + k, Math.min(a, b), Math.max(a, b));
      }
    });
  // Sides are filed under their lower node, and there sorted by their higher one.
  const ends = new Int32Array(file.coordinates.length / 3 + 1);
  forEachSide((_, low) => ends[low + 1]++);
  for (let node = 1; node < ends.length; node++) ends[node] += ends[node - 1];
  const filed = new Float64Array(ends.at(-1)!);
  forEachSide((side, low, high) => (filed[ends[low]++] = high * MOST_SIDES + side));
  for (let node = 0; node + 1 < ends.length; node++) {
    const own = filed.subarray(ends[node - 1] ?? 0, ends[node]).sort();
    let sides: number[] = [];
    own.forEach((key, i) => {
      sides.push(key % MOST_SIDES);
      if (Math.floor(own[i + 1] / MOST_SIDES) === Math.floor(key / MOST_SIDES)) return;
      visit(sides);
      sides = [];
    });
  }
}

/** For each element, 1 if its corners run anticlockwise, and otherwise −1. */
function orientations({ corners, starts, nodes, coordinates }: MshFile): Int8Array {
  return new Int8Array(corners.length).map((_, element) => {
    const at = (k: number, axis: number): number =>
      coordinates[3 * nodes[starts[element] + (k % corners[element])] + axis];
    // Twice the area is the cross product of the diagonals, or of two sides of a triangle.
    const across = (k: number, axis: number): number => at(k + 2, axis) - at(k, axis);
    return across(0, 0) * across(1, 1) < across(0, 1) * across(1, 0) ? -1 : 1;
  });
}

function requirePlane(file: MshFile, name: string): void {
  const { nodes, coordinates } = file;
  const [[x0, y0], z0] = [pointAt(file, nodes[0]), coordinates[3 * nodes[0] + 2]];
  const size = nodes.reduce(
    (most, node) =>
      Math.max(
        most,
        Math.abs(coordinates[3 * node] - x0) + Math.abs(coordinates[3 * node + 1] - y0),
      ),
    0,
  );
  const off = nodes.find((node) => Math.abs(coordinates[3 * node + 2] - z0) > 1e-9 * size);
  if (off === undefined) return;
  throw new RangeError(
    `${name}: only meshes in the x–y plane are supported, and this one is curved or not in that plane: z changes from ${z0} to ${coordinates[3 * off + 2]} at ${describePoint(pointAt(file, off))}.`,
  );
}

interface Outline {
  /** The first side on each edge that is kept. */
  kept: number[];
  /** By that side, the groups of an edge that has other sides too. */
  groups: Map<number, number[]>;
  inner: Set<number>;
  /** The sides that have a face on one hand only. */
  rim: number[];
  /** A side where two faces lie on the same hand. */
  doubled?: number;
  /** The faces that repeat an earlier one. */
  repeats: Set<number>;
}

function outline(file: MshFile, signs: Int8Array): Outline {
  const { corners, starts, nodes, entityOf, entities } = file;
  const found: Outline = {
    kept: [],
    groups: new Map(),
    inner: new Set(),
    rim: [],
    repeats: new Set(),
  };
  const hand = (side: number): number => {
    const [a, b] = nodesOf(file, side);
    return Math.sign(b - a) * signs[elementOf(side)];
  };
  const cornersOf = (side: number): string =>
    nodes
      .slice(starts[elementOf(side)], starts[elementOf(side)] + corners[elementOf(side)])
      .sort()
      .join();
  forEachEdge(file, (sides) => {
    const [faces, groups]: number[][] = [[], []];
    for (const side of sides) {
      if (corners[elementOf(side)] === 2)
        groups.push(...entities[entityOf[elementOf(side)]].groups);
      // A quadrangle may have collapsed to a triangle.
      else if (hand(side) !== 0) {
        const twin = faces.find((other) => hand(other) === hand(side));
        // Format 2.2 repeats an element for each of its groups.
        if (twin === undefined) faces.push(side);
        else if (cornersOf(twin) === cornersOf(side)) found.repeats.add(elementOf(side));
        else found.doubled ??= side;
      }
    }
    if (faces.length === 1) found.rim.push(faces[0]);
    const isLine = sides.some((side) => corners[elementOf(side)] === 2);
    if (faces.length === 1 || (faces.length === 0 ? isLine : groups.length > 0)) {
      found.kept.push(sides[0]);
      if (faces.length > 1) found.inner.add(sides[0]);
      if (sides.length > 1) found.groups.set(sides[0], [...new Set(groups)]);
    }
  });
  return found;
}

/**
 * A mesher may turn a few elements over, inside an outline that is sound. This gives them their
 * surface's orientation; a surface that is mostly one way round counts as all that way.
 */
function bySurface({ entityOf, entities, corners }: MshFile, signs: Int8Array): Int8Array {
  const [sums, counts] = [new Float64Array(entities.length), new Float64Array(entities.length)];
  signs.forEach((sign, element) => {
    if (corners[element] === 2) return;
    sums[entityOf[element]] += sign;
    counts[entityOf[element]]++;
  });
  return signs.map((sign, element) => {
    const [sum, count] = [sums[entityOf[element]], counts[entityOf[element]]];
    return Math.abs(sum) >= 0.8 * count ? Math.sign(sum) : sign;
  });
}

/**
 * The line elements, and the rim of any surface elements: Gmsh saves no lines for a curve that is
 * in no physical group. The edges are made as they are asked for.
 */
export function meshEdges(
  file: MshFile,
  name: string,
): { edges: Iterable<MeshEdge>; faces: number } {
  if (file.corners.length === 0)
    throw new RangeError(`${name} has no line or surface elements. Mesh it first.`);
  requirePlane(file, name);
  let signs = orientations(file);
  let found = outline(file, signs);
  if (found.doubled !== undefined) found = outline(file, (signs = bySurface(file, signs)));
  const { kept, groups, inner, rim, doubled, repeats } = found;
  const pointsOf = (side: number): PlanePoint[] =>
    nodesOf(file, side).map((node) => pointAt(file, node));
  if (doubled !== undefined) refuseOverlap(name, pointsOf(doubled)[0]);
  requireSingleCover(name, rim, (side) => {
    const [a, b] = pointsOf(side);
    return signs[elementOf(side)] > 0 ? [a, b] : [b, a];
  });

  const inOrder = Int32Array.from(kept).sort();
  const ownGroups = (element: number): number[] =>
    file.corners[element] === 2 ? file.entities[file.entityOf[element]].groups : [];
  const edges = {
    *[Symbol.iterator](): Iterator<MeshEdge> {
      for (const side of inOrder) {
        const tags = groups.get(side) ?? ownGroups(elementOf(side));
        const names = tags.map((tag) => file.names[1].get(tag) ?? String(tag));
        yield { points: pointsOf(side), names, inner: inner.has(side) };
      }
    },
  };
  return { edges, faces: file.corners.filter((count) => count > 2).length - repeats.size };
}
