/** A guess at the forces in a step, with the motion that it causes and the forces that this causes. */
import type { Forces } from "./forces.js";
import { copy, emptyPath, type Path, type Stepper } from "../steps/stepper.js";

/** What makes sizes comparable whatever the units. */
export interface Measures {
  /** The root of what resists each coordinate, for each node. */
  weights: Float64Array;
  step: number;
}

/** A guess at a step's forces, with the motion and the residual that follow from it. */
export class Trial {
  readonly forces: Float64Array;
  readonly path: Path;
  /** The forces along the path, less the guess. */
  readonly residual: Float64Array;
  /** The sizes of the residual and of the forces along the path. NaN if anything is. */
  misfit = NaN;
  forceSize = NaN;

  constructor(
    private readonly stepper: Stepper,
    private readonly source: Forces,
    readonly measures: Measures,
  ) {
    const { length } = measures.weights;
    this.forces = new Float64Array(length);
    this.residual = new Float64Array(length);
    this.path = emptyPath(length);
  }

  move(): void {
    this.stepper.solve(this.forces);
    this.stepper.trace(this.path);
  }

  /** Takes another trial's forces, and its path with a multiple of `response` added. */
  shiftFrom(base: Trial, response: Path, factor: number): void {
    const { x, v, a } = this.path;
    copy(base.forces, this.forces);
    for (let i = 0; i < x.length; i++) {
      x[i] = base.path.x[i] + factor * response.x[i];
      v[i] = base.path.v[i] + factor * response.v[i];
      a[i] = base.path.a[i] + factor * response.a[i];
    }
  }

  sizeOf({ x, v }: Path): number {
    const { weights, step } = this.measures;
    let size = 0;
    for (let i = 0; i < x.length; i++)
      size += weights[i] * (Math.abs(x[i]) + step * Math.abs(v[i]));
    return size;
  }

  evaluate(): void {
    const { residual, forces } = this;
    const { weights } = this.measures;
    this.source.evaluate(this.path, residual);
    let misfit = 0;
    let size = 0;
    for (let i = 0; i < residual.length; i++) {
      size += Math.abs(residual[i]) / weights[i];
      residual[i] -= forces[i];
      misfit += Math.abs(residual[i]) / weights[i];
    }
    this.misfit = misfit;
    this.forceSize = size;
  }

  /** How far this path is from another, relative to the size of the motion. */
  distanceFrom(other: Trial): number {
    const { weights, step } = this.measures;
    const { x, v } = this.path;
    const { x: x0, v: v0 } = other.path;
    let distance = 0;
    let size = 0;
    for (let i = 0; i < x.length; i++) {
      distance += weights[i] * (Math.abs(x[i] - x0[i]) + step * Math.abs(v[i] - v0[i]));
      size += weights[i] * (Math.abs(x0[i]) + step * Math.abs(v0[i]));
    }
    // Below 1e-290 or so, a motion that has died away has too few digits left to compare.
    return distance / (size + 1e-290);
  }
}
