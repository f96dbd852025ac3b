import { ConvergenceError, torsionModes } from "greenbook";
import { expect, test } from "vitest";
import { survey } from "../../bench/harness/survey.js";
import { cases } from "../../bench/survey/torsion.js";

const ipe300 = {
  length: 6,
  torsionalRigidity: 16281,
  warpingRigidity: 26460,
  rotaryInertia: 0.70336,
};
const simple = { ...ipe300, ends: ["simple", "simple"], count: 6, onWarning() {} };
const sixth = (16281 * Math.PI ** 2 + 26460 * Math.PI ** 4) / 0.70336;

test.each(["static", "dynamic"])("a coarse %s mesh states its error, and warns", (method) => {
  const { eigenvalues, errorEstimate, warnings } = torsionModes({ ...simple, method, elements: 4 });
  expect(errorEstimate).toBeCloseTo(eigenvalues[5] / sixth - 1, 10);
  expect(warnings).toEqual([expect.stringMatching(/mode 6.*4 elements is too coarse/)]);
  expect(torsionModes({ ...simple, method, elements: 30 }).warnings).toEqual([]);
});

test.each(["static", "dynamic", "perturbation", "exact"])("%s meets an accuracy", (method) => {
  const { eigenvalues, errorEstimate } = torsionModes({ ...simple, method, accuracy: 1e-6 });
  expect(Math.abs(eigenvalues[5] / sixth - 1)).toBeLessThan(errorEstimate);
  expect(errorEstimate).toBeLessThan(1e-6);
});

test("an accuracy starts from the elements given, and is refused beyond the most", () => {
  expect(torsionModes({ ...simple, accuracy: 1e-3, elements: 50 }).elements).toBe(50);
  expect(() => torsionModes({ ...simple, method: "static", accuracy: 1e-12 })).toThrow(
    ConvergenceError,
  );
  expect(() => torsionModes({ ...simple, accuracy: 0 })).toThrow(/accuracy/);
});

test("the frequency equation agrees with the exact method, for all ends and slendernesses", () => {
  const names = ["simple", "clamped", "free"];
  for (const ends of names.flatMap((a) => names.map((b) => [a, b]))) {
    for (const kl of [0, 1e-6, 0.3, 1.5, 2, 5, 40, 1e8]) {
      const member = {
        length: 1,
        torsionalRigidity: kl * kl,
        warpingRigidity: 1,
        rotaryInertia: 1,
      };
      expect(
        torsionModes({ ...member, ends, method: "exact", count: 4 }).errorEstimate,
      ).toBeLessThan(1e-12);
    }
  }
});

test("a quick survey finds no silent error, false alarm or missed accuracy", async () => {
  expect(await survey(cases(30, 3))).toMatchObject({ silent: [], falseAlarms: [], exceeded: [] });
});
