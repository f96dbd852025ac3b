/** A body's surface, with its temperatures. */
import { QUAD, TRIANGLE, type Grid } from "./grid.js";

/** What is needed of a result of `solveHeat`. */
export interface VtkHeatSurface {
  times: readonly number[];
  facets(cuts?: number): { corners: number[][]; temperature: number[] }[];
}

/** A coarse mesh is cut into about this many facets. */
const FACETS = 1500;

/** It has one array for each distinct time, ascending. */
export function surfaceGrid(heat: VtkHeatSurface): { grid: Grid; times: number[] } {
  const elements = heat.facets(1);
  const facets = heat.facets(
    Math.max(2, Math.min(8, Math.floor(Math.sqrt(FACETS / elements.length)))),
  );
  const [origin] = facets[0].corners;
  const size = elements.reduce(
    (most, { corners }) =>
      Math.max(most, ...corners.flatMap((p) => p.map((x, k) => Math.abs(x - origin[k])))),
    0,
  );
  const points: number[][] = [];
  const places = new Map<string, number>();
  // Facets share their corners, so that viewers see one surface.
  function placeOf(point: number[]): number {
    const key = point.map((x, k) => Math.round((1e9 * (x - origin[k])) / size)).join();
    if (!places.has(key)) places.set(key, points.push(point) - 1);
    return places.get(key)!;
  }
  const cells = facets
    .map((facet) => [...new Set(facet.corners.map(placeOf))])
    .map((corners) => ({ kind: corners.length === 3 ? TRIANGLE : QUAD, corners }));
  const times = [...new Set(heat.times)].sort((a, b) => a - b);
  const arrays = times.map((time): [string, number[][]] => {
    const k = heat.times.indexOf(time);
    return [`temperature_t=${time}`, facets.map(({ temperature }) => [temperature[k]])];
  });
  return { grid: { points, cells, dataOn: "cells", arrays: new Map(arrays) }, times };
}
