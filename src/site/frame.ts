/** What all pages share: the head, the bar at the top, and the table of contents. */
import { escapeHtml } from "../display/table.js";
import type { Heading } from "./markdown.js";

const SITE_PAGES = ["index", "errata"];

/** The file of a notebook's page. */
export function pageName(id: string): string {
  return SITE_PAGES.includes(id.toLowerCase()) ? `${id}.notebook.html` : `${id}.html`;
}

/** A link to a file beside the page. */
export const link = (file: string, text: string, hash = ""): string =>
  `<a href="${escapeHtml(encodeURIComponent(file))}${hash}">${escapeHtml(text)}</a>`;

/** One page. All but its title is HTML. */
export interface PageParts {
  title: string;
  body: string;
  /** The way from the page to the site's folder. */
  root?: string;
  /** The site's pages that the bar links to. */
  sections?: Section[];
  headings?: Heading[];
  /** Files in assets/. */
  scripts?: string[];
}

const SECTIONS = {
  Papers: "index.html",
  Errata: "errata.html",
  Manual: "manual/index.html",
  API: "api/index.html",
};
/** The name of one of the site's parts. */
export type Section = keyof typeof SECTIONS;

/** No inline script, handler or javascript: link can run, whatever a cell displays. Cells need eval. */
const POLICY = "script-src 'self' file: blob: 'unsafe-eval'; object-src 'none'; base-uri 'none'";

function contentsHtml(headings: Heading[]): string {
  const items = headings
    .filter(({ level }) => level === 2 || level === 3)
    .map(({ level, id, text }) => `<li class="level-${level}"><a href="#${id}">${text}</a></li>`);
  if (items.length < 2) return "";
  return `<nav class="contents" aria-label="Contents"><details open><summary>Contents</summary><ol>${items.join("\n")}</ol></details></nav>`;
}

/** A whole HTML file. */
export function page(parts: PageParts): string {
  const { title, body, root = "", headings = [], scripts = [] } = parts;
  const sections = parts.sections ?? (Object.keys(SECTIONS) as Section[]);
  const links = sections.map((name) => `<a href="${root}${SECTIONS[name]}">${name}</a>`);
  const contents = contentsHtml(headings);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}assets/katex.min.css">
<link rel="stylesheet" href="${root}assets/site.css">
${["site.js", ...scripts].map((name) => `<script defer src="${root}assets/${name}"></script>`).join("\n")}
</head>
<body>
<a class="skip" href="#main">Skip to the text</a>
<nav class="bar" aria-label="Site"><strong>greenbook</strong>${links.join("")}</nav>
<div class="sheet${contents && " with-contents"}">
${contents}
<main id="main" tabindex="-1">
${body}
</main>
</div>
</body>
</html>
`;
}
