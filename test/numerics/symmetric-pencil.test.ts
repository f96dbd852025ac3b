import { Matrix } from "greenbook";
import { expect, test } from "vitest";
import { symmetricPencil } from "../../dist/numerics/eigen/symmetric-pencil.js";

const spring = new Matrix([
  [3, -3],
  [-3, 3],
]);

test("two free masses on a spring, with a shift for the rigid mode", () => {
  const { eigenvalues, vectors } = symmetricPencil(spring, Matrix.diag([1, 3]), 1);
  expect(eigenvalues[0]).toBeCloseTo(0, 13);
  expect(eigenvalues[1]).toBeCloseTo(4, 13);
  expect(vectors[0].map(Math.abs)).toEqual([expect.closeTo(0.5, 13), expect.closeTo(0.5, 13)]);
});

test("NaN and indefinite matrices are refused", () => {
  expect(() => symmetricPencil(spring, Matrix.diag([1, NaN]))).toThrow(/NaN/);
  expect(() => symmetricPencil(Matrix.diag([1, -1]), Matrix.eye(2))).toThrow(/not positive/);
  expect(() => symmetricPencil(Matrix.eye(2), Matrix.diag([1, -1]))).toThrow(/mass is not/);
});
