/** The steady response to a harmonic lateral load: eq. 1 with p(x)·cos ωt. */
import { BandLu } from "../../numerics/sparse/band-matrix.js";
import { linspace } from "../../numerics/sequences.js";
import { requireNonNegative } from "../../numerics/validate.js";
import { rigidMotions } from "./model.js";
import { readAxialLoad, solveBeam, type BeamResponseOptions } from "./problem.js";
import { solveToTolerance } from "./refine.js";
import { warnIfUnstable } from "./solution/equilibrium.js";
import { shapeOf } from "./solution/shape.js";
import { nearest, eigenvalueScale, vibrationPencil } from "./solution/spectrum.js";
import { assemble, type System } from "./equation/system.js";
import type { Beam, BeamResult, BeamAxialLoad, BeamShape } from "./types.js";

/** The error estimate is that of the deflection, relative to its largest value. */
export interface BeamResponse extends BeamShape, BeamResult {}

/** The response is a quotient of rounding errors if ω² is this near to an eigenvalue. */
const RESONANCE = 1e-11;
/** Where grids are compared. 97 steps, a prime number, keep clear of their nodes. */
const WATCHED_PLACES = 98;

function refuseResonance(system: System, axial: Required<BeamAxialLoad>, square: number): void {
  const motions = rigidMotions(system.model, axial);
  if (square === 0 && motions.length > 0) {
    throw new RangeError(
      "The beam is free to move as a rigid body, so it can't bear a static load.",
    );
  }
  const pencil = vibrationPencil(system, motions)(axial.load);
  if (pencil.carried === 0) return;
  const size = square + Math.abs(axial.load) / system.model.totalMass;
  const { re, im } = nearest(pencil, square - 1e-7 * (size || eigenvalueScale(system.model)), 1);
  if (Math.hypot(re[0] - square, im[0]) < RESONANCE * size) {
    throw new RangeError(
      `frequency ${Math.sqrt(square)} is a natural frequency under this axial load: the response has no bound.`,
    );
  }
}

/** The shape of the beam under a lateral load p(x)·cos ωt. */
export function beamResponse(beam: Beam, options: BeamResponseOptions): BeamResponse {
  return solveBeam<BeamResponse>("beamResponse", beam, options, (model) => {
    const axial = readAxialLoad(options);
    const { load, follower } = axial;
    const eigenvalue = requireNonNegative("frequency", options.frequency ?? 0) ** 2;
    const places = [
      ...linspace(0, 1, WATCHED_PLACES),
      ...model.edges,
      ...model.forces.map(({ at }) => at),
    ];
    const { system, shape, accuracy } = solveToTolerance(
      model,
      { modes: 1, load, eigenvalue },
      (cells) => {
        const system = assemble(model, cells, follower);
        refuseResonance(system, axial, eigenvalue);
        const matrix = system.elastic.plus(-load, system.axial).plus(-eigenvalue, system.inertia);
        const unknowns = new BandLu(matrix).refinedSolve(system.forces);
        const shape = shapeOf({ system, unknowns, eigenvalue, load, forced: true });
        const values = places.map(shape.deflection);
        const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        return { system, shape, values, sizes: values.map(() => peak) };
      },
    );
    warnIfUnstable(system, axial);
    return { ...shape, ...accuracy };
  });
}
