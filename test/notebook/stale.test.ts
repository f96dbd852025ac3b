import { expect, test } from "vitest";
import { RESULTS_TYPE } from "../../dist/display/output.js";
import { sameOutputs } from "../../dist/notebook/outputs.js";

const cell = (output) => ({ metadata: {}, outputs: [output] });
const printing = (text) => cell({ output_type: "stream", name: "stdout", text });

test.each([
  ["error 3.1e-16", "error 4.4e-16", true],
  ["n = 8: 2.03562e-11", "n = 8: 2.03624e-11", true],
  ["0.0000328599", "0.00003286", true],
  ["4.525588238", "4.525586414", true],
  ["1e-12", "2e-12", false],
  ["1.2345", "1.2347", false],
  ["0.31", "0.32", false],
  ["12345 steps", "12346 steps", false],
])("%s and %s are the same output: %s", (stored, fresh, same) => {
  expect(sameOutputs(printing(stored), printing(fresh))).toBe(same);
});

test("a list's worst entry may move, as long as all agree to rounding", () => {
  const worst = (computed, reference) => {
    const check = { id: "a", verdict: "verified", note: "(The worst of 3.)", tolerance: 1e-6 };
    const checks = [{ ...check, computed, reference }];
    return cell({ output_type: "display_data", data: { [RESULTS_TYPE]: { checks, claims: [] } } });
  };
  expect(sameOutputs(worst(1 + 1e-15, 1), worst(2 + 1e-15, 2))).toBe(true);
  expect(sameOutputs(worst(1 + 1e-15, 1), worst(2 + 1e-7, 2))).toBe(false);
});
