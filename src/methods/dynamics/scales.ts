/** Systems whose scales lie far apart: tiny masses, huge bearings, penalty springs. */
import { matrixSum } from "../../numerics/dense/small.js";
import { ModalState } from "./modal/modal-state.js";
import { modesOf } from "./modal/soft-modes.js";
import { traitsOf, type CheckedSystem } from "./problem.js";
import { collocationStepper } from "./steps/collocation.js";
import { factorStep } from "./steps/stepper.js";

/** A mass with less than this share in resisting a step vibrates 100,000 radians within it. */
const NEGLIGIBLE = 1e-10;

/** How far each coordinate gives way over one step, under a unit force of its own. */
function flexibilities({ mass, damping, stiffness, step, weights, size }: CheckedSystem): number[] {
  try {
    const factors = factorStep(
      matrixSum([1 / step ** 2, mass], [1 / step, damping], [1, stiffness]),
      weights,
    );
    return Array.from({ length: size }, (_, i) => {
      const unit = new Float64Array(size).fill(1, i, i + 1);
      factors.solve(unit);
      return Math.abs(unit[i]);
    });
  } catch {
    return Array(size).fill(Infinity); // the stiffness cancels the mass, or has swamped it
  }
}

/** The share of a step's motion that rounding the springs' forces gets wrong. */
export function springRounding(system: CheckedSystem): number {
  const shares = flexibilities(system).map((f, i) => f * Math.abs(system.stiffness.get(i, i)));
  return Number.EPSILON * Math.max(...shares);
}

/** The system without its negligible masses, if it has any. */
export function lightened(system: CheckedSystem): CheckedSystem | undefined {
  const { mass, damping, step, massless } = system;
  const quickest = Math.max(
    ...massless.map((none, i) => (none ? 0 : damping.get(i, i) / mass.get(i, i))),
  );
  const mayHaveAny = ((system.fastest * step) ** 2 + quickest * step) * NEGLIGIBLE > 0.01;
  if (!mayHaveAny || system.varyingMass) return undefined;
  const light = flexibilities(system).map((f, i) => f * mass.get(i, i) < NEGLIGIBLE * step ** 2);
  if (!light.some((is, i) => is && !massless[i])) return undefined;
  const lighter = mass.clone();
  lighter.apply((i, j) => (light[i] || light[j]) && lighter.set(i, j, 0));
  return { ...system, ...traitsOf({ ...system, mass: lighter }) };
}

/** Sends a known motion, x = u·(1 + t/step), through one step of Duhamel's integral. */
export function modesAreSound(system: CheckedSystem): boolean {
  const { size, step, damping, stiffness } = system;
  if (system.massless.includes(true)) return false;
  const u = flexibilities(system).map((f, i) => Math.sqrt(f) * (1 + (i % 3)));
  const [resisted, stretched] = [damping, stiffness].map((matrix) =>
    matrix.to2DArray().map((row) => row.reduce((sum, entry, j) => sum + entry * u[j], 0)),
  );
  const loads = [1, 2].flatMap((times) =>
    u.map((_, i) => resisted[i] / step + times * stretched[i]),
  );
  const start = { x: Float64Array.from(u), v: Float64Array.from(u, (x) => x / step) };
  try {
    const stepper = collocationStepper(
      new ModalState(system, modesOf(system), start, 2),
      step,
      [0, 1],
      false,
    );
    stepper.begin(Float64Array.from(loads));
    stepper.solve(new Float64Array(2 * size));
    stepper.advance();
    return stepper.state().x.every((x, i) => Math.abs(x - 2 * u[i]) <= 1e-8 * Math.max(...u));
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
