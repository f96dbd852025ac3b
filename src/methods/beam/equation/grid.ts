/** Where the deflection is interpolated: the paper's grid, or a sequence of ever finer ones. */
import type { Model } from "../model.js";
import { SAME_PLACE } from "./pieces.js";
import { integrate } from "./quadrature.js";
import { lobattoPoints } from "../../../numerics/quadrature/lobatto.js";

/** A stretch of the beam on which the deflection is interpolated by one polynomial. */
export interface Cell {
  from: number;
  to: number;
  /** The interpolation points, as fractions of the cell. The paper's scheme has 0 and 1 alone. */
  nodes: readonly number[];
}

/** What a grid has to resolve. */
export interface Demand {
  modes: number;
  load?: number;
  eigenvalue?: number;
}

const MAX_DEGREE = 10;
const NODES_BY_DEGREE = Array.from({ length: MAX_DEGREE }, (_, k) => lobattoPoints(k + 1));
const GROWTH = 1.5;

/** The stretches between the given places, the springs, and the point masses and forces. */
function spans(model: Model, places: readonly number[]): number[][] {
  const all = [
    ...places,
    ...[...model.springs, ...model.masses, ...model.forces].map(({ at }) => at),
  ];
  const ends = [0];
  for (const x of all.sort((a, b) => a - b)) {
    if (x - ends[ends.length - 1] > 2 * SAME_PLACE && x < 1 - 2 * SAME_PLACE) ends.push(x);
  }
  return ends.map((from, k) => [from, ends[k + 1] ?? 1]);
}

/** The paper's grid: straight lines between the given points. */
export function paperGrid(model: Model, points: readonly number[]): Cell[] {
  return spans(model, points).map(([from, to]) => ({ from, to, nodes: NODES_BY_DEGREE[0] }));
}

/** The paper's n: the number of nodes, without the two ends. */
export function interiorPoints(cells: Cell[]): number {
  return cells.reduce((sum, cell) => sum + cell.nodes.length - 1, -1);
}

/** For each span, about how many radians a wave or a boundary layer goes through in it. */
function phases(model: Model, stretches: number[][], demand: Demand): number[] {
  const { modes, load = 0, eigenvalue = 0 } = demand;
  const [f, m, kappa] = [model.flexibility.at, model.mass.at, model.foundation.at];
  const over = (wavenumber: (x: number) => number): number[] =>
    stretches.map((span) => integrate(wavenumber, span));
  const shares = (values: number[]): number[] => {
    const total = values.reduce((sum, value) => sum + value);
    return values.map((value) => value / total);
  };
  const vibration = shares(over((x) => (m(x) * f(x)) ** 0.25));
  const buckling = shares(over((x) => Math.sqrt(f(x))));
  const imposed = over(
    (x) => ((kappa(x) + eigenvalue * m(x)) * f(x)) ** 0.25 + Math.sqrt(Math.abs(load) * f(x)),
  );
  return imposed.map(
    (phase, k) => phase + Math.PI * (modes + 1) * Math.max(vibration[k], buckling[k]),
  );
}

/** Each level has more points than the last in every span, so no error can stay unseen. */
export function refinedGrid(model: Model, demand: Demand, level: number, most: number): Cell[] {
  const stretches = spans(model, model.edges);
  const counts = phases(model, stretches, demand).map((phase) =>
    Math.ceil((2 + phase) * GROWTH ** level),
  );
  if (!(counts.reduce((sum, count) => sum + count) <= most)) return [];
  return stretches.flatMap(([from, to], k) => {
    const parts = Math.ceil(counts[k] / MAX_DEGREE);
    const nodes = NODES_BY_DEGREE[Math.ceil(counts[k] / parts) - 1];
    const place = (i: number): number => (i === parts ? to : from + ((to - from) * i) / parts);
    return Array.from({ length: parts }, (_, i) => ({ from: place(i), to: place(i + 1), nodes }));
  });
}

/** The last index whose place is at or before x, in an ascending list. */
export function lastAtOrBefore(places: readonly number[], x: number): number {
  let [low, high] = [0, places.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (places[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
