/** Entries of the system's matrix. The dense and the fast method both get them here. */
import { withWorkspace } from "../../../numerics/kernel/workspace.js";
import { DOUBLE, LAYERS } from "../../../numerics/multipole/kernel.js";
import type { IndexRange } from "../../../numerics/pool/pool.js";
import { PRECISE } from "../integrals/gauss-rules.js";
import { RowIntegrator } from "../integrals/row-integrals.js";
import type { System } from "./system.js";

/** Which rows, elements and columns make up a block. */
export interface BlockLayout {
  /** The unknowns whose equations are the rows. */
  rows: Int32Array;
  elements: Int32Array;
  /** For each node of those elements, the column of its unknown, or −1 to leave it out. */
  columnOf: Int32Array;
  width: number;
}

/** Adds the elements' integrals to a block that starts at `values[at]`. */
export type Assembler = (layout: BlockLayout, values: Float64Array, at: number) => void;

/** With `record`, the rows' angles and known sums over each block's elements go into the system. */
export function assembler(system: System, record: boolean, tolerance = PRECISE): Assembler {
  const { known, shares } = system;
  const nodes = system.order + 1;
  const integrator = new RowIntegrator(system, tolerance);
  return ({ rows, elements, columnOf, width }, values, at) =>
    withWorkspace("A block of the matrix", RowIntegrator.room(rows.length), (space) => {
      const { heap } = space;
      const integrals = integrator.prepare(space, rows);
      for (let k = 0; k < elements.length; k++) {
        integrator.integrate(elements[k]);
        for (let j = 0, slot = elements[k] * nodes; j < nodes; j++, slot++) {
          const column = columnOf[k * nodes + j];
          if (column < 0) continue;
          const flux = shares.flux[slot],
            potential = shares.potential[slot];
          const knownFlux = known.flux[slot],
            knownPotential = known.potential[slot];
          const singles = integrals + j,
            doubles = singles + DOUBLE;
          for (let r = 0, stride = LAYERS; r < rows.length; r++) {
            const single = heap[singles + stride * r],
              double = heap[doubles + stride * r];
            values[at + r * width + column] += single * flux - double * potential;
            if (!record) continue;
            system.knownSums[rows[r]] += single * knownFlux - double * knownPotential;
            system.angles[rows[r]] += double;
          }
        }
      }
    });
}

/** A task for the pool: whole rows of the dense matrix, which has one more column for C. */
export function assembleRows(
  { from, to }: IndexRange,
  { system, matrix }: { system: System; matrix: Float64Array },
): void {
  const width = system.size + 1;
  const rows = Int32Array.from({ length: to - from }, (_, i) => from + i);
  const elements = Int32Array.from(system.previous, (_, e) => e);
  const layout = { rows, elements, columnOf: system.unknownOf, width };
  assembler(system, true)(layout, matrix, from * width);
}

/** The column of each node of some elements. `columnFor` gives that of an unknown. */
export function columnsOfNodes(
  { order, unknownOf }: System,
  elements: Iterable<number>,
  columnFor: (unknown: number) => number,
): Int32Array {
  const columns: number[] = [];
  for (const e of elements) {
    for (let j = 0; j <= order; j++) columns.push(columnFor(unknownOf[e * (order + 1) + j]));
  }
  return new Int32Array(columns);
}
