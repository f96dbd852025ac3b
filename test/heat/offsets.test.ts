// A temperature's zero is arbitrary, so no check may depend on it.
import { solveHeat } from "greenbook";
import { expect, test } from "vitest";
import { ball, cube, spot } from "./shapes.js";

const solve = (change) =>
  solveHeat({ body: cube, divisions: 1, diffusivity: 1, times: [1], onWarning() {}, ...change });
const gaver = { inversion: "gaver-wynn-rho" };
const ripple = (s) => s.times(s).plus(100).inverse().times(10).plus(s.inverse().times(293));

test.each([
  ["a thin layer", { times: [0.002], boundary: { xMax: { flux: 100 } } }, /layer/],
  ["a spot", { boundary: { zMax: { flux: (...p) => spot(0.4, 0.02).flux(...p) / 50 } } }, /narrow/],
  ["a ripple", { ...gaver, boundary: { xMax: { temperature: { transform: ripple } } } }, /Gaver/],
  ["a jump in initial", { initial: (x) => (x < 0.4 ? 293 : 295) }, /initial/],
])("in kelvins, %s is still warned of", async (_, change, cause) => {
  const { warnings } = await solve({ initial: 293, ...change });
  expect(warnings).toEqual([expect.stringMatching(/^The change in temperature/)]);
  expect(warnings[0]).toMatch(cause);
});

test.each([
  [293, {}],
  [293, gaver],
  [{ history: () => 293 }, {}],
  [{ transform: (s) => s.inverse().times(293) }, gaver],
  [{ history: (t) => 293 + Math.sin(t) }, {}],
])("in kelvins, a right result has no warning (%#)", async (temperature, change) => {
  const boundary = { surface: { temperature } };
  const heat = await solve({ body: ball, divisions: 2, initial: 293, boundary, ...change });
  expect(heat.warnings).toEqual([]);
});

test("accuracy holds for a small rise in kelvins", async () => {
  const boundary = { xMax: { flux: 10 } };
  const heat = await solve({ accuracy: 1e-2, initial: 293, times: [0.002], boundary });
  const rise = 20 * Math.sqrt(0.002 / Math.PI); // of a half-space
  expect(Math.abs((heat.temperature([1, 0.02, 0.02])[0] - 293) / rise - 1)).toBeLessThan(1e-2);
});

test("accuracy doesn't refine a body that a history holds at its initial temperature", async () => {
  const boundary = { xMax: { temperature: { history: { times: [0, 1], values: [293, 293] } } } };
  const heat = await solve({ accuracy: 1e-4, initial: 293, times: [0.1], boundary });
  expect(heat.nodes).toBeLessThan(150);
  expect(heat.temperature([0.9, 0.1, 0.1])[0]).toBeCloseTo(293, 2);
});
