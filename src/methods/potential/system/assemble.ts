/** Entries of the system's matrix. The dense and the fast method both get them here. */
import { withWorkspace } from "../../../numerics/kernel/workspace.js";
import { DOUBLE } from "../../../numerics/multipole/kernel.js";
import type { IndexRange } from "../../../numerics/pool/pool.js";
import { PRECISE } from "../integrals/gauss-rules.js";
import { RowIntegrator } from "../integrals/row-integrals.js";
import type { System } from "./system.js";

/** Which rows, elements and columns make up a block. */
export interface BlockLayout {
  /** The unknowns whose equations are the rows. */
  rows: Int32Array;
  elements: ArrayLike<number>;
  /** For each node of those elements, the column of its unknown. */
  columnOf: ArrayLike<number>;
  width: number;
}

/** Integrates a block, and lends its entries to `store`: column by column, from `heap[at]` on. */
export type Assembler = (
  layout: BlockLayout,
  store: (heap: Float64Array, at: number) => void,
) => void;

/** The rows' angles and known sums over each block's elements go into the system. */
export function assembler(system: System): Assembler {
  const { flux, potential } = system.shares;
  const nodes = system.order + 1;
  const integrator = new RowIntegrator(system, PRECISE);
  return ({ rows, elements, columnOf, width }, store) => {
    const height = rows.length;
    const room = RowIntegrator.room(height) + height * (width + 2) + 32;
    withWorkspace("A block of the matrix", room, (space) => {
      const { heap, kernel } = space;
      const block = space.zeros(height * width);
      const [sums, angles] = [space.zeros(height), space.zeros(height)];
      integrator.prepare(space, rows);
      const { integrals, stride } = integrator;
      for (let k = 0; k < elements.length; k++) {
        integrator.integrate(elements[k]);
        integrator.addSums(elements[k], system.known, sums, angles);
        for (let j = 0, slot = elements[k] * nodes; j < nodes; j++, slot++) {
          const column = block + height * columnOf[k * nodes + j];
          const single = integrals + stride * j,
            double = single + stride * DOUBLE;
          if (flux[slot] !== 0) kernel.addMultiple(height, flux[slot], single, column);
          if (potential[slot] !== 0) kernel.addMultiple(height, -potential[slot], double, column);
        }
      }
      for (let r = 0; r < height; r++) {
        system.knownSums[rows[r]] += heap[sums + r];
        system.angles[rows[r]] += heap[angles + r];
      }
      store(heap, block);
    });
  };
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
  assembler(system)(layout, (heap, at) => {
    for (let r = 0; r < rows.length; r++) {
      for (let c = 0; c < width; c++)
        matrix[(from + r) * width + c] = heap[at + rows.length * c + r];
    }
  });
}
