/** A whole step: the stepper, the user's forces, and the iteration between them. */
import { Forces } from "../iteration/forces.js";
import { ForceIteration } from "../iteration/iteration.js";
import type { CheckedSystem } from "../problem.js";
import type { Method, Path, Stepper } from "./stepper.js";

/** A step of one length, which can be taken again and again. */
export class Step {
  readonly stepper: Stepper;
  /** The forces at the nodes, from the latest step of this length. */
  readonly found: Float64Array;
  /** For each coordinate at each node, the root of what resists it. */
  readonly weights: Float64Array;
  private readonly forces: Forces;
  private readonly iteration?: ForceIteration;

  constructor(
    system: CheckedSystem,
    method: Pick<Method, "stepper" | "oneSided">,
    length: number,
    tolerance: number,
  ) {
    this.stepper = method.stepper(length);
    this.forces = new Forces(system, this.stepper, method.oneSided);
    this.found = new Float64Array(this.forces.loads.length);
    // Over a step, a light coordinate is held more by its dampers and springs than by its mass.
    this.weights = this.found.map((_, at) => {
      const i = at % system.size;
      const [m, c, k] = [system.mass, system.damping, system.stiffness].map((a) =>
        Math.abs(a.get(i, i)),
      );
      return Math.sqrt(m + length * (c + length * k));
    });
    if (system.linear) return;
    this.iteration = new ForceIteration(
      this.stepper,
      this.forces,
      { weights: this.weights, step: Math.max(length, system.step) },
      tolerance,
    );
  }

  /** The step that follows `done` others of the length h from `origin`. It throws if it fails. */
  take(origin: number, done: number, h: number): void {
    this.begin(origin, done, h);
    this.iteration?.solve(origin + done * h);
    this.stepper.advance();
  }

  /** The same from a guess at the forces in `found`. If it fails, it says so and moves nothing. */
  attempt(origin: number, done: number, h: number): boolean {
    this.begin(origin, done, h);
    if (this.iteration?.improve(this.found) === false) return false;
    this.stepper.advance();
    return true;
  }

  path(): Path | undefined {
    return this.iteration?.path();
  }

  /** Says why an attempt failed. */
  fail(t: number): never {
    return this.iteration!.fail(t, "end the run earlier");
  }

  private begin(origin: number, done: number, h: number): void {
    this.forces.begin(origin, done, h);
    this.stepper.begin(this.forces.loads);
    if (!this.iteration) this.stepper.solve(this.found);
  }
}

/** The entries of matrices that the steps of one run may keep between them. */
const ROOM = 2e6;

/** A step for each length. Building one is dear, so lengths that differ by rounding share it. */
export function stepsOf(
  system: CheckedSystem,
  method: Method,
  tolerance: number,
): (length: number) => Step {
  const known = new Map<number | string, Step>();
  const most = Math.max(64, Math.min(10_000, ROOM / system.size ** 2));
  return (length) => {
    let step = known.get(length);
    if (step) return step;
    if (known.size > most) known.clear();
    const rounded = length.toPrecision(12);
    step = known.get(rounded) ?? new Step(system, method, length, tolerance);
    known.set(rounded, step).set(length, step);
    return step;
  };
}
