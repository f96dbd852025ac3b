/** Integration over the section, which is cut into slices at the heights of the panels' ends. */
import type { PlanePoint } from "../../../../geometry/plane/curves.js";
import { gaussPanels } from "../../../../numerics/quadrature/panels.js";
import { findRoot } from "../../../../numerics/roots.js";
import type { Sample } from "./basis.js";
import { paceAt, placeAt, type Panel } from "./panel.js";

/** A part of a panel, between two ξ, that only rises or only falls. */
interface Side {
  panel: Panel;
  ends: number[];
  heights: number[];
}

/** A part of the section between two heights and two sides. */
export interface Slice {
  bottom: number;
  top: number;
  /** None at the axis. */
  inner?: Side;
  outer: Side;
}

function sidesOf(panel: Panel): Side[] {
  const rise = (xi: number): number => paceAt(panel, xi)[1];
  const cuts = rise(-0.999) * rise(0.999) < 0 ? [-1, findRoot(rise, -0.999, 0.999), 1] : [-1, 1];
  return cuts.slice(1).map((to, k) => {
    const ends = [cuts[k], to];
    return { panel, ends, heights: ends.map((xi) => placeAt(panel, xi)[1]) };
  });
}

function radiusAt(side: Side | undefined, z: number): number {
  if (!side) return 0;
  const { panel, ends, heights } = side;
  const share = Math.max(0, Math.min(1, (z - heights[0]) / (heights[1] - heights[0])));
  const xi =
    panel.bulge.length === 0 || share === 0 || share === 1
      ? ends[0] + share * (ends[1] - ends[0])
      : findRoot((xi) => placeAt(panel, xi)[1] - z, ends[0], ends[1]);
  return placeAt(panel, xi)[0];
}

/** Cuts the section into slices, to integrate over it. */
export function sliceSection(panels: Panel[]): Slice[] {
  const sides = panels.flatMap(sidesOf);
  const levels = sides.flatMap(({ heights }) => heights).sort((a, b) => a - b);
  return levels.slice(1).flatMap((top, k) => {
    const [bottom, z] = [levels[k], (levels[k] + top) / 2];
    if (top - bottom < 1e-11) return [];
    const crossed = sides
      .filter(({ heights }) => heights[0] < z !== heights[1] < z)
      .sort((a, b) => radiusAt(a, z) - radiusAt(b, z));
    // The body is on the left of its boundary, so a rising side bounds it on the outside.
    return crossed.flatMap((outer, i) =>
      outer.heights[1] > z ? [{ bottom, top, inner: crossed[i - 1], outer }] : [],
    );
  });
}

/** The line across a slice at 0 ≤ t ≤ 1: its ends, and dz/dt. */
export function lineAt(
  { bottom, top, inner, outer }: Slice,
  t: number,
): Record<"z" | "from" | "to" | "rise", number> {
  // Where a curved side turns level, its radius goes as a square root. This change undoes that.
  const curved = outer.panel.bulge.length > 0 || !!inner?.panel.bulge.length;
  const z = bottom + (top - bottom) * (curved ? t * t * (3 - 2 * t) : t);
  const rise = (top - bottom) * (curved ? 6 * t * (1 - t) : 1);
  return { z, from: radiusAt(inner, z), to: radiusAt(outer, z), rise };
}

/** Gauss points for ∫ r dr dz. `between` says how many belong between two points. */
export function volumeRule(
  slices: Slice[],
  between: (p: PlanePoint, q: PlanePoint) => number,
): Sample[] {
  return slices.flatMap((slice) => {
    const [low, high] = [lineAt(slice, 0), lineAt(slice, 1)];
    const lines = Math.max(
      between([low.from, low.z], [high.from, high.z]),
      between([low.to, low.z], [high.to, high.z]),
    );
    const up = gaussPanels(Math.ceil(lines), [0, 1]);
    return up.nodes.flatMap((t, i) => {
      const { z, from, to, rise } = lineAt(slice, t);
      const { nodes, weights } = gaussPanels(Math.ceil(between([from, z], [to, z])), [from, to]);
      return nodes
        .map((r, j): Sample => ({ point: [r, z], weight: up.weights[i] * rise * weights[j] * r }))
        .filter(({ weight }) => weight > 0);
    });
  });
}
