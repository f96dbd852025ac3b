/** The line that starts a cell of a percent file: its depth, title, type and metadata. */
import { InputError } from "../files/input-error.js";
import { conform, requireShallow } from "../files/read-json.js";
import { cellMetadata, type Cell } from "./format.js";

/** More percent signs mark a sub-cell, which needs words after them. Jupytext takes two older markers too. */
const MARKER = /^\s*\/\/\s*(?:%%(?:(%*)\s+(.*))?|In\[[\d ]*\]:?\s*|<codecell>\s*)$/;

/** Whether a line starts a cell. */
export const isMarker = (line: string): boolean => MARKER.test(line);

/** The marker of a cell. `typed` says whether it names the cell's type. */
export function writeMarker(cell: Cell, typed: boolean): string {
  const rest = { ...cell.metadata };
  const { title, cell_depth: depth } = rest;
  const plainTitle = typeof title === "string" && /^\w[^[{=\n]*\S$/.test(title);
  if (plainTitle) delete rest.title;
  const plainDepth =
    plainTitle && Number.isInteger(depth) && Number(depth) > 0 && Number(depth) < 9;
  if (plainDepth) delete rest.cell_depth;
  const pairs = Object.keys(rest).every((key) => /^[\w.-]+$/.test(key))
    ? Object.entries(rest).map(([key, value]) => `${key}=${JSON.stringify(value)}`)
    : [JSON.stringify(rest)];
  return [
    `// %%${"%".repeat(plainDepth ? Number(depth) : 0)}`,
    ...(plainTitle ? [title] : []),
    ...(typed ? [`[${cell.cell_type}]`] : []),
    ...pairs,
  ].join(" ");
}

/** What follows `%%`: an optional title, the cell's type in brackets, and key=value pairs. */
export function readMarker(line: string, place: string): Pick<Cell, "cell_type" | "metadata"> {
  const [, signs = "", words = ""] = MARKER.exec(line)!;
  const split = words.search(/(?<=^|\s)(?:[\w.-]+\s*=(?!=)|\{\s*["'])/);
  if (split >= 0) requireShallow(tokensOf(words.slice(split)).join(""), place);
  const pairs = split < 0 ? {} : readPairs(words.slice(split).trim());
  // With spaces around its equals sign and no value, it is a title such as "Let x = y".
  const isTitle = !pairs && !/(^|\s)([\w.-]+=|\{\s*["'])/.test(words);
  if (!pairs && !isTitle) {
    throw new InputError(
      `${place}: a cell's metadata must be key=JSON pairs; got ${words.slice(split)}`,
    );
  }
  const head = split < 0 || isTitle ? words : words.slice(0, split);
  const kind = /\[(markdown|md|raw)\]/.exec(head);
  const title = head.replace(kind?.[0] ?? "", "").trim();
  const all = { ...(title && { title }), ...(signs && { cell_depth: signs.length }), ...pairs };
  return {
    cell_type: !kind ? "code" : kind[1] === "raw" ? "raw" : "markdown",
    metadata: conform(cellMetadata, all, place),
  };
}

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[\w.+-]+|\S/g;
const PYTHON: Record<string, string> = { True: "true", False: "false", None: "null" };

/** Jupytext also takes values as Python writes them. */
function asJson(token: string): string {
  if (token[0] !== "'") return Object.hasOwn(PYTHON, token) ? PYTHON[token] : token;
  const requote = (found: string): string => ({ "\\'": "'", '"': '\\"' })[found] ?? found;
  return `"${token.slice(1, -1).replace(/\\.|"/g, requote)}"`;
}

const tokensOf = (words: string): string[] => (words.match(TOKEN) ?? []).map(asJson);

function readPairs(words: string): object | undefined {
  const tokens = tokensOf(words);
  const nextValue = (): unknown => {
    let [text, depth] = ["", 0];
    do {
      const token = tokens.shift() ?? "";
      depth += +/^[[{]$/.test(token) - +/^[\]}]$/.test(token);
      text += token;
    } while (depth > 0 && tokens.length > 0);
    return JSON.parse(text);
  };
  try {
    const entries: [string, unknown][] = [];
    while (tokens.length > 0) {
      if (tokens[0] === "{") entries.push(...Object.entries(nextValue() as object));
      else if (!/^[\w.-]+$/.test(tokens[0])) return undefined;
      else if (tokens[1] === "=") entries.push([tokens.splice(0, 2)[0], nextValue()]);
      else entries.push([tokens.shift()!, null]);
    }
    return Object.fromEntries(entries);
  } catch {
    return undefined;
  }
}
