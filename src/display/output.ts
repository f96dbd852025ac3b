/** The one place that talks to the kernel's display channel. */
import { untilAborted } from "../numerics/pool/abort.js";
import { kernelWriter } from "./channel.js";

/** One output in several MIME types, of which each front end shows the richest that it knows. */
export type Bundle = { "text/plain": string; [type: string]: unknown };

/** Checks and claims, from which the runner builds report.json. */
export const RESULTS_TYPE = "application/vnd.greenbook.results.v1+json";
/** Version 5 is the newest that Jupyter's and VS Code's own renderers take. */
export const VEGA_LITE_TYPE = "application/vnd.vegalite.v5+json";

export interface ShowOptions {
  metadata?: Record<string, unknown>;
  /** Names an output so that it can be replaced later, with `update`. */
  displayId?: string;
  update?: boolean;
}

/** Shows a bundle under the running cell. A plain script gets the text. */
export function show(data: Bundle, { metadata = {}, displayId, update }: ShowOptions = {}): void {
  const write = kernelWriter();
  const transient = displayId ? { display_id: displayId } : {};
  if (write) write({ data, metadata, transient }, update ?? false);
  else if (!update) console.log(data["text/plain"]);
}

// A global, because the launcher and a cell may have loaded different copies of greenbook.
const holder = globalThis as { [key: symbol]: Set<Promise<unknown>> | undefined };
const pending = (holder[Symbol.for("greenbook.pendingOutputs")] ??= new Set());

/** Keeps the cell open until `output` has been shown, even if the cell forgot to await it. */
export function holdCellFor(output: Promise<void>): Promise<void> {
  pending.add(output);
  return output.finally(() => pending.delete(output));
}

/** Waits for those outputs, unless the cell is interrupted. */
export async function outputsShown(signal: AbortSignal): Promise<void> {
  await untilAborted(Promise.allSettled(pending), signal);
}

/** Lets go of outputs that an interrupt has cut off for good. */
export const dropOutputs = (): void => pending.clear();

/** A name for an output that will be replaced. A page over plain http has no `randomUUID`. */
export const newDisplayId = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");
