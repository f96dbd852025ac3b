import { expect, test } from "vitest";
import { relativeError, worstError } from "./errors.js";

test.each([worstError, relativeError])("a short, empty or NaN result can't pass: %#", (error) => {
  expect(error([1, 3], [1, 2])).toBe(0.5);
  for (const values of [[], [1], [1, NaN], [1, 2, 3]])
    expect(() => error(values, [1, 2])).toThrow();
  expect(() => error([], [])).toThrow();
});
