/** A cell's outputs as HTML that runs no script. The live page uses it too. */
import sanitizeHtml from "sanitize-html";
import { VEGA_LITE_TYPE } from "../display/output.js";
import type { Slider } from "../display/plots/plot-sliders.js";
import { escapeHtml } from "../display/table.js";
import type { Cell, Output } from "../notebook/format.js";
import type { Markdown } from "./markdown.js";

const plainValue = [/^[\w\s#.%-]+$/];
const STYLES = ["text-align", "white-space", "background", "color", "padding", "border-radius"];

/** A cell can emit any HTML, and a page is passed on: it keeps the markup, and loses the scripts. */
function inert(html: string): string {
  return sanitizeHtml(html, {
    allowedTags: [...sanitizeHtml.defaults.allowedTags, "details", "summary", "progress"],
    allowedAttributes: { "*": ["style", "colspan", "rowspan"], a: ["href"], progress: ["value"] },
    allowedStyles: { "*": Object.fromEntries(STYLES.map((name) => [name, plainValue])) },
  });
}

/** Text as it was printed, less a terminal's colours. */
export function preformatted(text: string, kind = ""): string {
  const colours = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]*[A-Za-z]`, "g");
  return `<pre class="text ${kind}">${escapeHtml(text.replace(colours, ""))}</pre>`;
}

/** The picture among an output's forms, for the `src` of an image. There, an SVG runs no script. */
export function imageAddress(data: Record<string, unknown>): string | undefined {
  const type = ["image/png", "image/jpeg", "image/gif", "image/svg+xml"].find((t) => t in data);
  if (!type) return undefined;
  const content = String(data[type]);
  if (type !== "image/svg+xml") return `data:${type};base64,${content.replace(/[^\w+/=]/g, "")}`;
  return `data:${type},${encodeURIComponent(content.replace(/\p{Surrogate}/gu, ""))}`;
}

/** A Markdown cell's source, with its attached pictures written in. */
export function withAttachments({ source, attachments }: Cell): string {
  return source.replace(/(?<=\]\()attachment:([^)\s]+)/g, (link, name) => {
    return imageAddress(attachments?.[name] ?? {}) ?? link;
  });
}

/** What `plotSliders` records of a figure. */
export interface SliderFigure {
  sliders: (Required<Slider> & { name: string })[];
  /** What the worker knows it by. */
  figure: number;
}

/** The sliders of an output that has some. */
export function slidersOf(output: Output): SliderFigure | undefined {
  const found = "metadata" in output ? Object(output.metadata.greenbook) : {};
  return Array.isArray(found.sliders) ? found : undefined;
}

function contentHtml(output: Output, markdown: Markdown, still: boolean): string {
  if (output.output_type === "stream") {
    return preformatted(output.text, output.name === "stderr" ? "stderr" : "");
  }
  if (output.output_type === "error") return preformatted(output.traceback.join("\n"), "error");

  const { data, metadata } = output;
  const text = String(data["text/plain"] ?? "");
  const address = imageAddress(data);
  const width = Number(Object(metadata["image/png"] ?? metadata["image/svg+xml"]).width);
  const image =
    address &&
    `<img alt="${escapeHtml(text)}" src="${address}"${width ? ` width="${width}"` : ""}>`;
  if (VEGA_LITE_TYPE in data && !still) {
    // With every "<" escaped, no text in the data can close the script element.
    const spec = JSON.stringify(data[VEGA_LITE_TYPE]).replaceAll("<", "\\u003c");
    return `<figure class="plot">${image ?? ""}<script type="application/json">${spec}</script></figure>`;
  }
  if ("text/html" in data) return inert(String(data["text/html"]));
  if ("text/markdown" in data) return markdown(String(data["text/markdown"]));
  return image ?? preformatted(text);
}

/** With `still`, a plot is its picture alone. */
export function outputHtml(output: Output, markdown: Markdown, still = false): string {
  return `<div class="output">${contentHtml(output, markdown, still)}</div>`;
}
