import { refuse, requireFinite, requireOptions } from "../../numerics/validate.js";
import { FIGURE_OPTIONS, layOut, rangeOf, readFrame, rounder, type FigureOptions } from "./axes.js";
import { PALETTE, plot } from "./plot.js";
import type { PlotSpec } from "./render.js";

/** An outline, or a polygon coloured by a value. */
export interface Shape {
  /** Corners as [x, y]. */
  points: readonly (readonly number[])[];
  /** Fills the polygon by the colour scale. Without it, the shape is an outline. */
  value?: number;
  /** An outline's legend entry. */
  name?: string;
  /** Joins an outline's last point to its first. Default: false. */
  closed?: boolean;
}

/** The outlines and polygons of `plotShapes`. */
export interface ShapesOptions extends FigureOptions {
  /** Filled polygons are painted in this order, and the outlines over them. */
  shapes: readonly Shape[];
  /** Labelled points. */
  markers?: readonly { at: readonly number[]; label: string }[];
  /** What the polygons' values are, with the unit. */
  valueLabel?: string;
  /** The ends of the colour scale. Default: the range of the values. */
  valueDomain?: readonly number[];
}

const OPTIONS = [...FIGURE_OPTIONS, "shapes", "markers", "valueLabel", "valueDomain"];

function checkShapes(shapes: readonly Shape[]): void {
  if (!Array.isArray(shapes) || shapes.length === 0) refuse("shapes", "a list of shapes", shapes);
  shapes.forEach((shape: Shape, i) => {
    requireOptions(`shapes[${i}]`, shape, ["points", "value", "name", "closed"]);
    if (!(shape.points?.length >= 2)) refuse(`shapes[${i}].points`, "two or more", shape.points);
    for (const point of shape.points) {
      for (const k of [0, 1]) requireFinite(`A coordinate of shapes[${i}]`, point[k]);
    }
    if (shape.value !== undefined) requireFinite(`shapes[${i}].value`, shape.value);
  });
}

/** The specification behind `plotShapes`, to use as a panel or to change before `plot`. */
export function shapesSpec(options: ShapesOptions): PlotSpec {
  requireOptions("plotShapes", options, OPTIONS);
  const { shapes, markers = [], valueLabel = "value" } = options;
  checkShapes(shapes);
  markers.forEach((marker, i) => requireOptions(`markers[${i}]`, marker, ["at", "label"]));
  const all = [...shapes.flatMap((shape) => shape.points), ...markers.map((marker) => marker.at)];
  const { roundX, roundY, ...frame } = layOut(readFrame(options, 360), all);

  // One row a shape, unfolded by vega, is a third of the size of one row a corner.
  const paths = (some: Shape[], extra: (shape: Shape) => object): object => ({
    data: {
      values: some.map((shape, part) => {
        const points = shape.closed ? [...shape.points, shape.points[0]] : shape.points;
        const [x, y] = [points.map((p) => roundX(p[0])), points.map((p) => roundY(p[1]))];
        return { part, x, y, ...extra(shape) };
      }),
    },
    transform: [{ flatten: ["x", "y"] }],
  });
  const line = { type: "line", order: false, clip: true, strokeJoin: "round", aria: false };
  const detail = { field: "part" };
  const layer: object[] = [];

  const filled = shapes.filter((shape) => shape.value !== undefined);
  if (filled.length > 0) {
    const values = filled.map((shape) => shape.value!);
    const round = rounder(values);
    const scale = {
      scheme: "viridis",
      domain: options.valueDomain ?? rangeOf(values),
      clamp: true,
    };
    const value = { field: "value", type: "quantitative", title: valueLabel };
    layer.push({
      ...paths(filled, (shape) => ({ value: round(shape.value!) })),
      // An edge in the polygon's own colour hides the seams between neighbours.
      mark: { ...line, interpolate: "linear-closed", strokeWidth: 0.6 },
      encoding: {
        detail,
        fill: {
          ...value,
          scale,
          legend: { type: "gradient", gradientLength: Math.min(200, frame.height) },
        },
        stroke: { ...value, scale, legend: null },
        tooltip: [{ ...value, title: "value", format: ".6~g" }],
      },
    });
  }

  const outlines = shapes.filter((shape) => shape.value === undefined);
  const unnamed = outlines.filter((shape) => !shape.name);
  if (unnamed.length > 0) {
    const mark = { ...line, strokeWidth: 1.2, color: "black" };
    layer.push({ ...paths(unnamed, () => ({})), mark, encoding: { detail } });
  }
  const named = outlines.filter((shape) => shape.name);
  if (named.length > 0) {
    const scale = { domain: [...new Set(named.map((shape) => shape.name))], range: PALETTE };
    const color = { field: "name", type: "nominal", scale, legend: { title: null } };
    layer.push({
      ...paths(named, ({ name }) => ({ name })),
      mark: { ...line, strokeWidth: 1.6 },
      encoding: { detail, color, tooltip: [{ field: "name" }] },
    });
  }
  if (markers.length > 0) {
    const data = { values: markers.map(({ at: [x, y], label }) => ({ x, y, label })) };
    const text = { type: "text", align: "left", dx: 6, dy: -8, fontSize: 11 };
    layer.push(
      { data, mark: { type: "circle", color: "black", opacity: 1, size: 40, tooltip: true } },
      { data, mark: text, encoding: { text: { field: "label" } } },
    );
  }

  const shading = filled.length > 0 ? `, coloured by ${valueLabel}` : "";
  return {
    title: options.title,
    description: options.alt ?? `${options.title}: a drawing to scale${shading}.`,
    ...frame,
    layer,
  };
}

/** Outlines and polygons coloured by a value, with equal scales on both axes. */
export function plotShapes(options: ShapesOptions): Promise<void> {
  return plot(shapesSpec(options));
}
