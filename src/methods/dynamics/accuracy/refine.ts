/** A run to an accuracy. It is repeated with a tighter tolerance until its estimate is met. */
import { notReached } from "../../../numerics/accuracy.js";
import { ConvergenceError, type Monitor } from "../../../numerics/contract.js";
import { chooseMethod, modalCollocation, stiffCollocation } from "../methods.js";
import type { CheckedSystem, Settings } from "../problem.js";
import { lightened, springRounding } from "../scales.js";
import { startAt } from "../steps/start.js";
import type { Method, Start, State } from "../steps/stepper.js";
import { Follower, ROUNDING, TooSlow } from "./follower.js";
import { copyState, Measure, raise } from "./measure.js";
import { Committer, remembersByItself, USE_COMMIT } from "./memory.js";
import { liveliest, scanForces, type Scan } from "./scan.js";

/** What a run to an accuracy is asked for. */
export interface Goal {
  accuracy: number;
  /** The numbers of the user's steps after which the state is wanted, ascending from 0. */
  stops: number[];
  /** The most steps to try in one run. */
  budget: number;
  scans?: Scan[];
  progress?: Monitor["progress"];
}

/** The states at the stops, and their estimated error. */
export interface Followed {
  states: State[];
  measure: Measure;
  errorEstimate: number;
}

/** A run with `commit` can't be repeated, so it starts with a tolerance this much tighter. */
const ONE_CHANCE = 1e-3;
const SHORT_TRIAL = 40_000;

/** A way to follow a system: `method` starts it anew. */
export interface Way {
  system: CheckedSystem;
  method(): Method;
}

/** Leaving a mass out is harmless unless it is set vibrating, as it is if it starts off its rest. */
function withoutIdleMasses(system: CheckedSystem, start: Start): CheckedSystem {
  const lighter = lightened(system);
  if (!lighter) return system;
  const { x, v } = startAt(lighter, start, 0);
  const idle = x.every((_, i) => x[i] === start.x[i] && (v[i] === start.v[i] || start.v[i] === 0));
  return idle ? lighter : system;
}

/** The ways to try, in turn. */
export function waysFor(
  system: CheckedSystem,
  start: Start,
  settings: Settings,
  accuracy: number,
): Way[] {
  if (settings.method !== "collocation")
    return [{ system, method: () => chooseMethod(system, start, settings) }];
  const lighter = withoutIdleMasses(system, start);
  const stiff = {
    system: lighter,
    method: () => stiffCollocation(lighter, start, settings.stages),
  };
  const modal = { system, method: () => modalCollocation(system, start, settings, "lobatto") };
  if (system.massless.includes(true)) return [stiff];
  // Modes keep a penalty spring's rounding errors out of the slow motion.
  return system.linear || springRounding(system) > accuracy / 1000
    ? [modal, stiff]
    : [stiff, modal];
}

function follow(
  system: CheckedSystem,
  method: Method,
  start: Start,
  goal: Required<Goal>,
  tolerance: number,
): Followed {
  const { stops, budget, scans, progress } = goal;
  const duration = stops.at(-1)! * system.step;
  const measure = new Measure(system, duration, goal.accuracy);
  measure.include(start);
  const committer = system.commit && new Committer(system, start);
  const course = { duration, tolerance, budget, measure, scans, committer, shadowed: true };
  const follower = new Follower(system, method, start, course);
  const [states, strayed] = [[copyState(start)], { x: 0, v: 0 }];
  let steepest = 0;
  const perReport = Math.ceil(stops.length / 100);
  for (let k = 1; k < stops.length; k++) {
    follower.advance(stops[k - 1] * system.step, (stops[k] - stops[k - 1]) * system.step);
    states.push(copyState(follower.state));
    steepest = Math.max(steepest, follower.acceleration);
    const other = follower.shadow?.state;
    if (other)
      raise(strayed, measure.between(follower.state, committer?.withDrift(other) ?? other));
    if (k % perReport === 0 || k === stops.length - 1)
      progress("stepping", stops[k] / stops.at(-1)!);
  }
  // In an impact, a slight delay changes the velocity much. One stored time may hide that by chance.
  if (system.force && strayed.x > 0)
    strayed.v = Math.max(strayed.v, (8 * steepest * strayed.x) / measure.largest.v);
  // Half steps have at most a third of this error, even across a kink, and far less without one.
  const estimate = follower.shadow ? measure.worst(strayed) / Math.min(2, method.order) : Infinity;
  // What a memory misses between two commits, both motions miss. Nor do they compare massless velocities.
  const unseen = committer || system.massless.includes(true) ? tolerance / 2 : 0;
  return { states, measure, errorEstimate: Math.max(estimate, unseen, ROUNDING) };
}

/** Tightens the tolerance until the estimate is met, or can't be. It gives the best run. */
function tighten({ system, method: restart }: Way, start: Start, goal: Required<Goal>): Followed {
  const { accuracy, stops } = goal;
  for (let tolerance = accuracy * (system.commit ? ONE_CHANCE : 1), runs = 1; ; runs++) {
    const method = restart();
    const run = follow(system, method, start, goal, tolerance);
    if (system.commit) return run;
    const visited = run.states.map((state, k) => ({ t: stops[k] * system.step, state }));
    if (remembersByItself(system, visited)) throw new RangeError(USE_COMMIT);
    if (run.errorEstimate <= accuracy || runs === 6 || tolerance < 100 * ROUNDING) return run;
    const gain = (accuracy / 3 / run.errorEstimate) ** (1 + 1 / method.order);
    tolerance *= Math.max(1e-4, Math.min(0.1, gain));
  }
}

/** Repeats a run with tighter tolerances until its error meets the accuracy. */
export function toAccuracy(
  system: CheckedSystem,
  start: Start,
  settings: Settings,
  wanted: Goal,
): Followed {
  const scans = wanted.scans ?? scanForces(system, start, wanted.stops.at(-1)!);
  // Two motions that have parted stray no further, so only a small estimate means anything.
  const accuracy = Math.min(wanted.accuracy, 0.01);
  const goal = { progress(): void {}, ...wanted, scans, accuracy };
  const ways = waysFor(system, start, settings, accuracy).slice(0, system.commit ? 1 : 2);
  // One way may be a thousand times as quick as the other, so each gets a short trial first.
  const short =
    ways.length > 1 ? SHORT_TRIAL + 4 * (goal.stops.length + system.breaks.length) : Infinity;
  const queue = ways.map((way) => ({ way, budget: Math.min(short, goal.budget) }));
  /** A force may turn out to change with time only now that there is a motion to try it on. */
  function afterSecondLook(run: Followed): Followed {
    if (!system.force || system.commit) return run;
    const more = scanForces(
      { ...system, load: undefined },
      liveliest(run.states),
      goal.stops.at(-1)!,
    );
    if (more.every((scan) => scan.isResolved(system.step))) return run;
    return toAccuracy(system, start, settings, { ...wanted, scans: [...scans, ...more] });
  }
  let best = Infinity;
  let cause: string | undefined;
  for (const { way, budget } of queue) {
    try {
      const run = tighten(way, start, { ...goal, budget });
      if (run.errorEstimate <= accuracy) return wanted.scans ? run : afterSecondLook(run);
      best = Math.min(best, run.errorEstimate);
      cause ??= system.commit
        ? "A run with commit can't be repeated: start it anew, and ask for a smaller error than you need."
        : "Rounding errors grow too much over this time, as they do in chaos. Shorten the run, or ask for less.";
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      if (error instanceof TooSlow && budget < goal.budget)
        queue.push({ way, budget: goal.budget });
      else cause ??= error.message;
    }
  }
  throw notReached(wanted.accuracy, best, cause!);
}
