/** Looks at the functions on the boundary far more closely than any element does. */
import { chebyshevSum } from "../../../../numerics/polynomials/chebyshev.js";
import { geomspace } from "../../../../numerics/sequences.js";
import { distance, type PlanePoint } from "../../../../geometry/plane/curves.js";
import { shapeFunction } from "../../../../geometry/plane/element.js";
import type { Profile } from "../../loads.js";
import type { Section } from "../../mesh/section.js";
import type { SmoothTest } from "../panels/layout.js";
import { extrema, toSeries } from "../panels/panel.js";

/** A load that is narrower than one of these parts of its piece may go unseen, but at the ends. */
const PARTS = 4096;
const NEAR_END = geomspace(1e-7, 0.25 / PARTS, 12);
/** Off the middle of each part, so that no probe falls on a round number. */
const PROBES = [
  ...NEAR_END,
  ...Array.from({ length: PARTS }, (_, i) => (i + 0.4142) / PARTS),
  ...NEAR_END.map((u) => 1 - u).reverse(),
];
/** Tractions and displacements that are so much smaller than each other count for nothing. */
const ROUNDING = 1e-9;
/** This far inside a stretch, a value belongs to the stretch's own side of a jump. */
const NUDGE = 1e-13;

/** A function along its piece. */
export interface Probed extends Profile {
  at(u: number): number;
  values: number[];
  /** For each probe, the area that it stands for. */
  areas: number[];
  /**
   * What its errors count against: the largest held displacement, or the whole load on the boundary.
   * So a part that is only rounding, beside a real load, is no detail to be followed.
   */
  scale: number;
}

/** Reads each load at many points of its piece. */
export function probe(section: Section, profiles: Profile[]): Probed[] {
  const places: { points: PlanePoint[]; areas: number[] }[] = [];
  function placesOn(piece: number): (typeof places)[number] {
    const points = PROBES.map((u) => section.pieces[piece].curve.point(u));
    const areas = points.map(
      ([r], i) => (r * distance(points[i - 1] ?? points[i], points[i + 1] ?? points[i])) / 2,
    );
    return { points, areas: areas.map((area) => area / section.size ** 2) };
  }
  let [largest, total] = [0, 0];
  const probed = profiles.flatMap((profile) => {
    const { piece, value, unit, isDisplacement } = profile;
    const { curve } = section.pieces[piece];
    if (value.constant !== undefined) {
      const [start, middle] = [curve.point(0), curve.point(0.5)];
      const size = Math.abs(value.constant / unit);
      if (isDisplacement) largest = Math.max(largest, size);
      else total += (size * middle[0] * distance(start, middle)) / section.size ** 2;
      return [];
    }
    const { points, areas } = (places[piece] ??= placesOn(piece));
    const values = points.map((point) => value(point) / unit);
    if (isDisplacement) largest = values.reduce((most, x) => Math.max(most, Math.abs(x)), largest);
    else total = values.reduce((sum, x, i) => sum + Math.abs(x) * areas[i], total);
    return [{ ...profile, at: (u: number) => value(curve.point(u)) / unit, values, areas }];
  });
  return probed.map((one) => ({
    ...one,
    scale: one.isDisplacement ? largest + ROUNDING * total : total + ROUNDING * largest,
  }));
}

/** The first probe beyond u. */
function probeAfter(u: number): number {
  let i = Math.max(0, Math.floor(u * PARTS) - 1);
  while (PROBES[i] <= u) i++;
  return i;
}

/** Whether a polynomial follows every function: a load by its integral, a displacement everywhere. */
export function smoothnessTest(probed: Probed[], tolerance: number): SmoothTest {
  const tests = probed.map(
    ({ piece: own, at, values, areas, scale, isDisplacement }): SmoothTest => {
      const area = areas.reduce((sum, part) => sum + part);
      return (piece, from, to) => {
        if (piece !== own || to - from < 4 * NUDGE) return true;
        const [middle, half] = [(from + to) / 2, (to - from) / 2 - NUDGE];
        const series = toSeries(extrema(11).points.map((x) => at(middle + half * x)));
        const allowed = (tolerance * scale) / (isDisplacement ? 1 : area * (to - from));
        if (Math.abs(series[9]) + Math.abs(series[10]) > allowed) return false;
        for (let i = probeAfter(middle - half); PROBES[i] < middle + half; i++) {
          if (Math.abs(chebyshevSum(series, (PROBES[i] - middle) / half) - values[i]) > allowed)
            return false;
        }
        return true;
      };
    },
  );
  return (piece, from, to) => tests.every((test) => test(piece, from, to));
}

/** The share of the load that the parabolas through a given mesh's nodes get wrong in one function. */
export function misfitOnMesh(
  section: Section,
  { piece, at, values, areas, scale, isDisplacement }: Probed,
): number {
  const { elements } = section.pieces[piece];
  const nodal = Array.from({ length: 2 * elements + 1 }, (_, i) => at(i / (2 * elements)));
  let missed = 0;
  PROBES.forEach((u, i) => {
    const e = Math.floor(u * elements);
    let miss = values[i];
    for (let a = 0; a < 3; a++)
      miss -= nodal[2 * e + a] * shapeFunction(2, a, 2 * (u * elements - e) - 1);
    missed = isDisplacement ? Math.max(missed, Math.abs(miss)) : missed + areas[i] * Math.abs(miss);
  });
  return missed && missed / scale;
}
