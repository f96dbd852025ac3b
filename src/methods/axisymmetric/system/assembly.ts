/** Fills the matrices of Zhou & Chen (2019), eq. 35, row by row on the worker pool. */
import type { Monitor } from "../../../numerics/contract.js";
import { breathe } from "../../../numerics/pool/abort.js";
import { getThreads, indexRanges, parallelMap } from "../../../numerics/pool/pool.js";
import { sharedFloat64 } from "../../../numerics/pool/shared.js";
import { emptyInfluenceRows, influenceRows } from "../integrals/influence.js";
import { basisRows, emptyBasisRows } from "../integrals/reciprocity.js";
import type { Model } from "../mesh/model.js";
import { residentZeros } from "./arrays.js";
import { familiesOf, familyRow, type Family } from "./interpolation.js";

/** Each has a row for every unknown, but P has one for every traction. */
export interface Matrices {
  /** Without the interior points' columns, which are those of the identity. */
  h: Float64Array;
  g: Float64Array;
  /** The blocks that are not zero: see `familiesOf`. */
  f: Float64Array;
  psi: Float64Array;
  p: Float64Array;
}

/** The entries of a matrix from `at` on. */
type MatrixRow = [matrix: keyof Matrices, at: number, values: Float64Array];

interface Layout {
  model: Model;
  families: Family[];
}

/** Below this many points, the workers cost more than they save. */
const PARALLEL_FROM = 500;
/** Points whose rows are in transit together. Matrices that the pool saw would linger in it. */
const BATCH = 128;

/** Hands over the rows that belong to some points. Their values last only until the next. */
function visitRows(
  { model, families }: Layout,
  points: number[],
  visit: (...row: MatrixRow) => void,
): void {
  const { components, faces, slots } = model;
  const [influence, basis] = [emptyInfluenceRows(model), emptyBasisRows(model)];
  function put(matrix: keyof Matrices, row: number, three: Float64Array, c: number): void {
    const length = three.length / 3;
    if (row >= 0) visit(matrix, row * length, three.subarray(c * length, (c + 1) * length));
  }
  for (const p of points) {
    const point = model.points[p];
    let onBoundary = false;
    faces.forEach(({ node, normal }, face) => {
      if (node !== p) return;
      onBoundary = true;
      basisRows(model, point, normal, basis);
      components.forEach((c, k) => put("p", face * components.length + k, basis.traction, c));
    });
    if (!onBoundary) basisRows(model, point, [0, 0], basis);
    influenceRows(model, point, onBoundary ? p : -1, influence);
    for (const c of components) {
      put("h", slots[p][c], influence.h, c);
      put("g", slots[p][c], influence.g, c);
      put("psi", slots[p][c], basis.displacement, c);
    }
    for (const family of families) {
      const member = family.points.indexOf(p);
      if (member < 0) continue;
      visit("f", family.at + member * family.points.length, familyRow(family, member, basis.force));
    }
  }
}

/** The matrices' rows that belong to some points: one task of the pool. */
export function rowsOfPoints(points: number[], layout: Layout): MatrixRow[] {
  const rows: MatrixRow[] = [];
  visitRows(layout, points, (matrix, at, values) => rows.push([matrix, at, values.slice()]));
  return rows;
}

/** H, G, F, Ψ and P of eqs 35 and 36. */
export async function assembleMatrices(
  model: Model,
  { signal, progress }: Monitor,
): Promise<Matrices> {
  const { size, boundarySize, tractionSize, points } = model;
  const layout = { model, families: familiesOf(model) };
  // With a signal, another thread may solve the equations, and it has to see them.
  const zeros = (rows: number, columns: number): Float64Array =>
    signal ? sharedFloat64(rows * columns) : residentZeros(rows, columns);
  const h = sharedFloat64(size * boundarySize);
  const [g, psi, p] = [zeros(size, tractionSize), zeros(size, size), zeros(tractionSize, size)];
  const f = sharedFloat64(layout.families.reduce((sum, one) => sum + one.points.length ** 2, 0));
  const matrices = { h, g, f, psi, p };
  const store = (...[matrix, at, values]: MatrixRow): void => matrices[matrix].set(values, at);
  const task = { module: import.meta.url, name: "rowsOfPoints", run: rowsOfPoints };
  const parallel = points.length >= PARALLEL_FROM && getThreads() > 1;
  const cut = (list: number[], length: number): number[][] =>
    indexRanges(list.length, length).map(({ from, to }) => list.slice(from, to));
  for (const batch of cut([...points.keys()], parallel ? BATCH : BATCH / 4)) {
    if (parallel) {
      const rows = await parallelMap(task, cut(batch, 8), { context: layout, signal });
      for (const row of rows.flat()) store(...row);
    } else {
      visitRows(layout, batch, store);
      await breathe(signal);
    }
    progress("assembly", (batch.at(-1)! + 1) / points.length);
  }
  return matrices;
}
