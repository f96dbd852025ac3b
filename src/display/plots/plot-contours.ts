import { refuse, requireFinite, requireInteger, requireOptions } from "../../numerics/validate.js";
import { FIGURE_OPTIONS, layOut, rangeOf, readFrame, type FigureOptions } from "./axes.js";
import { ringsAbove, type GridPoints, type GridValues } from "./contour-regions.js";
import { plot } from "./plot.js";
import type { PlotSpec } from "./render.js";

/** The grid and the values of `plotContours`. */
export interface ContoursOptions extends FigureOptions {
  /** A grid of points [x, y], row by row. It may be curved, to follow a boundary. */
  points: GridPoints;
  /** One for each point. A null leaves the cells around its point blank. */
  values: GridValues;
  /** What the values are, with the unit. */
  valueLabel?: string;
  /** About how many bands there are; their limits are round numbers. Default: 12. */
  levels?: number;
}

function checkGrid(points: GridPoints, values: GridValues): void {
  if (!Array.isArray(points) || !(points.length >= 2 && points[0]?.length >= 2)) {
    refuse("points", "a grid of at least 2 × 2 points", points);
  }
  if (values?.length !== points.length) refuse("values", `a list of ${points.length} rows`, values);
  const width = points[0].length;
  for (let i = 0; i < points.length; i++) {
    if (points[i]?.length !== width) refuse(`points[${i}]`, `a list of ${width}`, points[i]);
    if (values[i]?.length !== width) refuse(`values[${i}]`, `a list of ${width}`, values[i]);
    for (let j = 0; j < width; j++) {
      for (const k of [0, 1])
        requireFinite(`A coordinate of points[${i}][${j}]`, points[i][j]?.[k]);
      if (values[i][j] !== null) requireFinite(`values[${i}][${j}]`, values[i][j]);
    }
  }
}

/** Multiples of a round step, from just below the range to just above it. */
function roundLimits([low, high]: readonly number[], count: number): number[] {
  const size = Math.max(Math.abs(low), Math.abs(high)) || 1;
  const rough = Math.max(high - low, 1e-9 * size) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power * 1.5 >= rough) ?? 10);
  const first = Math.floor(low / step + 1e-3);
  const bands = Math.max(1, Math.ceil(high / step - 1e-3) - first);
  return Array.from({ length: bands + 1 }, (_, k) => Number(((first + k) * step).toPrecision(14)));
}

/** The data and the mark for closed paths, each with its corners in the lists `x` and `y`. */
export function closedPaths(paths: object[], mark: object): object {
  const line = { type: "line", interpolate: "linear-closed", order: false, clip: true };
  return {
    data: { values: paths },
    transform: [{ flatten: ["x", "y"] }],
    mark: { ...line, aria: false, ...mark },
  };
}

/** The specification behind `plotContours`, to use as a panel or to change before `plot`. */
export function contoursSpec(options: ContoursOptions): PlotSpec {
  requireOptions("plotContours", options, [
    ...FIGURE_OPTIONS,
    "points",
    "values",
    "valueLabel",
    "levels",
  ]);
  const { points, values, valueLabel = "value" } = options;
  checkGrid(points, values);
  const present = values.flat().filter((value) => value !== null);
  if (present.length === 0) refuse("values", "a grid with at least one number", values);
  const limits = roundLimits(
    rangeOf(present),
    requireInteger("levels", options.levels ?? 12, 2, 50),
  );
  const { roundX, roundY, ...frame } = layOut(readFrame(options, 360), points.flat());

  // Each band is painted over the lower ones. Its rings make one path, by bridges of no width.
  const bands = limits.slice(1).map((upper, k) => {
    const rings = ringsAbove(points, values, k === 0 ? -Infinity : limits[k]);
    const path = rings.flatMap((ring) => [...ring, ring[0], rings[0][0]]);
    return {
      band: k,
      value: (limits[k] + upper) / 2,
      x: path.map(([x]) => roundX(x)),
      y: path.map(([, y]) => roundY(y)),
    };
  });
  const scale = {
    type: "quantize",
    domain: [limits[0], limits.at(-1)],
    zero: false,
    scheme: { name: "viridis", count: bands.length },
  };
  const legend = {
    format: "~g",
    gradientLength: Math.min(200, frame.height),
    labelOverlap: "parity",
  };
  return {
    title: options.title,
    description:
      options.alt ??
      `${options.title}: filled contours of ${valueLabel}, from ${limits[0]} to ${limits.at(-1)}.`,
    ...frame,
    ...closedPaths(bands, { strokeWidth: 0 }),
    encoding: {
      ...frame.encoding,
      detail: { field: "band" },
      fill: { field: "value", type: "quantitative", title: valueLabel, scale, legend },
    },
  };
}

/** Filled contours of values on a grid, with equal scales on both axes. */
export function plotContours(options: ContoursOptions): Promise<void> {
  return plot(contoursSpec(options));
}
