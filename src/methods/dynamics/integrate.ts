import { warnIfOff } from "../../numerics/accuracy.js";
import {
  ConvergenceError,
  runSolver,
  type Monitor,
  type Solved,
  type SolverResult,
} from "../../numerics/contract.js";
import { checkpoints, checkRun, Escort, type Run } from "./accuracy/check.js";
import { copyState } from "./accuracy/measure.js";
import { toAccuracy } from "./accuracy/refine.js";
import { listOf, March, record, requireFiniteState, type TimeHistory } from "./march.js";
import { chooseMethod } from "./methods.js";
import { modesOf } from "./modal/soft-modes.js";
import { OPTIONS, readOptions, readSystem } from "./problem.js";
import type { IntegrationOptions, LoadedSystem } from "./problem.js";
import { lightened, modesAreSound } from "./scales.js";
import { startAt } from "./steps/start.js";
import type { State } from "./steps/stepper.js";

type Result = TimeHistory & SolverResult;

/** Steps that are not stored are checked for overflow this often. */
const STEPS_PER_CHECK = 64;
/** The steps that a run to an accuracy may try, besides ten for each that it has to take. */
const BUDGET = 5e6;

/** The motion of a system from t = 0, stored after equal steps. */
export function integrate(given: LoadedSystem, options: IntegrationOptions): Result {
  return runSolver<Result>("integrate", options, OPTIONS, (monitor) => {
    const run = prepare(given, options, monitor);
    const { system, start, settings } = run;
    const { accuracy, method } = settings;
    if (settings.steps === 0)
      return { ...record({ t: [], x: [], v: [] }, 0, start), errorEstimate: 0 };
    if (accuracy !== undefined) return inOwnSteps(run, accuracy, BUDGET);
    const promisesExactness =
      system.linear && !system.commit && (method === "duhamel" || method === "collocation");
    if (promisesExactness && system.massless.includes(true)) {
      // Without modes, short steps have to stand in for Duhamel's integral, if they can.
      try {
        return inOwnSteps(
          { ...run, settings: { ...settings, method: "collocation", stages: 5 } },
          1e-9,
          BUDGET / 100,
        );
      } catch (error) {
        if (!(error instanceof ConvergenceError)) throw error;
      }
    }
    return inGivenSteps(run);
  });
}

function prepare(given: LoadedSystem, options: IntegrationOptions, monitor: Monitor): Run {
  const whole = readSystem(given, options);
  const settings = readOptions(options, whole);
  // Masses so small that they spoil the modes are better left out.
  const lighter = settings.modes === whole.size && lightened(whole);
  const system = lighter && !modesAreSound(whole) ? lighter : whole;
  const start = startAt(system, { x: settings.x0, v: settings.v0 }, 0);
  const largest = Math.max(...settings.x0.map(Math.abs), ...start.x.map(Math.abs));
  const moved = start.x.findIndex(
    (x, i) => !whole.massless[i] && Math.abs(x - settings.x0[i]) > largest / 100,
  );
  if (moved >= 0) {
    monitor.warn(
      `Coordinate ${moved} starts off its rest, and has so little mass that its vibration can't be ` +
        "followed: only the mean of it is given. Set that mass to 0 if this is what you mean.",
    );
  }
  return { system, start, settings, monitor };
}

function inOwnSteps(run: Run, accuracy: number, budget: number): Solved<Result> {
  const { system, start, settings, monitor } = run;
  const { step, steps, every } = settings;
  const stops = Array.from({ length: Math.ceil(steps / every) + 1 }, (_, k) =>
    Math.min(steps, k * every),
  );
  budget += 10 * (stops.length + system.breaks.length);
  const { states, errorEstimate } = toAccuracy(system, start, settings, {
    accuracy,
    stops,
    budget,
    progress: monitor.progress,
  });
  const history: TimeHistory = { t: [], x: [], v: [] };
  states.forEach((state, k) => record(history, stops[k] * step, state));
  return { ...history, errorEstimate };
}

function inGivenSteps(run: Run): Solved<Result> {
  const { system, start, settings, monitor } = run;
  const { step, steps, every, tolerance, estimate } = settings;
  const { commit } = system;
  const method = chooseMethod(system, start, settings);
  const escort = commit && estimate ? new Escort(run) : undefined;
  const accept = (from: number, length: number, state: State): void =>
    escort
      ? escort.accept(from, length, state)
      : commit!(from + length, listOf(state.x), listOf(state.v));
  const march = new March(system, method, step, tolerance, commit && accept);

  const history = record({ t: [], x: [], v: [] }, 0, start);
  const [stops, states] = [checkpoints(steps), new Map([[0, copyState(start)]])];
  for (let done = 0, wait = every, stop = 1; done < steps;) {
    march.advance(done++);
    if (--wait === 0 || done === steps) {
      record(history, done * step, march.state());
      wait = every;
    } else if (done % STEPS_PER_CHECK === 0) requireFiniteState(march.state(), done * step);
    if (done !== stops[stop]) continue;
    states.set(stops[stop++], copyState(march.state()));
    monitor.progress("stepping", done / steps);
  }

  if (!estimate) return history;
  if (escort) return { ...history, errorEstimate: escort.finish() };
  if (method.modal) warnOfRounding(run);
  const exact =
    method.modal &&
    system.linear &&
    (!system.load || system.tabulated) &&
    settings.modes === system.size &&
    settings.coupling === "exact";
  return {
    ...history,
    errorEstimate: exact ? steps * Number.EPSILON : checkRun(run, method, states, history),
  };
}

function warnOfRounding({ system, settings, monitor }: Run): void {
  const drift = (modesOf(system).doubt * (settings.steps * settings.step) ** 2) / 2;
  const cause =
    "A mode was taken as rigid, since its stiffness is lost in the rounding of much larger entries. Soften the stiffest springs.";
  warnIfOff(monitor, "The motion", drift, cause);
}
