/** The files that a notebook needs, for when it runs somewhere else. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { findPaper } from "../compare/read-paper.js";
import type { Notebook } from "./format.js";

/** These files are passed on to others, so they are only data and modules, and nothing hidden. */
const KINDS = /\.(csv|tsv|txt|dat|json|md|tex|xlsx|msh|ts)$/i;
const PRIVATE = /(^|\/)(\.|node_modules\/|dist\/|(package|package-lock|tsconfig)\.json$)/;
const MOST_BYTES = 20e6;

function isSmallFile(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MOST_BYTES;
  } catch {
    return false;
  }
}

const textsIn = (code: string): string[] =>
  [...code.matchAll(/(["'`])([^"'`\n]{1,200})\1/g)].map((found) => found[2]);

/** The files of the workspace that the code names in full, and those that its modules name. */
export function namedFiles(notebook: Notebook, folder: string, known: string[] = []): string[] {
  const code = notebook.cells.flatMap((cell) => (cell.cell_type === "code" ? cell.source : []));
  const candidates = (source: string, from: string): string[] =>
    textsIn(source).flatMap((text) => [
      resolve(folder, text),
      ...(text.startsWith(".") ? [`${resolve(from, text.replace(/\.js$/, ""))}.ts`] : []),
    ]);
  const found = new Set<string>();
  const due = [...known, ...candidates(code.join("\n"), folder)];
  for (const path of due) {
    const within = relative(dirname(folder), path).split(sep).join("/");
    if (found.has(path) || !KINDS.test(within) || PRIVATE.test(within)) continue;
    if (!isSmallFile(path)) continue;
    found.add(path);
    if (path.endsWith(".ts")) due.push(...candidates(readFileSync(path, "utf8"), dirname(path)));
  }
  return [...found];
}

/** The data of the paper `id` and of any other that the code loads, by their paths from the workspace. */
export function paperFiles(id: string, notebook: Notebook, folder: string): Map<string, string> {
  const code = notebook.cells.map((cell) => cell.source).join("\n");
  const loaded = [...code.matchAll(/loadPaper\(\s*["'`]([^"'`]+)/g)].map((found) => found[1]);
  const files = new Map<string, string>();
  for (const name of new Set([id, ...loaded])) {
    const from = findPaper(name, folder)?.folder;
    for (const file of from ? readdirSync(from, { recursive: true, encoding: "utf8" }) : []) {
      const path = join(from!, file);
      if (!PRIVATE.test(file) && KINDS.test(file) && isSmallFile(path)) {
        files.set(join("data", name, file), path);
      }
    }
  }
  return files;
}
