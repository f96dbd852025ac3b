import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../files/input-error.js";
import { writeWhole } from "../files/write-whole.js";
import { isIpynb, notebookText, readNotebook } from "../notebook/files.js";
import { withIds } from "../notebook/cell-ids.js";
import type { Cell, Notebook } from "../notebook/format.js";
import { readArguments } from "./arguments.js";

const FLAGS = { out: { type: "string" }, force: { type: "boolean", default: false } } as const;

export function convert(args: string[]): number {
  const { values, positionals } = readArguments(args, FLAGS, [1, 2]);
  const [from] = positionals;
  let notebook = readNotebook(from);
  const sibling = from.slice(0, -extname(from).length) + (isIpynb(from) ? ".ts" : ".ipynb");
  const to = values.out ?? positionals[1] ?? sibling;
  if (isIpynb(to) === isIpynb(from)) {
    throw new InputError(`convert goes from .ipynb to .ts or back; got ${from} and ${to}.`);
  }

  const old = existsSync(to) ? readTarget(to, values.force) : undefined;
  if (old) {
    const sources = ({ cells }: Notebook): string => JSON.stringify(cells.map((c) => c.source));
    const newer = statSync(to).mtimeMs > statSync(from).mtimeMs;
    if (newer && sources(old) !== sources(notebook) && !values.force) {
      throw new InputError(`${to} is newer than ${from}, and differs. --force overwrites it.`);
    }
    if (isIpynb(to)) notebook = keepingOutputs(notebook, old);
  }
  writeWhole(to, notebookText(to, notebook));
  console.log(`Wrote ${to}`);
  if (!isIpynb(to) && notebook.cells.some((cell) => cell.attachments)) {
    console.log(`Attached pictures stay in ${from}. Convert back onto that file to keep them.`);
  }
  return 0;
}

function readTarget(path: string, force: boolean): Notebook | undefined {
  try {
    return readNotebook(path);
  } catch (error) {
    if (force) return undefined;
    throw new InputError(`${(error as Error).message} --force overwrites it.`);
  }
}

/** A text file has no ids, outputs or attachments, so unchanged cells keep those that they had. */
function keepingOutputs(notebook: Notebook, old: Notebook): Notebook {
  const unused = [...old.cells];
  const attached = old.cells.flatMap((cell) => Object.entries(cell.attachments ?? {}));
  const cells = notebook.cells.map((cell): Cell => {
    const same = unused.findIndex(
      (c) => c.cell_type === cell.cell_type && c.source === cell.source,
    );
    if (same >= 0) return { ...unused.splice(same, 1)[0], metadata: cell.metadata };
    const used = attached.filter(([name]) => cell.source.includes(`attachment:${name}`));
    const keeps = cell.cell_type !== "code" && used.length > 0;
    return keeps ? { ...cell, attachments: Object.fromEntries(used) } : cell;
  });
  return { metadata: { ...old.metadata, ...notebook.metadata }, cells: withIds(cells) };
}
