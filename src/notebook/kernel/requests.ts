/** What the kernel answers to each of Jupyter's requests. */
import { format } from "node:util";
import { PACKAGE_ROOT, packageVersion } from "../../files/locations.js";
import { batched } from "../session/batch.js";
import { helpAt } from "../session/help.js";
import { Session, type Ending } from "../session/session.js";
import { kernelTypeScript, requireAsTslab } from "../typescript.js";
import { findHistory, type HistoryEntry } from "./history.js";
import { hearInterrupts } from "./interrupts.js";
import type { Answer, Publish } from "./server.js";

type Json = Record<string, unknown>;

const kernelInfo = (): Json => ({
  protocol_version: "5.3",
  implementation: "greenbook",
  implementation_version: packageVersion(PACKAGE_ROOT),
  banner: "TypeScript (greenbook)",
  help_links: [],
  language_info: {
    name: "typescript",
    version: kernelTypeScript().version,
    mimetype: "text/typescript",
    file_extension: ".ts",
    codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
  },
});

/** Jupyter counts a position in code points, and JavaScript in UTF-16 units. */
const toUnits = (code: string, points: unknown): number =>
  [...code].slice(0, Number(points ?? Infinity)).join("").length;
const toPoints = (code: string, units: number): number => [...code.slice(0, units)].length;

/** From now on, all that is printed or displayed goes to `publish`. Returns what sends the rest. */
function redirectOutput(publish: Publish): () => void {
  const { write, flush } = batched((name, text) => publish("stream", { name, text }));
  for (const name of ["stdout", "stderr"] as const) {
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      write(name, typeof chunk === "string" ? chunk : Buffer.from(chunk).toString());
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
  // Both tslab's `display` and ours send through this variable.
  requireAsTslab("./jupyter.js").lastWriteDisplayData = (content: object, update: boolean) => {
    flush();
    publish(update ? "update_display_data" : "display_data", content);
  };
  return flush;
}

/** Starts a session in the working folder. */
export async function startAnswering(): Promise<Answer> {
  const listening = hearInterrupts(() => session.interrupt());
  const session = new Session({ folder: process.cwd(), format, onStart: () => setInCell(true) });
  const setInCell = await listening;
  const stray = (error: unknown): void => {
    if (Object(error).name !== "Interrupted" && !session.fail(error)) console.error(error);
  };
  process.on("uncaughtException", stray).on("unhandledRejection", stray);
  const history: HistoryEntry[] = [];

  async function run(code: string, publish: Publish): Promise<Ending> {
    const flush = redirectOutput(publish);
    // Ending busy code drops whatever waits in the same turn, so a cell gets a turn of its own.
    await new Promise(setImmediate);
    const ending = await session.execute(code);
    setInCell(false);
    flush();
    return ending;
  }

  async function execute(content: Json, toAll: Publish): Promise<Json> {
    const [code, publish] = [String(content.code), content.silent ? () => {} : toAll];
    const entry: HistoryEntry = { input: code, output: null };
    if (!content.silent && content.store_history !== false) history.push(entry);
    const execution_count = history.length;
    publish("execute_input", { code, execution_count });
    const { failure, value } = await run(code, publish);
    if (failure) {
      publish("error", failure);
      return { status: "error", execution_count, ...failure };
    }
    if (value) publish("execute_result", { execution_count, data: value, metadata: {} });
    entry.output = value?.["text/plain"] ?? null;
    const user_expressions: Json = {};
    for (const [name, expression] of Object.entries(content.user_expressions ?? {})) {
      const { failure, value: data = {} } = await run(String(expression), publish);
      const result = failure
        ? { status: "error", ...failure }
        : { status: "ok", data, metadata: {} };
      user_expressions[name] = result;
    }
    return { execution_count, payload: [], user_expressions };
  }

  return async ({ type, content }, publish, aborted) => {
    const code = String(content.code);
    switch (type) {
      case "kernel_info_request":
        return kernelInfo();
      case "execute_request":
        return aborted
          ? { status: "aborted", execution_count: history.length }
          : execute(content, publish);
      case "inspect_request": {
        const text = helpAt(code, toUnits(code, content.cursor_pos), session.language());
        return { found: !!text, data: text ? { "text/plain": text } : {}, metadata: {} };
      }
      case "complete_request": {
        const found = session.language().complete(code, toUnits(code, content.cursor_pos));
        const [cursor_start, cursor_end] = [found.start, found.end].map((at) => toPoints(code, at));
        return { matches: found.candidates, cursor_start, cursor_end, metadata: {} };
      }
      case "is_complete_request": {
        const { completed, indent } = session.isComplete(code);
        return completed ? { status: "complete" } : { status: "incomplete", indent };
      }
      case "history_request":
        return { history: findHistory(history, content) };
      case "comm_info_request":
        return { comms: {} };
      case "interrupt_request":
        session.interrupt();
        return {};
      case "shutdown_request":
        return { restart: content.restart === true };
      default:
        throw new Error(`This kernel does not know ${type}.`);
    }
  };
}
