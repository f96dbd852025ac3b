import { refuse, requireChoice, requireFinite } from "../../numerics/validate.js";
import { requireInteger, requireOptions, requirePositive } from "../../numerics/validate.js";
import { FIGURE_OPTIONS, layOut, readFrame, type Axis, type FigureOptions } from "./axes.js";
import { PALETTE, plot } from "./plot.js";
import type { PlotSpec } from "./render.js";

/** How a series is drawn. */
export type SeriesStyle = "line" | "dashed" | "dotted" | "points" | "line-points";

/** One curve, or one set of points. */
export interface Series {
  /** Series with one name share a colour, a style and a legend entry. */
  name: string;
  /** Points are joined in the order given, so a curve may fold back or close. */
  x: ArrayLike<number>;
  /** Null leaves a gap. */
  y: ArrayLike<number | null>;
  /** Default: "line". Points are drawn over lines. */
  style?: SeriesStyle;
  /** A place in the palette, from 0, to give published points the colour of our curve. */
  colour?: number;
}

/** The curves and points of `plotLines`. */
export interface LinesOptions extends FigureOptions {
  series: readonly Series[];
  /** For shapes and orbits. */
  equalScales?: boolean;
  /** Default: "right". */
  legend?: "right" | "bottom" | "none";
}

const STYLES: SeriesStyle[] = ["line", "dashed", "dotted", "points", "line-points"];
const DASHES: Partial<Record<SeriesStyle, number[]>> = { dashed: [6, 4], dotted: [2, 3] };
const MARKERS = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross"];

interface Point {
  /** Which unbroken stretch of a curve it is on. */
  part: number;
  name: string;
  x: number;
  y: number;
}

function readPoints(series: readonly Series[], xAxis: Axis, yAxis: Axis): Point[] {
  const points: Point[] = [];
  let part = 0;
  for (const one of series) {
    requireOptions("A series", one, ["name", "x", "y", "style", "colour"]);
    const { name, x, y } = one;
    if (typeof name !== "string") refuse("A series' name", "a text", name);
    if (!(x?.length > 0) || x.length !== y?.length) {
      throw new RangeError(`"${name}" has ${x?.length} values of x and ${y?.length} of y.`);
    }
    const read = (axis: Axis, key: "x" | "y", i: number): number =>
      axis.log
        ? requirePositive(`On a log axis, ${key}[${i}] of "${name}"`, one[key][i])
        : requireFinite(`${key}[${i}] of "${name}"`, one[key][i]);
    for (let i = 0; i < x.length; i++) {
      if (y[i] === null) part++;
      else points.push({ part, name, x: read(xAxis, "x", i), y: read(yAxis, "y", i) });
    }
    part++;
  }
  return points.length > 0 ? points : refuse("series", "a list with at least one point", series);
}

/** The specification behind `plotLines`, to use as a panel or to change before `plot`. */
export function linesSpec(options: LinesOptions): PlotSpec {
  requireOptions("plotLines", options, [...FIGURE_OPTIONS, "series", "equalScales", "legend"]);
  if (!Array.isArray(options.series)) refuse("series", "a list", options.series);
  const frame = readFrame(options);
  const points = readPoints(options.series, frame.x, frame.y);
  const places = points.map(({ x, y }) => [x, y]);
  const { roundX, roundY, ...axes } = layOut(frame, places, Boolean(options.equalScales));

  const names = [...new Set(options.series.map((one) => one.name))];
  let markers = 0;
  const looks = names.map((name, i) => {
    const first = options.series.find((one) => one.name === name)!;
    const style = requireChoice("style", first.style ?? "line", STYLES);
    return {
      joined: style !== "points",
      colour: PALETTE[requireInteger("colour", first.colour ?? i, 0) % PALETTE.length],
      dash: DASHES[style] ?? [1, 0],
      marker: style.endsWith("points") ? MARKERS[markers++ % MARKERS.length] : "stroke",
    };
  });
  const orient = requireChoice("legend", options.legend ?? "right", ["right", "bottom", "none"]);
  const columns = orient === "bottom" ? 2 : 1;
  const legend = { title: null, orient, symbolStrokeWidth: 2, symbolSize: 160, columns };
  const byName = (range: unknown[]): object => ({
    field: "name",
    type: "nominal",
    scale: { domain: names, range },
    legend: orient === "none" ? null : legend,
  });
  const only = (keep: (look: (typeof looks)[number]) => boolean): object[] => [
    { filter: { field: "name", oneOf: names.filter((_, i) => keep(looks[i])) } },
  ];
  // resvg aborts the whole process on a see-through mark that lies far outside the picture.
  const inView = (["x", "y"] as const).flatMap((field) => {
    const { domain } = frame[field];
    return domain ? [{ filter: { field, range: [...domain].sort((a, b) => a - b) } }] : [];
  });
  const color = byName(looks.map((look) => look.colour));
  const lines = {
    transform: only((look) => look.joined),
    mark: { type: "line", order: false, clip: true, strokeWidth: 1.6, strokeJoin: "round" },
    encoding: {
      color,
      strokeDash: byName(looks.map((look) => look.dash)),
      detail: { field: "part" },
    },
  };
  const marks = {
    transform: [...only((look) => look.marker !== "stroke"), ...inView],
    mark: { type: "point", clip: true, size: 45, opacity: 1, strokeWidth: 1.5 },
    encoding: { color, shape: byName(looks.map((look) => look.marker)) },
  };
  // A line has one tooltip for its whole length. Unseen points give each value its own.
  const tooltips = {
    transform: inView,
    mark: { type: "circle", clip: true, size: 120, opacity: 0, aria: false },
    encoding: {
      tooltip: [
        { field: "name", title: "series" },
        { field: "x", type: "quantitative", format: ".6~g" },
        { field: "y", type: "quantitative", format: ".6~g" },
      ],
    },
  };
  return {
    title: options.title,
    description:
      options.alt ??
      `${options.title}: ${frame.y.label} against ${frame.x.label}, for ${names.join("; ")}.`,
    ...axes,
    data: { values: points.map((point) => ({ ...point, x: roundX(point.x), y: roundY(point.y) })) },
    layer: [
      ...(looks.some((look) => look.joined) ? [lines] : []),
      ...(markers > 0 ? [marks] : []),
      tooltips,
    ],
  };
}

/** Curves and points on linear or logarithmic axes. */
export function plotLines(options: LinesOptions): Promise<void> {
  return plot(linesSpec(options));
}
