import { refuse, requireInteger } from "../../numerics/validate.js";
import {
  boxAround,
  buildBoxTree,
  enclose,
  searchBoxTree,
  type Box,
  type BoxTree,
} from "./box-tree.js";
import {
  describePoint,
  requireCurve,
  requirePoint,
  type Curve,
  type PlanePoint,
} from "./curves.js";
import { chainLoops, type LoopPiece } from "./loops.js";
import {
  boxOfSpan,
  canHalve,
  distanceToChord,
  findContact,
  footOnChord,
  halve,
  makeSpan,
  side,
  type Span,
  type Track,
} from "./spans.js";
import { checkDerivative } from "./tangent.js";

/** A piece of boundary. Its curve may have kinks where its elements end, at equal steps of u. */
export interface CurvePiece {
  curve: Curve;
  elements?: number;
}

/** A connected part of the plane, bounded by the true curves and not by any mesh of them. */
export interface PlaneRegion {
  /** The outer loop, anticlockwise, and then the holes, clockwise: the region is on the left. */
  loops: LoopPiece[][];
  /** Left, bottom, right and top, to within the spacing of the samples. */
  bounds: Box;
  /** The longer side of the bounds. */
  size: number;
  /** Points closer than this count as one: 1e-9 of the size, or more far from the origin. */
  tolerance: number;
  locate(point: readonly number[]): "inside" | "boundary" | "outside";
  /** The nearest point of the boundary, if there is one within `reach`. */
  nearest(point: readonly number[], reach: number): BoundaryPlace | null;
}

/** A place on the boundary: the piece's index, its curve's u, and the distance from a point. */
export interface BoundaryPlace {
  index: number;
  u: number;
  distance: number;
}

/**
 * Joins pieces, given in any order and direction, into one outer loop and its holes. Throws if the
 * boundary is open, crosses or touches itself, or encloses more than one region. `label` names a
 * piece in those messages.
 */
export function joinPieces(
  pieces: readonly CurvePiece[],
  label: (index: number) => string = (index) => `boundary[${index}]`,
): PlaneRegion {
  if (!Array.isArray(pieces) || pieces.length === 0) {
    refuse("The boundary", "a list of at least one piece", pieces);
  }
  const tracks = Array.from(pieces, (piece, index) => trackOf(piece, index, label(index)));
  const bounds = enclose(tracks.map((track) => boundsOf(track, label(track.piece))));
  const size = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  const tolerance = Math.max(1e-9 * size, 1e-13 * Math.max(...bounds.map(Math.abs)));
  const ends = tracks.flatMap(({ curve }) => [curve.point(0), curve.point(1)]);
  const loops = chainLoops(ends, tolerance, label);
  const spans = tracks.map((track, i) => {
    const whole = makeSpan(track, 0, track.steps, ends[2 * i], ends[2 * i + 1]);
    if (whole.length + whole.sag <= tolerance) {
      throw new RangeError(`${label(i)} has no length, at ${describePoint(whole.start)}.`);
    }
    return flatten(whole, tolerance, label(i));
  });
  const tree = buildBoxTree(spans.flat(), (span) => boxOfSpan(span, tolerance));
  const loopOf = new Int32Array(pieces.length);
  loops.forEach((loop, i) => loop.forEach(({ index }) => (loopOf[index] = i)));
  const outline: Outline = { tree, loopOf, tolerance, label };
  for (const span of spans.flat()) refuseContact(outline, span);
  const nearest = (point: readonly number[], reach: number): BoundaryPlace | null =>
    nearestPlace(outline, requirePoint("The point", point), reach);
  return {
    loops: orient(outline, loops, spans),
    bounds,
    size,
    tolerance,
    nearest,
    locate(point) {
      if (nearest(point, tolerance)) return "boundary";
      return loopsAround(outline, [point[0], point[1]]).size % 2 ? "inside" : "outside";
    },
  };
}

interface Outline {
  tree: BoxTree<Span>;
  loopOf: Int32Array;
  tolerance: number;
  label: (index: number) => string;
}

function trackOf(piece: CurvePiece, index: number, name: string): Track {
  const curve = requireCurve(`${name}.curve`, piece?.curve);
  const elements = requireInteger(`${name}.elements`, piece.elements ?? 64, 1, 1e8);
  return { piece: index, curve, steps: elements * Math.ceil(4 / elements) };
}

/** Also the first look at a curve, which names the piece in any complaint. */
function boundsOf({ curve, steps }: Track, name: string): Box {
  const bounds = enclose([]);
  try {
    for (let i = 0; i <= 2 * steps; i++) {
      const point = requirePoint("A point", curve.point(i / (2 * steps)));
      for (let axis = 0; axis < 2; axis++) {
        bounds[axis] = Math.min(bounds[axis], point[axis]);
        bounds[axis + 2] = Math.max(bounds[axis + 2], point[axis]);
      }
    }
    checkDerivative(curve, steps);
    return bounds;
  } catch (error) {
    throw new RangeError(`${name}.curve: ${(error as Error).message}`, { cause: error });
  }
}

/** Halves a span until its parts are flat. A kink inside an element ends up in a tiny part. */
function flatten(whole: Span, tolerance: number, name: string): Span[] {
  const parts: Span[] = [];
  const waiting = [whole];
  for (let span = waiting.pop(); span; span = waiting.pop()) {
    const tiny = span.to - span.from <= 1 && span.length + span.sag < 1e3 * tolerance;
    if (span.flat || tiny) parts.push(span);
    else if (canHalve(span) && parts.length < 1e5 + 8 * whole.to) waiting.push(...halve(span));
    else throw new RangeError(`${name} jumps or is too rough at ${describePoint(span.start)}.`);
  }
  return parts;
}

function refuseContact({ tree, loopOf, tolerance, label }: Outline, span: Span): void {
  const { piece } = span.track;
  searchBoxTree(tree, boxOfSpan(span, 0), (other) => {
    const otherPiece = other.track.piece;
    if ((otherPiece - piece || other.from - span.from) <= 0) return;
    const contact = findContact(span, other, tolerance);
    if (!contact) return;
    const fault =
      loopOf[piece] === loopOf[otherPiece]
        ? "The boundary crosses or touches itself"
        : "Two loops of the boundary overlap, cross or touch";
    const second = piece === otherPiece ? "itself" : label(otherPiece);
    throw new RangeError(`${fault} at ${describePoint(contact)}: ${label(piece)} meets ${second}.`);
  });
}

/** The loops that a ray from the point towards +x crosses an odd number of times. */
function loopsAround({ tree, loopOf, tolerance }: Outline, point: PlanePoint): Set<number> {
  const around = new Set<number>();
  const count = (span: Span): void => {
    const { start, end, sag } = span;
    if (sag > tolerance / 16 && distanceToChord(start, end, point) <= sag && canHalve(span)) {
      return halve(span).forEach(count);
    }
    const rising = end[1] > point[1];
    if (start[1] > point[1] === rising || side(start, end, point) > 0 !== rising) return;
    const loop = loopOf[span.track.piece];
    if (!around.delete(loop)) around.add(loop);
  };
  searchBoxTree(tree, [point[0], point[1], Infinity, point[1]], count);
  return around;
}

function nearestPlace(outline: Outline, point: PlanePoint, reach: number): BoundaryPlace | null {
  let best: BoundaryPlace | null = null;
  const distanceTo = (span: Span): number => distanceToChord(span.start, span.end, point);
  const search = (span: Span): void => {
    const distance = distanceTo(span);
    if (distance - span.sag > (best?.distance ?? reach)) return;
    // Short spans are needed even on a straight curve, whose u may run at an uneven pace.
    const settled = span.sag <= outline.tolerance / 16 && span.to - span.from < 1e-4;
    if (!settled && canHalve(span)) {
      return halve(span)
        .sort((a, b) => distanceTo(a) - distanceTo(b))
        .forEach(search);
    }
    if (distance > (best?.distance ?? reach)) return;
    const step = span.from + (span.to - span.from) * footOnChord(span.start, span.end, ...point);
    best = { index: span.track.piece, u: step / span.track.steps, distance };
  };
  searchBoxTree(outline.tree, boxAround(...point, reach), search);
  return best;
}

/** A probe just left of each loop tells both its direction and the loops that it lies in. */
function orient(outline: Outline, loops: LoopPiece[][], spans: Span[][]): LoopPiece[][] {
  const name = (loop: number): string => outline.label(loops[loop][0].index);
  const found = loops.map((loop, i) => {
    // A loop's first piece is never reversed. Off its centre, the probe avoids likely kinks.
    const span = spans[loop[0].index].reduce((a, b) => (b.length > a.length ? b : a));
    const { track, from, to, start, end } = span;
    const [x, y] = track.curve.point((from + 0.4142 * (to - from)) / track.steps);
    const shift = outline.tolerance / (2 * span.length);
    const around = loopsAround(outline, [
      x - shift * (end[1] - start[1]),
      y + shift * (end[0] - start[0]),
    ]);
    const anticlockwise = around.delete(i);
    return { anticlockwise, around: [...around], at: describePoint(track.curve.point(0)) };
  });
  const outer = found.find(({ around }) => around.length === 1)?.around[0] ?? 0;
  found.forEach(({ around, at }, i) => {
    const hole = around.find((loop) => loop !== outer);
    if (around.length > 1 && hole !== undefined) {
      throw new RangeError(
        `Holes overlap: ${name(i)}, at ${at}, lies inside the hole ${name(hole)}.`,
      );
    }
    if (around.length === 0 && i !== outer) {
      throw new RangeError(
        `${name(i)}, at ${at}, lies outside the loop of ${name(outer)}. ` +
          "The boundary must be one outer loop with holes inside it.",
      );
    }
  });
  const oriented = loops.map((loop, i) =>
    found[i].anticlockwise === (i === outer)
      ? loop
      : loop.map(({ index, reversed }) => ({ index, reversed: !reversed })).reverse(),
  );
  return [oriented[outer], ...oriented.filter((_, i) => i !== outer)];
}
