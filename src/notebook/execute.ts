import { messageOf } from "../files/input-error.js";
import { KernelClient } from "./kernel/client.js";
import { hasTag, KERNELSPEC, type Cell, type Notebook } from "./format.js";
import { MOST_OUTPUT, OutputCollector } from "./session/collect.js";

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
  nodeFlags?: string[];
  /** Characters of text that one cell may print. */
  mostOutput?: number;
  /** Seconds for all cells together. */
  totalTime?: number;
  /** Goes on with the next cell after one that throws. */
  keepGoing?: boolean;
  onCell?: (number: number, of: number) => void;
}

export interface Execution {
  notebook: Notebook;
  errors: CellError[];
}

/** Runs the code cells in order on a fresh kernel, up to the first that fails without the tag `raises-exception`. */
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
    const environment = { ...options.environment, GREENBOOK_NO_HELP: "1" };
    client = await KernelClient.start(options.folder, environment, options.nodeFlags);
  } catch (error) {
    return { notebook, errors: [{ cell: null, message: messageOf(error), fatal: true }] };
  }

  const errors: CellError[] = [];
  const collector = new OutputCollector();
  const deadline = Date.now() + 1000 * (options.totalTime ?? Infinity);
  try {
    Object.assign(notebook.metadata, { language_info: client.info.language_info });
    for (const [index, cell] of cells.entries()) {
      if (cell.cell_type !== "code" || cell.source.trim() === "") continue;
      options.onCell?.(index + 1, cells.length);
      const failure = await runCell(client, cell, collector, options, deadline);
      if (!failure || (!failure.fatal && hasTag(cell, "raises-exception"))) continue;
      errors.push({ cell: index + 1, ...failure });
      if (failure.fatal || !options.keepGoing) break;
    }
  } finally {
    await client.close();
  }
  return { notebook, errors };
}

async function runCell(
  client: KernelClient,
  cell: Cell,
  collector: OutputCollector,
  { timeout, totalTime, mostOutput = MOST_OUTPUT }: ExecuteOptions,
  deadline: number,
): Promise<{ message: string; fatal: boolean } | undefined> {
  const outputs = cell.outputs!;
  const left = (deadline - Date.now()) / 1000;
  // Pictures may take ten times the room of text.
  let printed = 0;
  const outcome = await client.execute(
    cell.source,
    Math.min(timeout, left),
    ({ type, content }) => {
      if (printed > mostOutput) return;
      if (type === "stream") printed += String(content.text).length;
      else if (type !== "update_display_data") printed += JSON.stringify(content).length / 10;
      if (printed > mostOutput) void client.close();
      else collector.collect(type, content, outputs);
    },
  );
  if (outcome.kind === "reply" && printed <= mostOutput) {
    const { status, execution_count = null, traceback } = outcome.content;
    cell.execution_count = execution_count as number | null;
    if (status === "ok") return undefined;
    return { message: (traceback as string[]).join("\n").slice(0, 5000), fatal: false };
  }
  let message = `It timed out after ${timeout} s (see --timeout).`;
  if (left < timeout) message = `The cells together timed out after ${totalTime} s.`;
  if (outcome.kind === "died") message = `The kernel died (${outcome.how}).`;
  if (printed > mostOutput) message = `It printed more than ${mostOutput / 1e6} MB of text.`;
  outputs.push({
    output_type: "error",
    ename: "CellFailed",
    evalue: message,
    traceback: [message],
  });
  return { message, fatal: true };
}
