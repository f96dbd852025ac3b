/** Draws a vega-lite specification without a browser. */
import { messageOf } from "../../files/input-error.js";

/** A vega-lite specification. Its own types don't survive the kernel's older TypeScript. */
export type PlotSpec = Record<string, unknown>;

export const FONT = "DejaVu Sans";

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

/** An image as a notebook stores it. */
export interface Picture {
  type: "image/png" | "image/svg+xml";
  /** A PNG is in base64. */
  content: string;
  /** The size at which to show it. */
  width: number;
  height: number;
}
