export * from "./solvers.js";
export * from "./display/index.js";
export type { RivalOptions, Values } from "./compare/compare.js";
export type { About, Check, Claim, Results, Verdict } from "./compare/types.js";
export { readGmsh } from "./files/read-gmsh.js";
export { writeCsv } from "./files/write-csv.js";
export { writeVtk, type VtkResult } from "./files/write-vtk.js";
