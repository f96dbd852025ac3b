import { box, solveHeat } from "greenbook";
import { expect, test } from "vitest";
import { ball, cooling, radius, towards, worstError } from "./shapes.js";

const { PI, sin, cos, exp } = Math;
const cube = box([0, 0, 0], [1, 1, 1]);
const cold = Object.fromEntries(cube.faces.map(({ name }) => [name, { temperature: 0 }]));
const sines = (x, y, z) => sin(PI * x) * sin(PI * y) * sin(PI * z);
const inBall = { body: ball, diffusivity: 1, boundary: { surface: { temperature: 0 } } };

test("a parabolic start in an insulated slab, where series and boundary both matter", async () => {
  const heat = await solveHeat({
    body: cube,
    divisions: 3,
    diffusivity: 2,
    initial: (x) => x * x,
    times: [0.02, 0.1, 1e4],
  });
  const exact = ([x], t) =>
    Array.from({ length: 30 }, (_, k) => (k + 1) * PI).reduce(
      (sum, b) => sum + (4 * cos(b) * cos(b * x) * exp(-2 * b * b * t)) / b ** 2,
      1 / 3,
    );
  expect(
    worstError(
      heat,
      [
        [0, 0, 0],
        [0.6, 0.5, 0.2],
        [1, 0.5, 0.5],
      ],
      exact,
    ),
  ).toBeLessThan(1e-3);
});

test("a polynomial source keeps its accuracy in the steady state", async () => {
  const heat = await solveHeat({
    ...inBall,
    divisions: 3,
    conductivity: 2,
    source: (x) => 12 + 20 * x,
    times: [10, 1e7],
  });
  expect(
    worstError(heat, [0, 0.5, 0.9].map(towards), (p) => (1 - radius(p) ** 2) * (1 + p[0])),
  ).toBeLessThan(1e-3);
});

test("a source and a flux that change in time conserve heat", async () => {
  const heat = await solveHeat({
    body: ball,
    divisions: 1,
    diffusivity: 1,
    times: [5, 50],
    source: 2,
    sourceTransform: (s) => s.plus(1).inverse(),
    boundary: { surface: { flux: { transform: (s) => s.pow(-2) } } },
  });
  // The flux t gives 3t²/2 + t(r²/2 − 3/10) + r⁴/40 − r²/20 + 27/1400, once its transient has died.
  const exact = (p, t) => {
    const r2 = radius(p) ** 2;
    return (
      2 * (1 - exp(-t)) + 1.5 * t * t + t * (r2 / 2 - 0.3) + (r2 * r2) / 40 - r2 / 20 + 27 / 1400
    );
  };
  expect(worstError(heat, [0, 0.5, 1].map(towards), exact)).toBeLessThan(1e-4);
});

test("a mode that doesn't fit the boundary, plus a constant and a polynomial", async () => {
  const mode = (x, y, z) => sin(2 * x + 1) * cos(y) * sin(z - 0.3);
  const exact = ([x, y, z], t) => 5 + mode(x, y, z) * exp(-6 * t) + x * y;
  // The boundary is also raised by 1, which adds the classical solution.
  const transform = (s, [x, y, z]) =>
    s
      .plus(6)
      .inverse()
      .times(mode(x, y, z))
      .plus(s.inverse().times(6 + x * y));
  const heat = await solveHeat({
    ...inBall,
    divisions: 1,
    times: [0.05, 0.1],
    initial: [(x, y, z) => 5 + mode(x, y, z), (x, y) => x * y],
    boundary: { surface: { temperature: { transform } } },
  });
  expect(
    worstError(
      heat,
      [0, 0.8].map(towards),
      (p, t) => exact(p, t) + 1 - cooling("sphere", radius(p), t).value,
    ),
  ).toBeLessThan(1e-6);
});

const heated = { body: cube, divisions: 1, diffusivity: 1.6e-5, source: sines, boundary: cold };
const rate = 3 * PI ** 2 * heated.diffusivity;
const centre = async (change) =>
  3 * PI ** 2 * (await solveHeat({ ...heated, ...change })).temperature([0.5, 0.5, 0.5])[0];

test("M terms of the series are M terms of Taylor's in time", async () => {
  const x = 1000 * rate;
  expect(await centre({ times: [1000], seriesTerms: 1 })).toBeCloseTo(x, 6);
  expect(await centre({ times: [1000], seriesTerms: 3 })).toBeCloseTo(
    x - x ** 2 / 2 + x ** 3 / 6,
    5,
  );
  expect(await centre({ times: [1462] })).toBeCloseTo(1 - exp(-1462 * rate), 6);
});

test("a diverging series is refused with the longest usable time", async () => {
  for (const change of [{}, { inversion: "gaver-wynn-rho" }, { seriesTerms: 3 }]) {
    await expect(centre({ times: [1, 1464], ...change })).rejects.toThrow(
      /source diverges.*longest usable time is 1463\./,
    );
  }
  expect(await centre({ times: [1e4], seriesTerms: "closed-form" })).toBeCloseTo(
    1 - exp(-1e4 * rate),
    6,
  );
  await expect(
    centre({ times: [1e6], source: (x) => exp(3 * x), seriesTerms: "closed-form" }),
  ).rejects.toThrow(/diverges/);
});

test("a field whose Laplacians have no closed form can't be cut short", async () => {
  for (const initial of [
    (x) => Math.abs(x - 0.4),
    (x) => x + sin(5 * x),
    (x, y) => exp(-9 * (x * x + y * y)),
  ]) {
    await expect(centre({ times: [1], initial, seriesTerms: 3 })).rejects.toThrow(
      /initial must be a polynomial/,
    );
  }
});
