/**
 * The error of a run in the user's own steps. A second run in four times the step screens it
 * cheaply. Where that leaves a doubt, a run to an accuracy measures it.
 */
import { WARN_FROM, warnIfOff } from "../../../numerics/accuracy.js";
import type { Monitor } from "../../../numerics/contract.js";
import { March, type TimeHistory } from "../march.js";
import { chooseMethod, stiffCollocation } from "../methods.js";
import type { CheckedSystem, Settings } from "../problem.js";
import type { Method, Start, State } from "../steps/stepper.js";
import { Follower } from "./follower.js";
import { Measure, raise, type Sizes } from "./measure.js";
import { Committer, remembersByItself, USE_COMMIT } from "./memory.js";
import { toAccuracy, waysFor } from "./refine.js";
import { scanForces, type Scan } from "./scan.js";

const COARSER = 4;
/** A run that differs from the coarser one by less is right to a third of this, at any order. */
const CLOSE = 0.02;
/** Of the reference: well below the least error that is warned of. */
const ACCURACY = WARN_FROM / 10;

export interface Run {
  system: CheckedSystem;
  start: Start;
  settings: Settings;
  monitor: Monitor;
}

/** The steps after which runs are compared: all of the first, where transients are, and then some. */
export function checkpoints(steps: number): number[] {
  const stride = steps <= 256 ? 1 : COARSER * Math.ceil(steps / 256 / COARSER);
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

/** Whether the forces change smoothly over every eight steps, so that both runs see all of them. */
function isResolved(scan: Scan, from: number, to: number, step: number): boolean {
  if (scan.isSmooth(from, to, 1e-4)) return true;
  const middle = (from + to) / 2;
  if (middle - from < 8 * Math.max(step, scan.spacing)) return false;
  return isResolved(scan, from, middle, step) && isResolved(scan, middle, to, step);
}

/** How far a run in coarser steps, and with more modes, is from these states. */
function screen(
  { system, start, settings }: Run,
  states: Map<number, State>,
  measure: Measure,
): number {
  const { step, steps, modes } = settings;
  // Steps that ended at every row of a table might be the very same in both runs.
  const unbroken = { ...system, breaks: [] };
  const own = chooseMethod(unbroken, start, {
    ...settings,
    modes: Math.min(system.size, 2 * modes + 2),
  });
  // Some methods of higher order freeze a stiff motion at any step. One that damps it shows that.
  const mayFreeze = own.order >= 4 && !(own.modal && system.linear) && modes === system.size;
  const method = mayFreeze ? stiffCollocation(unbroken, start, own.order / 2) : own;
  const apart = { x: 0, v: 0 };
  try {
    const march = new March(unbroken, method, COARSER * step, 1e-6);
    for (let done = 0; done < steps; done += COARSER) {
      const end = Math.min(steps, done + COARSER);
      march.advance(done / COARSER, (end - done) / COARSER);
      if (states.has(end)) raise(apart, measure.between(states.get(end)!, march.state(), true));
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return Infinity;
  }
  return measure.worst(apart);
}

function causeOf({ system, settings }: Run, resolved: boolean): string {
  const { method, gamma, modes } = settings;
  if (method === "newmark" && gamma < 1 / 2)
    return "With gamma below 1/2, Newmark's method feeds energy into the motion. Use 1/2.";
  if (modes < system.size)
    return "The modes that were left out matter, or the step is too long. Keep more modes, or set accuracy.";
  if (!resolved) {
    return "The load jumps or changes quickly within a step. Give it as a table, name its jumps in breaks, or set accuracy.";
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

/** How far these states are from a run to an accuracy, whose motion then joins the measure. */
function measureError(
  run: Run,
  states: Map<number, State>,
  scans: Scan[],
  measure: Measure,
): Sizes {
  const { system, start, settings, monitor } = run;
  const stops = [...states.keys()].sort((a, b) => a - b);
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
    raise(error, measure.between(states.get(done)!, right.states[k], true));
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
  const { system, start, settings, monitor } = run;
  const { step, steps } = settings;
  const visited = [...states].map(([done, state]) => ({ t: done * step, state }));
  if (remembersByItself(system, visited)) {
    monitor.warn(`The motion may be far off: ${USE_COMMIT}`);
    return null;
  }
  const scans = scanForces(system, start, steps);
  const resolved = scans.every((scan) => isResolved(scan, 0, steps * step, step));
  try {
    if (resolved && steps >= 2 * COARSER) {
      const measure = new Measure(system, steps * step);
      states.forEach((state) => measure.include(state, true));
      const apart = screen(run, states, measure);
      // A force may have kinks, which hold any method to the second order. Leaving modes out has none.
      const gain = settings.modes < system.size ? 1 : COARSER ** Math.min(method.order, 2) - 1;
      // A quick transient at the start is over before the coarser run's first step is.
      const first = new Map([...states].slice(0, COARSER));
      const early = (): number =>
        method.modal && system.linear ? 0 : largerOf(measureError(run, first, [], measure));
      const estimate = apart <= CLOSE ? Math.max(apart / gain, early()) : Infinity;
      if (estimate <= WARN_FROM) return estimate;
    }
    const all = new Map([...states, ...sharpest(history, settings)]);
    return report(run, measureError(run, all, scans, new Measure(system, steps * step)), resolved);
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
    this.resolved = scans.every((scan) => isResolved(scan, 0, duration, settings.step));
    this.measure = new Measure(system, duration);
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
