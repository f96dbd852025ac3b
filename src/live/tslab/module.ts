/** All that tslab's executor uses of Node's `module`: what cells can import, and their own modules. */
import * as matrix from "ml-matrix";
import * as greenbook from "../../index.js";
import * as solvers from "../../solvers.js";

const PACKAGES: Record<string, object> = {
  greenbook,
  "greenbook/solvers": solvers,
  "ml-matrix": matrix,
};

function load(name: string): object {
  if (Object.hasOwn(PACKAGES, name)) return { __esModule: true, ...PACKAGES[name] };
  throw new Error(`In a browser, a cell can import greenbook and ml-matrix, but not "${name}".`);
}

/** A TypeScript file that a cell imports. */
export default class Module {
  exports = {};
  require = load;

  static createRequire = (): typeof load => load;
  static _nodeModulePaths = (): string[] => [];

  _compile(code: string): void {
    new Function("exports", "require", code)(this.exports, this.require);
  }
}
