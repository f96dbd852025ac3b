/** A coarse mesh that ends an element at each break, and sees every bend and every load. */
import type { Datum } from "../../../geometry/conditions.js";
import { distance, type Curve, type PlanePoint } from "../../../geometry/plane/curves.js";
import type { PlaneRegion } from "../../../geometry/plane/region.js";
import { curveTangent } from "../../../geometry/plane/tangent.js";
import { lagrange } from "../../../numerics/polynomials/lagrange.js";
import type { PlaneMap } from "../mesh/plane-map.js";
import type { Piece } from "../problem.js";
import { findBreaks, scan, type Scan } from "./breaks.js";

/** Samples along a length of the domain's size. A load that falls between two goes unseen. */
const SAMPLES = 8192;
/** In radians: a smaller kink is left to the refinement. So is a smaller jump, against the largest value. */
const [KINK, JUMP] = [2e-3, 1e-5];

/** Ends that join only within the region's tolerance would leave the shortest elements no room. */
export function closeJoints(boundary: readonly Piece[], region: PlaneRegion): Piece[] {
  const closed = [...boundary];
  for (const loop of region.loops) {
    loop.forEach(({ index, reversed }, k) => {
      const [{ curve }, next] = [boundary[index], loop[(k + 1) % loop.length]];
      const end = curve.point(reversed ? 0 : 1);
      const start = boundary[next.index].curve.point(next.reversed ? 1 : 0);
      if (distance(start, end) <= 4 * Number.EPSILON * (region.size + Math.hypot(...end))) return;
      const point = (u: number): PlanePoint =>
        curve
          .point(u)
          .map((x, c) => x + (reversed ? 1 - u : u) * (start[c] - end[c])) as PlanePoint;
      closed[index] = {
        ...boundary[index],
        curve: { point, derivative: curve.derivative?.bind(curve) },
      };
    });
  }
  return closed;
}

function scanDatum(datum: Datum, curve: Curve, reversed: boolean, steps: number): Scan {
  return scan((u) => {
    const [low, high] = u < 0.5 ? [u, u + 1e-4] : [u - 1e-4, u];
    const [dx, dy] = curveTangent(curve, u, reversed ? high : low, reversed ? low : high);
    const speed = Math.sqrt(dx * dx + dy * dy);
    return [datum(curve.point(u), [dy / speed, -dx / speed])];
  }, steps);
}

/** How far the samples between two values of u are from the parabola through three of them. */
function misfit({ values }: Scan, from: number, to: number): number {
  const steps = values.length - 1;
  const [first, last] = [Math.floor(from * steps) + 1, Math.ceil(to * steps) - 1];
  const nodes = [first, (first + last) >> 1, last];
  let most = 0;
  for (let i = first + 1; i < last && last - first > 2; i++) {
    const fit = nodes.reduce((sum, node, j) => sum + lagrange(nodes, j, i) * values[node][0], 0);
    most = Math.max(most, Math.abs(fit - values[i][0]));
  }
  return most;
}

/** Halves each element until `fits` accepts it. */
export function halveUntil(
  cuts: ArrayLike<number>,
  fits: (from: number, to: number) => boolean,
): number[] {
  const finer = [0];
  const add = (from: number, to: number): void => {
    if (to - from < 1e-9 || fits(from, to)) return void finer.push(to);
    add(from, (from + to) / 2);
    add((from + to) / 2, to);
  };
  for (let i = 1; i < cuts.length; i++) add(cuts[i - 1], cuts[i]);
  return finer;
}

/** Whether the curve is short and gently bent here, and within `sag` of a parabola, in the mapped plane. */
export function followsCurve(
  curve: Curve,
  map: PlaneMap,
  from: number,
  to: number,
  sag: number,
): boolean {
  const points = [0, 0.25, 0.5, 0.75, 1].map((t) => curve.point(from + t * (to - from)));
  const [a, b, c, d, e] = points.map((point) => map.forward(point));
  const size = (f: (k: number) => number): number => Math.hypot(f(0), f(1));
  const chord = distance(a, e);
  const third = size((k) => a[k] - 2 * b[k] + 2 * d[k] - e[k]) / 16;
  const fourth = size((k) => a[k] - 4 * b[k] + 6 * c[k] - 4 * d[k] + e[k]) / 8;
  const gentle = ([a, , c, , e]: PlanePoint[]): boolean =>
    size((k) => a[k] - 2 * c[k] + e[k]) < 0.15 * distance(a, e);
  const fits =
    gentle(points) && gentle([a, b, c, d, e]) && third + fourth < Math.min(sag, chord / 100);
  return (chord < 1e-7 && to - from < 0.2) || (chord < 0.13 && fits);
}

/** Cuts one piece for the first solve of a refinement. */
export function firstMesh(
  piece: Piece,
  reversed: boolean,
  region: PlaneRegion,
  map: PlaneMap,
): Piece {
  const { curve } = piece;
  const outline = scan((u) => curve.point(u), 64).values as PlanePoint[];
  const length = outline.reduce(
    (sum, point, i) => sum + distance(point, outline[i - 1] ?? point),
    0,
  );
  const steps = Math.max(32, Math.ceil((SAMPLES * length) / region.size), 4 * piece.cuts.length);
  const rounding = 4 * Number.EPSILON * Math.max(region.size, ...region.bounds.map(Math.abs));
  const kinks = findBreaks(
    scan((u) => curve.point(u), steps),
    (half) => Math.max(KINK * half * length, rounding),
  );
  const loads = [piece.value, piece.coefficient]
    .filter((datum) => datum.constant === undefined)
    .map((datum) => scanDatum(datum, curve, reversed, steps))
    .map((load) => ({
      load,
      largest: load.values.reduce((most, [v]) => Math.max(most, Math.abs(v)), 0),
    }));
  // A load that is all rounding, such as the flux along a line of symmetry, would be rough everywhere.
  const jumps = loads
    .map(({ load, largest }) => findBreaks(load, () => JUMP * largest))
    .flatMap((found) => (found.length > steps / 8 ? [] : found));

  const breaks = new Set([0, 1]);
  const isNew = (u: number, gap: number): boolean =>
    [...breaks].every((v) => Math.abs(u - v) > gap);
  for (const u of kinks) if (isNew(u, 1e-8)) breaks.add(u);
  // At a kink, the normal that a load is given jumps too, but less sharply.
  for (const u of jumps)
    if (isNew(u, 1e-8) && kinks.every((v) => Math.abs(u - v) > 1e-5)) breaks.add(u);
  const given = Array.from(piece.cuts).filter((u) => isNew(u, 1e-6));
  const fits = (from: number, to: number): boolean =>
    followsCurve(curve, map, from, to, 1e-3) &&
    loads.every(({ load, largest }) => misfit(load, from, to) <= 0.1 * largest);
  const cuts = halveUntil(
    [...breaks, ...given].sort((a, b) => a - b),
    fits,
  );
  return { ...piece, cuts, breaks };
}
