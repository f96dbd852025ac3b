// On a given mesh: right, warned or refused.
import { box, cylinder, invertLaplace, solveHeat } from "greenbook";
import { expect, test } from "vitest";
import { ball, cooling, cube, spot, worstError } from "./shapes.js";

const { exp, sin, hypot, abs, PI } = Math;
const solve = (change) =>
  solveHeat({ body: cube, divisions: 2, diffusivity: 1, times: [1], onWarning() {}, ...change });
const middle = [0.5, 0.5, 0.5];
const gaver = { inversion: "gaver-wynn-rho", onWarning() {} };

test.each([
  ["a spot on a node", { flux: spot(0.5, 0.02).flux }, "flux"],
  ["a spot between the nodes", { flux: spot(0.4, 0.01).flux }, "flux"],
  ["a thin strip", { flux: (x) => (abs(x - 0.37) < 0.001 ? 500 : 0) }, "flux"],
  ["a hot patch", { temperature: (x, y) => Number(hypot(x - 0.4, y - 0.6) < 0.03) }, "temperature"],
  [
    "a jet",
    { convection: { coefficient: spot(0.4, 0.02).flux, ambient: 1 } },
    "convection.coefficient",
  ],
])("%s is named in a warning", async (_, zMax, name) => {
  const { warnings, errorEstimate } = await solve({ divisions: 1, boundary: { zMax } });
  expect(warnings).toEqual([expect.stringContaining(`boundary.zMax.${name} is too narrow`)]);
  expect(errorEstimate).toBeGreaterThan(0.3);
});

test("a wide spot is right, with no warning and a fair estimate", async () => {
  const flux = (x) => 1 + 0.1 * Math.cos(PI * x);
  const heat = await solve({ divisions: 3, times: [5], boundary: { zMax: { flux } } });
  const exact = ([x, , z]) =>
    5 + z ** 2 / 2 - 1 / 6 + (0.1 * Math.cos(PI * x) * Math.cosh(PI * z)) / (PI * Math.sinh(PI));
  const error = worstError(heat, [middle, [0, 0, 1], [0.2, 0.3, 1]], exact) / 5.4;
  expect(heat.warnings).toEqual([]);
  expect(error).toBeLessThan(heat.errorEstimate);
  expect(heat.errorEstimate).toBeLessThan(2e-3);
});

test.each([
  ["an early layer", cube, "zMax", 3e-3, [0.002, 0.5, 0.97]],
  ["a wire", cylinder([0, 0, 0], [0, 0, 1], 0.005), "top", 0.01, [0, 0, 0.8]],
  ["a plate", box([0, 0, 0], [1, 0.005, 1]), "zMax", 0.01, [0.5, 0, 0.8]],
])("%s on a coarse mesh is warned of", async (_, body, face, time, point) => {
  const boundary = { [face]: { temperature: 0 } };
  const heat = await solve({ body, divisions: 1, initial: 1, boundary, times: [time] });
  const error = worstError(heat, [point], ([, , z], t) => cooling("slab", z, t).value);
  expect(heat.warnings).toEqual([expect.stringMatching(/too thin.*Set accuracy/)]);
  expect(error).toBeGreaterThan(0.02);
  expect(heat.errorEstimate).toBeGreaterThan(error);
});

test("a function of time in the place of one of position", async () => {
  const on = (temperature) => solve({ divisions: 1, boundary: { xMax: { temperature } } });
  expect((await on((t) => 100 * sin(t))).warnings).toEqual([expect.stringMatching(/"t".*history/)]);
  expect((await on((x) => x)).warnings).toEqual([]);
  await expect(solve({ source: (x, y, z, t) => (t > 0.05 ? 0 : 1) })).rejects.toThrow(
    /fourth argument/,
  );
  await expect(on((x, y, z, t) => sin(t))).rejects.toThrow(/fourth argument/);
});

test("a source that is too small or too thin is not dropped", async () => {
  const small = (x, y, z) => Number(hypot(x - 0.3, y - 0.4, z - 0.6) < 0.05);
  await expect(solve({ source: small })).rejects.toThrow(
    /source jumps or is too narrow near \[0\.[23]/,
  );
  const skin = (x, y, z) => 1000 * exp(-1000 * z);
  await expect(solve({ source: skin, seriesTerms: "closed-form" })).rejects.toThrow(/as a flux/);
  const speck = (x, y, z) => Number(hypot(x - 0.3, y - 0.4, z - 0.6) < 1e-4);
  expect((await solve({ divisions: 1, source: speck })).warnings).toEqual([
    expect.stringMatching(/too narrow to find/),
  ]);
  // As advised.
  const heat = await solve({ boundary: { zMin: { flux: 1 } } });
  expect(heat.temperature(middle)[0]).toBeCloseTo(1 - 1 / 24, 3);
});

test("a series that is cut too short is warned of", async () => {
  const source = (x, y, z) => sin(PI * x) * sin(PI * y) * sin(PI * z);
  const boundary = Object.fromEntries(cube.faces.map(({ name }) => [name, { temperature: 0 }]));
  const { warnings } = await solve({
    divisions: 1,
    source,
    boundary,
    seriesTerms: 1,
    times: [0.02],
  });
  expect(warnings).toEqual([expect.stringMatching(/leave out seriesTerms/)]);
});

test("a delay is inverted once it is over, and refused with advice before", async () => {
  const transform = (s) => s.times(-0.05).exp().times(-1).plus(1).over(s);
  const pulse = { body: ball, divisions: 1, boundary: { surface: { flux: { transform } } } };
  const heat = await solve({ ...pulse, times: [2] });
  expect(heat.temperature([0, 0, 0])[0]).toBeCloseTo(3 * 0.05, 5);
  await expect(solve({ ...pulse, times: [0.03] })).rejects.toThrow(/delay.*history/);
  const delayed = (s) => s.times(-1).exp().over(s.plus(1));
  expect(invertLaplace(delayed, [1.5, 3]).values).toEqual(
    [0.5, 2].map((t) => expect.closeTo(exp(-t), 6)),
  );
  const ringing = (s) => s.times(-1).exp().over(s.times(s).plus(900));
  expect(() => invertLaplace(ringing, [10])).toThrow(/can't invert/);
});

test("Gaver–Wynn–rho owns up to an oscillation", async () => {
  const transform = (s) => s.inverse().plus(s.times(s).plus(1).inverse());
  const { values, errors, warnings } = invertLaplace(transform, [30], gaver);
  expect(errors[0]).toBeCloseTo(abs(values[0] - 1 - sin(30)), 4);
  expect(warnings).toEqual([expect.stringMatching(/oscillate/)]);
  expect(invertLaplace((s) => 1 / s + 1 / (s * s + 1), [30], gaver).warnings).toHaveLength(1);
  expect(invertLaplace((s) => 1 / (s + 1), [1], gaver).warnings).toEqual([]);
  const boundary = { surface: { temperature: { transform } } };
  const heat = await solve({ body: ball, divisions: 1, boundary, times: [30], ...gaver });
  expect(heat.warnings).toEqual([expect.stringMatching(/Gaver/)]);
});

test("cancellation in a transform is named", () => {
  const transform = (s) => s.inverse().minus(s.plus(1).inverse());
  for (const time of [1e-15, 1e-18])
    expect(() => invertLaplace(transform, [time])).toThrow(/cancel/);
  expect(invertLaplace(transform, [1e-9]).values[0] / 1e-9).toBeCloseTo(1, 4);
  expect(invertLaplace((s) => s.times(s.plus(1)).inverse(), [1e-15]).values[0] / 1e-15).toBeCloseTo(
    1,
    6,
  );
});
