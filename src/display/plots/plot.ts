import { refuse, requireInteger, requireOptions } from "../../numerics/validate.js";
import { holdCellFor, show, VEGA_LITE_TYPE, type Bundle } from "../output.js";
import { pictureOf } from "./picture.js";
import { FONT, renderSvg, type PlotSpec } from "./render.js";

/** Okabe and Ito's palette, which stays distinct under the common forms of colour blindness. */
export const PALETTE: readonly string[] = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
  "#999999",
];

const THEME = {
  font: `${FONT}, Verdana, sans-serif`,
  background: "white",
  range: { category: PALETTE },
  title: { fontSize: 13, anchor: "start" },
  axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#ececec" },
  legend: { labelFontSize: 11, titleFontSize: 11, titleFontWeight: "normal", labelLimit: 320 },
};

export function titleText(title: unknown): string | undefined {
  if (typeof title === "string") return title;
  if (Array.isArray(title)) return title.join(" ");
  return title ? titleText((title as { text?: unknown }).text) : undefined;
}

/**
 * Shows a vega-lite specification as one output: the specification, a PNG of it, and alt text.
 * The alt text is `alt`, or else the specification's description or title.
 */
export function plot(spec: PlotSpec, options: { alt?: string } = {}): Promise<void> {
  if (typeof spec !== "object" || spec === null) refuse("spec", "a vega-lite specification", spec);
  requireOptions("plot", options, ["alt"]);
  return holdCellFor(
    drawn(spec, options.alt).then(({ data, metadata }) => show(data, { metadata })),
  );
}

/** A plot as an output. */
export interface Drawing {
  data: Bundle;
  metadata: Record<string, unknown>;
}

/** Bad data throws at once, and whatever only vega can see rejects the promise. */
export function drawn(spec: PlotSpec, given?: string): Promise<Drawing> {
  const alt = given ?? titleText(spec.description ?? spec.title) ?? "A plot without a title";
  const themed = { ...spec, description: alt, config: { ...THEME, ...(spec.config as object) } };
  // JSON would turn NaN into null, which vega skips in silence.
  const json = JSON.stringify(themed, (key, value) =>
    typeof value === "number" && !Number.isFinite(value)
      ? refuse(`The plot's "${key}"`, "finite", value)
      : value,
  );
  return draw(JSON.parse(json), alt);
}

async function draw(spec: PlotSpec, alt: string): Promise<Drawing> {
  const { type, content, width, height } = await pictureOf(await renderSvg(spec));
  return {
    data: { [VEGA_LITE_TYPE]: spec, [type]: content, "text/plain": alt },
    metadata: { [type]: { width, height, alt } },
  };
}

/** The panels of `plotGrid`, and their layout. */
export interface GridOptions {
  title: string;
  alt?: string;
  /** From `linesSpec`, `shapesSpec`, or any vega-lite specification. */
  panels: readonly PlotSpec[];
  /** Default: 2. */
  columns?: number;
  /** One legend for panels that have the same series. Default: false. */
  sharedLegend?: boolean;
}

/** Shows several panels as one figure. */
export function plotGrid(options: GridOptions): Promise<void> {
  requireOptions("plotGrid", options, ["title", "alt", "panels", "columns", "sharedLegend"]);
  const { title, panels } = options;
  if (!Array.isArray(panels) || panels.length === 0) refuse("panels", "a list of plots", panels);
  const mode = options.sharedLegend ? "shared" : "independent";
  const spec = {
    title,
    columns: requireInteger("columns", options.columns ?? 2),
    concat: panels,
    resolve: { scale: { color: mode, fill: mode, stroke: mode, shape: mode, strokeDash: mode } },
  };
  const described = panels.map((panel) => titleText(panel.description ?? panel.title) ?? "");
  return plot(spec, { alt: options.alt ?? [`${title}.`, ...described].join(" ") });
}
