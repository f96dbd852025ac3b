/** What the plot helpers share: axes, sizes and the rounding of stored data. */
import { refuse, requireOptions, requirePositive } from "../../numerics/validate.js";

/** An axis with more to say than its label. */
export interface Axis {
  /** With its unit, as in "time (s)". */
  label: string;
  log?: boolean;
  /** What lies outside is clipped. */
  domain?: readonly number[];
  /** Where the ticks go. */
  ticks?: readonly number[];
}

/** What every figure with two axes takes. */
export interface FigureOptions {
  title: string;
  /** What the figure shows, for a reader who can't see it. By default it is built from the labels. */
  alt?: string;
  /** A label alone stands for a linear axis. */
  x: string | Axis;
  y: string | Axis;
  /** Of the plotting area, in pixels. With equal scales they are upper limits. */
  width?: number;
  height?: number;
}

export const FIGURE_OPTIONS: readonly string[] = ["title", "alt", "x", "y", "width", "height"];

type Range = [number, number];
type Rounder = (value: number) => number;

function readAxis(name: string, given: string | Axis): Axis {
  const axis = typeof given === "string" ? { label: given } : given;
  requireOptions(name, axis, ["label", "log", "domain", "ticks"]);
  if (typeof axis.label !== "string") refuse(`${name}.label`, "a text", axis.label);
  if (axis.domain && !(axis.domain.length === 2 && axis.domain[0] < axis.domain[1])) {
    refuse(`${name}.domain`, "a pair [low, high]", axis.domain);
  }
  return axis;
}

export function rangeOf(values: readonly number[]): Range {
  return values.reduce<Range>(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
}

/** Rounds to six digits of the values' spread: finer than any screen, and half the size to store. */
export function rounder(values: readonly number[]): Rounder {
  const [low, high] = rangeOf(values);
  const shared = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  const digits = Math.min(17, 6 + (shared > 0 ? Math.floor(shared) : 0));
  return (value) => Number(value.toPrecision(digits));
}

function logTicks([low, high]: Range): number[] | undefined {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high / low);
  if (decades < 0.7) return undefined;
  const stride = Math.ceil(decades / 9);
  const ticks: number[] = [];
  for (let power = stride * Math.floor(first / stride); power <= last; power += stride) {
    for (const digit of decades < 2.5 ? [1, 2, 5] : [1]) ticks.push(Number(`${digit}e${power}`));
  }
  return ticks;
}

function positionEncoding(field: string, axis: Axis, values: readonly number[]): object {
  const range = (axis.domain ?? rangeOf(values)) as Range;
  const size = Math.max(...range.map(Math.abs));
  const extreme = axis.log ? range[0] < 1e-3 || size >= 1e5 : size < 1e-3 || size >= 1e6;
  const ticks = axis.ticks ?? (axis.log ? logTicks(range) : undefined);
  const plain = "format(datum.value, '~g')";
  const labelExpr = extreme ? "datum.value === 0 ? '0' : format(datum.value, '~e')" : plain;
  const whole = !axis.log && values.every(Number.isInteger);
  return {
    field,
    type: "quantitative",
    title: axis.label,
    scale: {
      type: axis.log ? "log" : "linear",
      nice: false,
      ...(axis.log ? {} : { zero: false }),
      ...(axis.domain ? { domain: axis.domain } : { padding: 8 }),
    },
    axis: {
      labelExpr,
      labelOverlap: "greedy",
      labelSeparation: 4,
      labelFlush: false,
      ...(ticks ? { values: ticks } : { tickCount: 7 }),
      ...(whole ? { tickMinStep: 1 } : {}),
    },
  };
}

interface Frame {
  x: Axis;
  y: Axis;
  width: number;
  height: number;
}

type Layout = Omit<Frame, "x" | "y"> & { encoding: object; roundX: Rounder; roundY: Rounder };

export function readFrame(options: FigureOptions, height = 300): Frame {
  return {
    x: readAxis("x", options.x),
    y: readAxis("y", options.y),
    width: requirePositive("width", options.width ?? 480),
    height: requirePositive("height", options.height ?? height),
  };
}

/** The frame shrunk, and its domains widened, until a unit is as long on both axes. */
function withEqualScales(frame: Frame, xs: readonly number[], ys: readonly number[]): Frame {
  if (frame.x.log || frame.y.log) throw new RangeError("Equal scales need linear axes.");
  const ranges = [frame.x.domain ?? rangeOf(xs), frame.y.domain ?? rangeOf(ys)];
  const margin = 0.04 * (Math.max(...ranges.map(([low, high]) => high - low)) || 1);
  const spans = [frame.x, frame.y].map(
    (axis, i) => ranges[i][1] - ranges[i][0] + (axis.domain ? 0 : 2 * margin),
  );
  const pixelsPerUnit = Math.min(frame.width / spans[0], frame.height / spans[1]);
  const [width, height] = spans.map((span) => Math.max(60, Math.round(span * pixelsPerUnit)));
  const domain = ([low, high]: readonly number[], pixels: number): Range => [
    (low + high - pixels / pixelsPerUnit) / 2,
    (low + high + pixels / pixelsPerUnit) / 2,
  ];
  const x = { ...frame.x, domain: domain(ranges[0], width) };
  return { x, y: { ...frame.y, domain: domain(ranges[1], height) }, width, height };
}

/** The size and the axes of a figure that shows these points, and how to round what it stores. */
export function layOut(
  frame: Frame,
  points: readonly (readonly number[])[],
  equalScales = true,
): Layout {
  const [xs, ys] = [0, 1].map((k) => points.map((point) => point[k]));
  const { x, y, width, height } = equalScales ? withEqualScales(frame, xs, ys) : frame;
  const encoding = { x: positionEncoding("x", x, xs), y: positionEncoding("y", y, ys) };
  return { width, height, encoding, roundX: rounder(xs), roundY: rounder(ys) };
}
