import { ConvergenceError, integrate, Matrix } from "greenbook";
import { describe, expect, test } from "vitest";
import { diagonal } from "../numerics/matrices.js";
import { duffing, METHODS } from "./helpers.js";

const system = { mass: diagonal([1, 2]), stiffness: diagonal([3, 4]) };
const options = { x0: [1, 0], step: 0.1, steps: 10 };

test.each([
  [{ mass: [[1, 2]] }, /mass must be square/],
  [{ mass: diagonal([1, 0]), stiffness: diagonal([1, 0]) }, /coordinate 1 has no mass, damping/],
  [{ mass: diagonal([-1, 1]) }, /mass must be positive definite/],
  [
    {
      mass: [
        [1, 2],
        [2, 1],
      ],
    },
    /mass must be positive definite/,
  ],
  [
    {
      mass: [
        [1, 1],
        [1, 1],
      ],
    },
    /mass must be positive definite/,
  ],
  [
    {
      mass: [
        [1, 0.5],
        [0, 1],
      ],
    },
    /mass must be symmetric/,
  ],
  [{ stiffness: [[1]] }, /stiffness must be 2 × 2/],
  [{ damping: diagonal([1, NaN]) }, /damping\[1\]\[1\]/],
  [{ stifness: [[1]] }, /no option "stifness"/],
  [{ force: [1, 2] }, /force must be a function/],
  [{ force: () => [1] }, /force at t = 0 must be a list of 2/],
  [{ force: () => undefined }, /force at t = 0 must be a list of 2/],
  [{ force: () => [0, NaN] }, /force is not finite at t = 0/],
  [{ force: (t) => [0, t > 0.52 ? NaN : 0] }, /finite in the step from t = 0.5\b/],
  [{ load: (t) => [0, t > 0.52 ? Infinity : 0] }, /load is not finite at t = 0.5?[56]/],
  [{ varyingMass: (t) => 1 - 2 * t }, /varyingMass at t = 0.5\d* must be a positive/],
  [
    { varyingMass: (t) => diagonal([1, 1 - 2 * t]) },
    /varyingMass at t = 0.5\d* must be positive definite/,
  ],
])("the system %o is refused by name", (change, message) => {
  for (const method of METHODS) {
    expect(() => integrate({ ...system, ...change }, { ...options, method })).toThrow(message);
  }
});

test.each([
  [{ step: 0 }, /step must be a positive/],
  [{ step: -1 }, /step must be a positive/],
  [{ steps: 2.5 }, /steps must be a whole/],
  [{ x0: [1] }, /x0 must have 2/],
  [{ v0: [1, NaN] }, /v0\[1\]/],
  [{ method: "euler" }, /method must be one of/],
  [{ scheme: "d" }, /scheme must be one of/],
  [{ method: "newmark", modes: 1 }, /modes must be left out/],
  [{ modes: 3 }, /modes must be a whole number from 1 to 2/],
  [{ every: 0 }, /every/],
  [{ steps: 1e9 }, /thin them/],
])("the options %o are refused by name", (change, message) => {
  expect(() => integrate(system, { ...options, ...change })).toThrow(message);
});

test("a reduction must keep the rigid-body modes", () => {
  expect(() => integrate({ mass: system.mass }, { ...options, modes: 1 })).toThrow(
    /modes must be 2/,
  );
});

describe.each(METHODS)("%s", (method) => {
  test.each([0.3, 0.1, 0.013, 0.001])(
    "stops where the solution blows up, at the step %d",
    (step) => {
      // x = 1/(1 − t)
      const runaway = { mass: [[1]], force: (t, x) => [2 * x[0] ** 3] };
      const run = () =>
        integrate(runaway, { x0: [1], v0: [1], step, steps: Math.ceil(3 / step), method });
      expect(run).toThrow(/from t = (0\.[3-9]|1\b).*smaller step/);
    },
  );

  test("stops where a step has no solution", () => {
    const sticking = { mass: [[1]], force: (t, x, v) => [v[0] > 0 ? -1 : 1] };
    expect(() => integrate(sticking, { v0: [1.03], step: 0.1, steps: 30, method })).toThrow(
      ConvergenceError,
    );
  });

  test("stops where an unstable system overflows", () => {
    const run = () =>
      integrate(
        { mass: [[1]], stiffness: [[-1]] },
        { x0: [1], step: 1, steps: 1e6, every: 1e6, method },
      );
    expect(run).toThrow(/stopped being finite by t = [67]\d\d\./);
  });

  test("thins the history without changing it, and keeps the last step", () => {
    const run = (every) => integrate(duffing, { x0: [1], step: 0.1, steps: 10, every, method });
    const [all, thin] = [run(1), run(4)];
    for (const key of ["t", "x", "v"])
      expect(thin[key]).toEqual([0, 4, 8, 10].map((i) => all[key][i]));
  });

  test("takes Matrix and typed arrays, and changes none of them", () => {
    const given = {
      mass: new Matrix(system.mass),
      damping: Matrix.eye(2),
      gyroscopic: Matrix.eye(2),
    };
    const x0 = Float64Array.of(1, 0);
    const force = (t, x) => Float64Array.from(x.fill(1));
    const { x } = integrate({ ...given, force }, { ...options, x0, method });
    const plain = { mass: system.mass, damping: diagonal([2, 2]), force: () => [1, 1] };
    expect(x).toEqual(integrate(plain, { ...options, method }).x);
    expect([given.damping.to2DArray(), [...x0]]).toEqual([diagonal([1, 1]), [1, 0]]);
  });
});
