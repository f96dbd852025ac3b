/** A run in equal steps, and the history that it leaves. */
import { BreakCursor } from "./breaks.js";
import { atTime } from "./iteration/forces.js";
import type { CheckedSystem } from "./problem.js";
import { stepsOf } from "./steps/step.js";
import type { Method, State } from "./steps/stepper.js";

/** x[i][k] and v[i][k] belong to coordinate k at the time t[i]. t[0] is 0. */
export interface TimeHistory {
  t: number[];
  x: number[][];
  v: number[][];
}

/** A list that is grown by `push` keeps room to spare, which would double a long history. */
export function listOf(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) list[i] = values[i];
  return list;
}

/** Throws if the motion has overflowed by the time t. */
export function requireFiniteState({ x, v }: State, t: number): void {
  for (let i = 0; i < x.length; i++) {
    if (Number.isFinite(x[i]) && Number.isFinite(v[i])) continue;
    throw new RangeError(
      `The state stopped being finite by ${atTime(t)}. ` +
        "Check whether the system is unstable, or try a smaller step or another method.",
    );
  }
}

/** Adds a state to a history, and returns that history. */
export function record(history: TimeHistory, t: number, state: State): TimeHistory {
  requireFiniteState(state, t);
  history.t.push(t);
  history.x.push(listOf(state.x));
  history.v.push(listOf(state.v));
  return history;
}

/** Takes equal steps, eq. 17, and cuts them at the breaks. */
export class March {
  private readonly stepOf: ReturnType<typeof stepsOf>;
  private readonly breaks: BreakCursor;
  private readonly whole: ReturnType<March["stepOf"]>;
  private latest: ReturnType<March["stepOf"]>;

  /** `accept` sees the end of every step, and of every part of one. */
  constructor(
    system: CheckedSystem,
    method: Method,
    private readonly step: number,
    tolerance: number,
    private readonly accept?: (from: number, length: number, state: State) => void,
  ) {
    this.stepOf = stepsOf(system, method, tolerance);
    this.breaks = new BreakCursor(system.breaks, method.resume);
    this.latest = this.whole = this.stepOf(step);
  }

  /** Takes the step that follows `done` others, or a `share` of it. */
  advance(done: number, share = 1): void {
    const { step } = this;
    if (share === 1 && this.breaks.isClear((done + 1) * step)) {
      (this.latest = this.whole).take(0, done, step);
      return this.accept?.(done * step, step, this.state());
    }
    this.breaks.cut(done * step, share * step, (from, length) => {
      (this.latest = length === step ? this.whole : this.stepOf(length)).take(from, 0, length);
      this.accept?.(from, length, this.state());
    });
  }

  state(): State {
    return this.latest.stepper.state();
  }
}
