import { readList, refuse, requireChoice, requireFinite } from "../../numerics/validate.js";
import { requireInteger, requireOptions, requirePositive } from "../../numerics/validate.js";
import { rangeOf } from "./axes.js";
import { PALETTE, plot } from "./plot.js";
import type { PlotSpec } from "./render.js";
import { ring, SKETCH_SYMBOLS, type SketchItem } from "./sketch-symbols.js";

/** A drawing of a problem, to scale and without axes. */
export interface SketchOptions {
  title: string;
  /** What the sketch shows, for a reader who can't see it. */
  alt?: string;
  /** They are painted in this order, and the labels over them. */
  items: readonly SketchItem[];
  /** Upper limits, in pixels. Defaults: 480 and 260. */
  width?: number;
  height?: number;
}

const KINDS = Object.keys(SKETCH_SYMBOLS);
const LOOKS = ["label", "side", "radius", "colour", "width", "dashed", "hollow"];
const SIDES: Record<string, number[]> = {
  above: [0, 1],
  below: [0, -1],
  left: [-1, 0],
  right: [1, 0],
  centre: [0, 0],
};

type Item = SketchItem & { kind: string; points: readonly (readonly number[])[] };

function readItem(name: string, item: SketchItem): Item {
  requireOptions(name, item, [...KINDS, ...LOOKS]);
  const kinds = KINDS.filter((key) => key in item);
  if (kinds.length !== 1) refuse(name, `just one of ${KINDS.join(", ")}`, kinds);
  const [kind] = kinds;
  const single = ["circle", "pin", "text"].includes(kind);
  const given = item[kind as keyof SketchItem];
  const points = (single ? [given] : given) as number[][];
  if (!(points?.length >= (single || kind === "dots" ? 1 : 2)))
    refuse(`${name}.${kind}`, "a list of points", given);
  for (const point of points)
    for (const k of [0, 1]) requireFinite(`A coordinate of ${name}`, point?.[k]);
  if (kind !== "circle") return { ...item, kind, points };
  return { ...item, kind, points: ring(points[0], requirePositive(`${name}.radius`, item.radius)) };
}

/** Where an item's label is anchored, and the direction in which it stands off. */
function labelPlace({ kind, points, side }: Item): { at: readonly number[]; away: number[] } {
  const [[left, right], [low, high]] = [0, 1].map((k) => rangeOf(points.map((point) => point[k])));
  const usual = ["body", "circle", "text"].includes(kind)
    ? "centre"
    : high - low > right - left
      ? "right"
      : "above";
  const away = SIDES[requireChoice("side", side ?? usual, Object.keys(SIDES))];
  const [x, y] = [
    (left + right + away[0] * (right - left)) / 2,
    (low + high + away[1] * (high - low)) / 2,
  ];
  return { at: [x, y], away };
}

/** The specification behind `plotSketch`, to use as a panel. */
export function sketchSpec(options: SketchOptions): PlotSpec {
  requireOptions("plotSketch", options, ["title", "alt", "items", "width", "height"]);
  const items = readList("items", options.items, readItem);
  if (items.length === 0) refuse("items", "a list of things to draw", options.items);
  const ranges = [0, 1].map((k) => rangeOf(items.flatMap(({ points }) => points.map((p) => p[k]))));
  const limits = [
    requirePositive("width", options.width ?? 480),
    requirePositive("height", options.height ?? 260),
  ];
  const pixel = Math.max(...ranges.map(([low, high], k) => (high - low) / limits[k])) || 1;
  const MARGIN = 24;
  const [width, height] = ranges.map(
    ([low, high]) => Math.round((high - low) / pixel) + 2 * MARGIN,
  );
  const toPixels = (point: readonly number[], k: number): number =>
    Math.round(10 * (MARGIN + (point[k] - ranges[k][0]) / pixel)) / 10;
  const ink = ({ colour }: Item): string =>
    colour === undefined
      ? "#000000"
      : PALETTE[requireInteger("colour", colour, 0) % PALETTE.length];

  const strokes = items.flatMap((item) =>
    SKETCH_SYMBOLS[item.kind](item.points, pixel).map(({ points, fill }) => ({
      x: points.map((point) => toPixels(point, 0)),
      y: points.map((point) => toPixels(point, 1)),
      ink: ink(item),
      fill: !fill
        ? "transparent"
        : item.hollow
          ? "white"
          : ink(item) + (fill === "shade" ? "22" : ""),
      width: requirePositive("width", item.width ?? (item.kind === "dimension" ? 0.7 : 1.3)),
      dash: item.dashed && fill !== "solid" ? [5, 4] : [1, 0],
    })),
  );
  const labels = items
    .filter(({ label }) => label)
    .map((item) => {
      const { at, away } = labelPlace(item);
      const gap = ["spring", "damper", "ground"].includes(item.kind)
        ? 12
        : item.kind === "pin"
          ? 24
          : 7;
      return {
        x: toPixels(at, 0) + gap * away[0],
        y: toPixels(at, 1) + gap * away[1],
        label: item.label,
        ink: ink(item),
        align: ["right", "center", "left"][away[0] + 1],
        baseline: ["top", "middle", "bottom"][away[1] + 1],
      };
    });
  const axis = (field: string, size: number): object => ({
    field,
    type: "quantitative",
    axis: null,
    scale: { domain: [0, size], nice: false },
  });
  const asGiven = (field: string): object => ({ field, scale: null, legend: null });
  const from = (field: string): object => ({ expr: `datum.${field}` });
  return {
    title: options.title,
    description: options.alt ?? `${options.title}: a sketch.`,
    width,
    height,
    view: { stroke: null },
    encoding: { x: axis("x", width), y: axis("y", height) },
    layer: [
      {
        data: { values: strokes.map((stroke, part) => ({ part, ...stroke })) },
        transform: [{ flatten: ["x", "y"] }],
        mark: {
          type: "line",
          order: false,
          strokeJoin: "round",
          aria: false,
          strokeWidth: from("width"),
          strokeDash: from("dash"),
          fill: from("fill"),
          stroke: from("ink"),
        },
        encoding: { detail: { field: "part" } },
      },
      {
        data: { values: labels },
        mark: { type: "text", fontSize: 12, align: from("align"), baseline: from("baseline") },
        encoding: { text: { field: "label" }, color: asGiven("ink") },
      },
    ],
  };
}

/** Sketches a problem with lines, bodies, arrows, springs, dampers, supports and labels. */
export function plotSketch(options: SketchOptions): Promise<void> {
  return plot(sketchSpec(options));
}
