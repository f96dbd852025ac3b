/**
 * Square blocks of the matrix for the preconditioner, which needs few digits, and so no integrals.
 * The near field has the hard entries already. For the others, a node is a point charge and dipole.
 */
import type { Workspace } from "../../../numerics/kernel/workspace.js";
import { multipoleKernel, SOURCE } from "../../../numerics/multipole/kernel.js";
import { NODES } from "../../../geometry/plane/element.js";
import { elementOf, trueLength } from "../mesh/element.js";
import { freeTerm, otherSlot, ownSlot, type System } from "../system/system.js";
import { ROW_PLACE, type NearField } from "./near-field.js";

/** ∫ Nⱼ dξ, by order. */
const NODE_WEIGHTS = [[2], [1, 1], [1 / 3, 4 / 3, 1 / 3]];

/** The workspace that a block of n unknowns needs. */
export function roomForBlock(n: number): number {
  return n * (n + 4) + 80;
}

/**
 * Returns a function that puts the block of some unknowns into a workspace, column by column. The
 * block's kernel is ln r − `shift`.
 */
export function roughBlocks(
  system: System,
  { groups, places }: NearField,
): (unknowns: readonly number[], shift: number, space: Workspace) => number {
  const { order, stretch, shares, points } = system;
  // Places count from 1, so that 0 marks an unknown outside the block.
  const placeOf = new Int32Array(system.size);

  /** Adds a slot's charge and dipole to the source at `at`. */
  function addSlot(slot: number, heap: Float64Array, at: number): void {
    const node = slot % (order + 1);
    const { ax, ay, bx, by } = elementOf(system, (slot - node) / (order + 1));
    const dx = NODE_WEIGHTS[order][node] * (bx + 2 * NODES[order][node] * ax),
      dy = NODE_WEIGHTS[order][node] * (by + 2 * NODES[order][node] * ay);
    heap[at + 2] += shares.flux[slot] * trueLength(dx, dy, stretch);
    heap[at + 3] += shares.potential[slot] * dy;
    heap[at + 4] -= shares.potential[slot] * dx;
  }

  function startSource(unknown: number, heap: Float64Array, at: number): void {
    heap[at] = points[2 * unknown];
    heap[at + 1] = points[2 * unknown + 1];
    heap[at + 2] = heap[at + 3] = heap[at + 4] = 0;
  }

  /** The places in a list of columns whose unknowns are in the block. */
  function inBlock(columns: Int32Array, from: number, to: number): number[] {
    const found: number[] = [];
    for (let c = from; c < to; c++) if (placeOf[columns[c]] > 0) found.push(c);
    return found;
  }

  return (unknowns, shift, space) => {
    const [heap, kernel, n] = [space.heap, multipoleKernel(space), unknowns.length];
    const [block, targets] = [space.zeros(n * n + 1), space.take(2 * n)];
    const [charges, ones] = [space.take(n), space.take(n)];
    const [source, value] = [space.take(SOURCE), space.take(2)];
    for (let k = 0; k < n; k++) {
      placeOf[unknowns[k]] = k + 1;
      heap[targets + 2 * k] = points[2 * unknowns[k]];
      heap[targets + 2 * k + 1] = points[2 * unknowns[k] + 1];
    }
    for (let k = 0; k < n; k++) {
      startSource(unknowns[k], heap, source);
      addSlot(ownSlot(system, unknowns[k]), heap, source);
      const other = otherSlot(system, unknowns[k]);
      if (other >= 0) addSlot(other, heap, source);
      heap[charges + k] = heap[source + 2];
      heap[ones + k] = 1;
      // The kernel takes two rows at a time, so an odd column spills into the next.
      heap[block + n * k] = 0;
      kernel.addDirect(1, source, n, targets, block + n * k);
    }
    // Rows of one leaf have the same near columns, so those in the block are found once for a run.
    let matches: number[] = [];
    for (let row = 0, before = -1; row < n; row++) {
      const place = ROW_PLACE * unknowns[row];
      const { columns, farSlots, values } = groups[places[place]];
      const first = places[place + 1];
      if (before < 0 || places[before] !== places[place] || places[before + 1] !== first)
        matches = inBlock(columns, first, places[place + 2]);
      before = place;
      for (let k = 0; k < matches.length; k++) {
        const c = matches[k];
        heap[value] = values[places[place + 3] + 4 * (c - first)];
        if (farSlots[c] >= 0) {
          startSource(columns[c], heap, source);
          addSlot(farSlots[c], heap, source);
          kernel.addDirect(1, source, 1, targets + 2 * row, value);
        }
        heap[block + n * (placeOf[columns[c]] - 1) + row] = heap[value];
      }
      heap[block + n * row + row] += freeTerm(system, unknowns[row]);
    }
    space.kernel.rankOne(n, n, -shift, charges, ones, block, n);
    for (let k = 0; k < n; k++) placeOf[unknowns[k]] = 0;
    return block;
  };
}
