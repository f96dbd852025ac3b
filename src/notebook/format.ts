/** Jupyter's notebook format. We read any nbformat 4, and write 4.5. */
import * as z from "zod";
import { conform } from "../files/read-json.js";

type Json = Record<string, unknown>;

export type Output =
  | { output_type: "stream"; name: string; text: string }
  | { output_type: "display_data"; data: Json; metadata: Json }
  | { output_type: "execute_result"; data: Json; metadata: Json; execution_count: number | null }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

export interface Cell {
  cell_type: "code" | "markdown" | "raw";
  id: string;
  source: string;
  metadata: { tags?: string[]; [key: string]: unknown };
  outputs?: Output[];
  execution_count?: number | null;
  attachments?: Record<string, Json>;
}

export interface Notebook {
  metadata: Json;
  cells: Cell[];
}

export const MOST_MEGABYTES = 200;
export const KERNELSPEC = {
  display_name: "TypeScript (greenbook)",
  language: "typescript",
  name: "greenbook",
};

const isJsonType = (type: string): boolean => /[/+]json$/.test(type);

const json = z.record(z.string(), z.unknown());
const text = z.union([z.string(), z.array(z.string()).transform((lines) => lines.join(""))], {
  error: "expected a text or a list of lines",
});
const bundle = json.transform((data) =>
  Object.fromEntries(
    Object.entries(data).map(([type, value]) => [
      type,
      Array.isArray(value) && !isJsonType(type) ? value.join("") : value,
    ]),
  ),
);
const count = z.number().nullable().default(null);
const display = { data: bundle, metadata: json.default({}) };
const output = z.discriminatedUnion("output_type", [
  z.object({ output_type: z.literal("stream"), name: z.string(), text }),
  z.object({ output_type: z.literal("display_data"), ...display }),
  z.object({ output_type: z.literal("execute_result"), ...display, execution_count: count }),
  z.object({
    output_type: z.literal("error"),
    ename: z.string(),
    evalue: z.string(),
    traceback: z.array(z.string()),
  }),
]);
export const cellMetadata = z.looseObject({ tags: z.array(z.string()).optional() });
const common = { id: z.string().default(""), source: text, metadata: cellMetadata.default({}) };
const schema = z.object({
  nbformat: z.literal(4, "only nbformat 4 can be read"),
  metadata: json.default({}),
  cells: z.array(
    z.discriminatedUnion("cell_type", [
      z.object({
        cell_type: z.literal("code"),
        ...common,
        outputs: z.array(output).default([]),
        execution_count: count,
      }),
      z.object({
        cell_type: z.enum(["markdown", "raw"]),
        ...common,
        attachments: z.record(z.string(), bundle).optional(),
      }),
    ]),
  ),
});

/** The notebook in a file's JSON. Its cells' ids may be missing or repeated. */
export function fromIpynb(json: unknown, path: string): Notebook {
  const { metadata, cells } = conform(schema, json, `${path} is not a valid notebook`);
  return { metadata, cells };
}

/** What greenbook keeps in a notebook's metadata, or in a cell's. */
export function ownMetadata({ metadata }: Notebook | Cell): Record<string, unknown> {
  return Object(metadata.greenbook);
}

/** Notebooks that don't say are of the first edition. */
export const editionOf = (notebook: Notebook): number => Number(ownMetadata(notebook).edition) || 1;

export function hasTag(cell: Cell, tag: string): boolean {
  return cell.metadata.tags?.includes(tag) ?? false;
}

const lines = (source: string): string[] => source.match(/[^\n]*\n|[^\n]+/g) ?? [];

function storedOutput(out: Output): object {
  if (out.output_type === "stream") return { ...out, text: lines(out.text) };
  if (out.output_type === "error") return out;
  const entries = Object.entries(out.data).map(([type, value]) => [
    type,
    type.startsWith("text/") && typeof value === "string" ? lines(value) : value,
  ]);
  return { ...out, data: Object.fromEntries(entries) };
}

export function toIpynb({ metadata, cells }: Notebook): string {
  const stored = cells.map((cell) => ({
    ...cell,
    source: lines(cell.source),
    outputs: cell.outputs?.map(storedOutput),
  }));
  return `${layOut({ cells: stored, metadata, nbformat: 4, nbformat_minor: 5 }, "")}\n`;
}

/**
 * JSON as Jupyter writes it, with sorted keys and one space of indent, so that saving there changes
 * few lines. Only JSON outputs differ: one line each keeps a plot's data a quarter of the size.
 */
function layOut(value: unknown, indent: string): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent} `;
  const items = Array.isArray(value)
    ? value.map((item) => layOut(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([key, item]) => {
          return `${JSON.stringify(key)}: ${isJsonType(key) ? JSON.stringify(item) : layOut(item, inner)}`;
        });
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  if (items.length === 0) return open + close;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
