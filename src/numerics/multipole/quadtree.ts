import { sharedFloat64, sharedInt32 } from "../pool/shared.js";

/**
 * An adaptive quadtree whose cells shrink to fit their contents. Cells are numbered depth first, so
 * the children of c are found by `for (k = c + 1; k < after[c]; k = after[k])`.
 */
export interface Quadtree {
  /** The items in the tree's order. Cell c holds those from `from[c]` up to `to[c]`. */
  items: Int32Array;
  /** x and y of each item, in the same order. */
  points: Float64Array;
  from: Int32Array;
  to: Int32Array;
  /** The first cell that does not descend from this one. */
  after: Int32Array;
  /** x, y and radius of a disc around all that the cell holds. */
  discs: Float64Array;
  depth: number;
  largestLeaf: number;
}

/** Whether a cell has no children. */
export function isLeaf(tree: Quadtree, cell: number): boolean {
  return tree.after[cell] === cell + 1;
}

/** x of the centre of the disc that holds a cell's items. */
export const centreX = (tree: Quadtree, cell: number): number => tree.discs[3 * cell];
/** y of that centre. */
export const centreY = (tree: Quadtree, cell: number): number => tree.discs[3 * cell + 1];
/** The radius of that disc. */
export const radiusOf = (tree: Quadtree, cell: number): number => tree.discs[3 * cell + 2];

type Disc = Record<"x" | "y" | "radius", number>;

/** A cell's centre and radius together. */
export function discOf(tree: Quadtree, cell: number): Disc {
  return { x: centreX(tree, cell), y: centreY(tree, cell), radius: radiusOf(tree, cell) };
}

/** A child's disc, on the scale that makes its parent's the unit disc. */
export function discWithin(tree: Quadtree, child: number, parent: number): Disc {
  const unit = radiusOf(tree, parent);
  return {
    x: (centreX(tree, child) - centreX(tree, parent)) / unit,
    y: (centreY(tree, child) - centreY(tree, parent)) / unit,
    radius: radiusOf(tree, child) / unit,
  };
}

/** `coordinates` has x and y of each item. An item may be a disc, of the radius in `radii`. */
export function buildQuadtree(
  coordinates: ArrayLike<number>,
  leafSize: number,
  radii?: Float64Array,
): Quadtree {
  const points = sharedFloat64(coordinates);
  const items = sharedInt32(points.length / 2);
  for (let i = 0; i < items.length; i++) items[i] = i;
  const [from, to, after, discs]: number[][] = [[], [], [], []];
  let [depth, largestLeaf] = [0, 0];

  /** Moves the items below `cut` on an axis to the front, and returns where the rest begin. */
  function partition(low: number, high: number, axis: number, cut: number): number {
    for (let i = low; i < high; i++) {
      if (points[2 * i + axis] >= cut) continue;
      const item = items[i],
        x = points[2 * i],
        y = points[2 * i + 1];
      items[i] = items[low];
      points[2 * i] = points[2 * low];
      points[2 * i + 1] = points[2 * low + 1];
      items[low] = item;
      points[2 * low] = x;
      points[2 * low++ + 1] = y;
    }
    return low;
  }

  /** How far some items reach from a point. */
  function reachFrom(x: number, y: number, low: number, high: number): number {
    let most = 0;
    for (let i = low; i < high; i++) {
      const dx = points[2 * i] - x,
        dy = points[2 * i + 1] - y;
      const reach = Math.sqrt(dx * dx + dy * dy) + (radii ? radii[items[i]] : 0);
      if (reach > most) most = reach;
    }
    return most;
  }

  function addCell(low: number, high: number, level: number, leastRadius: number): void {
    const { left, right, bottom, top } = boundingBox(points, low, high);
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    const [width, height] = [right - left, top - bottom];
    const radius = Math.max(leastRadius, reachFrom(x, y, low, high)) || 1;
    const cell = from.push(low) - 1;
    to.push(high);
    after.push(0);
    discs.push(x, y, radius);
    let cuts = [low, high];
    if (high - low > leafSize) {
      // A long, thin cell is only halved, which keeps its children near to square.
      const middle = 2 * width > height ? partition(low, high, 0, x) : low;
      const quarter = (a: number, b: number): number =>
        2 * height > width ? partition(a, b, 1, y) : a;
      cuts = [low, quarter(low, middle), middle, quarter(middle, high), high];
      cuts = cuts.filter((cut, k) => k === 0 || cut > cuts[k - 1]);
    }
    if (cuts.length === 2) largestLeaf = Math.max(largestLeaf, high - low);
    // Expansions are scaled by the radius, so a lone point gets a small one.
    else
      for (let k = 1; k < cuts.length; k++) addCell(cuts[k - 1], cuts[k], level + 1, radius / 1e3);
    after[cell] = from.length;
    depth = Math.max(depth, level);
  }

  addCell(0, items.length, 0, 0);
  return {
    items,
    points,
    from: sharedInt32(from),
    to: sharedInt32(to),
    after: sharedInt32(after),
    discs: sharedFloat64(discs),
    depth,
    largestLeaf,
  };
}

/** The box is made before the loop: Node 20 would discard the compiled loop each time it reached new code. */
function boundingBox(points: Float64Array, low: number, high: number): Record<string, number> {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (let i = low; i < high; i++) {
    const x = points[2 * i],
      y = points[2 * i + 1];
    if (x < box.left) box.left = x;
    if (x > box.right) box.right = x;
    if (y < box.bottom) box.bottom = y;
    if (y > box.top) box.top = y;
  }
  return box;
}

/** The cells at which the tree is cut into branches, each of which is one task for the pool. */
export function branchesOf(tree: Quadtree): number[] {
  const size = Math.min(32768, Math.max(2048, tree.items.length / 16));
  const branches: number[] = [];
  for (let cell = 0; cell < tree.after.length;) {
    if (tree.to[cell] - tree.from[cell] > size && !isLeaf(tree, cell)) cell++;
    else {
      branches.push(cell);
      cell = tree.after[cell];
    }
  }
  return branches;
}

/** The leaves at or below a cell. */
export function leavesOf(tree: Quadtree, branch: number): number[] {
  const leaves: number[] = [];
  for (let cell = branch; cell < tree.after[branch]; cell++)
    if (isLeaf(tree, cell)) leaves.push(cell);
  return leaves;
}

/** The distance from a point to a cell's centre. */
export function distanceToCentre(tree: Quadtree, cell: number, x: number, y: number): number {
  const dx = centreX(tree, cell) - x,
    dy = centreY(tree, cell) - y;
  return Math.sqrt(dx * dx + dy * dy);
}

/**
 * Visits the places of the items around a point, nearer cells first. Each visit returns how far the
 * search must still reach, so that a search for neighbours narrows as it goes.
 */
export function visitNear(
  tree: Quadtree,
  x: number,
  y: number,
  visit: (place: number) => number,
): void {
  const { from, to, after } = tree;
  // The cells that wait, with their distances. The next one is last.
  const [cells, gaps] = [[0], [-Infinity]];
  for (let reach = Infinity; cells.length > 0;) {
    const cell = cells.pop()!;
    if (gaps.pop()! > reach) continue;
    if (isLeaf(tree, cell)) for (let i = from[cell]; i < to[cell]; i++) reach = visit(i);
    for (let k = cell + 1, first = cells.length; k < after[cell]; k = after[k]) {
      const gap = distanceToCentre(tree, k, x, y) - radiusOf(tree, k);
      if (gap > reach) continue;
      let at = cells.length;
      for (; at > first && gaps[at - 1] <= gap; at--) {
        cells[at] = cells[at - 1];
        gaps[at] = gaps[at - 1];
      }
      cells[at] = k;
      gaps[at] = gap;
    }
  }
}
