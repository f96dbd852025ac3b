import { flatVector } from "../../numerics/dense/input.js";
import { requireBetween, requireInteger, requireOptions } from "../../numerics/validate.js";
import { requirePositive } from "../../numerics/validate.js";
import { atTime, Forces } from "./iteration/forces.js";
import { ForceIteration } from "./iteration/iteration.js";
import { chooseStepper, METHOD_OPTIONS, type IntegrationOptions } from "./methods.js";
import type { State } from "./steps/stepper.js";
import { readSystem, type DynamicSystem } from "./problem.js";

/** x[i][k] and v[i][k] belong to coordinate k at the time t[i]. t[0] is 0. */
export interface TimeHistory {
  t: number[];
  x: number[][];
  v: number[][];
}

const OPTIONS = ["x0", "v0", "step", "steps", "method", "every", "tolerance", ...METHOD_OPTIONS];

/** A full JavaScript heap ends the process, and can't be caught. */
function requireRoom(stored: number, size: number): void {
  const gigabytes = (stored * (130 + 16 * size)) / 1e9;
  if (gigabytes <= 1.5) return;
  throw new RangeError(
    `Storing ${stored} steps would take ${gigabytes.toFixed(1)} GB; thin them with the option every.`,
  );
}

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
export function integrate(system: DynamicSystem, options: IntegrationOptions): TimeHistory {
  const checked = readSystem(system);
  const n = checked.size;
  requireOptions("integrate", options, OPTIONS);
  const step = requirePositive("step", options.step);
  const steps = requireInteger("steps", options.steps, 0);
  const every = requireInteger("every", options.every ?? 1);
  const tolerance = requireBetween("tolerance", options.tolerance ?? 1e-12, 0, 0.01);
  requireRoom(Math.ceil(steps / every), n);
  const [x, v] = (["x0", "v0"] as const).map((name) =>
    flatVector(name, options[name] ?? new Float64Array(n), n),
  );

  const stepper = chooseStepper(checked, Forces.start(checked, { x, v }), options);
  const forces = new Forces(checked, stepper);
  const none = new Float64Array(forces.loads.length);
  const weights = none.map((_, i) => checked.weights[i % n]);
  const iteration =
    (checked.force ?? checked.varyingMass) &&
    new ForceIteration(stepper, forces, { weights, step }, tolerance);

  const history: TimeHistory = { t: [0], x: [listOf(x)], v: [listOf(v)] };
  for (let done = 0, wait = every; done < steps;) {
    forces.begin(done, step);
    stepper.begin(forces.loads);
    if (iteration) iteration.solve(done * step);
    else stepper.solve(none);
    stepper.advance();
    done++;
    const stored = --wait === 0 || done === steps;
    if (!stored && done % 64 !== 0) continue;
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
