/**
 * The cubic Hermitian method, in its unconditionally stable form of order four. Displacement and
 * velocity are each the cubic through their end values and slopes, so that over a step h
 *
 *   Δx = h·(ẋ₀ + ẋ₁)/2 + h²·(ẍ₀ − ẍ₁)/12,   M·Δẋ = ∫ (f − C·ẋ − K·x) dt.
 *
 * Simpson's rule integrates f, so no derivative of the force is needed.
 */
import { Matrix } from "ml-matrix";
import { matrixSum } from "../../../numerics/dense/small.js";
import { SparseRows } from "../../../numerics/sparse/sparse-rows.js";
import { factorStep, type Start, type Stepper } from "./stepper.js";
import type { CheckedSystem } from "../problem.js";

/** The two equations for Δx − h·ẋ₀ and h·Δẋ. They alternate by coordinate, to keep the band. */
function stepMatrix({ size: n, mass, damping, stiffness }: CheckedSystem, h: number): Matrix {
  const diagonal = matrixSum([1, mass], [(-h * h) / 12, stiffness]);
  const blocks = [
    [diagonal, matrixSum([-1 / 2, mass], [-h / 12, damping])],
    [matrixSum([h, damping], [(h * h) / 2, stiffness]), diagonal],
  ];
  const matrix = new Matrix(2 * n, 2 * n);
  return matrix.apply((i, j) => matrix.set(i, j, blocks[i % 2][j % 2].get(i >> 1, j >> 1)));
}

/** A step of order four, with Hermite cubics for the displacement and the velocity. */
export function hermiteStepper(system: CheckedSystem, now: Start, h: number): Stepper {
  const n = system.size;
  const weights = Float64Array.from({ length: 2 * n }, (_, i) => system.weights[i >> 1]);
  const factors = factorStep(stepMatrix(system, h), weights);
  const [c, k] = [system.damping, system.stiffness].map(SparseRows.from);
  const { x, v, a, force: f } = now;
  const [loaded, known, change] = [0, 1, 2].map(() => new Float64Array(2 * n));
  const endForce = new Float64Array(n);
  const endAcceleration = (i: number): number =>
    a[i] + (12 * (change[2 * i + 1] / 2 - change[2 * i])) / (h * h);
  return {
    nodes: [0.5, 1],
    begin(loads): void {
      for (let i = 0; i < 2 * n; i++) loaded[i] = loads[i];
      for (let i = 0; i < n; i++) {
        const stretching = h * k.dot(i, v);
        known[2 * i] = ((h * h) / 12) * (f[i] + stretching);
        known[2 * i + 1] = h * h * (f[i] / 6 - k.dot(i, x) - stretching / 2 - c.dot(i, v));
      }
    },
    solve(forces): void {
      for (let i = 0; i < n; i++) {
        endForce[i] = loaded[n + i] + forces[n + i];
        change[2 * i] = known[2 * i] - ((h * h) / 12) * endForce[i];
        change[2 * i + 1] =
          known[2 * i + 1] + ((h * h) / 6) * (4 * (loaded[i] + forces[i]) + endForce[i]);
      }
      factors.solve(change);
    },
    trace(path): void {
      for (let i = 0; i < n; i++) {
        const dx = h * v[i] + change[2 * i];
        const dv = change[2 * i + 1] / h;
        path.x[n + i] = x[i] + dx;
        path.v[n + i] = v[i] + dv;
        path.a[n + i] = endAcceleration(i);
        path.x[i] = x[i] + dx / 2 - (h * dv) / 8;
        path.v[i] = (1.5 * dx) / h - v[i] / 2 - dv / 4;
        path.a[i] = (1.5 * dv) / h - (a[i] + path.a[n + i]) / 4;
      }
    },
    advance(): void {
      for (let i = 0; i < n; i++) {
        a[i] = endAcceleration(i);
        x[i] += h * v[i] + change[2 * i];
        v[i] += change[2 * i + 1] / h;
        f[i] = endForce[i];
      }
    },
    state: () => now,
  };
}
