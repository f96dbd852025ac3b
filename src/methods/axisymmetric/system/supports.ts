/** What the fixed pieces hold, and the rigid motions that they leave free. */
import { dot, type PlanePoint } from "../../../geometry/plane/curves.js";
import { outwardNormal } from "../../../geometry/plane/element.js";
import type { Element } from "../mesh/mesh.js";
import {
  DIRECTIONS,
  sample,
  shareOf,
  slotOf,
  THETA,
  tractionSlot,
  Z,
  type Model,
  type Physics,
} from "../mesh/model.js";
import type { MeridianPiece } from "../types.js";

/** The tractions that one unknown reaction adds to, each with its factor. */
export type Reaction = { slot: number; share: number }[];

/** The nodes at which two of the elements meet at more than about 25°. */
function cornersOf(elements: Element[]): Set<number> {
  const arriving = new Map(
    elements.map((element) => [element.nodes[2], outwardNormal(element, 1)]),
  );
  const turns = (element: Element): boolean => {
    const [before, after] = [arriving.get(element.nodes[0]), outwardNormal(element, -1)];
    return before !== undefined && dot(before, after) < 0.9;
  };
  return new Set(elements.filter(turns).map(({ nodes }) => nodes[0]));
}

/**
 * By the unknown that is held. Two fixed elements share the reaction where they meet. At a corner
 * their tractions differ, though there is only one equation. There each side extrapolates its own
 * traction, and what they share is a correction.
 */
export function findReactions(
  model: Model,
  pieces: readonly MeridianPiece[],
): Map<number, Reaction> {
  const reactions = new Map<number, Reaction>();
  model.components.forEach((c, k) => {
    const isFixed = ({ piece }: Element): boolean => !!pieces[piece].fixed?.includes(DIRECTIONS[c]);
    const corners = cornersOf(model.elements.filter(isFixed));
    function link(node: number, slot: number, factor: number): void {
      const held = slotOf(model, node, c);
      const traction = { slot, share: factor * shareOf(model, node, c) };
      if (held >= 0) reactions.set(held, [...(reactions.get(held) ?? []), traction]);
    }
    for (const [e, element] of model.elements.entries()) {
      if (!isFixed(element)) continue;
      element.nodes.forEach((node, a) => {
        const slot = tractionSlot(model, e, a, k);
        const shared = reactions.get(slotOf(model, node, c))?.some((one) => one.slot === slot);
        if (!shared) link(node, slot, 1);
        if (!corners.has(node)) return;
        const [middle, far] = [element.nodes[1], element.nodes[2 - a]];
        link(middle, slot, corners.has(far) ? 1 : 2);
        if (!corners.has(far)) link(far, slot, -1);
      });
    }
  });
  return reactions;
}

/** A rigid motion's components r, θ and z at a point. */
export type Motion = (point: PlanePoint) => number[];

/** At most two. */
export function rigidMotions({ wavenumber, components }: Physics): Motion[] {
  const motions: Motion[] = [];
  if (wavenumber === 1) motions.push(() => [1, -1, 0], ([r, z]) => [z, -z, -r]); // prettier-ignore
  if (wavenumber === 0 && components.includes(Z)) motions.push(() => [0, 0, 1]);
  if (wavenumber === 0 && components.includes(THETA)) motions.push(([r]) => [0, r, 0]);
  return motions;
}

/** Takes the motion that is largest at `slot` out of the list, and makes the others zero there. */
function eliminate(motions: Float64Array[], slot: number): Float64Array[] {
  const [pivot, ...rest] = motions.toSorted((a, b) => Math.abs(b[slot]) - Math.abs(a[slot]));
  return rest.map((motion) => motion.map((x, i) => x - (motion[slot] / pivot[slot]) * pivot[i]));
}

/** Holds one of the `slots` after another, until the motions that are left don't move them. */
export function restrain(
  motions: Float64Array[],
  slots: number[],
): { pins: number[]; left: Float64Array[] } {
  const pins: number[] = [];
  let left = motions;
  const travel = (slot: number): number => Math.max(0, ...left.map((u) => Math.abs(u[slot])));
  while (slots.length > 0) {
    const slot = slots.reduce((best, other) => (travel(other) > travel(best) ? other : best));
    if (travel(slot) < 1e-8) break;
    pins.push(slot);
    left = eliminate(left, slot);
  }
  return { pins, left };
}

/** The rigid motions that the `held` unknowns allow, and as many unknowns that would stop them. */
export function freeMotions(
  model: Model,
  held: number[],
): { motions: Float64Array[]; pins: number[] } {
  const all = rigidMotions(model).map((motion) => sample(model, motion));
  const motions = restrain(all, held).left;
  return { motions, pins: restrain(motions, [...Array(model.boundarySize).keys()]).pins };
}
