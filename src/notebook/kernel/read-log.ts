/** Lists the files that a kernel reads, so that the cache knows what a notebook depends on. */
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Every other way to read a file, or to look for one, goes through one of these. */
const READING = /^(readFile|open|readdir|opendir|copyFile)(Sync)?$/;
const LOOKING = /^(exists|access|stat|lstat|realpath)(Sync)?$/;

/** A path that a kernel read, or that it only looked for. */
export type Access = [path: string, how: "read" | "looked"];

/** From now on, appends each access to the file at `logPath`, once. */
export function logReads(logPath: string): void {
  const log = fs.openSync(logPath, "a");
  const seen = new Set<string>();
  const note = (given: unknown, how: Access[1]): void => {
    if (typeof given !== "string" && !(given instanceof URL)) return;
    const path = resolve(given instanceof URL ? fileURLToPath(given) : given);
    const line = `${JSON.stringify([path, how])}\n`;
    // Packages are known by their versions, and these folders hold no files of the user's.
    if (seen.has(line) || /[\\/]node_modules([\\/]|$)|^\/(proc|sys|dev)\//.test(path)) return;
    seen.add(line);
    fs.writeSync(log, line);
  };
  for (const module of [fs, fs.promises] as Record<string, unknown>[]) {
    for (const name of Object.keys(module).filter((n) => READING.test(n) || LOOKING.test(n))) {
      module[name] = new Proxy(module[name] as () => unknown, {
        apply(call, self, args) {
          note(args[0], READING.test(name) ? "read" : "looked");
          return Reflect.apply(call, self, args);
        },
      });
    }
  }
  syncBuiltinESMExports();
}

/** What the log holds. */
export function loggedReads(logPath: string): Access[] {
  const lines = fs.existsSync(logPath) ? fs.readFileSync(logPath, "utf8").split("\n") : [];
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}
