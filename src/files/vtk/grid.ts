/** VTK's numbers for the kinds of cell. */
export const [TRIANGLE, QUAD, TETRAHEDRON, WEDGE, PYRAMID] = [5, 9, 10, 13, 14];

/** Named arrays, each with one number or one vector of three for every point, or for every cell. */
export type Arrays = Map<string, number[][]>;

/** An unstructured grid in space. */
export interface Grid {
  points: number[][];
  cells: { kind: number; corners: number[] }[];
  dataOn: "points" | "cells";
  arrays: Arrays;
}
