import { linspace } from "../../numerics/sequences.js";
import { refuse, requireFinite, requireInteger, requireOptions } from "../../numerics/validate.js";
import { holdCellFor } from "../output.js";
import { FIGURE_OPTIONS, rangeOf, rounder, type FigureOptions } from "./axes.js";
import { closedPaths, contoursSpec } from "./plot-contours.js";
import { plot } from "./plot.js";
import type { PlotSpec } from "./render.js";

type Loop = readonly (readonly number[])[];

/** A field over a plane region. */
export interface FieldOptions extends FigureOptions {
  /** Closed polygons of [x, y]: the outline, and any holes. */
  loops: readonly Loop[];
  /** The field at points [x, y] within the region. It is called once. */
  values: (points: [number, number][]) => ArrayLike<number> | Promise<ArrayLike<number>>;
  /** What the values are, with the unit. */
  valueLabel?: string;
  /** About how many bands there are. Default: 12. */
  levels?: number;
  /** Samples along the longer side. Default: 60. */
  samples?: number;
}

/** Where the line at height y meets the loops. A point with an odd number to its left is inside. */
function crossings(loops: readonly Loop[], y: number): number[] {
  return loops.flatMap((loop) =>
    loop.flatMap(([x1, y1], i) => {
      const [x0, y0] = loop.at(i - 1)!;
      return y0 > y === y1 > y ? [] : [x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)];
    }),
  );
}

/** Carries the values one step beyond the region, so that the bands reach its edge. */
function spread(grid: (number | null)[][]): (number | null)[][] {
  return grid.map((row, i) =>
    row.map((value, j) => {
      const near = [-1, 0, 1].flatMap((di) =>
        [-1, 0, 1].flatMap((dj) => grid[i + di]?.[j + dj] ?? []),
      );
      return value ?? (near.length > 0 ? near.reduce((a, b) => a + b) / near.length : null);
    }),
  );
}

/** A white sheet with the region cut out of it, and the region's edges. */
function stencil(loops: readonly Loop[]): object[] {
  const [xs, ys] = [0, 1].map((k) => loops.flat().map((point) => point[k]));
  const [[left, right], [low, high]] = [rangeOf(xs), rangeOf(ys)];
  const [roundX, roundY, far] = [rounder(xs), rounder(ys), 10 * (right - left + high - low)];
  const sheet = [
    [left - far, low - far],
    [right + far, low - far],
    [right + far, high + far],
    [left - far, high + far],
  ];
  // A fill counts turns, so the loops that bound the region from outside must run clockwise.
  const turned = loops.map((loop) => {
    const [x, y] = loop[0];
    const others = crossings(
      loops.filter((other) => other !== loop),
      y,
    );
    const isHole = others.filter((at) => at < x).length % 2 === 1;
    const area = loop.reduce(
      (sum, [x1, y1], i) => sum + (x1 + loop.at(i - 1)![0]) * (y1 - loop.at(i - 1)![1]),
      0,
    );
    return area > 0 === isHole ? loop : loop.toReversed();
  });
  const paths = (some: readonly Loop[], mark: object): object => ({
    ...closedPaths(
      some.map((loop, part) => ({
        part,
        x: loop.map(([x]) => roundX(x)),
        y: loop.map(([, y]) => roundY(y)),
      })),
      mark,
    ),
    encoding: { detail: { field: "part" } },
  });
  const cut = [sheet, ...turned].flatMap((loop) => [...loop, loop[0], sheet[0]]);
  return [
    paths([cut], { fill: "white", strokeWidth: 0 }),
    paths(loops, { color: "black", strokeWidth: 1 }),
  ];
}

/** The specification behind `plotField`, to use as a panel or to change before `plot`. */
export async function fieldSpec(options: FieldOptions): Promise<PlotSpec> {
  requireOptions("plotField", options, [
    ...FIGURE_OPTIONS,
    "loops",
    "values",
    "valueLabel",
    "levels",
    "samples",
  ]);
  const { loops, values, samples = 60, ...figure } = options;
  if (!Array.isArray(loops) || !loops.length || !loops.every((loop) => loop?.[2]?.length >= 2)) {
    refuse("loops", "a list of polygons, each of three or more points [x, y]", loops);
  }
  if (typeof values !== "function") refuse("values", "a function of a list of points", values);
  const ranges = [0, 1].map((k) =>
    rangeOf(loops.flat().map((p) => requireFinite("A loop's coordinate", p[k]))),
  );
  const step =
    Math.max(...ranges.map(([low, high]) => high - low)) /
    requireInteger("samples", samples, 4, 500);
  if (step === 0) refuse("loops", "polygons around some area", loops);
  // The samples lie half a step off the bounding box, which is often a part of the boundary.
  const [xs, ys] = ranges.map(([low, high]) => {
    const cells = Math.max(12, Math.round((high - low) / step));
    return linspace(low - (high - low) / cells / 2, high + (high - low) / cells / 2, cells + 2);
  });
  const points = ys.map((y) => xs.map((x): [number, number] => [x, y]));
  const inside = points.flatMap((row, i) => {
    const met = crossings(loops, ys[i]);
    const clear = (x: number): boolean =>
      met.every((at) => Math.abs(at - x) > (xs[1] - xs[0]) / 10);
    return row.filter(([x]) => met.filter((at) => at < x).length % 2 === 1 && clear(x));
  });
  if (inside.length === 0) throw new RangeError("No sample lies in the region: raise `samples`.");
  const found = await values(inside);
  if (found?.length !== inside.length)
    refuse("What values returns", `${inside.length} numbers`, found);
  const byPoint = new Map(
    inside.map((p, i) => [p, requireFinite(`The value at (${p})`, found[i])]),
  );
  const grid = points.map((row) => row.map((point) => byPoint.get(point) ?? null));

  const { data, transform, mark, encoding, ...frame } = contoursSpec({
    ...figure,
    points,
    values: spread(spread(grid)),
  });
  const { x, y, ...bands } = encoding as Record<string, object>;
  return {
    ...frame,
    encoding: { x, y },
    layer: [{ data, transform, mark, encoding: bands }, ...stencil(loops)],
  };
}

/** Filled contours of a field over a region with holes, to scale. */
export function plotField(options: FieldOptions): Promise<void> {
  return holdCellFor(fieldSpec(options).then((spec) => plot(spec)));
}
