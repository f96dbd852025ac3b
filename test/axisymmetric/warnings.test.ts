// On a given mesh: right, or warned with the true cause, and the advice leads to the right number.
import { expect, test } from "vitest";
import { arc, axisymmetricModes, axisymmetricStatics, circle, linspace } from "greenbook";
import { byRitz, CLAMPED, cylinder, material, meridian, path, worstError } from "./bodies";

const quiet = { onWarning() {} };
const steel = { youngsModulus: 2e11, poissonRatio: 0.3, density: 8000 };
const wire = (elements) => ({
  material: steel,
  section: cylinder([0, 0.0025, 1], elements, { 0: { fixed: CLAMPED } }),
  wavenumber: 1,
  count: 1,
  ...quiet,
});
const EULER_BERNOULLI = 3.516 * 0.00125 * 5000;

test.each([20, 120])("a wire on %i elements is warned of", async (along) => {
  const { frequencies, warnings, errorEstimate } = await axisymmetricModes(wire([2, along]));
  const error = worstError(frequencies, [EULER_BERNOULLI]);
  expect(error).toBeGreaterThan(0.05);
  expect(warnings.join()).toMatch(/slender.*accuracy/);
  expect(errorEstimate).toBeGreaterThan(error / 2);
});

test("tolerance does not settle on a wire's wrong frequency", async () => {
  const run = axisymmetricModes({ ...wire([1, 20]), tolerance: 0.1, maxUnknowns: 800 });
  await expect(run).rejects.toThrow(/not settled.*accuracy/);
});

test("a slender ring on few elements is warned of, and on enough is not", async () => {
  const ring = (elements) => {
    const section = [{ curve: circle([1, 0], 1e-3), elements }];
    return axisymmetricModes({ material, section, wavenumber: 2, count: 1, ...quiet });
  };
  const exact = [3e-3 * Math.sqrt(2.6 / 5.3)];
  const [coarse, fine] = [await ring(8), await ring(32)];
  expect(coarse.errorEstimate / worstError(coarse.frequencies, exact)).toBeCloseTo(1, 0);
  expect(coarse.warnings).toHaveLength(1);
  expect(worstError(fine.frequencies, exact)).toBeLessThan(1e-3);
  expect(fine.warnings).toEqual([]);
});

test.each([1, 2, 4, 8])("the estimate is not too small on %i elements a side", async (n) => {
  const modes = await axisymmetricModes({
    material,
    section: cylinder([0, 1, 1], [n, n]),
    count: 3,
    ...quiet,
  });
  expect(modes.errorEstimate).toBeGreaterThan(
    worstError(modes.frequencies, byRitz([0, 1, 1], { count: 3 })),
  );
});

test("a clamped plate on long elements is warned of, and right with accuracy", async () => {
  const section = cylinder([0, 1, 0.01], [10, 1], { 1: { fixed: CLAMPED }, 2: { pressure: 1000 } });
  const kirchhoff = (-1000 * 12 * 0.91) / (64 * 2e11 * 1e-6);
  const given = await axisymmetricStatics({ material: steel, section, ...quiet });
  expect(given.warnings.join()).toMatch(/slender.*accuracy/);
  expect(given.errorEstimate).toBeGreaterThan(
    Math.abs(given.displacement([0, 0.005]).z / kirchhoff - 1),
  );
  const advised = await axisymmetricStatics({ material: steel, section, accuracy: 1e-3 });
  expect(advised.displacement([0, 0.005]).z / kirchhoff).toBeCloseTo(1, 2.7);
});

test.each([
  ["on the axis", (r) => (r < 0.1 ? 100 : 0)],
  ["between two nodes", (r) => (Math.abs(r - 0.55) < 0.001 ? 1 / 0.0022 : 0)],
])("a punch %s is warned of, and right with accuracy", async (_, pressure) => {
  const section = cylinder([0, 1, 10], [4, 10], { 0: { fixed: ["z"] }, 2: { pressure } });
  const column = { material: { youngsModulus: 1, poissonRatio: 0 }, section, ...quiet };
  const given = await axisymmetricStatics(column);
  expect(given.warnings.join()).toMatch(/section\[2\].pressure is too narrow/);
  expect(given.errorEstimate).toBeGreaterThan(0.5);
  const advised = await axisymmetricStatics({ ...column, accuracy: 1e-4 });
  expect(advised.displacement([0.5, 5]).z).toBeCloseTo(-5, 3);
});

test("a thin layer of body force is warned of, and right with accuracy", async () => {
  const section = cylinder([0, 1, 2], [3, 6], { 0: { fixed: ["z"] }, 1: { fixed: ["r"] } });
  const bodyForce = { z: (_, z) => (Math.abs(z - 1.25) < 0.02 ? 3.5 / 0.04 : 0) };
  const given = await axisymmetricStatics({ material, section, bodyForce, ...quiet });
  expect(given.warnings.join()).toMatch(/bodyForce is too narrow/);
  const advised = await axisymmetricStatics({ material, section, bodyForce, accuracy: 1e-3 });
  expect(advised.displacement([0.4, 1.8]).z).toBeCloseTo(1.25, 3);
  expect(advised.stress([0.4, 1.24]).zz).toBeCloseTo(0.75 * 3.5, 2);
});

test("a balanced load that the mesh misjudges is not called unrestrained", async () => {
  const squeezed = (below) =>
    axisymmetricStatics({
      material,
      section: cylinder([0, 1, 1], [3, 3], {
        0: { pressure: below },
        2: { pressure: (r) => +(r < 0.4) },
      }),
      ...quiet,
    });
  const { warnings, imbalance } = await squeezed(0.16);
  expect(imbalance).toBeGreaterThan(0.005);
  expect(warnings.join()).toMatch(/pressure is too narrow or too abrupt/);
  await expect(squeezed(0.3)).rejects.toThrow(/unrestrained.* 30.4 %/);
});

test("a cavity that nearly touches the surface is warned of", async () => {
  const cavity = {
    ...meridian(0.5, 6, { pressure: 1 }),
    curve: arc([0, 0.495], 0.5, -Math.PI / 2, Math.PI / 2),
  };
  const problem = { material, section: [meridian(1, 10), cavity], ...quiet };
  const [given, right] = [
    await axisymmetricStatics(problem),
    await axisymmetricStatics({ ...problem, accuracy: 1e-4 }),
  ];
  const error = Math.abs(given.displacement([0, 1]).z / right.displacement([0, 1]).z - 1);
  expect(error).toBeGreaterThan(0.05);
  expect(given.errorEstimate).toBeGreaterThan(0.9 * error);
  expect(given.warnings.join()).toMatch(/nearly touch/);
});

test("a polygon of single elements is checked too", async () => {
  const corners = linspace(-0.5, 0.5, 13).map((t) => [
    t * t === 0.25 ? 0 : Math.cos(Math.PI * t),
    Math.sin(Math.PI * t),
  ]);
  const { warnings, errorEstimate } = await axisymmetricModes({
    material,
    section: path(corners, 1),
    count: 1,
  });
  expect(warnings).toEqual([]);
  expect(errorEstimate).toBeGreaterThan(0);
});

test.each([[(t) => 1 + t], [(r, time) => r + time], [(r, z, t) => (t > 1 ? 0 : 1)]])(
  "%s is taken for a function of time",
  async (pressure) => {
    const section = cylinder([0, 1, 1], [4, 4], { 0: { fixed: ["z"] }, 2: { pressure } });
    const { warnings } = await axisymmetricStatics({ material, section, ...quiet });
    expect(warnings.join()).toMatch(/section\[2\].pressure seems to be a function of time/);
  },
);

const moved = (wavenumber, displacement) =>
  axisymmetricStatics({
    material,
    section: cylinder([0, 1, 1], [4, 4], { 0: { fixed: CLAMPED }, 2: { displacement } }),
    wavenumber,
    ...quiet,
  });

test.each([
  [0, { theta: 0.01 }],
  [0, { r: 1 }],
  [1, { z: 1 }],
  [1, { r: 1, theta: 1 }],
  [2, { z: 1 }],
])("at n = %i, a displacement of %j on the axis is refused", async (wavenumber, displacement) => {
  await expect(moved(wavenumber, displacement)).rejects.toThrow(/section\[2\].*tear the body/);
});

test("a twist and a sideways shift leave the axis whole", async () => {
  const twisted = await moved(0, { theta: (r) => 0.01 * r });
  expect(twisted.displacement([0.5, 0.5]).theta).toBeCloseTo(0.0025, 8);
  const shifted = await moved(1, { r: 1, theta: -1 });
  expect(shifted.displacement([0, 1]).r).toBeCloseTo(1, 8);
});
