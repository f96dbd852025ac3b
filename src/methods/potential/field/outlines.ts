/** The true boundary as polygons, to draw. */
import { distance, type PlanePoint } from "../../../geometry/plane/curves.js";
import type { PlaneRegion } from "../../../geometry/plane/region.js";
import { refuse, requirePositive } from "../../../numerics/validate.js";
import type { Piece } from "../problem.js";

function trace({ curve, cuts, breaks }: Piece, step: number): PlanePoint[] {
  const points = [curve.point(0)];
  for (let i = 1, from = 0; i < cuts.length; i++) {
    const [to, end] = [cuts[i], curve.point(cuts[i])];
    const length = distance(points.at(-1)!, end);
    // Refinement makes far more elements than can be seen.
    const unseen =
      length < step / 30 || (length < step / 2 && cuts[i + 1] - to === to - cuts[i - 1]);
    if (breaks && !breaks.has(to) && unseen && to - from < 1 / 32) continue;
    const parts = Math.max(breaks && length < step / 2 ? 1 : 2, Math.ceil(length / step));
    for (let k = 1; k < parts; k++) points.push(curve.point(from + ((to - from) * k) / parts));
    points.push(end);
    from = to;
  }
  return points;
}

/** The boundary as closed polygons, the outer one first. */
export function outlines(
  region: PlaneRegion,
  pieces: readonly Piece[],
  step = region.size / 100,
): PlanePoint[][] {
  requirePositive("step", step);
  if (step < 1e-6 * region.size) refuse("step", "at least a millionth of the domain's size", step);
  return region.loops.map((loop) =>
    loop.flatMap(({ index, reversed }) => {
      const points = trace(pieces[index], step);
      return (reversed ? points.reverse() : points).slice(0, -1);
    }),
  );
}
