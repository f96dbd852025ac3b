/** A sparse matrix as a sum of small dense blocks: the form of the near field and of the preconditioner. */
import {
  parallelInPlace,
  sharedFloat64,
  sharedInt32,
  type ParallelOptions,
  type Task,
} from "../../../numerics/pool/pool.js";

/** The blocks that one task builds or multiplies by, one after the other in each list. */
export interface BlockGroup<Values> {
  /** The number of rows and of columns of each block. */
  sizes: Int32Array;
  rows: Int32Array;
  columns: Int32Array;
  values: Values;
  /** The latest product, for each entry of `rows`. Rows repeat, so tasks can't add it up in place. */
  products: Float64Array;
}

type Block = Record<"rows" | "columns", ArrayLike<number>>;

/** Some lists of indices as one, which the threads share. */
export function joinLists(lists: readonly ArrayLike<number>[]): Int32Array {
  const joined = sharedInt32(lists.reduce((sum, list) => sum + list.length, 0));
  let at = 0;
  for (const list of lists) {
    joined.set(list, at);
    at += list.length;
  }
  return joined;
}

/** Packs the rows and columns of some blocks. */
export function listBlocks(blocks: readonly Block[]): Omit<BlockGroup<never>, "values"> {
  const sizes = joinLists(blocks.map(({ rows, columns }) => [rows.length, columns.length]));
  const rows = joinLists(blocks.map((block) => block.rows));
  const columns = joinLists(blocks.map((block) => block.columns));
  return { sizes, rows, columns, products: sharedFloat64(rows.length) };
}

/** y += A·x, where x is a shared array, and `multiply` fills in a group's products. */
export async function addBlockProduct<Group extends BlockGroup<unknown>>(
  multiply: Task<Group, Float64Array, void>,
  groups: readonly Group[],
  x: Float64Array,
  y: Float64Array,
  threads: ParallelOptions<never>,
): Promise<void> {
  await parallelInPlace(multiply, groups, { ...threads, context: x });
  for (const group of groups) addProducts(group, y);
}

function addProducts({ rows, products }: BlockGroup<unknown>, y: Float64Array): void {
  for (let i = 0; i < rows.length; i++) y[rows[i]] += products[i];
}
