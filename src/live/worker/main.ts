/** The worker in which a live page's cells run. */
import { messageOf } from "../../files/input-error.js";
import { batched } from "../../notebook/session/batch.js";
import { channel } from "../platform/channel.js";
import { disk } from "../platform/disk.js";
import { calls, failCell } from "./calls.js";
import { cellConsole } from "./console.js";

const post = self.postMessage.bind(self) as (message: object) => void;
/** As in Jupyter's protocol, with "file" for what a cell writes. */
const publish = (type: string, content: object): void => post({ type, content });
const { write, flush } = batched((name, text) => publish("stream", { name, text }));

Object.assign(console, cellConsole(write));

channel.write = (content, update) => {
  flush();
  publish(update ? "update_display_data" : "display_data", content);
};
disk.onWrite = (path, bytes) => publish("file", { path, bytes });

function stray(event: Event, error: unknown): void {
  event.preventDefault();
  if (!failCell(error)) console.warn(error);
}
self.addEventListener("error", (event) => stray(event, event.error));
self.addEventListener("unhandledrejection", (event) => stray(event, event.reason));

self.addEventListener("message", async ({ data: { id, call, args } }) => {
  try {
    const result = await (calls[call as keyof typeof calls] as (...args: unknown[]) => unknown)(
      ...args,
    );
    flush();
    post({ id, result });
  } catch (error) {
    post({ id, error: messageOf(error) });
  }
});
