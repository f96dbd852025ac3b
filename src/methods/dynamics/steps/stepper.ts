/** What the methods have in common. Values at the nodes are stored node after node. */
import type { Matrix } from "ml-matrix";
import { SingularMatrixError } from "../../../numerics/dense/types.js";
import { BandLu, BandMatrix } from "../../../numerics/sparse/band-matrix.js";

/** Displacements and velocities. */
export interface State {
  x: Float64Array;
  v: Float64Array;
}

/** The motion at the nodes of a step. The acceleration is needed only where the mass varies. */
export interface Path extends State {
  a: Float64Array;
}

/** The state at t = 0, with its acceleration and the whole force on it. */
export interface Start extends Path {
  force: Float64Array;
}

/** One step of a linear system, as a function of the forces at a few nodes within it. */
export interface Stepper {
  /** Where the forces act, as fractions of the step. */
  readonly nodes: readonly number[];
  /**
   * Where an assumed velocity jumps. These follow the nodes in every list, with the jump over the
   * step as their acceleration, and an impulse over the step as their force.
   */
  readonly jumps?: readonly number[];
  /** A node halfway between its neighbours, where `force` is taken as the mean of theirs. */
  readonly averaged?: number;
  /** Opens a step with the known loads. */
  begin(loads: Float64Array): void;
  /** Tries these forces on top of the loads. */
  solve(forces: Float64Array): void;
  /** Writes the motion under the forces last tried. */
  trace(path: Path): void;
  /** Closes the step with the forces last tried. */
  advance(): void;
  /** The state after the last step, valid until the next. */
  state(): State;
  /** For a method that damps what it can't follow: the most that the last step took from x and ẋ. */
  dropped?(): { x: number; v: number };
}

/** A method on its way through a run. Its steppers, of whatever length, all move one state. */
export interface Method {
  order: number;
  /** Whether it solves the linear part exactly, by its modes. */
  modal: boolean;
  /** Whether the forces at the ends of a step are taken from just inside it. */
  oneSided: boolean;
  /** All that the next step starts from. `restore` goes back to a copy of it. */
  memory: Float64Array;
  restore(saved: Float64Array): void;
  /** Sets the displacements, and leaves the rest. */
  place(x: Float64Array): void;
  stepper(length: number): Stepper;
  /** Takes up a jump of the load at the present time, t. */
  resume(t: number): void;
}

/** A path of zeros. */
export function emptyPath(length: number): Path {
  return { x: new Float64Array(length), v: new Float64Array(length), a: new Float64Array(length) };
}

/** to = from. For a few entries, a loop is quicker than `set`. */
export function copy(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
}

/** Factors that keep the band of a structural matrix. `weights` are the scales of its rows. */
export function factorStep(matrix: Matrix | BandMatrix, weights: Float64Array): BandLu {
  try {
    return new BandLu(
      matrix instanceof BandMatrix ? matrix : BandMatrix.from(matrix),
      weights,
      1 / 4,
    );
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new SingularMatrixError("The matrix of a time step is singular; try another step.");
  }
}
