/** Points at which the boundary's data are compared with their interpolant. */
import type { Cell } from "../../../geometry/faces/cells.js";
import { shapesAt } from "../../../geometry/faces/element.js";
import { frameAt, type ParametricFace } from "../../../geometry/faces/face.js";
import { nodeAt, type FaceNode } from "../../../geometry/faces/mesh.js";
import { footOnFace } from "../../../geometry/faces/nearest.js";
import { cross, norm, scaled } from "../../../geometry/faces/vector.js";
import type { ComplexNumber } from "../../../numerics/complex-number.js";
import { gaussPanels } from "../../../numerics/quadrature/panels.js";
import { isUniform } from "../loads/reciprocity.js";
import type { HeatModel } from "../problem.js";
import { partition, type Rectangle } from "./partition.js";

/** A point of the fine rule on an element, with the shape functions' values there. */
export interface Sample extends FaceNode {
  /** The area that it stands for. */
  weight: number;
  /** The radius of a disc that would warm its centre as much as this area does. */
  radius: number;
  shapes: Float64Array;
}

/** What a scan of the loads found, before any mesh. */
export interface LoadMap {
  /** For each face whose data vary, rectangles on which they are smooth. */
  rectangles: Map<ParametricFace, Rectangle[]>;
  /** The same for the boundary's own loads alone. */
  ofLoads: Map<ParametricFace, Rectangle[]>;
  /** The values of u, and of v, at which a face ends or its loads jump. */
  edges: Map<ParametricFace, number[][]>;
  /** The names of the functions that were 0 wherever they were read. */
  unseen: string[];
}

/** Points on each face. A transform is dearer to read, as it needs the normal. */
const SCAN = { shape: 28_657, transform: 2584 };

/** Rectangles that shrink towards the point of a face that is nearest to a narrow volume load. */
function around([u, v]: number[]): Rectangle[] {
  const edges = (t: number): number[] =>
    [0, t - 0.12, t - 0.04, t + 0.04, t + 0.12, 1].filter(
      (x, i) => i % 5 === 0 || (x > 0 && x < 1),
    );
  const spans = (list: number[]): number[][] => list.slice(1).map((to, i) => [list[i], to]);
  return spans(edges(u)).flatMap((us) => spans(edges(v)).map((vs) => [us, vs]));
}

/** The parts of some rectangles that lie within `ranges`. */
export function overlaps(list: Rectangle[], ranges: Rectangle): Rectangle[] {
  return list
    .map((one) => one.map(([a, b], k) => [Math.max(a, ranges[k][0]), Math.min(b, ranges[k][1])]))
    .filter((one) => one.every(([a, b]) => b - a > 1e-8));
}

/** A user's transform is read at the real `s`. */
export function mapLoads(
  { solid, conditions, loads, bounds }: HeatModel,
  s: ComplexNumber,
): LoadMap {
  const map: LoadMap = { rectangles: new Map(), ofLoads: new Map(), edges: new Map(), unseen: [] };
  const together = (lists: Rectangle[][]): Rectangle[] =>
    lists.reduce(
      (a, b) => a.flatMap((one) => overlaps(b, one)),
      [
        [
          [0, 1],
          [0, 1],
        ],
      ],
    );
  const seen = new Map(loads.map(({ name, field }) => [name, !field.unseen]));
  const peaks = loads.flatMap(({ field }) => (field.cosines.length ? field.peaks.slice(-1) : []));
  for (const face of solid.faces) {
    const { name, shape, custom, given, transfer, transferVaries } = conditions.get(face.name)!;
    const found: Rectangle[][] = [];
    const edges = [
      [0, 1],
      [0, 1],
    ];
    const scan = (label: string, f: (u: number, v: number) => number, count: number): void => {
      const { rectangles, jumps, largest } = partition(face, f, count);
      edges.forEach((list, k) => list.push(...jumps[k]));
      found.push(rectangles);
      seen.set(label, seen.get(label) || largest > 0);
    };
    if (shape) scan(name, (u, v) => shape(face.point(u, v)), SCAN.shape);
    if (transferVaries)
      scan(
        name.replace(/ambient$/, "coefficient"),
        (u, v) => transfer(face.point(u, v)),
        SCAN.shape,
      );
    if (custom) {
      const at = ({ point, normal }: FaceNode): number =>
        given(point, normal)({ s, channel: null }).re;
      scan(name, (u, v) => at(nodeAt(face, u, v)), SCAN.transform);
    }
    map.edges.set(face, edges);
    map.ofLoads.set(face, together(found));
    for (const peak of peaks) {
      const { u, v, distance } = footOnFace(face, peak, [0, 1], [0, 1]);
      if (distance < 0.15 * bounds.size) found.push(around([u, v]));
    }
    if (found.length === 0 && loads.every(({ field }) => isUniform(field))) continue;
    map.rectangles.set(face, together(found));
  }
  return { ...map, unseen: [...seen].filter(([, was]) => !was).map(([name]) => name) };
}

/** The map's rectangles within an element. There are none where the data are uniform. */
export function rectanglesOn({ element: { face, u, v } }: Cell, map: LoadMap): Rectangle[] {
  return overlaps(map.rectangles.get(face) ?? [], [
    [u.from, u.to],
    [v.from, v.to],
  ]);
}

/** A quadrature rule that is fine enough for the loads on an element, and avoids its nodes. */
export function samplesOn(cell: Cell, map: LoadMap): Sample[] {
  const { element } = cell;
  const { face, orders = [2, 2] } = element;
  const rectangles = rectanglesOn(cell, map);
  return rectangles.flatMap((ranges) => {
    const count = (k: number): number =>
      rectangles.length > 8 ? Math.min(4, orders[k] + 1) : orders[k] + 1;
    const [us, vs] = ranges.map((range, k) => gaussPanels(count(k), range));
    return us.nodes.flatMap((u, i) =>
      vs.nodes.map((v, j) => {
        const { point, du, dv } = frameAt(face, u, v);
        const jacobian = norm(cross(du, dv));
        const normal = scaled(cross(du, dv), 1 / jacobian);
        const weight = us.weights[i] * vs.weights[j] * jacobian;
        const long = Math.max(us.weights[i] * norm(du), vs.weights[j] * norm(dv));
        const short = weight / long;
        const radius =
          (short * Math.asinh(long / short) + long * Math.asinh(short / long)) / Math.PI;
        return { face, u, v, point, normal, weight, radius, shapes: shapesAt(element, u, v) };
      }),
    );
  });
}
