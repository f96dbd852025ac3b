/** tslab and its compiler, loaded on demand. In a browser, live/platform/typescript.ts takes its place. */
import { createRequire } from "node:module";
import type TypeScript from "typescript";
import { leanCompiler } from "./lean-compiler.js";

const require = createRequire(import.meta.url);
const fromTslab = createRequire(require.resolve("tslab"));
let compiler: typeof TypeScript | undefined;

/** The kernel's own compiler. It takes a third of a second to load. */
export function kernelTypeScript(): typeof TypeScript {
  if (compiler) return compiler;
  const path = fromTslab.resolve("@tslab/typescript-for-tslab");
  compiler = leanCompiler(fromTslab(path));
  // From now on, tslab gets this one too.
  fromTslab.cache[path]!.exports = compiler;
  return compiler;
}

/**
 * Hides the doc comments of Node's and the compiler's own declarations, which are two thirds of what
 * it parses at the start. Only for a kernel that nobody asks for help.
 */
export function skipDocComments(): void {
  const { sys } = kernelTypeScript();
  const { readFile } = sys;
  sys.readFile = (path, encoding) => {
    const text = readFile(path, encoding);
    const builtIn = /\/(@types\/node|typescript-for-tslab)\/.*\.d\.ts$/.test(path);
    return builtIn ? text?.replace(/^[ \t]*\/\*\*[^]*?\*\//gm, "") : text;
  };
}

/** Loads one of tslab's modules: the very copy that tslab itself uses. */
export function requireAsTslab(name: string): Record<string, unknown> {
  kernelTypeScript();
  return fromTslab(name);
}

/** The parts of tslab that check and run cells. */
export function tslab(): object {
  const modules = ["./converter.js", "./executor.js", "./inspect.js"];
  return Object.assign({}, ...modules.map((name) => requireAsTslab(name)));
}
