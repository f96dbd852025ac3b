import { runSolver, type Monitor, type SolverResult } from "../../numerics/contract.js";
import { atTime, Forces } from "./iteration/forces.js";
import { ForceIteration } from "./iteration/iteration.js";
import { chooseStepper } from "./methods.js";
import type { State } from "./steps/stepper.js";
import { OPTIONS, readOptions, readSystem } from "./problem.js";
import type { CheckedSystem, DynamicSystem, IntegrationOptions, Settings } from "./problem.js";

/** x[i][k] and v[i][k] belong to coordinate k at the time t[i]. t[0] is 0. */
export interface TimeHistory {
  t: number[];
  x: number[][];
  v: number[][];
}

/** Steps that are not stored are checked for overflow this often. */
const STEPS_PER_CHECK = 64;

/** A list that is grown by `push` keeps room to spare, which would double a long history. */
function listOf(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) list[i] = values[i];
  return list;
}

function requireFiniteState({ x, v }: State, t: number): void {
  for (let i = 0; i < x.length; i++) {
    if (Number.isFinite(x[i]) && Number.isFinite(v[i])) continue;
    throw new RangeError(
      `The state stopped being finite by ${atTime(t)}. ` +
        "Check whether the system is unstable, or try a smaller step or another method.",
    );
  }
}

/** The motion of a system from t = 0, in equal steps. */
export function integrate(
  system: DynamicSystem,
  options: IntegrationOptions,
): TimeHistory & SolverResult {
  const checked = readSystem(system);
  return runSolver<TimeHistory & SolverResult>("integrate", options, OPTIONS, (monitor) =>
    march(checked, readOptions(options, checked.size), monitor),
  );
}

function march(system: CheckedSystem, settings: Settings, monitor: Monitor): TimeHistory {
  const { x0: x, v0: v, step, steps, every, tolerance } = settings;
  const stepper = chooseStepper(system, Forces.start(system, { x, v }), settings);
  const forces = new Forces(system, stepper);
  const none = new Float64Array(forces.loads.length);
  const weights = none.map((_, i) => system.weights[i % system.size]);
  const iteration =
    (system.force ?? system.varyingMass) &&
    new ForceIteration(stepper, forces, { weights, step }, tolerance);

  const history: TimeHistory = { t: [0], x: [listOf(x)], v: [listOf(v)] };
  const stepsPerReport = Math.ceil(steps / 100);
  for (let done = 0, wait = every, report = stepsPerReport; done < steps;) {
    forces.begin(done, step);
    stepper.begin(forces.loads);
    if (iteration) iteration.solve(done * step);
    else stepper.solve(none);
    stepper.advance();
    if (++done === report) {
      monitor.progress("stepping", done / steps);
      report = Math.min(steps, done + stepsPerReport);
    }
    const stored = --wait === 0 || done === steps;
    if (!stored && done % STEPS_PER_CHECK !== 0) continue;
    const state = stepper.state();
    requireFiniteState(state, done * step);
    if (!stored) continue;
    wait = every;
    history.t.push(done * step);
    history.x.push(listOf(state.x));
    history.v.push(listOf(state.v));
  }
  return history;
}
