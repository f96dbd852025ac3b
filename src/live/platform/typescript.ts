/** notebook/typescript.ts for a browser. tslab needs the compiler's files before it loads. */
import { ts } from "../tslab/system.js";
import * as converter from "tslab/dist/converter.js";
import * as executor from "tslab/dist/executor.js";
import * as inspect from "tslab/dist/inspect.js";
import type * as Loader from "../../notebook/typescript.js";

export const kernelTypeScript: typeof Loader.kernelTypeScript = () => ts;

export const tslab: typeof Loader.tslab = () => ({ ...converter, ...executor, ...inspect });
