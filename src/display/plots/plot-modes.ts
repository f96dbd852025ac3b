import { refuse, requireOptions } from "../../numerics/validate.js";
import { FIGURE_OPTIONS, type FigureOptions } from "./axes.js";
import { linesSpec, type SeriesStyle } from "./plot-lines.js";
import { plotGrid } from "./plot.js";

/** Mode shapes along a line. The sizes are those of one panel. */
export interface ModesOptions extends Omit<FigureOptions, "y"> {
  /** Default: "shape / peak". */
  y?: FigureOptions["y"];
  /** Where the shapes are drawn. */
  at: readonly number[];
  /** For each method, its modes in order: functions of the place, or their values `at` the places. */
  shapes: Record<string, readonly (((x: number) => number) | ArrayLike<number>)[]>;
  /** Which modes to draw, from 1. Default: all. */
  modes?: readonly number[];
  /** Default: 2. */
  columns?: number;
}

const STYLES: SeriesStyle[] = ["line", "dashed", "dotted"];

/** One panel for each mode. A mode has no size or sign, so each gets the peak 1 and a like sign. */
export function plotModes(options: ModesOptions): Promise<void> {
  requireOptions("plotModes", options, [...FIGURE_OPTIONS, "at", "shapes", "modes", "columns"]);
  const { title, alt, at, x, y = "shape / peak", width = 280, height = 130, columns } = options;
  const methods = Object.entries(options.shapes ?? {});
  if (methods.length === 0) refuse("shapes", "an object with a list of modes", options.shapes);
  if (!Array.isArray(at)) refuse("at", "a list of places", at);
  const modes = options.modes ?? methods[0][1].map((_, i) => i + 1);

  const panels = modes.map((mode) => {
    let model: number[] | undefined;
    const series = methods.map(([name, shapes], k) => {
      const shape = shapes[mode - 1];
      if (!shape) throw new RangeError(`"${name}" has no mode ${mode}; it has ${shapes.length}.`);
      const values = typeof shape === "function" ? at.map((s) => shape(s)) : Array.from(shape);
      const peak = values.reduce(
        (most, value) => (Math.abs(value) > Math.abs(most) ? value : most),
        0,
      );
      const scaled = values.map((value) => value / (peak || 1));
      model ??= scaled;
      const sign = scaled.reduce((sum, value, i) => sum + value * model![i], 0) < 0 ? -1 : 1;
      return {
        name,
        x: at,
        y: scaled.map((value) => sign * value),
        style: STYLES[k % STYLES.length],
      };
    });
    const legend = methods.length > 1 ? "right" : "none";
    return linesSpec({ title: `Mode ${mode}`, x, y, series, width, height, legend });
  });
  return plotGrid({ title, alt, panels, columns, sharedLegend: true });
}
