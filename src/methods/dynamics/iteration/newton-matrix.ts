/** The Jacobian of a step's residual, by finite differences. */
import { SingularMatrixError } from "../../../numerics/dense/types.js";
import { BandMatrix, type BandLu } from "../../../numerics/sparse/band-matrix.js";
import { copy, factorStep, type Path } from "../steps/stepper.js";
import type { Trial } from "./trial.js";

/** The relative change of the motion in a finite difference: about √ε. */
const NUDGE = 1e-8;

/**
 * What a unit force at one node does to the path. The motion is linear in the force, so this is
 * found once, from a change that is large enough to leave rounding behind.
 */
function responseTo(index: number, base: Trial, probe: Trial): Path {
  copy(base.forces, probe.forces);
  let change = (base.misfit + base.forceSize) * base.measures.weights[index];
  for (let attempt = 0; attempt < 5; attempt++) {
    probe.forces[index] = base.forces[index] + change;
    probe.move();
    const moved = probe.distanceFrom(base);
    if (moved > 0.01 || attempt === 4) break;
    change /= Math.max(moved, 1e-12);
  }
  const slope = (part: keyof Path): Float64Array =>
    probe.path[part].map((value, i) => (value - base.path[part][i]) / change);
  return { x: slope("x"), v: slope("v"), a: slope("a") };
}

/** The factored derivative of a step's residual by its forces, from differences. */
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

  /** Undefined if it is singular or not finite. `probe` is scratch space, and `responses` a store. */
  static at(base: Trial, probe: Trial, responses: Path[]): NewtonMatrix | undefined {
    // A bearing or a contact loads a few coordinates, and only those are unknowns.
    const active: number[] = [];
    for (let i = 0; i < base.forces.length; i++)
      if (base.forces[i] || base.residual[i]) active.push(i);
    const size = active.length;
    const jacobian = new BandMatrix(size, size - 1, size - 1);
    // A path at rest has no size of its own to measure by.
    const reach = NUDGE * base.sizeOf(base.path);
    let trace = 0;
    for (let column = 0; column < size; column++) {
      const index = active[column];
      const response = (responses[index] ??= responseTo(index, base, probe));
      const own = NUDGE * (base.misfit + base.forceSize) * base.measures.weights[index];
      const wanted = reach / base.sizeOf(response);
      const change = wanted > 0 && wanted < Infinity ? wanted : own;
      probe.shiftFrom(base, response, change);
      probe.evaluate();
      jacobian.add(column, column, 1);
      for (let row = 0; row < size; row++) {
        jacobian.add(
          row,
          column,
          (base.residual[active[row]] - probe.residual[active[row]]) / change,
        );
      }
      trace += jacobian.get(column, column);
    }
    try {
      const weights = new Float64Array(size);
      for (let k = 0; k < size; k++) weights[k] = base.measures.weights[active[k]];
      return new NewtonMatrix(active, factorStep(jacobian, weights), trace);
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
