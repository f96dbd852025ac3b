/** The first product elements, and how one of them is refined. */
import type { FaceMesh, Patch } from "../../../geometry/faces/mesh.js";
import { overlaps, type LoadMap } from "../checks/samples.js";

/** What an element needs in one direction. */
export interface Need {
  /** Its error over the error wanted. */
  excess: number;
  /** Where to cut it, as a part of its width, if more nodes would do little. */
  cut?: number;
  /** Whether the narrow part will hold a singularity, on which nodes are wasted. */
  singular?: boolean;
}

const ORDERS = { first: 3, most: 7 };

/** A load with more rectangles than this jumps along a curve, which no cut can follow. */
const MAX_RECTANGLES = 64;

/** The elements of a mesh, cut where the loads need it. */
export function firstPatches({ cells }: FaceMesh, { ofLoads }: LoadMap): Patch[] {
  return cells.flatMap(({ element: { face, u, v } }) => {
    const [whole, rectangles] = [
      [
        [u.from, u.to],
        [v.from, v.to],
      ],
      ofLoads.get(face)!,
    ];
    const parts = rectangles.length > MAX_RECTANGLES ? [whole] : overlaps(rectangles, whole);
    return parts.map((ranges) => ({ face, ranges, orders: [ORDERS.first, ORDERS.first] }));
  });
}

function refineAlong(patch: Patch, axis: number, need?: Need): Patch[] {
  if (!need) return [patch];
  const { face, ranges, orders } = patch;
  const order = orders[axis];
  if (need.cut === undefined && order < ORDERS.most) {
    const raised = Math.min(ORDERS.most, order + (need.excess > 8 ? 2 : 1));
    return [{ face, ranges, orders: orders.with(axis, raised) }];
  }
  const [from, to] = ranges[axis];
  const cut = need.cut ?? 0.5;
  const middle = from + cut * (to - from);
  // A narrower part needs fewer nodes, but a large error takes more than the cut.
  const orderFor = (share: number): number =>
    share < 0.2 && need.singular
      ? ORDERS.first
      : Math.min(share > 0.5 ? 6 : 5, order + Number(need.excess > 10));
  return [
    { face, ranges: ranges.with(axis, [from, middle]), orders: orders.with(axis, orderFor(cut)) },
    { face, ranges: ranges.with(axis, [middle, to]), orders: orders.with(axis, orderFor(1 - cut)) },
  ];
}

/** The patches that replace one, given what it needs along u and along v. */
export function refinePatch(patch: Patch, needs: (Need | undefined)[]): Patch[] {
  return refineAlong(patch, 0, needs[0]).flatMap((part) => refineAlong(part, 1, needs[1]));
}

/** How many nodes the patches have together. */
export const nodesOf = (patches: readonly Patch[]): number =>
  patches.reduce((sum, { orders }) => sum + orders[0] * orders[1], 0);
