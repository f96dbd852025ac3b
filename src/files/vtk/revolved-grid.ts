/** A body of revolution, with its displacements: the section's triangles, swept round the z axis. */
import { distance, type PlanePoint } from "../../geometry/plane/curves.js";
import { side } from "../../geometry/plane/spans.js";
import { PYRAMID, TETRAHEDRON, WEDGE, type Grid } from "./grid.js";
import { sizeOf, triangulate, type Triangulation } from "./triangulate.js";

type Amplitudes = (point: readonly number[]) => { r: number; theta: number; z: number };

/** What is needed of a result of `axisymmetricModes` or `axisymmetricStatics`. */
export type VtkRevolvedBody = { mesh: { outlines: PlanePoint[][] }; wavenumber: number } & (
  { shapes: Amplitudes[] } | { displacement: Amplitudes }
);

/** The triangles along the section's longer side, where its mesh is that fine. Values inside are costly. */
const ACROSS = 16;

/** Refinement crowds nodes at corners far beyond what can be seen. Those that shape the outline stay. */
function thinned(outline: PlanePoint[], least: number): PlanePoint[] {
  let last = outline[0];
  return outline.filter((point, i) => {
    const next = outline[i + 1];
    const shapes =
      !next ||
      Math.abs(side(last, point, next)) >= 0.05 * distance(last, point) * distance(point, next);
    return (shapes || distance(last, point) >= least) && (last = point);
  });
}

function fill(outlines: PlanePoint[][], size: number): Triangulation {
  const rim: PlanePoint[] = [];
  const edges: [number, number][] = [];
  const onAxis: number[] = [];
  for (const outline of outlines.map((one) => thinned(one, size / 200))) {
    const closed = distance(outline[0], outline.at(-1)!) === 0;
    const first = rim.length;
    rim.push(...(closed ? outline.slice(0, -1) : outline));
    for (let i = first + 1; i < rim.length; i++) edges.push([i - 1, i]);
    if (closed) edges.push([rim.length - 1, first]);
    else onAxis.push(first, rim.length - 1);
  }
  const step = edges.reduce(
    (most, [a, b]) => Math.max(most, distance(rim[a], rim[b])),
    size / ACROSS,
  );
  // Up the axis, the open ends lead into the body and out of it by turns.
  onAxis.sort((a, b) => rim[a][1] - rim[b][1]);
  for (let k = 0; k < onAxis.length; k += 2) {
    const [low, high] = [rim[onAxis[k]][1], rim[onAxis[k + 1]][1]];
    const parts = Math.ceil((high - low) / step);
    for (let i = 1, from = onAxis[k]; i <= parts; i++) {
      const to = i === parts ? onAxis[k + 1] : rim.push([0, low + ((high - low) * i) / parts]) - 1;
      edges.push([from, to]);
      from = to;
    }
  }
  return triangulate(rim, edges, step, () => true);
}

export function revolvedGrid(body: VtkRevolvedBody): Grid {
  if ("shapes" in body && body.shapes.length === 0)
    throw new RangeError("The result has no mode shapes to write. Solve without `shapes: false`.");
  const { mesh, wavenumber: n } = body;
  const size = sizeOf(mesh.outlines.flat());
  const section = fill(mesh.outlines, size);
  const turns = Math.max(48, 12 * n);
  const onAxis = (i: number): boolean => section.points[i][0] <= 1e-9 * size;
  // A point of the section becomes a ring of points, but on the axis.
  const copies: { i: number; angle: number }[] = [];
  const firstOf = section.points.map((_, i) => {
    const first = copies.length;
    for (let k = 0; k < (onAxis(i) ? 1 : turns); k++)
      copies.push({ i, angle: (2 * Math.PI * k) / turns });
    return first;
  });

  const cells = section.triangles.flatMap((corners) => {
    const count = corners.filter(onAxis).length;
    // The corners keep their order, and start with the first that is off the axis.
    const shift = Math.max(
      0,
      corners.findIndex((i, k) => !onAxis(i) && onAxis(corners.at(k - 1)!)),
    );
    return Array.from({ length: turns }, (_, k) => {
      const at = (turn: number): number[] =>
        [0, 1, 2]
          .map((j) => corners[(j + shift) % 3])
          .map((i) => firstOf[i] + (onAxis(i) ? 0 : turn % turns));
      const [[a, b, c], [d, e, f]] = [at(k), at(k + 1)];
      if (count === 0) return { kind: WEDGE, corners: [a, b, c, d, e, f] };
      return count === 1
        ? { kind: PYRAMID, corners: [a, b, e, d, c] }
        : { kind: TETRAHEDRON, corners: [a, c, b, d] };
    });
  });

  const turned = (r: number, theta: number, z: number, angle: number): number[] => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [r * cos - theta * sin, r * sin + theta * cos, z];
  };
  const fields: [string, Amplitudes][] =
    "shapes" in body
      ? body.shapes.map((shape, k) => [`mode_${k + 1}`, shape])
      : [["displacement", body.displacement]];
  const arrays = fields.map(([name, field]): [string, number[][]] => {
    const amplitudes = section.points.map((point) => field(point));
    const vectors = copies.map(({ i, angle }) => {
      const { r, theta, z } = amplitudes[i];
      const [cos, sin] = [Math.cos(n * angle), n === 0 ? 1 : Math.sin(n * angle)];
      return turned(r * cos, theta * sin, z * cos, angle);
    });
    return [name, vectors];
  });
  const points = copies.map(({ i, angle }) =>
    turned(section.points[i][0], 0, section.points[i][1], angle),
  );
  return { points, cells, dataOn: "points", arrays: new Map(arrays) };
}
