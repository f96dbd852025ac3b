/** A notebook's cells and outputs as HTML. */
import { stripVTControlCharacters } from "node:util";
import sanitizeHtml from "sanitize-html";
import { VEGA_LITE_TYPE } from "../display/output.js";
import { escapeHtml } from "../display/table.js";
import type { Cell, Output } from "../notebook/format.js";
import type { Typesetter } from "./markdown.js";

const plainValue = [/^[\w\s#.%-]+$/];
const STYLES = ["text-align", "white-space", "background", "color", "padding", "border-radius"];

/** A cell can emit any HTML, and a page is passed on: it keeps the markup, and loses the scripts. */
function inert(html: string): string {
  return sanitizeHtml(html, {
    allowedTags: [...sanitizeHtml.defaults.allowedTags, "details", "summary"],
    allowedAttributes: { "*": ["class", "style", "colspan", "rowspan"], a: ["href"] },
    allowedStyles: { "*": Object.fromEntries(STYLES.map((name) => [name, plainValue])) },
  });
}

function preformatted(text: string, kind = ""): string {
  return `<pre class="text ${kind}">${escapeHtml(stripVTControlCharacters(text))}</pre>`;
}

function imageAddress(data: Record<string, unknown>): string | undefined {
  const type = ["image/png", "image/jpeg", "image/gif", "image/svg+xml"].find((t) => t in data);
  if (!type) return undefined;
  const content = String(data[type]);
  const base64 = type === "image/svg+xml" ? Buffer.from(content).toString("base64") : content;
  return `data:${type};base64,${base64.replace(/[^\w+/=]/g, "")}`;
}

function outputHtml(output: Output, typesetter: Typesetter): string {
  if (output.output_type === "stream") {
    return preformatted(output.text, output.name === "stderr" ? "stderr" : "");
  }
  if (output.output_type === "error") return preformatted(output.traceback.join("\n"), "error");

  const { data, metadata } = output;
  const text = String(data["text/plain"] ?? "");
  const address = imageAddress(data);
  const width = Number((metadata["image/png"] as { width?: unknown } | undefined)?.width);
  const image =
    address &&
    `<img alt="${escapeHtml(text)}" src="${address}"${width ? ` width="${width}"` : ""}>`;
  if (VEGA_LITE_TYPE in data) {
    // With every "<" escaped, no text in the data can close the script element.
    const spec = JSON.stringify(data[VEGA_LITE_TYPE]).replaceAll("<", "\\u003c");
    return `<figure class="plot">${image ?? ""}<script type="application/json">${spec}</script></figure>`;
  }
  if ("text/html" in data) return inert(String(data["text/html"]));
  if ("text/markdown" in data) return typesetter.markdown(String(data["text/markdown"]));
  return image ?? preformatted(text);
}

export function cellHtml(cell: Cell, number: number, typesetter: Typesetter): string {
  const section = (html: string): string =>
    `<section class="${cell.cell_type}" id="cell-${number}">${html}</section>\n`;
  if (cell.cell_type === "raw") return section(preformatted(cell.source));
  if (cell.cell_type === "markdown") {
    const source = cell.source.replace(/(?<=\]\()attachment:([^)\s]+)/g, (link, name) => {
      return imageAddress(cell.attachments?.[name] ?? {}) ?? link;
    });
    return section(typesetter.markdown(source));
  }
  const outputs = (cell.outputs ?? []).map(
    (output) => `<div class="output">${outputHtml(output, typesetter)}</div>`,
  );
  const label = `<a class="number" href="#cell-${number}">${number}</a>`;
  return section(label + typesetter.code(cell.source) + outputs.join("\n"));
}
