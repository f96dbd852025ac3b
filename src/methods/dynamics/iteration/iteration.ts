/**
 * Finds the forces at the nodes of a step that agree with the motion that they cause.
 *
 * Plain substitution does that while the force is soft on the scale of a step. Where it slows
 * down, Newton's method takes over, and keeps its Jacobian from step to step for as long as it works.
 */
import { ConvergenceError } from "../../../numerics/contract.js";
import { atTime, type Forces } from "./forces.js";
import { NewtonMatrix } from "./newton-matrix.js";
import { copy, type Path, type Stepper } from "../steps/stepper.js";
import { Trial, type Measures } from "./trial.js";

/** For a step that has to succeed, and for one that can be tried again at half the length. */
const [MAX_ITERATIONS, FEW_ITERATIONS] = [200, 25];
/** Relative changes of the motion: one that is lost in rounding, and the most that noise in a force explains. */
const ROUNDING = 4 * Number.EPSILON;
const NOISE = 1e-11;

/** Finds the forces that agree with the motion they cause: by substitution, or by Newton's method. */
export class ForceIteration {
  private best: Trial;
  private next: Trial;
  private readonly direction: Float64Array;
  /** The forces of the last step, and of the one before. */
  private readonly last: Float64Array;
  private readonly older: Float64Array;
  private readonly responses: Path[] = [];
  private newton: NewtonMatrix | undefined;

  constructor(
    private readonly stepper: Stepper,
    forces: Forces,
    measures: Measures,
    private readonly tolerance: number,
  ) {
    [this.best, this.next] = [0, 1].map(() => new Trial(stepper, forces, measures));
    [this.direction, this.last, this.older] = [0, 1, 2].map(() => this.best.forces.slice());
  }

  /** Leaves the stepper ready to advance from the time t. */
  solve(t: number): void {
    const { last, older } = this;
    for (let i = 0; i < last.length; i++) this.best.forces[i] = 2 * last[i] - older[i];
    if (!this.converge(MAX_ITERATIONS)) {
      // The extrapolation may have overshot, as it does after an impact.
      this.best.forces.fill(0);
      this.newton = undefined;
      if (!this.converge(MAX_ITERATIONS)) this.fail(t, "try a smaller step");
    }
    copy(t === 0 ? this.next.forces : last, older);
    copy(this.next.forces, last);
  }

  /** The motion at the nodes of the latest step, to within the tolerance. */
  path(): Path {
    return this.best.path;
  }

  /** Turns a guess at the forces into the solution, if it can. */
  improve(forces: Float64Array): boolean {
    copy(forces, this.best.forces);
    const converged = this.converge(FEW_ITERATIONS);
    if (converged) copy(this.next.forces, forces);
    else this.newton = undefined;
    return converged;
  }

  fail(t: number, remedy: string): never {
    if (!Number.isFinite(this.best.misfit)) {
      throw new RangeError(
        `The force or the state stopped being finite in the step from ${atTime(t)}. ` +
          `Check the force's formula and whether the motion is unstable, or ${remedy}.`,
      );
    }
    throw new ConvergenceError(
      `The iteration did not converge in the step from ${atTime(t)}. Move the linear part of the ` +
        `force into stiffness and damping, smooth a force that jumps, or ${remedy}. ` +
        "If the time stays the same, the motion may be running away to infinity.",
    );
  }

  /** On success, `next` holds the forces, and the stepper has tried them last. */
  private converge(most: number): boolean {
    const { direction } = this;
    this.best.move();
    this.best.evaluate();
    let fresh = false; // whether the Jacobian was taken at `best`
    let length = 1;
    for (let count = 0; count < most && Number.isFinite(this.best.misfit); count++) {
      const { best, next, newton } = this;
      copy(best.residual, direction);
      newton?.solve(direction);
      for (let i = 0; i < direction.length; i++)
        next.forces[i] = best.forces[i] + length * direction[i];
      // Past a fold of the equations lie roots that no smaller step would lead to.
      const genuine = !newton?.folded;
      if (best.misfit <= this.tolerance * best.forceSize) {
        this.stepper.solve(next.forces);
        return genuine;
      }
      next.move();
      const change = next.distanceFrom(best) / length;
      if (change <= ROUNDING) return genuine;
      next.evaluate();
      const ratio = next.misfit / best.misfit;
      // The dearer a Jacobian is, the more patience a slow iteration gets.
      const slow = !(ratio < Math.min(0.5, 0.1 + (newton?.size ?? direction.length) / 200));
      if (slow && change <= (fresh ? NOISE : NOISE / 100)) return genuine;
      if (ratio < 1) {
        this.best = next;
        this.next = best;
        fresh = false;
      }
      if (fresh && length < 1e-9) return false;
      length = fresh ? length / 4 : 1;
      if (slow && !fresh) {
        this.newton = NewtonMatrix.at(this.best, this.next, this.responses);
        if (!this.newton) return false;
        fresh = true;
      }
    }
    return false;
  }
}
