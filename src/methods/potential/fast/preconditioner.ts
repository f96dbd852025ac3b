/**
 * An approximate inverse of the matrix, from small blocks on a ladder of ever coarser spaces.
 *
 * Each space keeps every fourth unknown of the one below, so that a hole is soon down to a single
 * one, and the top space is inverted whole. Put the unknowns in order from coarse to fine. Then A⁻¹
 * is a telescoping sum, over groups B, of (A on B and all before it)⁻¹ − (A on all before it)⁻¹.
 * Nearby charges screen those further off, so a few neighbours can stand for "all before it".
 */
import { withWorkspace, type Workspace } from "../../../numerics/kernel/workspace.js";
import { parallelMap, sharedInt32, type ParallelOptions } from "../../../numerics/pool/pool.js";
import { assembler, columnsOfNodes, type Assembler } from "../system/assemble.js";
import { groupBlocks, type Block, type BlockGroup } from "./blocks.js";
import {
  branchesOf,
  buildQuadtree,
  leavesOf,
  visitNear,
  type Quadtree,
} from "../../../numerics/multipole/quadtree.js";
import { freeTerm, type System } from "../system/system.js";

const COARSENING = 4;
const LEAF_SIZE = 32;
const TOP_SIZE = 300;
/**
 * By level: the neighbours that a group takes from its own space, and from each of the next coarser
 * ones. The coarse spaces are small, and they decide how the iterations grow with the size.
 */
const NEIGHBOURS = [
  [12, 8, 6, 4],
  [16, 14, 12, 8],
  [16, 16, 16, 12],
  [40, 32, 32, 16],
];
/** Of the element integrals, which only steer the iteration here. */
const TOLERANCE = 1e-5;

interface Ladder {
  system: System;
  /** For each space, a tree whose items are its unknowns. */
  trees: Quadtree[];
  /** For each unknown, the coarsest space that has it. */
  levels: Int32Array;
}

/** The blocks of the preconditioner, on all its levels. */
export async function buildPreconditioner(
  system: System,
  finest: Quadtree,
  pool: ParallelOptions<never>,
): Promise<BlockGroup[]> {
  const { points, unknownOf, shares } = system;
  const levels = sharedInt32(system.size);
  // Only an unknown that carries flux reaches far, through the logarithm.
  const reachesFar = new Uint8Array(system.size);
  unknownOf.forEach((unknown, slot) => (reachesFar[unknown] ||= Number(shares.flux[slot] !== 0)));
  const trees = [finest];
  for (let tree = finest; tree.after.length > 1; trees.push(tree)) {
    const kept = tree.items.filter((i) => reachesFar[i]).filter((_, k) => k % COARSENING === 0);
    if (kept.length === 0) break;
    for (const i of kept) levels[i]++;
    const places = Float64Array.from(
      { length: 2 * kept.length },
      (_, k) => points[2 * kept[k >> 1] + (k & 1)],
    );
    tree = buildQuadtree(places, kept.length > TOP_SIZE ? LEAF_SIZE : TOP_SIZE);
    tree.items.set(tree.items.map((k) => kept[k]));
  }
  return parallelMap(
    { module: import.meta.url, name: "invertBranch", run: invertBranch },
    trees.flatMap((tree, level) => branchesOf(tree).map((branch) => ({ level, branch }))),
    { ...pool, context: { system, trees, levels } },
  );
}

/** A task for the pool: the terms of the sum for the leaves of one branch. */
export function invertBranch(
  { level, branch }: { level: number; branch: number },
  ladder: Ladder,
): BlockGroup {
  const { system, trees, levels } = ladder;
  const tree = trees[level];
  const assemble = assembler(system, false, TOLERANCE);
  const blocks = leavesOf(tree, branch).flatMap((leaf): Block[] => {
    const own = [...tree.items.subarray(tree.from[leaf], tree.to[leaf])];
    const group = own.filter((i) => levels[i] === level);
    if (group.length === 0) return [];
    const before = [
      ...own.filter((i) => levels[i] > level),
      ...neighbours(ladder, level, leaf, own),
    ];
    const rows = new Int32Array([...before, ...group]);
    const fill = (values: Float64Array, at: number): void => {
      const n = rows.length;
      withWorkspace("A block of the preconditioner", n * (n + 2) + 32, (space) => {
        const matrix = space.zeros(n * n);
        assembleSquare(system, assemble, rows, space.heap, matrix);
        invertInPlace(space, matrix, n, 0, before.length);
        for (let i = 0; i < before.length; i++) {
          for (let j = 0; j < before.length; j++)
            values[at + i * n + j] = -space.heap[matrix + i * n + j];
        }
        invertInPlace(space, matrix, n, before.length, n);
        for (let k = 0; k < n * n; k++) values[at + k] += space.heap[matrix + k];
      });
    };
    return [{ rows, columns: rows, fill }];
  });
  return groupBlocks(blocks);
}

/** The nearest unknowns that come before a leaf's group: coarser ones, or those of earlier leaves. */
function neighbours(
  { trees, levels }: Ladder,
  level: number,
  leaf: number,
  own: number[],
): number[] {
  const [x, y] = trees[level].discs.subarray(3 * leaf);
  const taken = new Set(own);
  NEIGHBOURS[Math.min(level, NEIGHBOURS.length - 1)].forEach((count, up) => {
    const tree = trees[level + up];
    if (!tree) return;
    const [nearest, distances]: number[][] = [[], []];
    const reach = (): number => (nearest.length < count ? Infinity : distances[count - 1]);
    visitNear(tree, x, y, reach, (place) => {
      const i = tree.items[place];
      if (levels[i] === level && place >= tree.from[leaf]) return;
      const distance = Math.sqrt(
        (tree.points[2 * place] - x) ** 2 + (tree.points[2 * place + 1] - y) ** 2,
      );
      if (distance >= reach() || taken.has(i)) return;
      let k = Math.min(nearest.length, count - 1);
      for (; k > 0 && distances[k - 1] > distance; k--) {
        nearest[k] = nearest[k - 1];
        distances[k] = distances[k - 1];
      }
      nearest[k] = i;
      distances[k] = distance;
    });
    for (const i of nearest) taken.add(i);
  });
  return [...taken].slice(own.length);
}

/** The rows and columns of the matrix that belong to some unknowns. */
function assembleSquare(
  system: System,
  assemble: Assembler,
  rows: Int32Array,
  values: Float64Array,
  at: number,
): void {
  const places = new Map<number, number>();
  const touched = new Set<number>();
  rows.forEach((i, k) => {
    places.set(i, k);
    touched.add(system.homes[i]);
    if (system.xis[i] === -1) touched.add(system.previous[system.homes[i]]);
    values[at + k * rows.length + k] = freeTerm(system, i);
  });
  const elements = new Int32Array([...touched]);
  const columnOf = columnsOfNodes(system, elements, (unknown) => places.get(unknown) ?? -1);
  assemble({ rows, elements, columnOf, width: rows.length }, values, at);
}

/**
 * Steps `from` to `to` of Gauss–Jordan elimination; after k steps the leading k × k block is its own
 * inverse. The order of the unknowns is the point, so there is no pivoting: a lost pivot is skipped,
 * which costs iterations and not accuracy.
 */
function invertInPlace(
  space: Workspace,
  matrix: number,
  n: number,
  from: number,
  to: number,
): void {
  space.scoped(({ heap, kernel }) => {
    const [row, column] = [space.take(n), space.take(n)];
    for (let k = from; k < to; k++) {
      const pivot = heap[matrix + k * n + k];
      const inverse = Math.abs(pivot) > 1e-100 ? 1 / pivot : 0;
      heap[matrix + k * n + k] = 1;
      for (let j = 0; j < n; j++) heap[row + j] = heap[matrix + k * n + j] *= inverse;
      for (let i = 0; i < n; i++) {
        heap[column + i] = i === k ? 0 : heap[matrix + i * n + k];
        if (i !== k) heap[matrix + i * n + k] = 0;
      }
      kernel.rankOne(n, n, -1, column, row, matrix, n);
    }
  });
}
