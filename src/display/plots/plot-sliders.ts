import { refuse, requireBetween, requireFinite } from "../../numerics/validate.js";
import { requireOptions, requirePositive } from "../../numerics/validate.js";
import { holdCellFor } from "../output.js";
import { plot } from "./plot.js";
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
 * It shows as a still plot at the sliders' starting values.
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
  async function figure(values: Record<string, number>): Promise<PlotSpec> {
    const spec = await draw(values);
    if (typeof spec !== "object" || spec === null)
      refuse("What draw returns", "a specification, as from linesSpec", spec);
    const subtitle = read.map(({ name, label }) => `${label} = ${values[name]}`).join(", ");
    const title = typeof spec.title === "object" ? spec.title : { text: spec.title ?? "" };
    return { ...spec, title: { ...title, subtitle } };
  }
  const start = Object.fromEntries(read.map(({ name, value }) => [name, value]));
  return holdCellFor(figure(start).then((spec) => plot(spec)));
}
