/** All that the library asks of a file system. In a browser, live/platform/disk.ts takes its place. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { InputError, messageOf } from "./input-error.js";
import { findUpwards, PACKAGE_ROOT } from "./locations.js";

export { basename, dirname, extname, join } from "node:path";
export { writeWhole } from "./write-whole.js";

/** Whether there is a file or a folder at `path`. */
export const exists = (path: string): boolean => existsSync(path);

/** The folder that relative paths start from. */
export const currentFolder = (): string => process.cwd();

/** `relative` in `folder` or a folder above it, or else among greenbook's own files. */
export function findNear(folder: string, relative: string): string | undefined {
  return findUpwards(folder, relative) ?? findUpwards(PACKAGE_ROOT, relative);
}

/** A file's content, or an error that names the file and the cause. */
export function readBytes(path: string, mostMegabytes: number): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error("it is not a file");
    if (stats.size > mostMegabytes * 1e6) {
      throw new Error(`it has ${Math.ceil(stats.size / 1e6)} MB; the limit is ${mostMegabytes} MB`);
    }
    return readFileSync(path);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new InputError(`Can't read ${path}: ${missing ? "no such file" : messageOf(error)}.`);
  }
}
