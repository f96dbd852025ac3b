import { createHighlighterCore } from "shiki/core";
import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import typescript from "shiki/langs/typescript.mjs";
import theme from "shiki/themes/github-light.mjs";
import { createMarkdown, type Markdown } from "./markdown.js";

/** Text and code as HTML. */
export interface Typesetter {
  markdown: Markdown;
  code(source: string): string;
}

/** It takes a moment, so make one for all pages. */
export async function createTypesetter(): Promise<Typesetter> {
  const engine = createOnigurumaEngine(import("shiki/wasm"));
  const highlighter = await createHighlighterCore({ langs: [typescript], themes: [theme], engine });
  const code = (source: string): string =>
    highlighter.codeToHtml(source, { lang: "typescript", theme: "github-light" });
  return { markdown: createMarkdown(code), code };
}
