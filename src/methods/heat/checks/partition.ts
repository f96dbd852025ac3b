/** Cuts a face into rectangles on which its loads are smooth, whatever the mesh. */
import type { ParametricFace } from "../../../geometry/faces/face.js";
import { distance } from "../../../geometry/faces/vector.js";
import { chebyshevGrid, chebyshevSum } from "../../../numerics/polynomials/chebyshev.js";

/** The ranges of u and of v. */
export type Rectangle = readonly (readonly number[])[];

type Sample = { at: number[]; value: number };

interface Part {
  ranges: Rectangle;
  /** The scan's points in it. */
  samples: Sample[];
  misfit: number;
  /** The direction in which to halve it. */
  axis: number;
  /** Two points along that direction, between which the function changes most. */
  step: number[][];
}

/** A face's parameter square, cut into rectangles on which a function is smooth. */
export interface Partition {
  rectangles: Rectangle[];
  /** The values of u, and of v, at which the function jumps along a straight line. */
  jumps: number[][];
  /** The largest magnitude seen. */
  largest: number;
}

/** It includes the ends, so that no jump hides near one. */
const GRID = chebyshevGrid(6, "extrema");
const MAX_PARTS = 200;
const NARROWEST = 1e-6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const areaOf = ([[u0, u1], [v0, v1]]: Rectangle): number => (u1 - u0) * (v1 - v0);
const toSeries = (values: number[]): number[] =>
  GRID.toSeries.map((row) => row.reduce((sum, entry, i) => sum + entry * values[i], 0));

/** Where f jumps between two points, by bisection, if it does so along a line of constant u or v. */
function straightJump(
  f: (u: number, v: number) => number,
  { ranges, axis, step }: Part,
): number | undefined {
  const at = (t: number, shift = 0): number => {
    const [u, v] = step[0].with(axis, t).with(1 - axis, step[0][1 - axis] + shift);
    return f(u, v);
  };
  let [a, b] = step.map((point) => point[axis]);
  const height = Math.abs(at(a) - at(b));
  while (Math.abs(a - b) > 1e-11) {
    const middle = (a + b) / 2;
    if (Math.abs(at(middle) - at(a)) > Math.abs(at(middle) - at(b))) b = middle;
    else a = middle;
  }
  const [from, to] = ranges[1 - axis];
  const shift = 1e-3 * (to - from) * (step[0][1 - axis] < (from + to) / 2 ? 1 : -1);
  return [0, shift].every((by) => Math.abs(at(a, by) - at(b, by)) > 0.2 * height) ? a : undefined;
}

/**
 * A function of (u, v) is scanned at `count` points of a lattice, which finds a spot of radius
 * 0.7/√count and a strip of width 2/count. Rectangles are then halved until a polynomial matches the
 * function and the scan.
 */
export function partition(
  face: ParametricFace,
  f: (u: number, v: number) => number,
  count: number,
): Partition {
  let largest = 0;
  const read = (u: number, v: number): number => {
    const value = f(u, v);
    largest = Math.max(largest, Math.abs(value));
    return value;
  };

  function examine(ranges: Rectangle, samples: Sample[]): Part {
    // Just inside, since the function may jump on the very edge.
    const [us, vs] = ranges.map(([a, b]) =>
      GRID.points.map((t) => (a + b + t * (b - a - 2e-9)) / 2),
    );
    const values = us.map((u) => vs.map((v) => read(u, v)));
    const rows = values.map(toSeries);
    const series = vs.map((_, j) => toSeries(rows.map((row) => row[j]))); // [along v][along u]
    const [[u0, u1], [v0, v1]] = ranges;
    const line = new Float64Array(series.length);
    const misfitAt = (u: number, v: number, value: number): number => {
      for (let j = 0; j < line.length; j++)
        line[j] = chebyshevSum(series[j], (2 * u - u0 - u1) / (u1 - u0));
      return Math.abs(value - chebyshevSum(line, (2 * v - v0 - v1) / (v1 - v0)));
    };
    const sum = (list: number[]): number => list.reduce((all, c) => all + Math.abs(c), 0);
    const tails = [sum(series.flatMap((row) => row.slice(-2))), sum(series.slice(-2).flat())];
    let [worst, misfit] = [samples[0], 0];
    if (Math.max(...tails) <= 0.1 * largest) {
      for (const sample of samples) {
        const off = misfitAt(sample.at[0], sample.at[1], sample.value);
        if (off > misfit) [worst, misfit] = [sample, off];
      }
    }
    if (misfit <= 2 * Math.max(...tails)) {
      const axis = Number(tails[1] > tails[0]);
      const pairs = us.flatMap((_, k) =>
        [1, 2, 3, 4, 5].map((l) => (axis ? [k, l - 1, k, l] : [l - 1, k, l, k])),
      );
      const rise = ([i, j, k, l]: number[]): number => Math.abs(values[i][j] - values[k][l]);
      const [i, j, k, l] = pairs.reduce((a, b) => (rise(b) > rise(a) ? b : a));
      return {
        ranges,
        samples,
        misfit: tails[axis],
        axis,
        step: [
          [us[i], vs[j]],
          [us[k], vs[l]],
        ],
      };
    }
    // Only the scan sees this feature. If it is a strip, the cut runs along it.
    const [u, v] = worst.at;
    const alongU = sum(us.map((x) => misfitAt(x, v, read(x, v))));
    const alongV = sum(vs.map((y) => misfitAt(u, y, read(u, y))));
    const longerInV =
      distance(face.point(u, v0), face.point(u, v1)) >
      distance(face.point(u0, v), face.point(u1, v));
    const axis = Number(Math.max(alongU, alongV) > 3 * misfit ? alongU > alongV : longerInV);
    return {
      ranges,
      samples,
      misfit,
      axis,
      step: [worst.at, worst.at.with(axis, [us, vs][axis][0])],
    };
  }

  const scan = Array.from({ length: count }, (_, i) => {
    const at = [(i + 0.5) / count, ((i + 0.5) * GOLDEN) % 1];
    return { at, value: read(at[0], at[1]) };
  });
  const parts = [
    examine(
      [
        [0, 1],
        [0, 1],
      ],
      scan,
    ),
  ];
  const need = ({ ranges, misfit, axis }: Part): number =>
    misfit > 0.02 * largest && ranges[axis][1] - ranges[axis][0] > NARROWEST
      ? misfit * areaOf(ranges)
      : 0;
  const jumps: number[][] = [[], []];
  while (parts.length < MAX_PARTS) {
    const part = parts.reduce((a, b) => (need(b) > need(a) ? b : a));
    if (need(part) === 0) break;
    const { ranges, samples, axis } = part;
    const [from, to] = ranges[axis];
    const jump = straightJump(f, part);
    const cut =
      jump === undefined
        ? (from + to) / 2
        : (jumps[axis].find((t) => Math.abs(t - jump) < 1e-10) ?? jump);
    if (jump !== undefined) jumps[axis].push(cut);
    const halves = [
      [from, cut],
      [cut, to],
    ].map(([a, b]) =>
      examine(
        ranges.with(axis, [a, b]),
        samples.filter(({ at }) => at[axis] >= a && at[axis] < b),
      ),
    );
    parts.splice(parts.indexOf(part), 1, ...halves);
  }
  return { rectangles: parts.map(({ ranges }) => ranges), jumps, largest };
}
