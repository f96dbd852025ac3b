import { refuse, requireBetween, requireFinite } from "../../numerics/validate.js";
import { requireOptions, requirePositive } from "../../numerics/validate.js";
import { holdCellFor, show } from "../output.js";
import { drawn, type Drawing } from "./plot.js";
import type { PlotSpec } from "./render.js";

/** A number that the reader may move. */
export interface Slider {
  min: number;
  max: number;
  /** Where it starts, and where a still plot has it. */
  value: number;
  /** Default: a hundredth of the range. */
  step?: number;
  /** With its unit. Default: its name. */
  label?: string;
}

/** Draws a figure again for other values of its sliders. */
export type Redraw = (values: Record<string, number>) => Promise<Drawing>;

/** The live page sets `keep`, which stores a figure's `redraw` and returns a number for it. */
export const liveFigures: { keep?: (redraw: Redraw) => number } = {};

function readSlider(name: string, slider: Slider): Required<Slider> {
  requireOptions(name, slider, ["min", "max", "value", "step", "label"]);
  const [min, max] = [
    requireFinite(`${name}.min`, slider.min),
    requireFinite(`${name}.max`, slider.max),
  ];
  if (!(max > min)) refuse(`${name}.max`, `above ${min}`, max);
  const value = requireBetween(`${name}.value`, slider.value, min, max);
  const step = requirePositive(`${name}.step`, slider.step ?? (max - min) / 100);
  return { min, max, value, step, label: slider.label ?? name };
}

/**
 * A figure that depends on some numbers. `draw` returns its specification, as `linesSpec` does.
 * On a live page it is drawn anew as the sliders move. Elsewhere it is a still plot at their `value`.
 */
export function plotSliders<Name extends string>(
  sliders: Record<Name, Slider>,
  draw: (values: Record<Name, number>) => PlotSpec | Promise<PlotSpec>,
): Promise<void> {
  const read = Object.entries<Slider>(sliders ?? {}).map(([name, one]) => ({
    name,
    ...readSlider(name, one),
  }));
  if (read.length === 0) refuse("sliders", "an object with at least one slider", sliders);
  if (typeof draw !== "function") refuse("draw", "a function that returns a plot", draw);
  async function figure(values: Record<string, number>): Promise<Drawing> {
    const spec = await draw(values);
    if (typeof spec !== "object" || spec === null)
      refuse("What draw returns", "a specification, as from linesSpec", spec);
    const subtitle = read.map(({ name, label }) => `${label} = ${values[name]}`).join(", ");
    const title = typeof spec.title === "object" ? spec.title : { text: spec.title ?? "" };
    return drawn({ ...spec, title: { ...title, subtitle } });
  }
  const start = Object.fromEntries(read.map(({ name, value }) => [name, value]));
  const shown = figure(start).then(({ data, metadata }) => {
    const greenbook = { sliders: read, figure: liveFigures.keep?.(figure) };
    show(data, { metadata: { ...metadata, greenbook } });
  });
  return holdCellFor(shown);
}
