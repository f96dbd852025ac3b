/** Newmark's method, with one factorisation for all steps. */
import { matrixSum } from "../../../numerics/dense/small.js";
import { SparseRows } from "../../../numerics/sparse/sparse-rows.js";
import { emptyPath, factorStep, type Path, type Stepper } from "./stepper.js";
import type { CheckedSystem, Settings } from "../problem.js";

/** A step of Newmark's method, which moves `now`. */
export function newmarkStepper(
  { size: n, mass, damping, stiffness, weights }: CheckedSystem,
  now: Path,
  { step: h, beta, gamma }: Settings,
): Stepper {
  // The unknown is δ = Δx − h·ẋ₀, which keeps its digits at tiny steps and in stiff modes alike.
  // At the end of the step, ẍ = ax·δ − aa·ẍ₀ and ẋ = ẋ₀ + vx·δ − va·ẍ₀.
  const [ax, aa] = [1 / (beta * h * h), 1 / (2 * beta) - 1];
  const [vx, va] = [gamma / (beta * h), h * (gamma / (2 * beta) - 1)];
  const factors = factorStep(matrixSum([ax, mass], [vx, damping], [1, stiffness]), weights);
  const [m, c, k] = [mass, damping, stiffness].map(SparseRows.from);
  const { x, v, a } = emptyPath(n); // the end of the step if δ = 0
  const [known, delta] = [0, 1].map(() => new Float64Array(n));

  function trace(end: Path): void {
    for (let i = 0; i < n; i++) {
      end.x[i] = x[i] + delta[i];
      end.v[i] = v[i] + vx * delta[i];
      end.a[i] = a[i] + ax * delta[i];
    }
  }
  return {
    nodes: [1],
    begin(loads): void {
      for (let i = 0; i < n; i++) {
        x[i] = now.x[i] + h * now.v[i];
        v[i] = now.v[i] - va * now.a[i];
        a[i] = -aa * now.a[i];
      }
      for (let i = 0; i < n; i++) known[i] = loads[i] - m.dot(i, a) - c.dot(i, v) - k.dot(i, x);
    },
    solve(forces): void {
      for (let i = 0; i < n; i++) delta[i] = known[i] + forces[i];
      factors.solve(delta);
    },
    trace,
    advance: () => trace(now),
    state: () => now,
  };
}
