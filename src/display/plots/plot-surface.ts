import { refuse, requireFinite, requireOptions } from "../../numerics/validate.js";
import { rangeOf } from "./axes.js";
import { shapesSpec } from "./plot-shapes.js";
import { plot } from "./plot.js";

/** The facets of `plotSurface`, and how they are seen. */
export interface SurfaceOptions {
  title: string;
  /** Polygons of [x, y, z] on a closed surface, anticlockwise as seen from outside. */
  facets: readonly { corners: readonly (readonly number[])[]; value: number }[];
  /** What the values are, with the unit. */
  valueLabel?: string;
  /** The direction towards the viewer. Default: [1, -1, 1]. */
  viewFrom?: readonly number[];
  alt?: string;
}

/** A 3-D surface coloured by a value, in parallel projection with z upwards. */
export function plotSurface(options: SurfaceOptions): Promise<void> {
  requireOptions("plotSurface", options, ["title", "facets", "valueLabel", "viewFrom", "alt"]);
  const { facets, viewFrom = [1, -1, 1], ...labels } = options;
  if (!Array.isArray(facets) || facets.length === 0) refuse("facets", "a list of polygons", facets);
  // A heat solution's facet may come whole, with a value added.
  const keys = ["corners", "value", "face", "centre", "temperature"];
  facets.forEach((facet, i) => requireOptions(`facets[${i}]`, facet, keys));
  if (viewFrom?.length !== 3 || !(Math.hypot(...viewFrom) > 0))
    refuse("viewFrom", "a direction [x, y, z]", viewFrom);
  const turn = Math.atan2(viewFrom[1], viewFrom[0]);
  const tilt = Math.atan2(viewFrom[2], Math.hypot(viewFrom[0], viewFrom[1]));
  /** [to the right, upwards, towards the viewer]. */
  function project(point: readonly number[]): number[] {
    const [x, y, z] = [0, 1, 2].map((k) => requireFinite("A facet's coordinate", point[k]));
    const near = x * Math.cos(turn) + y * Math.sin(turn);
    const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
    return [y * Math.cos(turn) - x * Math.sin(turn), z * cos - near * sin, z * sin + near * cos];
  }
  const area = (points: number[][]): number =>
    points.reduce(
      (sum, [x, y], i) => sum + (x + points.at(i - 1)![0]) * (y - points.at(i - 1)![1]),
      0,
    );
  const depth = (points: number[][]): number =>
    points.reduce((sum, p) => sum + p[2], 0) / points.length;

  // Facets that face away are hidden, and near ones are painted over far ones.
  const shapes = options.facets
    .map(({ corners, value }) => ({ points: corners.map(project), value }))
    .filter(({ points }) => area(points) > 0)
    .sort((a, b) => depth(a.points) - depth(b.points));
  if (shapes.length === 0) refuse("facets", "anticlockwise as seen from outside", facets);

  // Three short lines beside the body show the directions of the axes.
  const [xs, ys] = [0, 1].map((k) =>
    rangeOf(shapes.flatMap(({ points }) => points.map((p) => p[k]))),
  );
  const arm = Math.max(xs[1] - xs[0], ys[1] - ys[0]) / 10;
  const origin = [xs[0] - 1.5 * arm, ys[0] + arm];
  const markers = ["x", "y", "z"].map((label, axis) => {
    const tip = project([0, 1, 2].map((k) => (k === axis ? arm : 0)));
    return { label, at: origin.map((start, k) => start + tip[k]) };
  });
  const spec = shapesSpec({
    ...labels,
    x: "",
    y: "",
    shapes: [...shapes, ...markers.map(({ at }) => ({ points: [origin, at] }))],
    markers,
  });
  for (const channel of Object.values(spec.encoding as object)) channel.axis = null;
  // Faint edges show the shape where the colour is even.
  const [{ mark, encoding }] = spec.layer as { mark: object; encoding: Record<string, object> }[];
  Object.assign(mark, { strokeWidth: 0.4, strokeOpacity: 0.35 });
  encoding.stroke = { value: "white" };
  return plot({ ...spec, view: { stroke: null } });
}
