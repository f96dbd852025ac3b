/** Markdown with TeX between dollar signs. The live page uses it too. */
import katexPlugin from "@vscode/markdown-it-katex";
import katex from "katex";
import MarkdownIt from "markdown-it";

/** An entry of a page's table of contents. */
export interface Heading {
  level: number;
  id: string;
  /** As HTML. */
  text: string;
}

/** What differs from page to page. */
export interface MarkdownContext {
  /** The page's headings so far. New ones are added. */
  headings?: Heading[];
  /** Where a link leads instead. Undefined leaves it as plain text. */
  relink?: (address: string) => string | undefined;
}

/** HTML in the source stays text. */
export type Markdown = (source: string, context?: MarkdownContext) => string;

/** As GitHub makes them, so that the same links work there and here. */
function anchorFor(title: string, taken: Heading[]): string {
  const slug = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\s_-]/gu, "")
    .replace(/\s/g, "-");
  let id = slug || "section";
  for (let n = 1; taken.some((heading) => heading.id === id); n++) id = `${slug}-${n}`;
  return id;
}

/** `highlight` turns TypeScript into HTML. */
export function createMarkdown(highlight?: (source: string) => string): Markdown {
  const markdown = new MarkdownIt({
    html: false,
    highlight: (source, language) =>
      /^(ts|typescript|js)$/.test(language) ? (highlight?.(source.trimEnd()) ?? "") : "",
  });
  // Our own KaTeX, so that the markup matches the style sheet that we copy.
  const plugin = katexPlugin.default ?? katexPlugin;
  markdown.use(plugin as never, { katex, enableBareBlocks: true, strict: false });
  markdown.renderer.rules.table_open = () => '<div class="wide" tabindex="0"><table>';
  markdown.renderer.rules.table_close = () => "</table></div>";
  markdown.renderer.rules.heading_close = (tokens, i) => {
    const id = tokens[i - 2].attrGet("id");
    return `<a class="anchor" href="#${id}" aria-label="Link to this section"></a></${tokens[i].tag}>\n`;
  };

  return (source, { headings = [], relink } = {}) => {
    const tokens = markdown.parse(source, {});
    tokens.forEach((token, i) => {
      for (const link of token.children?.filter(({ type }) => type === "link_open") ?? []) {
        const address = relink ? relink(String(link.attrGet("href"))) : link.attrGet("href");
        link.attrs = address ? [["href", address]] : [];
      }
      if (token.type !== "heading_open") return;
      const words = tokens[i + 1].children!.filter(({ type }) => !type.startsWith("link_"));
      const id = anchorFor(words.map(({ content }) => content).join(""), headings);
      const text = markdown.renderer.renderInline(words, markdown.options, {});
      headings.push({ level: Number(token.tag[1]), id, text });
      token.attrSet("id", id);
    });
    return markdown.renderer.render(tokens, markdown.options, {});
  };
}
