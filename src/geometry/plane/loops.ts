import { boxAround, buildBoxTree, searchBoxTree } from "./box-tree.js";
import { describePoint, distance, type PlanePoint } from "./curves.js";

/** One piece of a loop: its place in the caller's list, and whether the loop runs from u = 1 to 0. */
export interface LoopPiece {
  index: number;
  reversed: boolean;
}

/**
 * Chains pieces into closed loops. `ends[2i]` and `ends[2i + 1]` are the start and end of piece i;
 * ends that meet are replaced by one and the same object.
 */
export function chainLoops(
  ends: PlanePoint[],
  tolerance: number,
  label: (index: number) => string,
): LoopPiece[][] {
  const partner = pairEnds(ends, tolerance, label);
  partner.forEach((other, end) => (ends[Math.max(end, other)] = ends[Math.min(end, other)]));
  const used = new Uint8Array(ends.length / 2);
  const loops: LoopPiece[][] = [];
  for (let first = 0; first < used.length; first++) {
    const loop: LoopPiece[] = [];
    // `end ^ 1` is the other end of the same piece.
    for (let end = 2 * first; !used[end >> 1]; end = partner[end ^ 1]) {
      used[end >> 1] = 1;
      loop.push({ index: end >> 1, reversed: end % 2 === 1 });
    }
    if (loop.length > 0) loops.push(loop);
  }
  return loops;
}

function pairEnds(
  ends: readonly PlanePoint[],
  tolerance: number,
  label: (index: number) => string,
): number[] {
  const indices = ends.map((_, end) => end);
  const tree = buildBoxTree(indices, (end) => boxAround(...ends[end], 0));
  return ends.map((point, end) => {
    const others: number[] = [];
    searchBoxTree(tree, boxAround(...point, tolerance), (other) => {
      if (other !== end) others.push(other);
    });
    if (others.length === 1) return others[0];
    if (others.length > 1) {
      const names = [...new Set([end, ...others].map((other) => label(other >> 1)))];
      throw new RangeError(
        `The boundary touches itself or branches at ${describePoint(point)}: ` +
          `${others.length + 1} ends meet there, of ${names.slice(0, 4).join(" and ")}.`,
      );
    }
    const gap = (other: number): number =>
      other === end ? Infinity : distance(ends[other], point);
    const nearest = indices.reduce((best, other) => (gap(other) < gap(best) ? other : best));
    throw new RangeError(
      `The boundary is open at ${describePoint(point)}: nothing joins the ` +
        `${end % 2 ? "end" : "start"} of ${label(end >> 1)}. The nearest end, of ` +
        `${label(nearest >> 1)}, is ${+gap(nearest).toPrecision(3)} away.`,
    );
  });
}
