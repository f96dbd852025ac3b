import { box, ConvergenceError, cylinder, solveHeat, sphere } from "greenbook";
import { expect, test } from "vitest";
import { ball, cooling, cube, radius, spot, towards, worstError } from "./shapes.js";

const { PI, exp, cos } = Math;

test.each([
  [
    "an early layer",
    cube,
    "zMax",
    1e-3,
    1e-4,
    [
      [0, 0.5, 0.98],
      [0, 0, 0.9],
      [0.4, 0.5, 0.95],
    ],
  ],
  [
    "a wire",
    cylinder([0, 0, 0], [0, 0, 1], 0.0025),
    "top",
    0.05,
    1e-3,
    [0, 0.5, 0.9].map((z) => [0, 0, z]),
  ],
  [
    "a plate",
    box([0, 0, 0], [1, 0.005, 1]),
    "zMax",
    0.05,
    1e-3,
    [0, 0.5, 0.9].map((z) => [z, 0.001, z]),
  ],
])("%s reaches its accuracy", async (_, body, face, time, accuracy, points) => {
  const boundary = { [face]: { temperature: 0 } };
  const heat = await solveHeat({
    body,
    accuracy,
    diffusivity: 1,
    initial: 1,
    boundary,
    times: [time],
  });
  expect(worstError(heat, points, ([, , z], t) => cooling("slab", z, t).value)).toBeLessThan(
    accuracy,
  );
  expect(heat.errorEstimate).toBeLessThanOrEqual(accuracy);
  expect(heat.warnings).toEqual([]);
  expect(heat.facets(1)).toHaveLength(heat.elements);
});

test("a laser spot warms the cube", async () => {
  const { flux, middle } = spot(0.4, 0.03);
  const heat = await solveHeat({
    body: cube,
    accuracy: 1e-2,
    diffusivity: 1,
    times: [5],
    boundary: { zMax: { flux } },
  });
  expect(Math.abs(heat.temperature([0.5, 0.5, 0.5])[0] - middle(5))).toBeLessThan(0.05);
});

test("a Gaussian start spreads as in free space, and a mode passes its series' limit", async () => {
  const initial = [
    (x, y, z) => exp(-50 * ((x - 0.5) ** 2 + (y - 0.5) ** 2 + (z - 0.5) ** 2)),
    (x) => cos(PI * x),
  ];
  const heat = await solveHeat({
    body: cube,
    accuracy: 3e-3,
    diffusivity: 1,
    initial,
    times: [0.002, 1],
  });
  const [early, late] = heat.temperature([0.5, 0.5, 0.5]);
  expect(early).toBeCloseTo(1.4 ** -1.5, 4);
  expect(late).toBeCloseTo((PI / 50) ** 1.5, 3);
  expect(heat.gradient([0.5, 0.6, 0.5])[0][1]).toBeCloseTo(-10 * 1.4 ** -2.5 * exp(-0.5 / 1.4), 3);
});

test("a field may be undefined outside the body", async () => {
  const initial = (...p) => (radius(p) > 1.000001 ? NaN : 1 / (2 + radius(p) ** 2));
  const source = (...p) => 16 * initial(...p) ** 3 - 2 * initial(...p) ** 2;
  const boundary = { surface: { temperature: 1 / 3 } };
  const heat = await solveHeat({
    body: ball,
    divisions: 2,
    diffusivity: 1,
    initial,
    source,
    boundary,
    times: [0.05],
  });
  expect(worstError(heat, [0, 0.5, 0.9].map(towards), (p) => initial(...p))).toBeLessThan(2e-4);
  const larger = { body: sphere([0, 0, 0], 1.1), diffusivity: 1, initial, times: [1] };
  await expect(solveHeat(larger)).rejects.toThrow(/initial at .*must be a finite number/);
});

test("what can't be reached is refused with what was, and a refinement can be stopped", async () => {
  const problem = {
    body: ball,
    diffusivity: 1,
    initial: 1,
    boundary: { surface: { temperature: 0 } },
    times: [0.1],
  };
  const error = await solveHeat({ ...problem, accuracy: 1e-10 }).catch((error) => error);
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.reached).toBeLessThan(1e-4);
  await expect(solveHeat({ ...problem, accuracy: 0 })).rejects.toThrow(/accuracy must be/);
  const controller = new AbortController();
  const stopping = {
    signal: controller.signal,
    onProgress: () => controller.abort(new Error("enough")),
  };
  await expect(solveHeat({ ...problem, accuracy: 1e-4, ...stopping })).rejects.toThrow("enough");
});
