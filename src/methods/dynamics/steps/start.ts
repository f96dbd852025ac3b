/** What the equation of motion adds to a state: at t = 0, and again after a jump of the load. */
import { Forces } from "../iteration/forces.js";
import type { CheckedSystem } from "../problem.js";
import { lobattoSteppers } from "./lobatto.js";
import { Step } from "./step.js";
import type { Start, State } from "./stepper.js";

/** As a share of the user's step: short enough to move nothing else, and long enough to keep digits. */
const INSTANT = 1e-5;
const CONSISTENT = { x: 1e-7, v: 1e-5 };

/**
 * A coordinate without mass has no say in its velocity, and without damping none in its place.
 * One short step settles them. Two more show their motion, which is then traced back.
 */
function settled(system: CheckedSystem, given: State, t: number): State {
  const now = { x: given.x.slice(), v: given.v.slice() };
  const h = INSTANT * system.step;
  const step = new Step(
    system,
    { stepper: lobattoSteppers(system, now, 3), oneSided: true },
    h,
    1e-12,
  );
  const [, second, third] = [0, 1, 2].map((done) => {
    step.take(t, done, h);
    return { x: now.x.slice(), v: now.v.slice() };
  });
  function back(part: keyof State): Float64Array {
    const size = second[part].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return given[part].map((own, i) => {
      const found = system.massless[i] ? 3 * second[part][i] - 2 * third[part][i] : own;
      // A value that was right already has more digits than this way gives.
      const passing = Math.abs(third[part][i] - second[part][i]);
      return Math.abs(found - own) <= CONSISTENT[part] * size + 3 * passing ? own : found;
    });
  }
  return { x: back("x"), v: back("v") };
}

/** Completes a state at t by the equation of motion, and settles the coordinates without mass. */
export function startAt(system: CheckedSystem, state: State, t: number): Start {
  return Forces.start(
    system,
    system.massless.includes(true) ? settled(system, state, t) : state,
    t,
  );
}
