/** Checks that a body's faces close, and turns each so that du × dv points out of the solid. */
import { linspace } from "../../numerics/sequences.js";
import { visitCell, type Cell } from "./cells.js";
import { NORMAL, STRIDE, WEIGHT } from "./element.js";
import { frameAt, type Bounds, type ParametricFace } from "./face.js";
import { meshFaces } from "./mesh.js";
import { footOnFace, type Foot } from "./nearest.js";
import { describePoint, distance, dot, norm, scaled, type Vector } from "./vector.js";

/** The unit square's edges, and the sign that makes their parameter run anticlockwise. */
const EDGES = [
  { us: [0, 1], vs: [0, 0], sign: 1 },
  { us: [1, 1], vs: [0, 1], sign: 1 },
  { us: [0, 1], vs: [1, 1], sign: -1 },
  { us: [0, 0], vs: [0, 1], sign: -1 },
];
/** Where an edge is tested: at no simple fractions, since other faces' corners lie there. */
const SAMPLES = [0.0317, 0.2713, 0.4871, 0.7219, 0.9643];
/** The widest gap between faces, as a part of the body's size. */
const GAP = 1e-7;
/** Before a gap is reported, each edge is searched in this many stretches. */
const STRETCHES = 64;

function edgeTangent(face: ParametricFace, edge: (typeof EDGES)[0], u: number, v: number): Vector {
  const { du, dv } = frameAt(face, u, v);
  return scaled(edge.us[0] === edge.us[1] ? dv : du, edge.sign);
}

/** The edge's nearest point, from a search of each of so many stretches of it. */
function footOnEdge(
  face: ParametricFace,
  { us, vs }: (typeof EDGES)[0],
  point: Vector,
  stretches: number,
): Foot {
  const part = ([from, to]: number[], k: number): number[] =>
    [k, k + 1].map((end) => from + (end / stretches) * (to - from));
  return Array.from({ length: stretches }, (_, k) =>
    footOnFace(face, point, part(us, k), part(vs, k)),
  ).reduce((a, b) => (b.distance < a.distance ? b : a));
}

/** Looks for a point on one edge of one face. */
type EdgeSearch = (face: number, edge: number) => Foot | undefined;

/** A quick test for each edge of a face, false for points far from 33 marks along it. */
function edgeTests(face: ParametricFace, gap: number): ((point: Vector) => boolean)[] {
  return EDGES.map(({ us, vs }) => {
    const marks = linspace(0, 1, 33).map((t) =>
      face.point(us[0] + t * (us[1] - us[0]), vs[0] + t * (vs[1] - vs[0])),
    );
    const reach = gap + Math.max(...marks.slice(1).map((mark, k) => distance(mark, marks[k])));
    return (point) => marks.some((mark) => distance(mark, point) <= reach);
  });
}

/** The faces that meet face `index`. Two are turned alike if they run their edge in opposite ways. */
function neighbours(
  faces: readonly ParametricFace[],
  mayHold: ReturnType<typeof edgeTests>[],
  index: number,
  gap: number,
): { other: number; alike: boolean }[] {
  const face = faces[index];
  return EDGES.flatMap((edge) =>
    SAMPLES.flatMap((t) => {
      const [u, v] = [edge.us, edge.vs].map(([from, to]) => from + t * (to - from));
      const [point, tangent] = [face.point(u, v), edgeTangent(face, edge, u, v)];
      if (norm(tangent) <= gap) return []; // a pole
      const meetings = (search: EdgeSearch): { other: number; alike: boolean }[] =>
        faces.flatMap((candidate, other) =>
          EDGES.flatMap((theirs, k) => {
            const foot = other === index && theirs === edge ? undefined : search(other, k);
            if (!foot || foot.distance > gap) return [];
            const alike = dot(tangent, edgeTangent(candidate, theirs, foot.u, foot.v)) < 0;
            return [{ other, alike }];
          }),
        );
      let found = meetings((other, k) =>
        mayHold[other][k](point) ? footOnEdge(faces[other], EDGES[k], point, 1) : undefined,
      );
      // A wavy edge, such as a bellows' seam, can slip through both the quick test and one search.
      if (found.length === 0)
        found = meetings((other, k) => footOnEdge(faces[other], EDGES[k], point, STRETCHES));
      // A closed edge, such as a circle, can't be met twice at a sample, so two finds are two faces.
      if (found.length === 1) return found;
      const fault = found.length === 0 ? "no other face" : `${found.length} other faces`;
      throw new RangeError(
        `The faces don't close: the edge of "${face.name}" meets ${fault} at ${describePoint(point)}.`,
      );
    }),
  );
}

function flipped(face: ParametricFace): ParametricFace {
  const [alongU, alongV] = face.density ?? [1, 1];
  return { name: face.name, point: (u, v) => face.point(v, u), density: [alongV, alongU] };
}

/** Groups the faces into closed shells, each with all its faces turned alike. */
function findShells(faces: readonly ParametricFace[], gap: number): ParametricFace[][] {
  const mayHold = faces.map((face) => edgeTests(face, gap));
  const kept = new Map<number, boolean>();
  const shells: ParametricFace[][] = [];
  for (const first of faces.keys()) {
    if (kept.has(first)) continue;
    kept.set(first, true);
    const members = [first];
    for (const index of members) {
      for (const { other, alike } of neighbours(faces, mayHold, index, gap)) {
        const keep = kept.get(index) === alike;
        if (!kept.has(other)) members.push(other);
        else if (kept.get(other) !== keep)
          throw new RangeError("The faces don't close a solid: their surface has one side only.");
        kept.set(other, keep);
      }
    }
    shells.push(members.map((index) => (kept.get(index) ? faces[index] : flipped(faces[index]))));
  }
  return shells;
}

/** ∫ (x − source)·n / |x − source|^power over some quadrature points. */
export function moment(points: Float64Array, source: Vector, power: 0 | 3): number {
  let sum = 0;
  for (let at = 0; at < points.length; at += STRIDE) {
    const x = points[at] - source[0];
    const y = points[at + 1] - source[1];
    const z = points[at + 2] - source[2];
    const outward =
      x * points[at + NORMAL] + y * points[at + NORMAL + 1] + z * points[at + NORMAL + 2];
    const square = x * x + y * y + z * z;
    sum += (points[at + WEIGHT] * outward) / (power ? square * Math.sqrt(square) : 1);
  }
  return sum;
}

/** Whether a closed surface surrounds a point, by the solid angle that it fills. */
export function encloses(cells: readonly Cell[], point: Vector, gap: number): boolean {
  let solidAngle = 0;
  for (const cell of cells)
    visitCell(cell, point, gap, (_, points) => (solidAngle += moment(points, point, 3)));
  return Math.abs(solidAngle) > 2 * Math.PI;
}

/** The faces, each turned so that its normal points out of the solid. */
export function orientFaces(
  faces: readonly ParametricFace[],
  { low, size }: Bounds,
): ParametricFace[] {
  const shells = findShells(faces, GAP * size);
  const meshes = shells.map((shell) => meshFaces(shell, 2));
  return shells.flatMap((shell, k) => {
    const volume = meshes[k].cells.reduce((sum, cell) => sum + moment(cell.rule(6), low, 0), 0) / 3;
    if (!(Math.abs(volume) > 1e-12 * size ** 3)) {
      throw new RangeError(
        `The faces don't close a solid: those joined to "${shell[0].name}" hold no volume.`,
      );
    }
    // A shell inside an odd number of others is a cavity.
    const around = meshes.filter(
      (mesh, j) => j !== k && encloses(mesh.cells, meshes[k].nodes[0].point, GAP * size),
    );
    return volume > 0 === (around.length % 2 === 0) ? shell : shell.map(flipped);
  });
}
