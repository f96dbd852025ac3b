/** The pages of docs/ as the site's manual. The build writes them, since no run changes them. */
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { PACKAGE_ROOT } from "../files/locations.js";
import { writeWhole } from "../files/write-whole.js";
import { page } from "./frame.js";
import type { Heading } from "./markdown.js";
import { markdown } from "./typesetter.js";

/** Links between the pages stay. Those into the repository have no target on the site. */
function relink(address: string): string | undefined {
  if (/^(#|https?:)/.test(address)) return address;
  const found = /([\w-]+)\.md(#.*)?$/.exec(address);
  return found ? `${found[1].replace("README", "index")}.html${found[2] ?? ""}` : undefined;
}

/** Writes the manual into `folder`, which is to stand beside the site's front page. */
export function writeManual(folder: string): void {
  const read = (path: string): string => readFileSync(join(PACKAGE_ROOT, path), "utf8");
  const write = (name: string, source: string): void => {
    const headings: Heading[] = [];
    const body = markdown(source, { headings, relink });
    const title = `${/^# (.*)/.exec(source)?.[1] ?? name} · greenbook`;
    writeWhole(join(folder, `${name}.html`), page({ title, body, headings, root: "../" }));
  };
  const docs = readdirSync(join(PACKAGE_ROOT, "docs")).map((name) => join("docs", name));
  for (const path of [...docs.filter((name) => name.endsWith(".md")), "environment.md"]) {
    write(basename(path, ".md"), read(path));
  }
  write("index", `# Manual${read("README.md").split("## Manual")[1]}`);
  for (const path of docs.filter((name) => name.endsWith(".png"))) {
    copyFileSync(join(PACKAGE_ROOT, path), join(folder, basename(path)));
  }
}
