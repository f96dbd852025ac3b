/** A plane field on triangles. */
import type { PlanePoint } from "../../geometry/plane/curves.js";
import { TRIANGLE, type Grid } from "./grid.js";
import { sizeOf, triangulate, type Triangulation } from "./triangulate.js";

/** What is needed of a result of `solvePotential`. */
export interface VtkPlaneField {
  outlines(step?: number): PlanePoint[][];
  contains(point: readonly number[]): boolean;
  sample(point: readonly number[]): { potential: number; gradient: PlanePoint };
}

/** The triangles along the domain's longer side, at least. */
const ACROSS = 80;

function fill(field: VtkPlaneField): Triangulation {
  const step = sizeOf(field.outlines()[0]) / ACROSS;
  // In a narrow gap, chords cross where the curves don't, until they are short enough.
  for (let finer = 1; ; finer *= 4) {
    const loops = field.outlines(step / finer);
    const edges: [number, number][] = [];
    for (const { length } of loops) {
      const first = edges.length;
      for (let i = 0; i < length; i++) edges.push([first + i, first + ((i + 1) % length)]);
    }
    try {
      return triangulate(loops.flat(), edges, step, field.contains);
    } catch (cause) {
      if (finer >= 256) throw new RangeError("The domain has a gap too narrow to draw.", { cause });
    }
  }
}

export function planeGrid(field: VtkPlaneField): Grid {
  const { points, triangles } = fill(field);
  const samples = points.map((point) => field.sample(point));
  return {
    points: points.map((point) => [...point, 0]),
    cells: triangles.map((corners) => ({ kind: TRIANGLE, corners })),
    dataOn: "points",
    arrays: new Map([
      ["potential", samples.map(({ potential }) => [potential])],
      ["gradient", samples.map(({ gradient }) => [...gradient, 0])],
    ]),
  };
}
