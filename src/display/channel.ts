/** Finds the kernel's display channel. In a browser, live/platform/channel.ts takes its place. */
import { createRequire } from "node:module";

/** Sends the content of a `display_data` message, or of an update to one. */
export type Writer = (content: object, update: boolean) => void;

/**
 * tslab's public `display` sends one MIME type at a time; only this internal takes a bundle.
 * Looking among the loaded modules finds the copy that is running, and nothing outside a kernel.
 */
export function kernelWriter(): Writer | undefined {
  const loaded = createRequire(import.meta.url).cache;
  const path = Object.keys(loaded).find((name) => /tslab[\\/]dist[\\/]jupyter\.js$/.test(name));
  return (path && loaded[path]?.exports.lastWriteDisplayData) || undefined;
}
