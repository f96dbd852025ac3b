import { Matrix } from "greenbook";
import { expect, test } from "vitest";
import { normalModes } from "../../dist/numerics/eigen/symmetric.js";

const spring = new Matrix([
  [3, -3],
  [-3, 3],
]);

test("two free masses on a spring have a rigid mode at exactly zero", () => {
  const { eigenvalues, shapes } = normalModes(Matrix.diag([1, 3]), spring);
  expect(eigenvalues).toEqual([0, expect.closeTo(4, 13)]);
  expect(shapes.getColumn(0).map(Math.abs)).toEqual(Array(2).fill(expect.closeTo(0.5, 13)));
});

test("the stiffness may be indefinite", () => {
  expect(normalModes(Matrix.eye(2), Matrix.diag([1, -1])).eigenvalues).toEqual([-1, 1]);
});

test("NaN and an indefinite mass are refused", () => {
  expect(() => normalModes(Matrix.eye(2), Matrix.diag([1, NaN]))).toThrow(RangeError);
  expect(() => normalModes(Matrix.diag([1, NaN]), spring)).toThrow(/mass must be positive/);
  expect(() => normalModes(Matrix.diag([1, -1]), spring)).toThrow(/mass must be positive/);
});
