/**
 * A stretch of curve is known by its chord and by how far it strays from it. Halving it quarters
 * that distance, so any question about the true curve is settled by halving where it is in doubt.
 */
import type { Box } from "./box-tree.js";
import type { Curve, PlanePoint } from "./curves.js";

/** A curve as the spans see it. It may have a kink wherever u is a multiple of 1 / steps. */
export interface Track {
  piece: number;
  curve: Curve;
  steps: number;
}

/** A stretch of a curve, taken as its chord and how far the curve sags from it. */
export interface Span {
  track: Track;
  /** The ends, counted in steps. */
  from: number;
  to: number;
  /** Neighbours share these very objects, which is how they are known to be neighbours. */
  start: PlanePoint;
  end: PlanePoint;
  length: number;
  /** A bound on the distance of the curve from the chord. */
  sag: number;
  /** Whether the curve keeps within 25° of the chord's direction, and so can't cross itself. */
  flat: boolean;
}

/** Where on the chord, from 0 to 1, the point nearest to (x, y) lies. */
export function footOnChord(start: PlanePoint, end: PlanePoint, x: number, y: number): number {
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  const along = ((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy);
  return along > 0 ? Math.min(along, 1) : 0;
}

/** The distance from a point to the segment between `start` and `end`. */
export function distanceToChord(start: PlanePoint, end: PlanePoint, point: PlanePoint): number {
  const t = footOnChord(start, end, point[0], point[1]);
  const dx = point[0] - start[0] - t * (end[0] - start[0]);
  const dy = point[1] - start[1] - t * (end[1] - start[1]);
  return Math.sqrt(dx * dx + dy * dy);
}

/** The span of a track between two of its steps. */
export function makeSpan(
  track: Track,
  from: number,
  to: number,
  start: PlanePoint,
  end: PlanePoint,
): Span {
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  const length = Math.sqrt(dx * dx + dy * dy);
  const samples = Math.max(4, 2 * Math.ceil(to - from));
  let sag = 0,
    flat = length > 0,
    previous = start;
  for (let i = 1; i <= samples; i++) {
    const u = (from + ((to - from) * i) / samples) / track.steps;
    const point = i === samples ? end : track.curve.point(u);
    const sx = point[0] - previous[0];
    const sy = point[1] - previous[1];
    flat &&= sx * dx + sy * dy >= 0.9 * length * Math.sqrt(sx * sx + sy * sy);
    sag = Math.max(sag, distanceToChord(start, end, point));
    previous = point;
  }
  // The factor covers what happens between the samples.
  return { track, from, to, start, end, length, sag: 1.5 * sag, flat };
}

/** Cuts at a step if there is one inside, so that kinks end up between spans. */
export function halve(span: Span): [Span, Span] {
  const { track, from, to, start, end } = span;
  const cut = to - from > 1 ? Math.floor((from + to) / 2) : (from + to) / 2;
  const middle = track.curve.point(cut / track.steps);
  return [makeSpan(track, from, cut, start, middle), makeSpan(track, cut, to, middle, end)];
}

/** False once u has no digits left: the curve jumps there. */
export function canHalve(span: Span): boolean {
  return span.to - span.from > 1e-14 * span.track.steps;
}

/** A box that holds the span's curve, with a margin. */
export function boxOfSpan({ start, end, sag }: Span, margin: number): Box {
  const pad = sag + margin;
  return [
    Math.min(start[0], end[0]) - pad,
    Math.min(start[1], end[1]) - pad,
    Math.max(start[0], end[0]) + pad,
    Math.max(start[1], end[1]) + pad,
  ];
}

/** Twice the signed area of a triangle: positive if `point` is left of the line from a to b. */
export function side(a: PlanePoint, b: PlanePoint, point: PlanePoint): number {
  return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
}

/** A point where two spans come within `tolerance`, other than an end that they share. */
export function findContact(a: Span, b: Span, tolerance: number, depth = 0): PlanePoint | null {
  const joint = [a.start, a.end].find((point) => point === b.start || point === b.end);
  if (joint) {
    // Flat spans that leave their joint at a wide angle never meet again. At a cusp we stop short.
    const [p, q] = [a, b].map((span) => (span.start === joint ? span.end : span.start));
    const dot = (p[0] - joint[0]) * (q[0] - joint[0]) + (p[1] - joint[1]) * (q[1] - joint[1]);
    if (dot < 0.5 * a.length * b.length || depth >= 12) return null;
  } else {
    const [gap, near] = chordGap(a, b);
    if (gap > a.sag + b.sag + tolerance) return null;
    if (a.sag + b.sag <= tolerance) return near;
  }
  const [coarse, other] = (joint ? a.length > b.length : a.sag > b.sag) ? [a, b] : [b, a];
  if (!canHalve(coarse)) return joint ? null : coarse.start;
  const [first, second] = halve(coarse);
  return (
    findContact(first, other, tolerance, depth + 1) ??
    findContact(second, other, tolerance, depth + 1)
  );
}

/** The distance between two chords, and a point at which it is reached. */
function chordGap(a: Span, b: Span): [number, PlanePoint] {
  let best: [number, PlanePoint] = [Infinity, a.start];
  const measure = (span: Span, point: PlanePoint): void => {
    const distance = distanceToChord(span.start, span.end, point);
    if (distance < best[0]) best = [distance, point];
  };
  measure(a, b.start);
  measure(a, b.end);
  measure(b, a.start);
  measure(b, a.end);
  const [s, t] = [side(b.start, b.end, a.start), side(b.start, b.end, a.end)];
  if (s * t >= 0 || side(a.start, a.end, b.start) * side(a.start, a.end, b.end) >= 0) return best;
  const along = s / (s - t);
  const crossing: PlanePoint = [
    a.start[0] + along * (a.end[0] - a.start[0]),
    a.start[1] + along * (a.end[1] - a.start[1]),
  ];
  // Chords on one line can seem to cross by rounding, far from each other.
  const miss = distanceToChord(b.start, b.end, crossing);
  return miss < best[0] ? [miss, crossing] : best;
}
