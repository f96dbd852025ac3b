/** How far two motions are apart. Displacements and velocities each go by their own largest value. */
import type { CheckedSystem } from "../problem.js";
import type { State } from "../steps/stepper.js";

/** One number for the displacements, and one for the velocities. */
export interface Sizes {
  x: number;
  v: number;
}

/** Measures states and their differences, and keeps the largest sizes of a run. */
export class Measure {
  readonly largest: Sizes = { x: 0, v: 0 };
  readonly rest: State;

  constructor(
    private readonly system: CheckedSystem,
    private readonly duration: number,
    private readonly accuracy: number,
  ) {
    this.rest = { x: new Float64Array(system.size), v: new Float64Array(system.size) };
  }

  /** The velocity of a coordinate without mass may be infinite at a jump, and counts only if asked. */
  between(a: State, b: State, all = false): Sizes {
    const { size, massless } = this.system;
    let x = 0;
    let v = 0;
    for (let i = 0; i < size; i++) {
      x = Math.max(x, Math.abs(a.x[i] - b.x[i]));
      if (all || !massless[i]) v = Math.max(v, Math.abs(a.v[i] - b.v[i]));
    }
    return { x, v };
  }

  /** Of those velocities, against the largest. They are slopes over h, which magnifies rounding. */
  masslessError(a: State, b: State, h: number): number {
    const noise = (1e3 * Number.EPSILON * this.largest.x) / h;
    return this.system.massless.reduce((most, none, i) => {
      const excess = none ? Math.abs(a.v[i] - b.v[i]) - noise : 0;
      return excess > 0
        ? Math.max(most, excess / Math.max(this.largest.v, Math.abs(a.v[i])))
        : most;
    }, 0);
  }

  include(state: State, all = false): void {
    raise(this.largest, this.between(state, this.rest, all));
  }

  /** A body at rest, or one that is seen only as it passes zero, has mere rounding in one of the two. */
  relative({ x, v }: Sizes): Sizes {
    const { largest, duration, system } = this;
    const noise = Math.min(1, 1e-10 / this.accuracy);
    return {
      x: x && x / Math.max(largest.x, 1e-2 * noise * largest.v * system.step),
      v: v && v / Math.max(largest.v, (noise * largest.x) / duration),
    };
  }

  worst(sizes: Sizes): number {
    const { x, v } = this.relative(sizes);
    return Math.max(x, v);
  }
}

/** Raises each of `sizes` to at least that of `by`. */
export function raise(sizes: Sizes, by: Sizes): void {
  sizes.x = Math.max(sizes.x, by.x);
  sizes.v = Math.max(sizes.v, by.v);
}

/** A copy that later steps leave alone. */
export function copyState({ x, v }: State): State {
  return { x: x.slice(), v: v.slice() };
}
