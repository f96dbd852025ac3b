/** Lists the files that a kernel reads, so that the cache knows what a notebook depends on. */
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Every other way to read a file goes through one of these. */
const READERS: [module: object, names: string[]][] = [
  [fs, ["readFileSync", "readFile", "openSync", "open", "readdirSync", "readdir"]],
  [fs.promises, ["readFile", "open", "readdir"]],
];

export function logReads(logPath: string): void {
  const log = fs.openSync(logPath, "a");
  const seen = new Set<string>();
  const note = (given: unknown): void => {
    if (typeof given !== "string" && !(given instanceof URL)) return;
    const path = resolve(given instanceof URL ? fileURLToPath(given) : given);
    // Packages are known by their versions, and these folders hold no files of the user's.
    if (seen.has(path) || /[\\/]node_modules([\\/]|$)|^\/(proc|sys|dev)\//.test(path)) return;
    seen.add(path);
    fs.writeSync(log, `${JSON.stringify(path)}\n`);
  };
  for (const [module, names] of READERS) {
    const functions = module as Record<string, (...args: unknown[]) => unknown>;
    for (const name of names) {
      functions[name] = new Proxy(functions[name], {
        apply: (read, self, args) => (note(args[0]), Reflect.apply(read, self, args)),
      });
    }
  }
  syncBuiltinESMExports();
}

export function loggedReads(logPath: string): string[] {
  const lines = fs.existsSync(logPath) ? fs.readFileSync(logPath, "utf8").split("\n") : [];
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}
