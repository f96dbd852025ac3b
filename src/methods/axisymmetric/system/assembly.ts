/** Fills the matrices of Zhou & Chen (2019), eq. 35, row by row on the worker pool. */
import type { Monitor } from "../../../numerics/contract.js";
import { indexRanges, parallelMap, sharedFloat64 } from "../../../numerics/pool/pool.js";
import { outwardNormal } from "../../../geometry/plane/element.js";
import { influenceRows } from "../integrals/influence.js";
import { tractionSlot, type Model } from "../mesh/model.js";
import { basisRows, type BasisRows } from "../integrals/reciprocity.js";

/** Each has a row for every unknown, but P has one for every traction. */
export interface Matrices {
  /** Without the interior points' columns, which are those of the identity. */
  h: Float64Array;
  g: Float64Array;
  f: Float64Array;
  psi: Float64Array;
  p: Float64Array;
}

interface MatrixRow {
  matrix: keyof Matrices;
  row: number;
  values: Float64Array;
}

/** Below this many points, starting the workers costs more than it saves. */
const PARALLEL_FROM = 220;
/** Points whose rows are in transit together. Matrices that the pool saw would linger in it. */
const BATCH = 128;

function rowsOfPoint(model: Model, p: number): MatrixRow[] {
  const rows: MatrixRow[] = [];
  function add(matrix: keyof Matrices, row: number, three: Float64Array, c: number): void {
    const length = three.length / 3;
    if (row >= 0) rows.push({ matrix, row, values: three.subarray(c * length, (c + 1) * length) });
  }
  const point = model.points[p];
  let basis: BasisRows | undefined;
  for (const [e, element] of model.elements.entries()) {
    const a = element.nodes.indexOf(p);
    if (a < 0) continue;
    basis = basisRows(model, point, outwardNormal(element, a - 1));
    for (const [k, c] of model.components.entries()) {
      add("p", tractionSlot(model, e, a, k), basis.traction, c);
    }
  }
  const { h, g } = influenceRows(model, point, basis ? p : -1);
  basis ??= basisRows(model, point);
  for (const c of model.components) {
    const row = model.slots[p][c];
    add("h", row, h, c);
    add("g", row, g, c);
    add("f", row, basis.force, c);
    add("psi", row, basis.displacement, c);
  }
  return rows;
}

/** The matrices' rows that belong to some points: one task of the pool. */
export function rowsOfPoints(points: number[], model: Model): MatrixRow[] {
  return points.flatMap((p) => rowsOfPoint(model, p));
}

/** H, G, F, Ψ and P of eqs 35 and 36. */
export async function assembleMatrices(
  model: Model,
  { signal, progress }: Monitor,
): Promise<Matrices> {
  const { size, boundarySize, tractionSize, points } = model;
  const [h, g, f, psi, p] = [boundarySize, tractionSize, size, size, tractionSize].map((other) =>
    sharedFloat64(size * other),
  );
  const matrices = { h, g, f, psi, p };
  const task = { module: import.meta.url, name: "rowsOfPoints", run: rowsOfPoints };
  const maxThreads = points.length < PARALLEL_FROM ? 1 : undefined;
  const cut = (list: number[], length: number): number[][] =>
    indexRanges(list.length, length).map(({ from, to }) => list.slice(from, to));
  for (const batch of cut([...points.keys()], BATCH)) {
    const rows = await parallelMap(task, cut(batch, 4), { context: model, maxThreads, signal });
    for (const { matrix, row, values } of rows.flat())
      matrices[matrix].set(values, row * values.length);
    progress("assembly", (batch.at(-1)! + 1) / points.length);
  }
  return matrices;
}
