import { fittedSlope } from "../../numerics/sequences.js";
import { refuse, requireInteger, requireOptions } from "../../numerics/validate.js";
import { FIGURE_OPTIONS, type FigureOptions } from "./axes.js";
import { plotLines, type Series } from "./plot-lines.js";

/** Errors against a measure of the mesh. Both axes are logarithmic. */
export interface ConvergenceOptions extends Omit<FigureOptions, "y"> {
  /** Default: "relative error". */
  y?: FigureOptions["y"];
  /** Numbers of elements, or lengths of a step, from coarse to fine. */
  sizes: readonly number[];
  /** For each method, one error for each size. Signs are dropped, and a zero leaves a gap. */
  errors: Record<string, ArrayLike<number>>;
  /** How many of the finest sizes the order is fitted to. Default: 3. */
  fitLast?: number;
}

/** Plots how errors fall, and returns each method's fitted order, which the legend shows too. */
export function plotConvergence(options: ConvergenceOptions): Promise<Record<string, number>> {
  requireOptions("plotConvergence", options, [...FIGURE_OPTIONS, "sizes", "errors", "fitLast"]);
  const { sizes, errors, fitLast = 3, x, y = "relative error", ...figure } = options;
  if (!(sizes?.length >= 2)) refuse("sizes", "a list of two or more", sizes);
  requireInteger("fitLast", fitLast, 2);
  const refinement = Math.sign(sizes[sizes.length - 1] - sizes[0]);

  const orders: Record<string, number> = {};
  const series = Object.entries(errors ?? {}).map(([name, list]): Series => {
    if (list?.length !== sizes.length)
      refuse(`errors["${name}"]`, `a list of ${sizes.length}`, list);
    const values = Array.from(list, (error) => (error === 0 ? null : Math.abs(error)));
    const last = [...values.keys()].filter((i) => values[i] !== null).slice(-fitLast);
    if (last.length < 2 || !last.every((i) => Number.isFinite(values[i]))) {
      refuse(`errors["${name}"]`, "finite, with two or more that are not zero", list);
    }
    orders[name] =
      -refinement *
      fittedSlope(
        last.map((i) => sizes[i]),
        last.map((i) => values[i]!),
      );
    return {
      name: `${name}, order ${orders[name].toFixed(1)}`,
      x: sizes,
      y: values,
      style: "line-points",
    };
  });
  const logarithmic = (axis: FigureOptions["x"]): FigureOptions["x"] => ({
    ...(typeof axis === "string" ? { label: axis } : axis),
    log: true,
  });
  return plotLines({ ...figure, x: logarithmic(x), y: logarithmic(y), series }).then(() => orders);
}
