/** Joins the pieces of a meridian section, and closes it along the axis. */
import {
  describePoint,
  requireCurve,
  segment,
  type PlanePoint,
} from "../../../geometry/plane/curves.js";
import type { LoopPiece } from "../../../geometry/plane/loops.js";
import { joinPieces } from "../../../geometry/plane/region.js";
import { linspace } from "../../../numerics/sequences.js";
import type { MeridianPiece } from "../types.js";

/** Where the caller gave no `elements`, they only say how finely the curve is looked at. */
export interface Piece extends MeridianPiece {
  meshed?: boolean;
}

/** A body's outline in the (r, z) plane, joined and oriented. */
export interface Section {
  pieces: readonly Piece[];
  /** Closed loops, or runs from the axis to the axis, with the body on their left. */
  chains: { links: LoopPiece[]; closed: boolean }[];
  /** The larger of the body's radius and its height. */
  size: number;
  /** The height of its middle. */
  middle: number;
  /** Points closer than this count as one. */
  tolerance: number;
  /** A solid body's axis counts as inside. */
  locate(point: PlanePoint): "inside" | "boundary" | "outside";
}

/** Whether two pieces are held in different directions. */
export function supportsDiffer({ pieces }: Section, i: number, j: number): boolean {
  const [one, other] = [i, j].map((index) => pieces[index].fixed ?? []);
  return [...one, ...other].some((c) => one.includes(c) !== other.includes(c));
}

function refuseAxisContact(samples: PlanePoint[], tolerance: number, name: string): void {
  const negative = samples.find(([r]) => r < -tolerance);
  if (negative) {
    throw new RangeError(`${name} has a negative radius, r < 0, at ${describePoint(negative)}.`);
  }
  const touching = samples.slice(1, -1).filter(([r]) => r <= tolerance);
  if (touching.length > 1) {
    throw new RangeError(`${name} lies on the axis. Leave a solid body's section open there.`);
  }
  if (touching.length > 0) {
    throw new RangeError(
      `${name} touches the axis between its ends, at ${describePoint(touching[0])}.`,
    );
  }
}

/** Going up the axis, the ends of pieces lead into the body and out of it in turn. */
function stretchesOfAxis(ends: PlanePoint[], tolerance: number): PlanePoint[][] {
  const onAxis = ends.filter(([r]) => r <= tolerance).sort((p, q) => p[1] - q[1]);
  const pinch = onAxis.find((end, i) => i > 0 && end[1] - onAxis[i - 1][1] <= tolerance);
  if (pinch) {
    throw new RangeError(
      `The section touches the axis in a single point, ${describePoint(pinch)}.`,
    );
  }
  // An end that is left over is reported as an open boundary.
  return Array.from({ length: onAxis.length >> 1 }, (_, i) => onAxis.slice(2 * i, 2 * i + 2));
}

function cutAtAxis(loop: LoopPiece[], isAxis: (link: LoopPiece) => boolean): Section["chains"] {
  const first = loop.findIndex(isAxis);
  if (first < 0) return [{ links: loop, closed: true }];
  const chains: Section["chains"] = [];
  for (const link of [...loop.slice(first), ...loop.slice(0, first)]) {
    if (isAxis(link)) chains.push({ links: [], closed: false });
    else chains[chains.length - 1].links.push(link);
  }
  return chains;
}

/** Joins pieces that come in any order and direction, and checks that they bound a body. */
export function joinSection(
  pieces: readonly Piece[],
  name = (index: number): string => `section[${index}]`,
): Section {
  const samples = pieces.map(({ curve, elements }, i) => {
    requireCurve(`${name(i)}.curve`, curve);
    return linspace(0, 1, 4 * elements + 1).map((u) => curve.point(u));
  });
  let [radius, bottom, top] = [0, Infinity, -Infinity];
  for (const [r, z] of samples.flat()) {
    [radius, bottom, top] = [Math.max(radius, Math.abs(r)), Math.min(bottom, z), Math.max(top, z)];
  }
  const size = Math.max(radius, top - bottom);
  const tolerance = 1e-9 * size;
  samples.forEach((points, i) => refuseAxisContact(points, tolerance, name(i)));
  const ends = samples.flatMap((points) => [points[0], points[points.length - 1]]);
  const axis = stretchesOfAxis(ends, tolerance);
  const region = joinPieces(
    [...pieces, ...axis.map(([from, to]) => ({ curve: segment(from, to), elements: 1 }))],
    (index) => (index < pieces.length ? name(index) : "the axis"),
  );
  const withinAxis = ([r, z]: PlanePoint): boolean =>
    Math.abs(r) <= 2 * tolerance &&
    axis.some(([from, to]) => z > from[1] + tolerance && z < to[1] - tolerance);
  return {
    pieces,
    chains: region.loops.flatMap((loop) => cutAtAxis(loop, ({ index }) => index >= pieces.length)),
    size,
    middle: (bottom + top) / 2,
    tolerance,
    locate: (point) => (withinAxis(point) ? "inside" : region.locate(point)),
  };
}
