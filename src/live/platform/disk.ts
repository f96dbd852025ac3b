/** files/disk.ts for a browser: the files that came with the page, and those that the reader gave. */
import posix from "path-browserify";
import type * as Disk from "../../files/disk.js";
import { InputError } from "../../files/input-error.js";

export const { basename, dirname, extname, join } = posix;

/** The worker fills this in. */
export const disk = {
  folder: "/",
  files: new Map<string, Uint8Array>(),
  /** Hears of each file that a cell writes. */
  onWrite: (() => {}) as (path: string, bytes: Uint8Array) => void,
};

/** A path from the root. */
export const absolute = (path: string): string => posix.resolve(disk.folder, path);

export const currentFolder: typeof Disk.currentFolder = () => disk.folder;

export const exists: typeof Disk.exists = (path) =>
  [...disk.files.keys()].some((file) => `${file}/`.startsWith(join(absolute(path), "/")));

export const findNear: typeof Disk.findNear = (folder, relative) => {
  for (let current = absolute(folder); ; current = dirname(current)) {
    if (exists(join(current, relative))) return join(current, relative);
    if (current === "/") return undefined;
  }
};

export const readBytes: typeof Disk.readBytes = (path, mostMegabytes) => {
  const bytes = disk.files.get(absolute(path));
  if (bytes && bytes.length <= mostMegabytes * 1e6) return bytes;
  const cause = bytes
    ? `it has ${Math.ceil(bytes.length / 1e6)} MB; the limit is ${mostMegabytes} MB`
    : 'no such file. "Add a file" hands one to the cells';
  throw new InputError(`Can't read ${path}: ${cause}.`);
};

export const writeWhole: typeof Disk.writeWhole = (path, content) => {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  disk.files.set(absolute(path), bytes);
  disk.onWrite(path, bytes);
};
