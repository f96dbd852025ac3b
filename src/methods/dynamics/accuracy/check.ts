/**
 * The error of a run in the user's own steps. A second run in four times the step screens it
 * cheaply. Where that leaves a doubt, a run to an accuracy measures it.
 */
import { WARN_FROM, warnIfOff } from "../../../numerics/accuracy.js";
import type { Monitor } from "../../../numerics/contract.js";
import { March, type TimeHistory } from "../march.js";
import { chooseMethod, stiffCollocation } from "../methods.js";
import type { CheckedSystem, Settings } from "../problem.js";
import { copy, type Method, type Start, type State } from "../steps/stepper.js";
import { Follower } from "./follower.js";
import { copyState, Measure, raise, type Sizes } from "./measure.js";
import { Committer, remembersByItself, USE_COMMIT } from "./memory.js";
import { toAccuracy, waysFor } from "./refine.js";
import { liveliest, scanForces, type Scan } from "./scan.js";

const COARSER = 4;
/** A run that differs from the coarser one by less is right to a third of this, at any order. */
const CLOSE = 0.02;
/** Where a step changes the velocity by more, both runs may miss a touch on a stop that matters. */
const LONG_STRIDE = 0.05;
/** In coordinates. */
const LARGE = 20;
/** Of the reference: well below the least error that is warned of. */
const ACCURACY = WARN_FROM / 10;

/** A checked call of `integrate`, ready to start. */
export interface Run {
  system: CheckedSystem;
  start: Start;
  settings: Settings;
  monitor: Monitor;
}

/** The steps after which runs are compared: all of the first, where transients are, and then some. */
export function checkpoints(steps: number): number[] {
  const stride = steps <= 256 ? 1 : Math.max(COARSER, 2 ** Math.ceil(Math.log2(steps / 256)));
  const stops = [0];
  for (let done = 0; done < steps; stops.push(done)) {
    const widest = done < 2 * COARSER ? 1 : Math.min(stride, done);
    done = Math.min(steps, done + widest);
  }
  return stops;
}

const largerOf = ({ x, v }: Sizes): number => Math.max(x, v);

function referenceSettings({ system, settings }: Run): Settings {
  return { ...settings, method: "collocation", stages: 4, modes: system.size };
}

/**
 * How far a run in `ratio` times the step, and with more modes, is from these states. Its `stride`
 * is the largest change of velocity within one of the user's steps.
 */
function rerun(
  { system, start, settings }: Run,
  ratio: number,
  states: Map<number, State>,
  measure: Measure,
): Sizes & { stride: number } {
  const { step, modes } = settings;
  // Steps that ended at every row of a table might be the very same in both runs.
  const other = ratio > 1 ? { ...system, breaks: [] } : system;
  const own = chooseMethod(other, start, {
    ...settings,
    modes: Math.min(system.size, 2 * modes + 2),
  });
  // Some methods of higher order freeze a stiff motion at any step. One that damps it shows that.
  const mayFreeze = own.order >= 4 && !(own.modal && system.linear) && modes === system.size;
  const method = mayFreeze ? stiffCollocation(other, start, own.order / 2) : own;
  const [apart, last, before] = [{ x: 0, v: 0 }, Math.max(...states.keys()), copyState(start)];
  let change = 0;
  try {
    const march = new March(other, method, ratio * step, 1e-6);
    for (let done = 0; done < last; done += ratio) {
      const end = Math.min(last, done + ratio);
      march.advance(done / ratio, (end - done) / ratio);
      const now = march.state();
      if (states.has(end)) raise(apart, measure.between(states.get(end)!, now, true));
      change = Math.max(change, measure.between(now, before).v);
      copy(now.v, before.v);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { x: Infinity, v: Infinity, stride: Infinity };
  }
  return { ...measure.relative(apart), stride: measure.worst({ x: 0, v: change / ratio }) };
}

function causeOf({ system, settings }: Run, resolved: boolean): string {
  const { method, gamma, modes } = settings;
  if (method === "newmark" && gamma < 1 / 2)
    return "With gamma below 1/2, Newmark's method feeds energy into the motion. Use 1/2.";
  if (modes < system.size)
    return "The modes that were left out matter, or the step is too long. Keep more modes, or set accuracy.";
  if (!resolved) {
    return "The load jumps or changes quickly within a step, or the force does. Give it as a table, name its jumps in breaks, or set accuracy.";
  }
  return "The step is too long for the motion. Shorten it, or set accuracy.";
}

/** Velocities are the rougher part of a history, so they are given more room. */
function report(run: Run, { x, v }: Sizes, resolved: boolean): number {
  if (!(x <= WARN_FROM)) warnIfOff(run.monitor, "The motion", x, causeOf(run, resolved));
  else if (!(v <= 3 * WARN_FROM))
    warnIfOff(run.monitor, "The velocities", v, causeOf(run, resolved));
  return Math.max(x, v);
}

function unchecked({ monitor }: Run, error: unknown): null {
  if (!(error instanceof RangeError)) throw error;
  monitor.warn(`The motion may be far off, since a finer run to check it failed. ${error.message}`);
  return null;
}

/** The stored states at which the velocity bends most. An error that passes quickly is largest there. */
function sharpest({ v, x }: TimeHistory, { every }: Settings): [number, State][] {
  const bend = (i: number): number =>
    v[i].reduce((most, now, k) => Math.max(most, Math.abs(v[i - 1][k] - 2 * now + v[i + 1][k])), 0);
  const stride = Math.ceil(v.length / 32);
  const found: [number, State][] = [];
  for (let from = 1; from < v.length - 1; from += stride) {
    let [best, most] = [from, 0];
    for (let i = from; i < Math.min(from + stride, v.length - 1); i++)
      if (bend(i) > most) [best, most] = [i, bend(i)];
    found.push([best * every, { x: Float64Array.from(x[best]), v: Float64Array.from(v[best]) }]);
  }
  return found;
}

/** Adds stops until each interval is a power of two, so that the reference builds few steppers. */
function inPowersOfTwo(wanted: number[]): number[] {
  const stops = [0];
  for (const stop of wanted) {
    for (let done = stops.at(-1)!; done < stop; stops.push(done))
      done += 2 ** Math.floor(Math.log2(stop - done));
  }
  return stops;
}

/** How far these states are from a run to an accuracy, whose motion then joins the measure. */
function measureError(
  run: Run,
  states: Map<number, State>,
  scans: Scan[],
  measure: Measure,
): Sizes {
  const { system, start, settings, monitor } = run;
  const stops = inPowersOfTwo([...states.keys()].sort((a, b) => a - b));
  const budget = Math.max(50_000, 2 * (settings.steps + system.breaks.length));
  const progress: Monitor["progress"] = (_, fraction) => monitor.progress("checking", fraction);
  const right = toAccuracy(system, start, referenceSettings(run), {
    accuracy: ACCURACY,
    stops,
    budget,
    scans,
    progress,
  });
  const error = { x: 0, v: 0 };
  raise(measure.largest, right.measure.largest);
  stops.forEach((done, k) => {
    if (states.has(done)) raise(error, measure.between(states.get(done)!, right.states[k], true));
    measure.include(right.states[k], true);
  });
  return measure.relative(error);
}

/** `states` are the run's own, at the checkpoints. */
export function checkRun(
  run: Run,
  method: Method,
  states: Map<number, State>,
  history: TimeHistory,
): number | null {
  const { system, settings, monitor } = run;
  const { step, steps } = settings;
  const visited = [...states].map(([done, state]) => ({ t: done * step, state }));
  if (remembersByItself(system, visited)) {
    monitor.warn(`The motion may be far off: ${USE_COMMIT}`);
    return null;
  }
  const scans = scanForces(system, liveliest([...states.values()]), steps);
  const resolved = scans.every((scan) => scan.isResolved(step));
  const newMeasure = (): Measure => new Measure(system, steps * step, ACCURACY);
  try {
    if (resolved && steps >= 2 * COARSER) {
      const measure = newMeasure();
      states.forEach((state) => measure.include(state, true));
      const coarser = rerun(run, COARSER, states, measure);
      const mayGraze = system.force !== undefined && coarser.stride > LONG_STRIDE;
      if (largerOf(coarser) <= CLOSE && !mayGraze) {
        // A force may have kinks, which hold any method to the second order. Leaving modes out has none.
        const gain = settings.modes < system.size ? 1 : COARSER ** Math.min(method.order, 2) - 1;
        // A quick transient at the start is over before the coarser run's first step is.
        const first = new Map([...states].slice(0, COARSER));
        const early =
          method.modal && system.linear ? 0 : 1.5 * largerOf(rerun(run, 1 / 8, first, measure));
        const estimate = Math.max(largerOf(coarser) / gain, early);
        if (estimate <= WARN_FROM) return estimate;
      }
      // A banded method is chosen for a large system, where the reference would take far longer.
      if (!method.modal && system.size > LARGE && coarser.stride < Infinity) {
        const { x, v } = rerun(run, 1 / 2, states, measure);
        if (x < Infinity) return report(run, { x: 2 * x, v: 2 * v }, resolved);
      }
    }
    const all = new Map([...states, ...sharpest(history, settings)]);
    return report(run, measureError(run, all, scans, newMeasure()), resolved);
  } catch (error) {
    return unchecked(run, error);
  }
}

/**
 * A force with `commit` can't go through a run twice, so the reference keeps step with the run.
 */
export class Escort {
  private readonly measure: Measure;
  private readonly committer: Committer;
  private readonly method: Method;
  private readonly follower: Follower;
  private readonly resolved: boolean;
  private readonly apart: Sizes = { x: 0, v: 0 };
  private turns = 0;
  private failure: unknown;

  constructor(private readonly run: Run) {
    const { system, start, settings } = run;
    const duration = settings.step * settings.steps;
    const scans = scanForces(system, start, settings.steps);
    this.resolved = scans.every((scan) => scan.isResolved(settings.step));
    this.measure = new Measure(system, duration, ACCURACY);
    this.measure.include(start);
    this.committer = new Committer(system, start);
    const budget = 50_000 + 20 * (settings.steps + system.breaks.length);
    const [way] = waysFor(system, start, { ...referenceSettings(run), stages: 3 }, ACCURACY);
    this.method = way.method();
    this.follower = new Follower(way.system, this.method, start, {
      duration,
      tolerance: ACCURACY,
      budget,
      measure: this.measure,
      scans,
    });
  }

  accept(from: number, length: number, state: State): void {
    try {
      if (!this.failure) this.follower.advance(from, length);
    } catch (error) {
      this.failure = error;
    }
    const other = this.follower.state;
    raise(this.apart, this.measure.between(state, this.committer.withDrift(other)));
    this.turns += this.committer.missedTurn(state, length) ** 2;
    this.committer.commit(from + length, state);
    this.committer.takeAlong(other, this.method.place);
  }

  finish(): number | null {
    if (this.failure) return unchecked(this.run, this.failure);
    const { apart, turns } = this;
    const error = { x: apart.x + 2 * Math.sqrt(turns), v: apart.v };
    return report(this.run, this.measure.relative(error), this.resolved);
  }
}
