/** Cuts the section into patches on which a body force is smooth, or too small to matter. */
import { distance, type PlanePoint } from "../../../../geometry/plane/curves.js";
import { chebyshevSum } from "../../../../numerics/polynomials/chebyshev.js";
import { gaussPanels } from "../../../../numerics/quadrature/panels.js";
import type { BodyForce } from "../../loads.js";
import type { Sample } from "../panels/basis.js";
import { OutOfRoom } from "../panels/layout.js";
import { extrema, toSeries } from "../panels/panel.js";
import { lineAt, type Slice } from "../panels/slices.js";

/** A part of a slice: its ranges across and up, each within 0 to 1. */
export interface Patch {
  slice: Slice;
  ranges: number[][];
}

/** A force that is narrower than one of these parts of the section's width or height may go unseen. */
const PARTS = 128;
const MOST_PATCHES = 1200;
const GRID = 9;

function placesOn(slice: Slice, across: readonly number[], up: readonly number[]): Sample[][] {
  return up.map((t) => {
    const { z, from, to, rise } = lineAt(slice, t);
    return across.map((s): Sample => {
      const r = from + s * (to - from);
      return { point: [r, z], weight: r * (to - from) * rise };
    });
  });
}

/** A Gauss rule for ∫ r dr dz. */
export function patchRule({ slice, ranges }: Patch, count: number): Sample[] {
  const [across, up] = ranges.map((range) => gaussPanels(count, range));
  const rows = placesOn(slice, across.nodes, up.nodes);
  rows.forEach((row, i) =>
    row.forEach((one, j) => (one.weight *= up.weights[i] * across.weights[j])),
  );
  return rows.flat();
}

/** Its middle, and its lengths across and up. */
export function extentOf({ slice, ranges }: Patch): { centre: PlanePoint; sides: number[] } {
  const [across, up] = ranges.map(([from, to]) => [from, (from + to) / 2, to]);
  const p = placesOn(slice, across, up).map((row) => row.map(({ point }) => point));
  const longest = (length: (k: number) => number): number =>
    Math.max(length(0), length(1), length(2));
  const sides = [
    longest((k) => distance(p[k][0], p[k][2])),
    longest((k) => distance(p[0][k], p[2][k])),
  ];
  return { centre: p[1][1], sides };
}

/** A patch's two halves, along its direction `k`. */
export function halve({ slice, ranges }: Patch, k: number): Patch[] {
  const [from, to] = ranges[k];
  const middle = (from + to) / 2;
  return [ranges.with(k, [from, middle]), ranges.with(k, [middle, to])].map((halved) => ({
    slice,
    ranges: halved,
  }));
}

/** Values on a fine grid of a slice, which keep a narrow force from slipping between a patch's points. */
interface Probes {
  places: number[][];
  values: number[][];
}

/** How far a polynomial on the patch misses `f`: by its last terms across and up, and at the probes. */
function misfits(
  { slice, ranges }: Patch,
  f: (point: PlanePoint) => number,
  probes: Probes,
): number[] {
  const [across, up] = ranges.map(([from, to]) =>
    extrema(GRID).points.map((x) => (from + to + (to - from) * x * (1 - 1e-7)) / 2),
  );
  const rows = placesOn(slice, across, up).map((row) => toSeries(row.map(({ point }) => f(point))));
  const series = rows.map((_, j) => toSeries(rows.map((row) => row[j])));
  const local = (k: number, x: number): number =>
    (2 * x - ranges[k][0] - ranges[k][1]) / (ranges[k][1] - ranges[k][0]);
  let atProbes = 0;
  probes.places[1].forEach((t, i) => {
    if (Math.abs(local(1, t)) > 1) return;
    const row = series.map((column) => chebyshevSum(column, local(1, t)));
    probes.places[0].forEach((s, j) => {
      if (Math.abs(local(0, s)) > 1) return;
      atProbes = Math.max(atProbes, Math.abs(chebyshevSum(row, local(0, s)) - probes.values[i][j]));
    });
  });
  const tails = [series.slice(-2).flat(), series.flatMap((column) => column.slice(-2))];
  return [...tails.map((terms) => Math.max(...terms.map(Math.abs))), atProbes];
}

/** No patch's polynomial misses more than `tolerance` of the whole force. */
export function resolveForce(
  slices: Slice[],
  force: BodyForce | undefined,
  tolerance: number,
): Patch[] {
  const wholes = slices.map((slice): Patch => ({ slice, ranges: [[0, 1], [0, 1]] })); // prettier-ignore
  if (!force?.varies) return wholes;
  // One number stands for the three, with factors that no load would cancel.
  const f = (point: PlanePoint): number => {
    const [r, theta, z] = force(point);
    return r + 0.3679 * theta + 0.7071 * z;
  };
  const height = slices.at(-1)!.top - slices[0].bottom;
  let total = 0;
  const allProbes = wholes.map(({ slice }): Probes => {
    // A slice may be low and yet long, as in a shallow dome.
    const lines = Math.ceil(
      PARTS * Math.max((slice.top - slice.bottom) / height, 1 / slices.length),
    );
    const places = [PARTS, lines].map((count) =>
      Array.from({ length: count }, (_, i) => (i + 0.4142) / count),
    );
    const values = placesOn(slice, places[0], places[1]).map((row) =>
      row.map(({ point, weight }) => {
        const value = f(point);
        total += (weight * Math.abs(value)) / (PARTS * lines);
        return value;
      }),
    );
    return { places, values };
  });
  let count = 0;
  function resolve(patch: Patch, probes: Probes): Patch[] {
    const [across, up, atProbes] = misfits(patch, f, probes);
    const volume = patchRule(patch, 2).reduce((sum, { weight }) => sum + weight, 0);
    if (Math.max(across, up, atProbes) * volume <= tolerance * total) return [patch];
    if (++count > MOST_PATCHES) {
      throw new OutOfRoom(
        `The body force has too much detail: it needs over ${MOST_PATCHES} patches.`,
      );
    }
    const seen = Math.max(across, up) > atProbes / 100;
    const [a, b] = seen ? [across, up] : patch.ranges.map(([from, to]) => to - from);
    return halve(patch, a > b ? 0 : 1).flatMap((half) => resolve(half, probes));
  }
  return wholes.flatMap((patch, i) => resolve(patch, allProbes[i]));
}
