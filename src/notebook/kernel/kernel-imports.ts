import Module from "node:module";
import { join, sep } from "node:path";
import { findUpwards, packageFolder, PACKAGE_ROOT } from "../../files/locations.js";
import { kernelTypeScript } from "../typescript.js";

const slashed = (path: string): string => path.split(sep).join("/");

/**
 * Lets a notebook in any folder import greenbook and ml-matrix, with types. Where one of them is
 * not installed near the notebook, the kernel's own copy appears in ./node_modules.
 */
export function lendPackages(): void {
  const lent = Object.entries({
    greenbook: PACKAGE_ROOT,
    "ml-matrix": packageFolder("ml-matrix"),
    "@types/node": packageFolder("@types/node"),
  }).filter(([name]) => !findUpwards(process.cwd(), join("node_modules", name)));
  if (lent.length === 0) return;
  lendToCompiler(lent);

  const loader = Module as unknown as { _resolveFilename(id: string, ...rest: unknown[]): string };
  const resolveFilename = loader._resolveFilename;
  const ownRequire = Module.createRequire(import.meta.url);
  const resolved = new Map(
    ["greenbook", "greenbook/solvers", "ml-matrix"]
      .filter((id) => lent.some(([name]) => name === id.split("/")[0]))
      .map((id) => [id, ownRequire.resolve(id)]),
  );
  loader._resolveFilename = (id, ...rest) =>
    resolved.get(id) ?? resolveFilename.call(Module, id, ...rest);
}

function lendToCompiler(lent: [name: string, folder: string][]): void {
  const modules = slashed(join(process.cwd(), "node_modules"));
  const real = (path: string): string => {
    const found = lent.find(([name]) => `${path}/`.startsWith(`${modules}/${name}/`));
    return found ? slashed(found[1]) + path.slice(`${modules}/${found[0]}`.length) : path;
  };
  const types = lent.some(([name]) => name === "@types/node") ? `${modules}/@types` : undefined;

  const { sys } = kernelTypeScript();
  const { fileExists, readFile, directoryExists, getDirectories, realpath } = sys;
  sys.fileExists = (path) => fileExists(real(path));
  sys.readFile = (path, encoding) => readFile(real(path), encoding);
  sys.realpath = (path) => realpath!(real(path));
  sys.directoryExists = (path) => path === types || directoryExists(real(path));
  sys.getDirectories = (path) => [...getDirectories(path), ...(path === types ? ["node"] : [])];
}
