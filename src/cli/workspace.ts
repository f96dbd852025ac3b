/** `init` and `new`: a user's own copy of the papers, and a paper of their own. */
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, extname, join, relative, resolve, sep } from "node:path";
import type { TableOptions } from "../compare/tables/grid.js";
import { InputError } from "../files/input-error.js";
import { findUpwards, PACKAGE_ROOT } from "../files/locations.js";
import { filesIn, writeNew, type FileSet } from "../files/write-new.js";
import { toIpynb } from "../notebook/format.js";
import { fromPercent } from "../notebook/percent.js";
import { readArguments } from "./arguments.js";
import { ownNotebookFolder, shortPath } from "./find-notebooks.js";
import { LAYOUT_FLAGS, layoutFrom, openWithFlags, showReading } from "./table.js";

/** Makes a workspace with copies of the papers. */
export function init(args: string[]): number {
  const folder = resolve(readArguments(args, {}, [1, 1]).positionals[0]);
  const files = new Map<string, string | Uint8Array>([
    [join(folder, ".gitignore"), "node_modules/\nout/\n.ipynb_checkpoints/\n"],
    ...filesIn(join(PACKAGE_ROOT, "notebooks"), join(folder, "notebooks")),
    ...filesIn(join(PACKAGE_ROOT, "data"), join(folder, "data")),
  ]);
  const kept = writeNew(files);

  // Without greenbook installed here or above, `npx greenbook` would look for it in a registry.
  const installed = findUpwards(folder, join("node_modules", "greenbook")) !== undefined;
  const link = relative(realpathSync(folder), PACKAGE_ROOT).split(sep).join("/");
  const manifest = { private: true, type: "module", dependencies: { greenbook: `file:${link}` } };
  const path = join(folder, "package.json");
  const steps = [`cd "${shortPath(folder)}"`];
  if (!installed) {
    const hadOne = writeNew(new Map([[path, `${JSON.stringify(manifest, null, 2)}\n`]])).length > 0;
    steps.push(hadOne ? `npm install "${PACKAGE_ROOT}"` : "npm install");
  }

  for (const file of kept) console.log(`Kept the existing ${shortPath(file)}`);
  console.log(`Wrote ${files.size - kept.length} files to ${shortPath(folder)}. Next:`);
  console.log([...steps, "npx greenbook run"].map((step) => `  ${step}`).join("\n"));
  return 0;
}

const TEMPLATES = join(PACKAGE_ROOT, "templates");

function template(kind: string, name: string, id: string): string {
  return readFileSync(join(TEMPLATES, kind, name), "utf8").replaceAll("PAPER_ID", id);
}

/** The files of a paper that already runs, by name. */
function fromExample(id: string): FileSet {
  const names = readdirSync(join(TEMPLATES, "paper"));
  return new Map(names.map((name) => [name, template("paper", name, id)]));
}

/** The files of a paper that has the user's table, and nothing else. */
function fromTable(id: string, path: string, layout: TableOptions): FileSet {
  const reading = openWithFlags(path, layout);
  showReading(path, "table-1", reading, 20);
  const listed = (key: "row" | "column"): string => {
    const names = [...new Set(reading.entries.map((entry) => entry[key]))];
    const shown = names
      .slice(0, 12)
      .map((name) => JSON.stringify(name).replace(/[\u2028\u2029]/g, " "));
    return shown.join(", ") + (names.length > 12 ? ", …" : "");
  };
  const cells = template("from-table", "notebook.ts", id).replace(/(ROW|COLUMN)_NAMES/g, (_, key) =>
    listed(key.toLowerCase()),
  );
  const file = `table-1${extname(path).toLowerCase()}`;
  const tables = { "table-1": { caption: "Table 1", file, ...layout } };
  const paper = { format: 1, shortName: id, title: id, citation: "No citation yet.", tables };
  return new Map<string, string | Uint8Array>([
    ["notebook.ts", cells],
    ["paper.json", `${JSON.stringify(paper, null, 2)}\n`],
    [file, readFileSync(path)],
  ]);
}

/** Starts a notebook and a data folder, from an example or from the user's table. */
export function newPaper(args: string[]): number {
  const flags = { from: { type: "string" }, ...LAYOUT_FLAGS } as const;
  const { values, positionals } = readArguments(args, flags, [1, 1]);
  const [id] = positionals;
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,79}$/u.test(id)) {
    throw new InputError(`An id is letters, digits and hyphens, such as author-2020; got "${id}".`);
  }
  const notebooks = ownNotebookFolder() ?? resolve("notebooks");
  const [notebook, data] = [join(notebooks, `${id}.ipynb`), join(dirname(notebooks), "data", id)];
  const taken = [notebook, data].find(existsSync);
  if (taken) throw new InputError(`${shortPath(taken)} exists already. Choose another id.`);

  const layout = layoutFrom(values);
  if (values.from === undefined && Object.keys(layout).length > 0) {
    throw new InputError("The flags for a table's layout need --from FILE.");
  }
  const sources = values.from === undefined ? fromExample(id) : fromTable(id, values.from, layout);
  const files = [...sources].map(([name, content]): [string, string | Uint8Array] =>
    name === "notebook.ts"
      ? [notebook, toIpynb(fromPercent(content as string, name))]
      : [join(data, name), content],
  );
  writeNew(new Map(files));
  const next = values.from === undefined ? "Next" : "Fill in the notebook's `compute`, and then";
  console.log(
    `Wrote ${shortPath(notebook)} and ${shortPath(data)}. ${next}:\n  npx greenbook run ${id}`,
  );
  return 0;
}
