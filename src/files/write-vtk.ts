import { refuse } from "../numerics/validate.js";
import { basename, extname, writeWhole } from "./disk.js";
import { legacyFile, pvdFile, vtuFile } from "./vtk/formats.js";
import type { Grid } from "./vtk/grid.js";
import { planeGrid, type VtkPlaneField } from "./vtk/plane-grid.js";
import { revolvedGrid, type VtkRevolvedBody } from "./vtk/revolved-grid.js";
import { surfaceGrid, type VtkHeatSurface } from "./vtk/surface-grid.js";

/** The results that `writeVtk` takes. */
export type VtkResult = VtkPlaneField | VtkHeatSurface | VtkRevolvedBody;

function gridOf(result: VtkResult): { grid: Grid; times?: number[] } {
  if (typeof result === "object" && result !== null) {
    if ("then" in result)
      throw new RangeError("writeVtk got a promise. Put `await` before the solver's call.");
    if ("outlines" in result && "sample" in result) return { grid: planeGrid(result) };
    if ("facets" in result && "times" in result) return surfaceGrid(result);
    if (
      "mesh" in result &&
      "wavenumber" in result &&
      ("shapes" in result || "displacement" in result)
    )
      return { grid: revolvedGrid(result) };
  }
  const solvers = "solvePotential, solveHeat, axisymmetricModes or axisymmetricStatics";
  return refuse("result", `the whole result of ${solvers}`, result);
}

function write(path: string, parts: string[]): void {
  // Part by part, since a large grid's text can be longer than a string may be.
  const pieces = parts.map((part) => new TextEncoder().encode(`${part}\n`));
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  writeWhole(path, bytes);
}

/**
 * Writes a result for ParaView and other readers of VTK. The extension picks the format: .vtu, the
 * older .vtk, or .pvd for a time series of heat, which puts one .vtu for each time beside it.
 */
export function writeVtk(path: string, result: VtkResult): void {
  const extension = typeof path === "string" ? extname(path).toLowerCase() : "";
  if (![".vtk", ".vtu", ".pvd"].includes(extension))
    refuse("path", "a file's name that ends in .vtu, .vtk or .pvd", path);
  const { grid, times } = gridOf(result);
  for (const [name, rows] of grid.arrays) {
    if (!rows.every((row) => row.every(Number.isFinite)))
      throw new RangeError(`The result's ${name} is not finite everywhere.`);
  }
  if (extension !== ".pvd")
    return write(path, extension === ".vtk" ? legacyFile(grid) : vtuFile(grid));
  if (!times)
    throw new RangeError("A .pvd file is a time series, which only solveHeat gives. Use .vtu.");
  const steps = [...grid.arrays.values()].map((rows, k) => {
    const file = `${path.slice(0, -extension.length)}_${k}.vtu`;
    write(file, vtuFile({ ...grid, arrays: new Map([["temperature", rows]]) }));
    return { time: times[k], file: basename(file) };
  });
  write(path, pvdFile(steps));
}
