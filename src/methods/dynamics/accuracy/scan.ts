/** Looks at the forces between the nodes of the steps, where a pulse could hide. */
import { dot } from "../../../numerics/dense/entries.js";
import { chebyshevGrid, chebyshevSum } from "../../../numerics/polynomials/chebyshev.js";
import { listOf } from "../march.js";
import type { CheckedSystem } from "../problem.js";
import type { State } from "../steps/stepper.js";

/** The least samples over a run; a long one has one a step. A pulse wider than their spacing is found. */
const SAMPLES = { load: 2 ** 15, force: 2 ** 11, most: 2 ** 20 };
const GRID = chebyshevGrid(17);

/** Samples of a function of time over a whole run, to hold a step's nodes against. */
export class Scan {
  readonly spacing: number;
  readonly constant: boolean;
  private readonly samples: Float64Array;
  private readonly range: number;
  private readonly rounding: number;

  constructor(
    private readonly f: (t: number) => number,
    duration: number,
    count: number,
  ) {
    this.spacing = duration / count;
    const samples = (this.samples = new Float64Array(count));
    let [low, high] = [Infinity, -Infinity];
    for (let j = 0; j < count; j++) {
      const value = (samples[j] = f((j + 0.5) * this.spacing));
      if (value < low) low = value;
      if (value > high) high = value;
    }
    this.constant = !(low < high);
    [this.range, this.rounding] = [high - low, 1e-12 * Math.max(-low, high)];
  }

  /** Whether one polynomial passes through all samples in an interval, so that none can surprise a step. */
  isSmooth(from: number, to: number, tolerance: number): boolean {
    const [middle, half] = [(from + to) / 2, (to - from) / 2];
    const values = GRID.points.map((t) => this.f(middle + half * t));
    const series = GRID.toSeries.map((row) => dot(row, values));
    const allowed = tolerance * this.range + this.rounding;
    for (let j = Math.floor(from / this.spacing + 0.5); j < this.samples.length; j++) {
      const t = ((j + 0.5) * this.spacing - middle) / half;
      if (t >= 1) break;
      if (Math.abs(chebyshevSum(series, t) - this.samples[j]) > allowed) return false;
    }
    return true;
  }

  /** Whether it is smooth over every eight steps, so that a run in four times the step sees it all. */
  isResolved(step: number, from = 0, to = this.spacing * this.samples.length): boolean {
    if (this.isSmooth(from, to, 1e-4)) return true;
    const middle = (from + to) / 2;
    if (middle - from < 8 * Math.max(step, this.spacing)) return false;
    return this.isResolved(step, from, middle) && this.isResolved(step, middle, to);
  }
}

/** A state in full motion. A force that acts for an instant shows there, and may not at rest. */
export function liveliest(states: readonly State[]): State {
  const size = (values: Float64Array): number =>
    values.reduce((sum, value) => sum + Math.abs(value), 0);
  const life = states.map(({ x, v }) => size(x) * size(v));
  return states[life.reduce((best, one, k) => (one > life[best] ? k : best), 0)];
}

/** Scans of the load, and of the force at one state, if they change with time. */
export function scanForces(system: CheckedSystem, { x, v }: State, steps: number): Scan[] {
  const { size, load, force, weights, tabulated } = system;
  // One mixture of the coordinates will do, if its shares are unlikely to cancel.
  const shares = weights.map((weight, i) => (1 + ((i * Math.SQRT2) % 1)) / weight);
  function mix(values: ArrayLike<number>): number {
    let sum = 0;
    for (let i = 0; i < size; i++) sum += shares[i] * values[i];
    return sum;
  }
  const scans: Scan[] = [];
  const add = (f: (t: number) => ArrayLike<number>, least: number): number =>
    scans.push(
      new Scan(
        (t) => mix(f(t)),
        steps * system.step,
        Math.min(SAMPLES.most, Math.max(least, steps)),
      ),
    );
  if (load && !tabulated) add(load, SAMPLES.load);
  if (force) add((t) => force(t, listOf(x), listOf(v)), SAMPLES.force);
  return scans.filter((scan) => !scan.constant);
}
