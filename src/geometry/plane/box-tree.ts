/** Left, bottom, right and top. */
export type Box = [number, number, number, number];

/** Finds, in logarithmic time, the items whose boxes meet a given box. */
export interface BoxTree<T> {
  box: Box;
  items: T[];
  halves: BoxTree<T>[];
  boxes: Box[];
}

/** The least box around some boxes. */
export function enclose(boxes: Iterable<Box>): Box {
  const all: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    all[0] = Math.min(all[0], box[0]);
    all[1] = Math.min(all[1], box[1]);
    all[2] = Math.max(all[2], box[2]);
    all[3] = Math.max(all[3], box[3]);
  }
  return all;
}

/** The square that reaches `margin` from a point. */
export function boxAround(x: number, y: number, margin: number): Box {
  return [x - margin, y - margin, x + margin, y + margin];
}

/** Sorts items into nested boxes, so that those near a place are found quickly. */
export function buildBoxTree<T>(items: readonly T[], boxOf: (item: T) => Box): BoxTree<T> {
  const boxes = items.map(boxOf);
  const build = (members: number[]): BoxTree<T> => {
    const own = members.map((i) => boxes[i]);
    const box = enclose(own);
    if (members.length <= 8) {
      return { box, items: members.map((i) => items[i]), boxes: own, halves: [] };
    }
    const axis = box[2] - box[0] > box[3] - box[1] ? 0 : 1;
    members.sort(
      (i, j) => boxes[i][axis] + boxes[i][axis + 2] - boxes[j][axis] - boxes[j][axis + 2],
    );
    const middle = members.length >> 1;
    const halves = [build(members.slice(0, middle)), build(members.slice(middle))];
    return { box, items: [], boxes: [], halves };
  };
  return build(items.map((_, i) => i));
}

function meet(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** Visits every item whose box meets `box`. */
export function searchBoxTree<T>(tree: BoxTree<T>, box: Box, visit: (item: T) => void): void {
  if (!meet(tree.box, box)) return;
  for (const half of tree.halves) searchBoxTree(half, box, visit);
  for (let i = 0; i < tree.items.length; i++) if (meet(tree.boxes[i], box)) visit(tree.items[i]);
}
