import { homedir } from "node:os";
import { join } from "node:path";
import { writeWhole } from "../../files/write-whole.js";
import { KERNELSPEC } from "../format.js";
import { LAUNCHER } from "./kernel-process.js";

/** Where Jupyter and VS Code look for the user's own kernels. */
export function jupyterDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32") {
    return APPDATA ? join(APPDATA, "jupyter") : join(homedir(), ".jupyter", "data");
  }
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

export function kernelspecPath(dataFolder: string): string {
  return join(dataFolder, "kernels", KERNELSPEC.name, "kernel.json");
}

/** Registers this copy of greenbook, on this Node, in a Jupyter data folder. */
export function writeKernelspec(dataFolder: string): string {
  const { display_name, language } = KERNELSPEC;
  const spec = { argv: [process.execPath, LAUNCHER, "{connection_file}"], display_name, language };
  writeWhole(kernelspecPath(dataFolder), `${JSON.stringify(spec, null, 2)}\n`);
  return kernelspecPath(dataFolder);
}
