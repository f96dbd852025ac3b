/** Turns a kernel's messages into a cell's outputs, as a front end does. */
import type { Output } from "../format.js";

type Display = Extract<Output, { output_type: "display_data" }>;

/** A cell that prints without end would otherwise fill the memory long before its time-out. */
export const MOST_OUTPUT = 20e6;

/** Remembers the outputs that have an id, since any later cell may replace them. */
export class OutputCollector {
  private readonly displays = new Map<string, { display: Display; among: Output[] }[]>();

  /** Adds a message to the running cell's `outputs`. Returns the lists of outputs that it changed. */
  collect(type: string, content: Record<string, unknown>, outputs: Output[]): Output[][] {
    const { data = {}, metadata = {} } = content as Partial<Display>;
    const id = (content.transient as { display_id?: string } | undefined)?.display_id ?? "";
    const named = this.displays.get(id) ?? [];
    if (type === "update_display_data") {
      for (const { display, among } of named) {
        Object.assign(display, { data, metadata });
        // An output that was emptied, as a progress bar is in the end, is not kept.
        const emptied = Object.keys(data).length === 0 && among.includes(display);
        if (emptied) among.splice(among.indexOf(display), 1);
      }
      return named.map(({ among }) => among);
    }
    if (type === "stream") {
      const [name, text, last] = [String(content.name), String(content.text), outputs.at(-1)];
      if (last?.output_type === "stream" && last.name === name) last.text += text;
      else outputs.push({ output_type: type, name, text });
    } else if (type === "display_data") {
      const display: Display = { output_type: type, data, metadata };
      outputs.push(display);
      if (id) this.displays.set(id, [...named, { display, among: outputs }]);
    } else if (type === "execute_result") {
      const execution_count = Number(content.execution_count);
      outputs.push({ output_type: type, data, metadata, execution_count });
    } else if (type === "error") {
      const { ename, evalue, traceback } = content as Extract<Output, { output_type: "error" }>;
      outputs.push({ output_type: type, ename, evalue, traceback });
    } else return [];
    return [outputs];
  }
}
