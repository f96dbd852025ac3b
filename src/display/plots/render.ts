/** Draws a vega-lite specification without a browser. */
import { join } from "node:path";
import { packageFolder } from "../../files/locations.js";
import { messageOf } from "../../files/input-error.js";

/** A vega-lite specification. Its own types don't survive the kernel's older TypeScript. */
export type PlotSpec = Record<string, unknown>;

export const FONT = "DejaVu Sans";

/** Pixels per point: sharp enough to read, and small enough to store a dozen in a notebook. */
const ZOOM = 1.5;

export async function renderSvg(spec: PlotSpec): Promise<string> {
  // vega has a top-level await, so a cell's require() could not load a static import of it.
  const [vega, vegaLite] = await Promise.all([import("vega"), import("vega-lite")]);
  // Vega only logs these, and would hand back empty axes.
  const problems: string[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, args) => {
    problems.push([...args].map(messageOf).join(" "));
  });
  const loader = vega.loader();
  loader.load = async (url) => {
    problems.push(`its data must be inline, so that it shows offline, but it loads ${url}`);
    return "[]";
  };
  const compiled = vegaLite.compile(structuredClone(spec) as never, { logger }).spec;
  const view = new vega.View(vega.parse(compiled), { renderer: "none", loader, logger });
  try {
    const svg = await view.toSVG();
    if (problems.length > 0) throw new Error(`The plot can't be drawn: ${problems[0]}.`);
    return svg;
  } finally {
    view.finalize();
  }
}

export interface Picture {
  png: Uint8Array;
  /** The size at which to show it. */
  width: number;
  height: number;
}

export async function renderPng(svg: string): Promise<Picture> {
  const [{ Resvg }, { encode }] = await Promise.all([
    import("@resvg/resvg-js"),
    import("fast-png"),
  ]);
  // Our own font makes the picture the same everywhere. Without any, resvg drops all text.
  const fonts = join(packageFolder("dejavu-fonts-ttf"), "ttf");
  const image = new Resvg(svg, {
    background: "white",
    fitTo: { mode: "zoom", value: ZOOM },
    font: {
      loadSystemFonts: false,
      fontFiles: ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"].map((name) => join(fonts, name)),
      defaultFontFamily: FONT,
      sansSerifFamily: FONT,
    },
  }).render();
  const [width, height] = [image.width, image.height].map((pixels) => Math.round(pixels / ZOOM));
  // resvg's own PNG is compressed for speed, and twice as large.
  const png = encode(
    { width: image.width, height: image.height, data: image.pixels },
    { zlib: { level: 7 } },
  );
  return { png, width, height };
}
