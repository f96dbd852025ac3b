import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, realpathSync } from "node:fs";
import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "./input-error.js";

/** Replaces a file in one step, so that an interruption leaves either the old one or the new. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const exists = existsSync(path);
  if (exists && statSync(path).isDirectory())
    throw new InputError(`Can't write ${path}: it is a folder.`);
  const target = exists ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  try {
    mkdirSync(dirname(target), { recursive: true });
    const file = openSync(draft, "w", exists ? statSync(target).mode : 0o666);
    try {
      writeFileSync(file, content);
      if (!process.permission) fsyncSync(file); // Node's permission model forbids it.
    } finally {
      closeSync(file);
    }
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new InputError(`Can't write ${path}: ${messageOf(error)}.`);
  }
}
