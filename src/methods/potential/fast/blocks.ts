/** A sparse matrix as a sum of small dense blocks: the form of the near field and of the preconditioner. */
import { withWorkspace } from "../../../numerics/kernel/workspace.js";
import {
  parallelMap,
  sharedFloat64,
  sharedInt32,
  type ParallelOptions,
} from "../../../numerics/pool/pool.js";

/** The blocks that one task builds or multiplies by, one after the other in each list. */
export interface BlockGroup {
  /** The height and the width of each block. */
  sizes: Int32Array;
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
  /** The latest product, for each entry of `rows`. Rows repeat, so tasks can't add it up in place. */
  products: Float64Array;
  /** The workspace that the largest block needs. */
  room: number;
}

/** A dense part of a large matrix. */
export interface Block {
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  /** Writes the entries, row by row, over the zeros from `values[at]` on. */
  fill(values: Float64Array, at: number): void;
}

/** Fills some blocks, and packs them into lists that the threads share. */
export function groupBlocks(blocks: readonly Block[]): BlockGroup {
  const total = (size: (block: Block) => number): number =>
    blocks.reduce((sum, block) => sum + size(block), 0);
  const group = {
    sizes: sharedInt32(blocks.flatMap(({ rows, columns }) => [rows.length, columns.length])),
    rows: sharedInt32(total(({ rows }) => rows.length)),
    columns: sharedInt32(total(({ columns }) => columns.length)),
    values: sharedFloat64(total(({ rows, columns }) => rows.length * columns.length)),
    products: sharedFloat64(total(({ rows }) => rows.length)),
    room: 0,
  };
  let [row, column, at] = [0, 0, 0];
  for (const { rows, columns, fill } of blocks) {
    group.rows.set(rows, row);
    group.columns.set(columns, column);
    fill(group.values, at);
    row += rows.length;
    column += columns.length;
    at += rows.length * columns.length;
    group.room = Math.max(group.room, (rows.length + 1) * (columns.length + 1));
  }
  return group;
}

/** A task for the pool. */
export function multiplyGroup(
  { sizes, rows, columns, values, products, room }: BlockGroup,
  x: Float64Array,
): void {
  withWorkspace("A block of the near field", room + rows.length + 32, (space) => {
    const { heap, kernel } = space;
    const [result, block] = [space.zeros(rows.length), space.take(room)];
    for (let k = 0, row = 0, column = 0, at = 0; k < sizes.length; k += 2) {
      const height = sizes[k],
        width = sizes[k + 1],
        vector = block + height * width;
      heap.set(values.subarray(at, (at += height * width)), block);
      for (let j = 0; j < width; j++) heap[vector + j] = x[columns[column++]];
      kernel.gemv(height, width, 1, block, width, vector, result + row);
      row += height;
    }
    products.set(heap.subarray(result, result + rows.length));
  });
}

/** y += A·x, where x is a shared array. */
export async function addBlockProduct(
  groups: readonly BlockGroup[],
  x: Float64Array,
  y: Float64Array,
  threads: ParallelOptions<never>,
): Promise<void> {
  const task = { module: import.meta.url, name: "multiplyGroup", run: multiplyGroup };
  await parallelMap(task, groups, { ...threads, context: x });
  for (const { rows, products } of groups) {
    for (let i = 0; i < rows.length; i++) y[rows[i]] += products[i];
  }
}
