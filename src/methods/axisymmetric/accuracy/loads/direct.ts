/** A body force that no polynomial follows is integrated against Kelvin's solution, patch by patch. */
import { distance, type PlanePoint } from "../../../../geometry/plane/curves.js";
import { kelvinRing, type RingPair } from "../../integrals/ring-kernels.js";
import type { BodyForce } from "../../loads.js";
import type { Physics } from "../../mesh/model.js";
import { extentOf, halve, patchRule, type Patch } from "./patches.js";

/** A patch with its rule. Its halves are made when a source comes near. */
interface Cell extends ReturnType<typeof extentOf> {
  patch: Patch;
  loads: { point: PlanePoint; force: number[] }[];
  /** The sum of their sizes. */
  total: number;
  halves?: Cell[];
}

/** The halves of a cell over this size are kept for the next source. */
const KEPT_SIZE = 5e-3;
const MOST_POINTS = 7;

/** The displacement that the force would cause in an endless body, to about the relative `error`. */
export function directField(
  patches: Patch[],
  bodyForce: BodyForce,
  { wavenumber, poissonRatio }: Physics,
  error: number,
): (point: PlanePoint) => number[] {
  function makeCell(patch: Patch, count: number): Cell {
    const loads = patchRule(patch, count)
      .map(({ point, weight }) => ({ point, force: bodyForce(point).map((f) => f * weight) }))
      .filter(({ force }) => force.some((f) => f !== 0));
    const total = loads.reduce((sum, { force }) => sum + Math.hypot(...force), 0);
    return { patch, loads, total, ...extentOf(patch) };
  }
  const whole = patches.map((patch) => makeCell(patch, MOST_POINTS));
  // The kernel is only logarithmic, so a cell with this little force may be integrated badly.
  const slight = error * whole.reduce((sum, { total }) => sum + total, 0);
  // Each further point gains about a digit.
  const pointsFor = ({ total }: Cell): number =>
    Math.max(2, Math.min(MOST_POINTS, 2 + Math.ceil(0.8 * Math.log10(total / slight))));
  const kelvin = kelvinRing(wavenumber, poissonRatio);
  const pair: RingPair = { radius: 0, dr: 0, dz: 0, nr: 0, nz: 0 };

  function add(sum: number[], cell: Cell, source: PlanePoint): void {
    const { sides, centre, patch, loads, total } = cell;
    const size = Math.max(...sides);
    if (distance(centre, source) < size && size > 1e-9 && total > slight * centre[0]) {
      const halves =
        cell.halves ??
        halve(patch, sides[0] > sides[1] ? 0 : 1).map((half) => makeCell(half, pointsFor(cell)));
      if (size > KEPT_SIZE) cell.halves = halves;
      return halves.forEach((half) => add(sum, half, source));
    }
    for (const { point, force } of loads) {
      pair.dr = point[0] - source[0];
      pair.dz = point[1] - source[1];
      const U = kelvin(pair).displacement;
      for (let i = 0; i < 3; i++) {
        sum[i] += U[3 * i] * force[0] + U[3 * i + 1] * force[1] + U[3 * i + 2] * force[2];
      }
    }
  }
  const cells = whole.filter(({ total }) => total > slight / whole.length);
  return (source) => {
    const sum = [0, 0, 0];
    pair.radius = source[0];
    for (const cell of cells) add(sum, cell, source);
    return sum;
  };
}
