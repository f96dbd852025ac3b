/** tslab and its compiler, loaded on demand. In a browser, live/platform/typescript.ts takes its place. */
import { createRequire } from "node:module";
import type TypeScript from "typescript";

const require = createRequire(import.meta.url);

/** Loads a module just as tslab does, so that we get the very copy that it uses. */
export const requireAsTslab: NodeJS.Require = createRequire(require.resolve("tslab"));

/** The kernel's own compiler. It takes a third of a second to load. */
export function kernelTypeScript(): typeof TypeScript {
  return requireAsTslab("@tslab/typescript-for-tslab");
}

/** The parts of tslab that check and run cells. */
export function tslab(): object {
  const modules = ["./converter.js", "./executor.js", "./inspect.js"];
  return Object.assign({}, ...modules.map((name) => requireAsTslab(name)));
}
