/** Text and code as HTML. */
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { parser } from "@lezer/javascript";
import { escapeHtml } from "../display/table.js";
import { createMarkdown, type Markdown } from "./markdown.js";

const typescript = parser.configure({ dialect: "ts" });

/** The editor has the same parser and classes, so a cell keeps its colours when it is edited. */
export function code(source: string): string {
  let html = "";
  const put = (text: string, classes: string): void => {
    const coloured = /keyword|string|number|bool|comment|typeName|definition/.test(classes);
    html += coloured ? `<span class="${classes}">${escapeHtml(text)}</span>` : escapeHtml(text);
  };
  highlightCode(source, typescript.parse(source), classHighlighter, put, () => (html += "\n"));
  return `<pre class="typescript" tabindex="0"><code>${html}</code></pre>`;
}

/** With code in colour. */
export const markdown: Markdown = createMarkdown(code);
