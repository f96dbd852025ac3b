/** A notebook's cells as HTML. live/page/cell-view.ts takes these elements over. */
import type { Cell } from "../notebook/format.js";
import type { Heading } from "./markdown.js";
import { outputHtml, preformatted, slidersOf, withAttachments } from "./outputs.js";
import { code, markdown } from "./typesetter.js";

const SLIDERS_HINT = `<p class="aside hint">This figure has sliders. Press the cell's "Edit", then "Run".</p>`;

/** An exercise shows its `stub`, and folds the solution away. */
function codeHtml(cell: Cell, stub: string | undefined): string {
  const outputs = (cell.outputs ?? []).map((output) => outputHtml(output, markdown));
  const whole = `<div class="source">${code(cell.source)}</div><div class="outputs">${outputs.join("\n")}</div>`;
  if (stub === undefined) return whole;
  return `<div class="stub">${code(stub)}</div><details class="solution"><summary>Our solution</summary>${whole}</details>`;
}

/** The cells in order. Their headings are added to `headings`. */
export function cellsHtml(
  cells: Cell[],
  stubs: Record<string, string>,
  headings: Heading[],
): string {
  const sections = cells.map((cell, i) => {
    const section = (html: string): string =>
      `<section class="${cell.cell_type}" id="cell-${i + 1}">${html}</section>\n`;
    if (cell.cell_type === "raw")
      return section(`<div class="prose">${preformatted(cell.source)}</div>`);
    if (cell.cell_type === "markdown") {
      const prose = markdown(withAttachments(cell), { headings });
      return section(`<div class="prose">${prose}</div>`);
    }
    const tools = `<div class="tools"><button type="button" data-live="edit" aria-label="Edit cell ${i + 1}">Edit</button><a class="number" href="#cell-${i + 1}">${i + 1}</a></div>`;
    const stub = Object.hasOwn(stubs, cell.id) ? stubs[cell.id] : undefined;
    const hint = cell.outputs?.some(slidersOf) ? SLIDERS_HINT : "";
    return section(tools + codeHtml(cell, stub) + hint);
  });
  return `<div class="cells">\n${sections.join("")}</div>`;
}
