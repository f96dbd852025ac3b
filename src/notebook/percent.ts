/** Jupytext's percent format: a .ts file in which a line `// %%` starts each cell. */
import YAML from "yaml";
import { InputError, messageOf } from "../files/input-error.js";
import { withIds } from "./cell-ids.js";
import { KERNELSPEC, type Cell, type Notebook } from "./format.js";
import { isMarker, readMarker, writeMarker } from "./percent-marker.js";

const comment = (line: string): string => (line === "" ? "//" : `// ${line}`);
const uncomment = (line: string): string => line.replace(/^\/\/\s?/, "");

/** A cell's own line that looks like a marker gets one more `// `, and loses it on reading. */
const likeMarker = (line: string): boolean => isMarker(line.replace(/^\s*(\/\/\s*)+/, "// "));
const escape = (line: string): string => (likeMarker(line) ? `// ${line}` : line);
const unescape = (line: string): string =>
  line.startsWith("// ") && likeMarker(line.slice(3)) ? line.slice(3) : line;

/** Whether a cell's code runs in a file with this ending. Undefined if its metadata doesn't say. */
function activeIn(ending: string, metadata: Cell["metadata"]): boolean | undefined {
  if ((metadata.run_control as { frozen?: unknown } | undefined)?.frozen === true) {
    return ending === "ipynb";
  }
  const tag = metadata.tags?.find((name) => name.startsWith("active-"));
  const list = tag ?? metadata.active;
  return typeof list === "string" ? list.split(/[-.,\s]/).includes(ending) : undefined;
}

/** Front matter other than Jupyter's is kept in a first raw cell, between its two fences. */
function frontMatterOf(cell: Cell | undefined): string[] | undefined {
  if (cell?.cell_type !== "raw" || Object.keys(cell.metadata).length > 0) return undefined;
  const inner = /^---\n([^]+)\n---$/.exec(cell.source)?.[1];
  if (inner === undefined || /^(---|jupyter\s*:)/m.test(inner)) return undefined;
  const { errors, contents } = YAML.parseDocument(inner);
  return errors.length === 0 && YAML.isMap(contents) && !contents.flow
    ? inner.split("\n")
    : undefined;
}

/** The notebook as the text of a percent file. */
export function toPercent({ metadata, cells }: Notebook): string {
  const front = frontMatterOf(cells[0]);
  const own = YAML.stringify({ jupyter: metadata }).trimEnd().split("\n");
  const blocks = cells.slice(front ? 1 : 0).map((cell) => {
    const active = cell.cell_type === "markdown" ? false : activeIn("ts", cell.metadata);
    const body = (cell.source === "" ? [] : cell.source.split("\n"))
      .map((line) => ((active ?? cell.cell_type === "code") ? line : comment(line)))
      .map(escape);
    const implied = cell.cell_type === "raw" && activeIn("ipynb", cell.metadata) === false;
    return [writeMarker(cell, cell.cell_type !== "code" && !implied), ...body].join("\n");
  });
  const header = ["---", ...(front ?? []), ...own, "---"].map(comment).join("\n");
  return `${[header, ...blocks].join("\n\n")}\n`;
}

function cellOf(
  { cell_type, metadata }: Pick<Cell, "cell_type" | "metadata">,
  body: string[],
): Cell {
  const commented = cell_type !== "code" || activeIn("ts", metadata) === false;
  const source = body.map((line) => (commented ? uncomment(unescape(line)) : unescape(line)));
  const type = cell_type === "code" && activeIn("ipynb", metadata) === false ? "raw" : cell_type;
  const cell = { cell_type: type, id: "", metadata, source: source.join("\n") };
  return type === "code" ? { ...cell, outputs: [], execution_count: null } : cell;
}

/** The notebook in the text of the percent file at `path`. */
export function fromPercent(text: string, path: string): Notebook {
  if (text.trim() === "") throw new InputError(`${path} is empty.`);
  const lines = text.replace(/\n$/, "").split("\n");
  const { metadata, front, length } = readHeader(lines, path);
  const starts = lines.flatMap((line, i) => (i >= length && isMarker(line) ? [i] : []));

  const cells: Cell[] = [];
  if (front) cells.push({ cell_type: "raw", id: "", metadata: {}, source: `---\n${front}\n---` });
  const opening = lines.slice(length, starts[0]).join("\n").trim();
  if (opening) cells.push(cellOf({ cell_type: "code", metadata: {} }, opening.split("\n")));
  starts.forEach((start, k) => {
    const body = lines.slice(start + 1, starts[k + 1]);
    if (k + 1 < starts.length && body.at(-1)?.trim() === "") body.pop(); // the line between cells
    cells.push(cellOf(readMarker(lines[start], `${path}, line ${start + 1}`), body));
  });
  return { metadata: { kernelspec: KERNELSPEC, ...metadata }, cells: withIds(cells) };
}

interface Header {
  metadata: object;
  /** The YAML besides the key `jupyter`, as it was written. */
  front?: string;
  /** In lines. */
  length: number;
}

function readHeader(lines: string[], path: string): Header {
  const isFence = (line: string): boolean => /^\/\/ ?---\s*$/.test(line);
  const start = lines.findIndex((line, i) => line.trim() !== "" && !(i === 0 && /^#!/.test(line)));
  if (start < 0 || !isFence(lines[start])) return { metadata: {}, length: +/^#!/.test(lines[0]) };
  const end = lines.findIndex((line, i) => i > start && isFence(line));
  try {
    if (end < 0) throw new Error("no `// ---` closes it");
    const yaml = lines
      .slice(start + 1, end)
      .map(uncomment)
      .join("\n");
    const front = yaml.replace(/^jupyter\s*:.*(\n([ \t].*)?$)*\n?/m, "").trimEnd();
    const metadata = YAML.parse(yaml)?.jupyter ?? {};
    JSON.stringify(metadata); // It throws if an alias makes the metadata hold itself.
    return { metadata, front, length: end + 1 };
  } catch (error) {
    const cause = messageOf(error).replace(/:?\n[^]*/, "");
    throw new InputError(`${path}: the header can't be read: ${cause}.`);
  }
}
