/** Whether the straight beam is stable under its axial load. If not, no small motion about it lasts. */
import { refinedGrid } from "../equation/grid.js";
import { assemble, type System } from "../equation/system.js";
import { MAX_POINTS, rigidMotions } from "../model.js";
import type { BeamAxialLoad } from "../types.js";
import { nearest, shiftBelow, vibrationPencil } from "./spectrum.js";

/** As many as `beamStability` watches. */
const WATCHED = 8;
/** A share of ω², or of λ/∫K₂, that is within the error of a grid. */
const SLIGHT = 1e-6;

/** `lowest` is the least ω², if it is known. */
export function warnIfUnstable(
  system: System,
  axial: Required<BeamAxialLoad>,
  lowest?: number,
): void {
  const { model } = system;
  const { load, follower } = axial;
  if (load === 0 || (load < 0 && follower === 0)) return;
  function spectrum(on: System, count: number): { re: ArrayLike<number>; im: ArrayLike<number> } {
    const pencil = vibrationPencil(on, rigidMotions(model, axial))(load);
    return nearest(pencil, shiftBelow(model, pencil, load), Math.min(count, pencil.carried));
  }
  // Flutter may set in between higher modes, which the solution's own grid need not resolve.
  const cells = follower > 0 ? refinedGrid(model, { modes: WATCHED, load }, 1, MAX_POINTS) : [];
  function watch(): ReturnType<typeof spectrum> {
    if (cells.length > 0) return spectrum(assemble(model, cells, follower), WATCHED);
    return lowest === undefined ? spectrum(system, 1) : { re: [lowest], im: [0] };
  }
  const { re, im } = watch();
  const flutters = Array.from(im).some(
    (part, k) => Math.abs(part) > 100 * SLIGHT * Math.abs(re[k]),
  );
  if (!flutters && !(re[0] < (-SLIGHT * Math.abs(load)) / model.totalMass)) return;
  model.monitor.warn(
    `The beam ${flutters ? "flutters" : "buckles"} under the load ${load}. The result solves the ` +
      "linear equation, but the straight beam is unstable and won't stay near it. " +
      `${follower > 0 ? "beamStability" : "beamBuckling"} gives the critical load.`,
  );
}
