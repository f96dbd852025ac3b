/** The entries of the matrix that are too near for expansions: a block for each leaf of points. */
import { inFours, nearItems, type MultipolePlan } from "../../../numerics/multipole/plan.js";
import { leavesOf } from "../../../numerics/multipole/quadtree.js";
import { sharedFloat64, sharedInt32 } from "../../../numerics/pool/pool.js";
import { assembler } from "../system/assemble.js";
import { otherSlot, ownSlot, type System } from "../system/system.js";
import { listBlocks, type BlockGroup } from "./blocks.js";

/**
 * A product waits on memory, so a block is stored in the order that it is read: in strips of four
 * rows, each column by column. The last strip is padded with zeros.
 */
interface NearBlocks extends BlockGroup<Float64Array> {
  /** By column: the slot that its entries lack, if one of its node's two elements is far. Else −1. */
  farSlots: Int32Array;
}

/** The blocks, and a way to find a row in them. */
export interface NearField {
  groups: NearBlocks[];
  /** For each row: its group, where its columns start and end there, and where its first value is. */
  places: Int32Array;
}

/** The numbers for a row in `places`. */
export const ROW_PLACE = 4;

/** Where row r starts in its block. Its entries are four apart. */
const rowStart = (r: number, width: number): number => (r - (r % 4)) * width + (r % 4);

/** Finds each row among the blocks. */
export function indexRows(groups: NearBlocks[], size: number): NearField {
  const places = sharedInt32(ROW_PLACE * size);
  groups.forEach(({ sizes, rows }, group) => {
    for (let k = 0, row = 0, first = 0, at = 0; k < sizes.length; first += sizes[k + 1], k += 2) {
      for (let r = 0; r < sizes[k]; r++) {
        const place = ROW_PLACE * rows[row++];
        places[place] = group;
        places[place + 1] = first;
        places[place + 2] = first + sizes[k + 1];
        places[place + 3] = at + rowStart(r, sizes[k + 1]);
      }
      at += inFours(sizes[k]) * sizes[k + 1];
    }
  });
  return { groups, places };
}

/** A task for the pool: the blocks of one branch. */
export function assembleNearField(
  branch: number,
  { system, plan }: { system: System; plan: MultipolePlan },
): NearBlocks {
  const { targets } = plan;
  const nodes = system.order + 1;
  // Both count from 1: the column of each unknown in the block at hand, and the last leaf near an element.
  const placeOf = new Int32Array(system.size);
  const nearTo = new Int32Array(system.previous.length);
  const farSlots: number[] = [];
  const blocks = leavesOf(targets, branch).map((leaf) => {
    const rows = targets.items.subarray(targets.from[leaf], targets.to[leaf]);
    const [elements, columns, columnOf]: number[][] = [nearItems(plan, leaf), [], []];
    for (const e of elements) {
      nearTo[e] = leaf + 1;
      for (let slot = e * nodes; slot < (e + 1) * nodes; slot++) {
        const i = system.unknownOf[slot];
        columnOf.push((placeOf[i] ||= columns.push(i)) - 1);
      }
    }
    const isFar = (slot: number): boolean => nearTo[Math.floor(slot / nodes)] <= leaf;
    for (const i of columns) {
      placeOf[i] = 0;
      const own = ownSlot(system, i),
        other = otherSlot(system, i);
      farSlots.push(other < 0 ? -1 : isFar(own) ? own : isFar(other) ? other : -1);
    }
    return { rows, columns, elements, columnOf, width: columns.length };
  });
  const values = sharedFloat64(
    blocks.reduce((sum, { rows, width }) => sum + inFours(rows.length) * width, 0),
  );
  const assemble = assembler(system);
  let at = 0;
  for (const block of blocks) {
    const [height, width] = [block.rows.length, block.width];
    assemble(block, (heap, from) => {
      for (let r = 0; r < height; r++) {
        const start = at + rowStart(r, width);
        for (let c = 0; c < width; c++) values[start + 4 * c] = heap[from + height * c + r];
      }
    });
    at += inFours(height) * width;
  }
  return { ...listBlocks(blocks), values, farSlots: sharedInt32(farSlots) };
}

/** A task for the pool: the products of a group's blocks with x. */
export function multiplyNearField(group: NearBlocks, x: Float64Array): void {
  const { sizes, columns, values, products } = group;
  for (let k = 0, first = 0, top = 0, at = 0; k < sizes.length; k += 2) {
    const bottom = top + sizes[k],
      last = first + sizes[k + 1];
    for (let row = top; row < bottom; row += 4) {
      let a = 0,
        b = 0,
        c = 0,
        d = 0;
      for (let j = first; j < last; j++, at += 4) {
        const factor = x[columns[j]];
        a += values[at] * factor;
        b += values[at + 1] * factor;
        c += values[at + 2] * factor;
        d += values[at + 3] * factor;
      }
      products[row] = a;
      if (row + 1 < bottom) products[row + 1] = b;
      if (row + 2 < bottom) products[row + 2] = c;
      if (row + 3 < bottom) products[row + 3] = d;
    }
    first = last;
    top = bottom;
  }
}
