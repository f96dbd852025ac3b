import { extname } from "node:path";
import { readBytes } from "../files/disk.js";
import { InputError } from "../files/input-error.js";
import { parseJson } from "../files/read-json.js";
import { decodeText, readText } from "../files/read-text.js";
import { withIds } from "./cell-ids.js";
import { fromIpynb, MOST_MEGABYTES, toIpynb, type Notebook } from "./format.js";
import { fromPercent, toPercent } from "./percent.js";

export function isIpynb(path: string): boolean {
  const ending = extname(path).toLowerCase();
  if (ending !== ".ipynb" && ending !== ".ts") {
    throw new InputError(`${path} is not a notebook: its name must end in .ipynb or .ts.`);
  }
  return ending === ".ipynb";
}

export function readNotebook(path: string): Notebook {
  if (!isIpynb(path)) return fromPercent(readText(path, MOST_MEGABYTES), path);
  return notebookFromBytes(readBytes(path, MOST_MEGABYTES), path);
}

/** The content of an .ipynb file. `path` is for the messages. */
export function notebookFromBytes(bytes: Uint8Array, path: string): Notebook {
  const { metadata, cells } = fromIpynb(parseJson(decodeText(bytes, path), path), path);
  return { metadata, cells: withIds(cells) };
}

/** The notebook as the text of a file of that name. */
export function notebookText(path: string, notebook: Notebook): string {
  return isIpynb(path) ? toIpynb(notebook) : toPercent(notebook);
}
