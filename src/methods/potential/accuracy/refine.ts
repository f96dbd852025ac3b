/** The next mesh. Elements are only ever halved, so those on the two sides of a thin wall keep facing each other. */
import { distance } from "../../../geometry/plane/curves.js";
import { chordOf, startsAtBreak, type Mesh } from "../mesh/mesh.js";
import { LEAST_STEP, leastLength } from "../mesh/shortest.js";
import type { Piece } from "../problem.js";

/** The halvings in one step: of a whole element, and towards a singular end. */
const [EVEN, TOWARDS] = [3, 14];
/** No element is more than this many times as long as its neighbour. */
const STEEPEST = 3;

/** Halving a quadratic element divides its error by 8. */
function halvingsFor(error: number, goal: number): number {
  return error > goal ? Math.ceil(Math.log2(error / goal) / 3) : 0;
}

function canHalve(
  { pieces, pieceOf, map }: Mesh,
  e: number,
  from: number,
  to: number,
  shortest: number,
): boolean {
  const [a, b, c] = [from, (from + to) / 2, to].map((u) =>
    map.forward(pieces[pieceOf[e]].curve.point(u)),
  );
  const shorter = Math.min(distance(a, b), distance(b, c));
  return Math.abs(to - from) > LEAST_STEP && 2 * shorter >= shortest;
}

/** The pieces again, with the elements cut whose `local` error is too large for the goal. */
export function refine(mesh: Mesh, local: Float64Array, goal: number): Piece[] {
  const { count, next, previous } = mesh;
  const shortest = leastLength(mesh);
  // The length wanted for each element's parts, and at the node where it starts.
  const inside = local.map(
    (error, e) => chordOf(mesh, e) / 2 ** Math.min(EVEN, halvingsFor(error, goal)),
  );
  const atStart = inside.map((length, e) => Math.min(length, inside[previous[e]]));
  for (let e = 0; e < count; e++) {
    if (!startsAtBreak(mesh, e)) continue;
    for (const [own, beyond] of [
      [e, next[e]],
      [previous[e], previous[previous[e]]],
    ]) {
      // Next to a singular point the error stands out, and falls only as a low power of the length.
      if (local[own] <= goal || local[own] < 3 * local[beyond]) continue;
      const halvings = Math.min(TOWARDS, Math.ceil(1.5 * Math.log2(local[own] / goal)));
      atStart[e] = Math.min(atStart[e], chordOf(mesh, own) / 2 ** halvings / STEEPEST);
    }
  }
  // Lengths may grow from a node in proportion to the distance.
  for (let round = 0; round < 2; round++) {
    for (let e = 0; e < count; e++)
      atStart[next[e]] = Math.min(atStart[next[e]], atStart[e] + chordOf(mesh, e));
    for (let e = count - 1; e >= 0; e--)
      atStart[e] = Math.min(atStart[e], atStart[next[e]] + chordOf(mesh, e));
  }

  const cuts: number[][] = mesh.pieces.map(() => []);
  for (let e = 0; e < count; e++) {
    const [start, end, chord] = [
      mesh.parameters.start[e],
      mesh.parameters.end[e],
      chordOf(mesh, e),
    ];
    const own = cuts[mesh.pieceOf[e]];
    if (own.length === 0) own.push(start);
    const u = (share: number): number => (share === 1 ? end : start + share * (end - start));
    const add = (from: number, to: number): void => {
      const length = (to - from) * chord;
      const allowed = Math.min(
        1.001 * inside[e],
        STEEPEST * atStart[e] + from * chord,
        STEEPEST * atStart[next[e]] + (1 - to) * chord,
      );
      if (length <= allowed || !canHalve(mesh, e, u(from), u(to), shortest))
        return void own.push(u(to));
      add(from, (from + to) / 2);
      add((from + to) / 2, to);
    };
    add(0, 1);
  }
  return mesh.pieces.map((piece, i) => ({
    ...piece,
    cuts: cuts[i][0] === 0 ? cuts[i] : cuts[i].reverse(),
  }));
}
