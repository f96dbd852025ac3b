/** Forces that remember the motion, as a yielding spring does. */
import { dot } from "../../../numerics/dense/entries.js";
import { listOf } from "../march.js";
import type { CheckedSystem } from "../problem.js";
import type { State } from "../steps/stepper.js";
import { copyState } from "./measure.js";

function forceAt({ force }: CheckedSystem, t: number, { x, v }: State): number[] {
  return force ? Array.from(force(t, listOf(x), listOf(v))) : [];
}

/** Whether `force` gives another answer for the same state when it is reached the other way. */
export function remembersByItself(
  system: CheckedSystem,
  visited: { t: number; state: State }[],
): boolean {
  const stride = Math.ceil(visited.length / 32);
  const some = visited.filter((_, k) => k % stride === 0);
  const there = some.map(({ t, state }) => forceAt(system, t, state)).flat();
  const back = some
    .toReversed()
    .map(({ t, state }) => forceAt(system, t, state))
    .reverse()
    .flat();
  const largest = there.reduce((most, f) => Math.max(most, Math.abs(f)), 0);
  return there.some((f, i) => Math.abs(f - back[i]) > 1e-6 * largest);
}

/** The message for a force that keeps a memory of its own. */
export const USE_COMMIT =
  "force gives different values for the same state, so it seems to remember its earlier calls. " +
  "It is also called with trial states: keep a spring's memory in commit, which sees accepted steps only.";

/** Calls `commit`, and watches what that does to the force. */
export class Committer {
  private last: State;
  /** What the latest commit changed in the force. It is zero unless something yields. */
  private change: number[] = [];
  private yielding: number[] = [];
  private readonly drift: Float64Array;

  constructor(
    private readonly system: CheckedSystem,
    start: State,
  ) {
    this.last = copyState(start);
    this.drift = new Float64Array(system.size);
  }

  commit(t: number, state: State): void {
    const before = forceAt(this.system, t, this.last);
    this.system.commit!(t, listOf(state.x), listOf(state.v));
    this.change = forceAt(this.system, t, this.last).map((f, i) => f - before[i]);
    this.yielding = [...before.keys()].filter(
      (i) => Math.abs(this.change[i]) > 1e-13 * Math.abs(before[i]),
    );
    this.last = copyState(state);
  }

  /**
   * A second motion that runs beside the committed one has to share its memory. So while something
   * yields it is put back in the same place, and what it had drifted is kept here.
   */
  takeAlong(other: State, place: (x: Float64Array) => void): void {
    if (this.yielding.length === 0) return;
    for (let i = 0; i < other.x.length; i++) this.drift[i] += other.x[i] - this.last.x[i];
    other.x.set(this.last.x);
    place(other.x);
  }

  /** Where that motion would be with a memory of its own. */
  withDrift({ x, v }: State): State {
    return { x: x.map((value, i) => value + this.drift[i]), v };
  }

  /**
   * A spring that turns back within a step is never told of its furthest point. This is how far it
   * has come back by the end. It is taken to act on a coordinate, between two, or along the change.
   */
  missedTurn({ v }: State, h: number): number {
    const { yielding, change } = this;
    if (yielding.length === 0) return 0;
    const u = this.last.v;
    const cameBack = (before: number, after: number): number =>
      before * after < 0 ? (h * after * after) / (2 * Math.abs(after - before)) : 0;
    let most = cameBack(dot(change, u), dot(change, v)) / Math.max(...change.map(Math.abs));
    for (const i of yielding) {
      most = Math.max(most, cameBack(u[i], v[i]));
      for (const j of yielding)
        if (j < i) most = Math.max(most, cameBack(u[i] - u[j], v[i] - v[j]));
    }
    return most;
  }
}
