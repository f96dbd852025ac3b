/**
 * An approximate inverse of the matrix, from small blocks on a ladder of ever coarser spaces.
 *
 * Each space keeps every fourth unknown of the one below, so that a hole is soon down to a single
 * one, and the top space is inverted whole. Put the unknowns in order from coarse to fine. Then A⁻¹
 * is a telescoping sum, over groups B, of (A on B and all before it)⁻¹ − (A on all before it)⁻¹.
 * Nearby charges screen those further off, so a few neighbours can stand for "all before it".
 */
import { withWorkspace } from "../../../numerics/kernel/workspace.js";
import { parallelInPlace, sharedInt32, type ParallelOptions } from "../../../numerics/pool/pool.js";
import { sharedFloat32 } from "../../../numerics/pool/shared.js";
import { listBlocks } from "./blocks.js";
import { roomForTerm, storeTerm, termSize, type InverseTerms } from "./inverse-term.js";
import {
  branchesOf,
  buildQuadtree,
  discOf,
  leavesOf,
  visitNear,
  type Quadtree,
} from "../../../numerics/multipole/quadtree.js";
import type { NearField } from "./near-field.js";
import { pointStrengths, RoughBlocks, type RoughMatrix } from "./rough-block.js";
import type { System } from "../system/system.js";

const COARSENING = 4;
const LEAF_SIZE = 64;
const TOP_SIZE = 300;
/**
 * By level: the neighbours that a group takes from its own space, and from each of the next coarser
 * ones. The coarse spaces are small, so they can afford more.
 */
const NEIGHBOURS = [
  [12, 8, 6, 4],
  [16, 14, 12, 8],
  [16, 16, 16, 12],
  [24, 24, 24, 16],
];
/**
 * Blocks this many levels below the top, or more, lower the logarithm by `NEUTRAL`. That makes a net
 * charge costly, so their terms leave next to none, which would add up over a large domain.
 */
const FAR_BELOW = 5;
const NEUTRAL = 100;

interface Ladder extends RoughMatrix {
  /** For each space, a tree whose items are its unknowns. */
  trees: Quadtree[];
  /** For each unknown, the coarsest space that has it. */
  levels: Int32Array;
}

/** The blocks of the preconditioner, on all its levels. */
export async function buildPreconditioner(
  system: System,
  near: NearField,
  finest: Quadtree,
  pool: ParallelOptions<never>,
): Promise<InverseTerms[]> {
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
    const places = new Float64Array(2 * kept.length).map(
      (_, k) => points[2 * kept[k >> 1] + (k & 1)],
    );
    tree = buildQuadtree(places, kept.length > TOP_SIZE ? LEAF_SIZE : TOP_SIZE);
    tree.items.set(tree.items.map((k) => kept[k]));
  }
  return parallelInPlace(
    { module: import.meta.url, name: "invertBranch", run: invertBranch },
    trees.flatMap((tree, level) => branchesOf(tree).map((branch) => ({ level, branch }))),
    { ...pool, context: { system, near, strengths: pointStrengths(system), trees, levels } },
  );
}

/** A task for the pool: the terms of the sum for the leaves of one branch. */
export function invertBranch(
  { level, branch }: { level: number; branch: number },
  ladder: Ladder,
): InverseTerms {
  const { system, trees, levels } = ladder;
  const tree = trees[level];
  const taken = new Uint8Array(system.size);
  const blocks = leavesOf(tree, branch).flatMap((leaf) => {
    const own: number[] = [];
    for (let i = tree.from[leaf]; i < tree.to[leaf]; i++) own.push(tree.items[i]);
    const group = own.filter((i) => levels[i] === level);
    if (group.length === 0) return [];
    const coarser = own.filter((i) => levels[i] > level);
    for (const i of own) taken[i] = 1;
    const rows = neighbours(ladder, level, leaf, taken).concat(coarser, group);
    for (const i of rows) taken[i] = 0;
    return [{ rows, columns: group }];
  });
  const sizes = blocks.map(({ rows, columns }) => termSize(rows.length, columns.length));
  const values = sharedFloat32(sizes.reduce((sum, size) => sum + size, 0));
  const rough = new RoughBlocks(ladder);
  const shift = level + FAR_BELOW < trees.length ? NEUTRAL : 0;
  let at = 0;
  blocks.forEach(({ rows, columns }, k) => {
    const [n, pairs] = [rows.length, columns.length];
    withWorkspace(
      "A block of the preconditioner",
      RoughBlocks.room(n) + roomForTerm(n, pairs),
      (space) => storeTerm(space, rough.assemble(space, rows, shift), n, pairs, values, at),
    );
    at += sizes[k];
  });
  return { ...listBlocks(blocks), values };
}

/** The nearest unknowns that come before a leaf's group: coarser ones, or those of earlier leaves. */
function neighbours(
  { trees, levels }: Ladder,
  level: number,
  leaf: number,
  taken: Uint8Array,
): number[] {
  const { x, y } = discOf(trees[level], leaf);
  const found: number[] = [];
  NEIGHBOURS[Math.min(level, NEIGHBOURS.length - 1)].forEach((count, up) => {
    const tree = trees[level + up];
    if (!tree) return;
    const { items, points } = tree;
    const [nearest, distances]: number[][] = [[], []];
    const later = trees[level].from[leaf];
    let reach = Infinity;
    const visit = (place: number): number => {
      const i = items[place];
      if (taken[i] || (levels[i] === level && place >= later)) return reach;
      const distance = Math.sqrt((points[2 * place] - x) ** 2 + (points[2 * place + 1] - y) ** 2);
      if (distance >= reach) return reach;
      let k = Math.min(nearest.length, count - 1);
      for (; k > 0 && distances[k - 1] > distance; k--) {
        nearest[k] = nearest[k - 1];
        distances[k] = distances[k - 1];
      }
      nearest[k] = i;
      distances[k] = distance;
      return (reach = nearest.length < count ? Infinity : distances[count - 1]);
    };
    visitNear(tree, x, y, visit);
    for (const i of nearest) taken[i] = 1;
    found.push(...nearest);
  });
  return found;
}
