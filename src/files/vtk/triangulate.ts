/** Triangles that fill a plane region with holes, for drawing. */
import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { boxAround, enclose } from "../../geometry/plane/box-tree.js";
import type { PlanePoint } from "../../geometry/plane/curves.js";

export interface Triangulation {
  points: PlanePoint[];
  /** Anticlockwise. */
  triangles: number[][];
}

export function sizeOf(points: readonly PlanePoint[]): number {
  const [left, bottom, right, top] = enclose(points.map(([x, y]) => boxAround(x, y, 0)));
  return Math.max(right - left, top - bottom);
}

/** The centres of a quadtree's squares over the unit square. They shrink where the rim's points crowd, and keep clear of them. */
function lattice(rim: PlanePoint[], step: number): PlanePoint[] {
  const centres: PlanePoint[] = [];
  function fill(x: number, y: number, width: number, candidates: PlanePoint[]): void {
    const within = (reach: number) => (p: PlanePoint) =>
      Math.abs(p[0] - x) < reach && Math.abs(p[1] - y) < reach;
    const near = candidates.filter(within(width));
    if (width > 1.01 * step || (near.length > 12 && width > 1e-5)) {
      for (const dx of [-1, 1])
        for (const dy of [-1, 1]) fill(x + (dx * width) / 4, y + (dy * width) / 4, width / 2, near);
    } else if (!near.some(within(0.7 * width))) centres.push([x, y]);
  }
  // The odd offset keeps the centres off straight edges.
  const width = step * 2 ** Math.ceil(Math.log2(1.02 / step));
  fill(width / 2 - 0.00731, width / 2 - 0.00577, width, rim);
  return centres;
}

/** The triangles that lie beyond an odd number of the rim's edges, seen from outside. */
function insideTriangles(
  { triangles, halfedges }: Delaunator<ArrayLike<number>>,
  onRim: (edge: number) => boolean,
): number[][] {
  const inside = new Int8Array(triangles.length / 3).fill(-1);
  const waiting: [edge: number, from: number][] = [];
  halfedges.forEach((twin, edge) => twin < 0 && waiting.push([edge, 0]));
  for (const [edge, from] of waiting) {
    const t = Math.floor(edge / 3);
    if (inside[t] >= 0) continue;
    inside[t] = from ^ Number(onRim(edge));
    for (const twin of halfedges.subarray(3 * t, 3 * t + 3))
      if (twin >= 0) waiting.push([twin, inside[t]]);
  }
  return [...inside.keys()]
    .filter((t) => inside[t] === 1)
    .map((t) => [...triangles.subarray(3 * t, 3 * t + 3)].reverse());
}

/**
 * The constrained Delaunay triangulation of a rim, whose `edges` join its points into loops, and of
 * points inside, at most `step` apart, that `accept` lets pass. It throws if the edges cross.
 */
export function triangulate(
  rim: PlanePoint[],
  edges: [number, number][],
  step: number,
  accept: (point: PlanePoint) => boolean,
): Triangulation {
  // Delaunator's tolerance for equal points is absolute.
  const [left, bottom] = enclose(rim.map(([x, y]) => boxAround(x, y, 0)));
  const size = sizeOf(rim);
  const scaled = ([x, y]: PlanePoint): PlanePoint => [(x - left) / size, (y - bottom) / size];
  const middles = edges.map(([a, b]) =>
    scaled([(rim[a][0] + rim[b][0]) / 2, (rim[a][1] + rim[b][1]) / 2]),
  );
  const inner = lattice([...rim.map(scaled), ...middles], step / size)
    .map(([x, y]): PlanePoint => [left + size * x, bottom + size * y])
    .filter(accept);
  const all = [...rim, ...inner];
  // A frame keeps the rim off the hull, where points in a line can be lost to rounding.
  const frame: PlanePoint[] = [
    [-3, -3],
    [4, -3],
    [4, 4],
    [-3, 4],
  ];
  const delaunay = Delaunator.from([...all.map(scaled), ...frame]);
  const constrained = new Constrainautor(delaunay, edges);

  const places = new Map<number, number>();
  const placeOf = (i: number): number => places.get(i) ?? places.set(i, places.size).size - 1;
  const triangles = insideTriangles(delaunay, (edge) => constrained.isConstrained(edge)).map(
    (corners) => corners.map(placeOf),
  );
  return { points: [...places.keys()].map((i) => all[i]), triangles };
}
