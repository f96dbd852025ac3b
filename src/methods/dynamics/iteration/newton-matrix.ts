/** The Jacobian of a step's residual, by finite differences. */
import { Matrix } from "ml-matrix";
import { SingularMatrixError } from "../../../numerics/dense/types.js";
import type { BandLu } from "../../../numerics/sparse/band-matrix.js";
import { copy, factorStep } from "../steps/stepper.js";
import type { Trial } from "./trial.js";

/** The relative change of the motion in a finite difference: about √ε. */
const NUDGE = 1e-8;

/** The change of one force that moves the path by NUDGE. The motion is linear in the force. */
function nudge(base: Trial, probe: Trial, index: number): number {
  let change = (base.misfit + base.forceSize) * base.measures.weights[index];
  for (let attempt = 0; attempt < 4; attempt++, change *= 1e10) {
    probe.forces[index] = base.forces[index] + change;
    probe.move();
    // A path at rest has no size of its own to measure by.
    const moved = probe.distanceFrom(base);
    const distance = moved < 1e100 ? moved : 1;
    // However far the path moves, the change of the force has to survive rounding.
    const least = 1e-11 * Math.abs(base.forces[index]);
    if (distance > 1e-13) return Math.max((change * NUDGE) / distance, least);
  }
  return change; // this force moves nothing
}

export class NewtonMatrix {
  readonly size: number;
  /**
   * Whether the determinant or the trace is negative. The matrix is I for a small enough step,
   * and only a force that drives the motion faster than the step can follow turns it so far.
   */
  readonly folded: boolean;
  private readonly solution: Float64Array;

  private constructor(
    private readonly active: number[],
    private readonly factors: BandLu,
    trace: number,
  ) {
    this.size = active.length;
    this.folded = factors.sign < 0 || trace < 0;
    this.solution = new Float64Array(this.size);
  }

  /** Undefined if it is singular or not finite. `probe` is used as scratch space. */
  static at(base: Trial, probe: Trial): NewtonMatrix | undefined {
    // A bearing or a contact loads a few coordinates, and only those are unknowns.
    const active = [...base.forces.keys()].filter((i) => base.forces[i] || base.residual[i]);
    const jacobian = new Matrix(active.length, active.length);
    active.forEach((index, column) => {
      copy(base.forces, probe.forces);
      probe.forces[index] = base.forces[index] + nudge(base, probe, index);
      const change = probe.forces[index] - base.forces[index];
      probe.move();
      probe.evaluate();
      active.forEach((i, row) =>
        jacobian.set(row, column, (base.residual[i] - probe.residual[i]) / change),
      );
    });
    try {
      const weights = Float64Array.from(active, (i) => base.measures.weights[i]);
      return new NewtonMatrix(active, factorStep(jacobian, weights), jacobian.trace());
    } catch (error) {
      if (error instanceof SingularMatrixError) return undefined;
      throw error;
    }
  }

  /** Turns a residual into Newton's correction, in place. */
  solve(residual: Float64Array): void {
    const { active, solution } = this;
    for (let k = 0; k < active.length; k++) solution[k] = residual[active[k]];
    this.factors.solve(solution);
    for (let k = 0; k < active.length; k++) residual[active[k]] = solution[k];
  }
}
