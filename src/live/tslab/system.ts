/** The compiler, with the page's files and the bundled declarations as its file system. */
import compiler from "@tslab/typescript-for-tslab";
import declarations from "greenbook:declarations";
import type TypeScript from "typescript";
import { leanCompiler } from "../../notebook/lean-compiler.js";
import { disk } from "../platform/disk.js";

const paths = (): string[] => [...Object.keys(declarations), ...disk.files.keys()];
const within = (folder: string): string[] => {
  const start = `${folder.replace(/\/$/, "")}/`;
  return paths().flatMap((path) => (path.startsWith(start) ? path.slice(start.length) : []));
};
const unwatched = (): TypeScript.FileWatcher => ({ close() {} });

const system: Partial<TypeScript.System> = {
  args: [],
  newLine: "\n",
  useCaseSensitiveFileNames: true,
  write() {},
  getCurrentDirectory: () => disk.folder,
  getExecutingFilePath: () => "/typescript/typescript.js",
  resolvePath: (path) => path,
  fileExists: (path) => Object.hasOwn(declarations, path) || disk.files.has(path),
  readFile: (path) =>
    disk.files.has(path) ? new TextDecoder().decode(disk.files.get(path)) : declarations[path],
  directoryExists: (folder) => within(folder).length > 0,
  getDirectories: (folder) => [
    ...new Set(within(folder).flatMap((path) => (path.includes("/") ? path.split("/")[0] : []))),
  ],
  readDirectory: () => [],
  watchFile: unwatched,
  watchDirectory: unwatched,
};
(compiler as unknown as { setSys(system: object): void }).setSys(system);

/** The same compiler as in the kernel. */
export const ts = leanCompiler(compiler as unknown as typeof TypeScript);
