/** The ever finer meshes that `tolerance` works through. */
import { cross, dot, type PlanePoint } from "../../../geometry/plane/curves.js";
import type { LoopPiece } from "../../../geometry/plane/loops.js";
import { curveTangent } from "../../../geometry/plane/tangent.js";
import { linspace } from "../../../numerics/sequences.js";
import { supportsDiffer, type Section } from "../mesh/section.js";

/** In radians: the least turn that makes a corner singular. */
const INWARD_TURN = 0.5;
/** Towards a singular joint, each of at most four elements ends at this share of the distance. */
const SHRINK = 0.3;

/** 1, 2, 3, 4, 6, 8, 12, …: whole numbers, as a curve may have kinks where its elements end. */
export function subdivisions(level: number): number {
  return level === 0 ? 1 : (level % 2 ? 2 : 3) * 2 ** Math.floor((level - 1) / 2);
}

/** The direction in which a link leaves its start (`side` 0) or reaches its end (`side` 1). */
function heading({ pieces }: Section, { index, reversed }: LoopPiece, side: number): PlanePoint {
  const { curve, elements } = pieces[index];
  const along = side ? [1 - 1 / elements, 1] : [0, 1 / elements];
  const [from, to] = along.map((u) => (reversed ? 1 - u : u));
  return curveTangent(curve, side ? to : from, from, to);
}

/** The stress may be infinite where the supports change, and at a corner that points inwards. */
function isSingular(section: Section, before: LoopPiece, after: LoopPiece): boolean {
  if (supportsDiffer(section, before.index, after.index)) return true;
  const [p, q] = [heading(section, before, 1), heading(section, after, 0)];
  return Math.atan2(cross(p, q), dot(p, q)) < -INWARD_TURN;
}

/** For each piece, where its elements end. They shrink towards the singular joints. */
export function refinedBreaks(section: Section, level: number): number[][] {
  const counts = section.pieces.map(({ elements }) => elements * subdivisions(level));
  const breaks = counts.map((count) => linspace(0, 1, count + 1));
  function grade(index: number, atEnd: boolean): void {
    for (let layer = 1; layer <= Math.min(level, 4); layer++) {
      const u = SHRINK ** layer / counts[index];
      breaks[index].push(atEnd ? 1 - u : u);
    }
  }
  for (const { links, closed } of section.chains) {
    for (let k = closed ? 0 : 1; k < links.length; k++) {
      const [before, after] = [links.at(k - 1)!, links[k]];
      if (!isSingular(section, before, after)) continue;
      grade(before.index, !before.reversed);
      grade(after.index, after.reversed);
    }
  }
  return breaks.map((values) => values.sort((a, b) => a - b));
}
