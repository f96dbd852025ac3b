/** `open --browser`: the notebooks as live pages, from files. Nothing runs, and no server starts. */
import { spawn } from "node:child_process";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { readNotebook } from "../notebook/files.js";
import { writeList, writeLonePages } from "../site/write-site.js";
import { notebookId, shortPath } from "./find-notebooks.js";

/** Always the same place, since a browser keeps a reader's edits by the page's address. */
const FOLDER = "out/open";

const OPENERS: Record<string, string> = { darwin: "open", win32: "explorer" };

/** Writes the pages with their stored outputs, and shows them in $BROWSER or the system's own. */
export function openInBrowser(paths: string[]): number {
  const pages = paths.map((path) => {
    const id = notebookId(path);
    return { id, title: id, notebook: readNotebook(shortPath(path)), folder: dirname(path) };
  });
  const written = writeLonePages(FOLDER, pages);
  const address = pathToFileURL(
    resolve(pages.length > 1 ? writeList(FOLDER, pages) : written[0]),
  ).href;
  console.log(`The live page is ${address}`);
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? "xdg-open");
  spawn(opener, [address], { stdio: "ignore", detached: true })
    .on("error", () => console.log("Open it in your browser."))
    .unref();
  return 0;
}
