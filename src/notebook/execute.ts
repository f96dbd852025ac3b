import { stripVTControlCharacters } from "node:util";
import { messageOf } from "../files/input-error.js";
import { KernelClient, type Outcome } from "./kernel/client.js";
import { KERNELSPEC, type Cell, type Notebook, type Output } from "./format.js";
import type { Message } from "./kernel/wire.js";

export interface CellError {
  /** The cell's place among all cells, from 1. Null if the kernel never started. */
  cell: number | null;
  message: string;
  /** The kernel is gone: it died, timed out or never started. */
  fatal: boolean;
}

export interface ExecuteOptions {
  /** The kernel's working folder. */
  folder: string;
  /** Seconds for one cell. */
  timeout: number;
  environment?: Record<string, string>;
  /** Goes on with the next cell after one that throws. */
  keepGoing?: boolean;
  onCell?: (number: number, of: number) => void;
}

export interface Execution {
  notebook: Notebook;
  errors: CellError[];
}

/** A cell that prints without end would otherwise fill the memory long before its time-out. */
const MOST_TEXT = 20e6;

type Display = Extract<Output, { output_type: "display_data" }>;

/** Runs the code cells in order on a fresh kernel, up to the first that fails. */
export async function executeNotebook(
  source: Notebook,
  options: ExecuteOptions,
): Promise<Execution> {
  const cells = source.cells.map((cell) =>
    cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell,
  );
  const notebook = { metadata: { ...source.metadata, kernelspec: KERNELSPEC }, cells };
  let client: KernelClient;
  try {
    client = await KernelClient.start(options.folder, options.environment);
  } catch (error) {
    return { notebook, errors: [{ cell: null, message: messageOf(error), fatal: true }] };
  }

  const errors: CellError[] = [];
  const displays = new Map<string, Display[]>();
  try {
    Object.assign(notebook.metadata, { language_info: client.info.language_info });
    for (const [index, cell] of cells.entries()) {
      if (cell.cell_type !== "code" || cell.source.trim() === "") continue;
      options.onCell?.(index + 1, cells.length);
      const failure = await runCell(client, cell, displays, options.timeout);
      if (!failure) continue;
      errors.push({ cell: index + 1, ...failure });
      if (failure.fatal || !options.keepGoing) break;
      // tslab cancels whatever it is sent in the 200 ms after an error.
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  } finally {
    await client.close();
  }
  return { notebook, errors };
}

async function runCell(
  client: KernelClient,
  cell: Cell,
  displays: Map<string, Display[]>,
  timeout: number,
): Promise<{ message: string; fatal: boolean } | undefined> {
  const outputs = cell.outputs!;
  let printed = 0;
  const outcome = await client.execute(cell.source, timeout, (message) => {
    if (printed > MOST_TEXT) return;
    if (message.type === "stream") printed += String(message.content.text).length;
    if (printed > MOST_TEXT) void client.close();
    else collect(message, outputs, displays);
  });
  if (outcome.kind === "reply") {
    cell.execution_count = (outcome.content.execution_count as number | undefined) ?? null;
    if (outcome.content.status === "ok") return undefined;
  }
  const message =
    printed > MOST_TEXT
      ? `It printed more than ${MOST_TEXT / 1e6} MB of text.`
      : describeFailure(outcome, outputs, timeout);
  // tslab reports an error as plain text, which no front end would mark as one.
  outputs.push({
    output_type: "error",
    ename: "CellFailed",
    evalue: message,
    traceback: [message],
  });
  return { message, fatal: outcome.kind !== "reply" };
}

function describeFailure(outcome: Outcome, outputs: Output[], timeout: number): string {
  if (outcome.kind === "timeout") return `It timed out after ${timeout} s (see --timeout).`;
  if (outcome.kind === "died") return `The kernel died (${outcome.how}).`;
  const last = outputs.findLast((out) => out.output_type === "stream" && out.name === "stderr");
  const text = last?.output_type === "stream" ? stripVTControlCharacters(last.text) : "";
  // Node opens with the compiled line and a caret, which the user never wrote.
  const lines = text
    .replace(/^.*:\d+\n.*\n\s*\^+\n/m, "")
    .split("\n")
    .filter((line) => line.trim() && !/^\s+at /.test(line));
  return lines.slice(-10).join("\n") || "It failed without a message.";
}

function collect(
  { type, content }: Message,
  outputs: Output[],
  displays: Map<string, Display[]>,
): void {
  if (type === "stream") {
    const { name, text } = content as { name: string; text: string };
    const last = outputs.at(-1);
    if (last?.output_type === "stream" && last.name === name) last.text += text;
    else outputs.push({ output_type: "stream", name, text });
    return;
  }
  const { data = {}, metadata = {} } = content as Partial<Display>;
  const id = (content.transient as { display_id?: string } | undefined)?.display_id ?? "";
  if (type === "display_data") {
    const display: Display = { output_type: type, data, metadata };
    outputs.push(display);
    if (id) displays.set(id, [...(displays.get(id) ?? []), display]);
  } else if (type === "update_display_data") {
    for (const display of displays.get(id) ?? []) Object.assign(display, { data, metadata });
    // An output that was emptied, as a progress bar is in the end, is not kept.
    const emptied = outputs.findIndex((out) => "data" in out && Object.keys(out.data).length === 0);
    if (emptied >= 0) outputs.splice(emptied, 1);
  }
}
