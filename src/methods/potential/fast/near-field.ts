/** The entries of the matrix that are too near for expansions: a block for each leaf of points. */
import { inFours, nearItems, type MultipolePlan } from "../../../numerics/multipole/plan.js";
import { leavesOf } from "../../../numerics/multipole/quadtree.js";
import { sharedFloat64, sharedInt32 } from "../../../numerics/pool/pool.js";
import { assembler, type BlockLayout } from "../system/assemble.js";
import type { System } from "../system/system.js";
import { joinLists, listBlocks, type BlockGroup } from "./blocks.js";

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
  const placeOf = new Int32Array(system.size);
  const blocks = leavesOf(plan.targets, branch).map((leaf) => layOut(system, plan, leaf, placeOf));
  const sizes = blocks.map(({ rows, width }) => inFours(rows.length) * width);
  const values = sharedFloat64(sizes.reduce((sum, size) => sum + size, 0));
  const assemble = assembler(system);
  let at = 0;
  blocks.forEach((block, k) => {
    assemble(block, (heap, from) => storeInStrips(block, heap, from, values, at));
    at += sizes[k];
  });
  return {
    ...listBlocks(blocks),
    values,
    farSlots: joinLists(blocks.map((block) => block.farSlots)),
  };
}

/** A leaf's rows and columns. `placeOf` is zero before and after, and counts columns from 1 between. */
function layOut(
  { order, unknownOf, xis, homes, previous }: System,
  plan: MultipolePlan,
  leaf: number,
  placeOf: Int32Array,
): BlockLayout & Record<"columns" | "farSlots", number[]> {
  const { items, from, to } = plan.targets;
  const elements = nearItems(plan, leaf);
  const [columns, columnOf, farSlots]: number[][] = [[], [], []];
  for (let k = 0; k < elements.length; k++) {
    for (let j = 0; j <= order; j++) {
      const i = unknownOf[elements[k] * (order + 1) + j];
      // A node between two elements lacks its other slot, until that one turns up too.
      if (placeOf[i] > 0) farSlots[placeOf[i] - 1] = -1;
      else {
        const other = j === 0 ? previous[homes[i]] * (order + 1) + order : homes[i] * (order + 1);
        farSlots.push(xis[i] === -1 ? other : -1);
        placeOf[i] = columns.push(i);
      }
      columnOf.push(placeOf[i] - 1);
    }
  }
  for (let c = 0; c < columns.length; c++) placeOf[columns[c]] = 0;
  const rows = items.subarray(from[leaf], to[leaf]);
  return { rows, elements, columnOf, width: columns.length, columns, farSlots };
}

function storeInStrips(
  { rows, width }: BlockLayout,
  heap: Float64Array,
  from: number,
  values: Float64Array,
  at: number,
): void {
  for (let r = 0, height = rows.length; r < height; r++) {
    const start = at + rowStart(r, width);
    for (let c = 0; c < width; c++) values[start + 4 * c] = heap[from + height * c + r];
  }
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
