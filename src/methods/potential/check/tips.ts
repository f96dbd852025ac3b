/** At a singular point the error peaks at the very end of an element, where the residual's probes see little of it. */
import type { SolvedMesh } from "../field/field.js";
import { END, interpolate, SHAPE } from "../mesh/element.js";
import { chordOf, type Mesh } from "../mesh/mesh.js";

/** The cosine of the turn from one element to another. */
export function turnBetween(mesh: Mesh, e: number, other: number): number {
  const step = (element: number, axis: number): number =>
    mesh.shapes[SHAPE * element + END + axis] - mesh.shapes[SHAPE * element + axis];
  const along = step(e, 0) * step(other, 0) + step(e, 1) * step(other, 1);
  return along / (chordOf(mesh, e) * chordOf(mesh, other));
}

/** The coefficient of the highest power of ξ in the potential of a linear or a quadratic element. */
function highestTerm({ mesh, values }: SolvedMesh, e: number): number {
  const [start, middle, end] = [-1, 0, 1].map((xi) =>
    interpolate(mesh.order, values.potential, e, xi),
  );
  return mesh.order === 1 ? (end - start) / 2 : (start + end) / 2 - middle;
}

/** The error of element e, if it has a singular point at the end away from `beyond`. The factors are those of √r. */
function atEnd(
  solved: SolvedMesh,
  residual: Float64Array,
  e: number,
  across: number,
  beyond: number,
): number {
  const { mesh } = solved;
  const turn = turnBetween(mesh, e, across);
  if (mesh.order === 0) {
    const joint = mesh.pieceOf[across] !== mesh.pieceOf[e] || turn < 0.8;
    return joint && residual[e] > 1.5 * residual[beyond] ? 4 * residual[e] : 0;
  }
  // At a crack's tip the two faces' errors cancel in the residual. They show in the potential's shape.
  if (turn > -0.8 || turnBetween(mesh, e, beyond) < 0.8) return 0;
  const expected =
    highestTerm(solved, beyond) * (chordOf(mesh, e) / chordOf(mesh, beyond)) ** mesh.order;
  return 0.7 * Math.abs(highestTerm(solved, e) - expected);
}

/** The error that a singular point at either end of element e adds. */
export function tipError(solved: SolvedMesh, residual: Float64Array, e: number): number {
  const [before, after] = [solved.mesh.previous[e], solved.mesh.next[e]];
  return Math.max(
    atEnd(solved, residual, e, before, after),
    atEnd(solved, residual, e, after, before),
  );
}
