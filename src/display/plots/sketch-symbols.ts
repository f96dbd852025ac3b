/** The symbols of a mechanics sketch, as strokes and labels. */
import { linspace } from "../../numerics/sequences.js";

type Point = readonly number[];
type Points = readonly Point[];

/** One thing in a sketch: give one of the keys from `line` to `text`. Points are [x, y]. */
export interface SketchItem {
  line?: Points;
  /** A closed and shaded outline. */
  body?: Points;
  /** The centre, with `radius`. */
  circle?: Point;
  /** From the tail to the head. It may bend through more points. */
  arrow?: Points;
  spring?: Points;
  damper?: Points;
  /** A fixed wall between two points, hatched to the right of its direction. */
  ground?: Points;
  /** A simple support under a point. */
  pin?: Point;
  /** A length between two points. */
  dimension?: Points;
  dots?: Points;
  /** A place for the label alone. */
  text?: Point;
  label?: string;
  /** Where the label stands: "above", "below", "left", "right" or "centre". */
  side?: string;
  radius?: number;
  /** A place in the palette, from 0. Default: black. */
  colour?: number;
  /** Of the stroke, in pixels. */
  width?: number;
  dashed?: boolean;
  /** Leaves dots, a circle or a body white, as for a hole. */
  hollow?: boolean;
}

export interface Stroke {
  points: Points;
  fill?: "shade" | "solid";
}

/** Places `[along, across]` from a, along the line to b and to its left. */
function frameOf(
  a: Point,
  b: Point,
): { length: number; at: (along: number, across: number) => Point } {
  const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
  const [c, s] = length > 0 ? [(b[0] - a[0]) / length, (b[1] - a[1]) / length] : [1, 0];
  return {
    length,
    at: (along, across) => [a[0] + c * along - s * across, a[1] + s * along + c * across],
  };
}

export function ring([x, y]: Point, radius: number, corners = 72): Points {
  return linspace(0, 2 * Math.PI, corners + 1).map((t) => [
    x + radius * Math.cos(t),
    y + radius * Math.sin(t),
  ]);
}

function head(tip: Point, from: Point, pixel: number): Stroke {
  const { at } = frameOf(tip, from);
  return { points: [tip, at(8 * pixel, 3 * pixel), at(8 * pixel, -3 * pixel), tip], fill: "solid" };
}

function ground([a, b]: Points, pixel: number): Stroke[] {
  const { length, at } = frameOf(a, b);
  const feet = linspace(0, length, Math.max(2, Math.round(length / (7 * pixel))) + 1).slice(1);
  return [
    { points: [a, b] },
    ...feet.map((s) => ({ points: [at(s, 0), at(s - 6 * pixel, -7 * pixel)] })),
  ];
}

/** Each symbol's strokes. `pixel` is a pixel's length, so that symbols look alike at any scale. */
export const SKETCH_SYMBOLS: Record<string, (points: Points, pixel: number) => Stroke[]> = {
  line: (points) => [{ points }],
  body: (points) => [{ points: [...points, points[0]], fill: "shade" }],
  circle: (points) => [{ points, fill: "shade" }],
  arrow: (points, pixel) => [{ points }, head(points.at(-1)!, points.at(-2)!, pixel)],
  spring([a, b], pixel) {
    const { length, at } = frameOf(a, b);
    const coils = linspace(0.25, 0.75, 7).map((t, i) => at(t * length, (i % 2 ? 7 : -7) * pixel));
    return [{ points: [a, at(0.2 * length, 0), ...coils, at(0.8 * length, 0), b] }];
  },
  damper([a, b], pixel) {
    const { length, at } = frameOf(a, b);
    const mid = (along: number, across: number): Point =>
      at(length / 2 + along * pixel, across * pixel);
    const parts = [
      [a, mid(-8, 0)],
      [mid(8, 7), mid(-8, 7), mid(-8, -7), mid(8, -7)],
      [mid(0, 5), mid(0, -5)],
      [mid(0, 0), b],
    ];
    return parts.map((points) => ({ points }));
  },
  ground,
  pin([[x, y]], pixel) {
    const foot = (side: number): Point => [x + side * pixel, y - 15 * pixel];
    return [
      { points: [[x, y], foot(-9), foot(9), [x, y]] },
      ...ground([foot(-14), foot(14)], pixel),
    ];
  },
  dimension: ([a, b], pixel) => [{ points: [a, b] }, head(a, b, pixel), head(b, a, pixel)],
  dots: (points, pixel) =>
    points.map((point) => ({ points: ring(point, 3 * pixel, 12), fill: "solid" })),
  text: () => [],
};
