import { box, cylinder, fittedSlope, seededRandom, setThreads, solveHeat, sphere } from "greenbook";
import { expect, test } from "vitest";
import { ball, cooling, polarSphere, radius, towards, worstError } from "./shapes.js";

const cube = box([0, 0, 0], [1, 1, 1]);
const cooled = (coefficient) => ({ convection: { coefficient, ambient: 0 } });
const heatedCube = { body: cube, diffusivity: 0.125, boundary: { zMax: { temperature: 100 } } };

test("a cube heated on top, alike on one thread and on two", async () => {
  const problem = { ...heatedCube, divisions: 4, times: [9.6, 0.8, 4, 0.8] };
  const [one, two] = [
    await (setThreads(1), solveHeat(problem)),
    await (setThreads(2), solveHeat(problem)),
  ];
  setThreads();
  const points = [
    [0.5, 0.5, 0],
    [0, 0, 0],
    [0.3, 0.6, 0.7],
    [1, 0.4, 0.5],
    [0.5, 0.5, 1 - 1e-9],
    [0, 0, 1],
  ];
  expect(
    worstError(one, points, ([, , z], t) => 100 * (1 - cooling("slab", z, t / 8).value)),
  ).toBeLessThan(0.01);
  expect(one.solves).toBeLessThanOrEqual(24);
  expect(two.temperature(points[2])).toEqual(one.temperature(points[2]));
});

test("Gaver–Wynn–rho gives the paper's outlier, and warns of it", async () => {
  const heat = await solveHeat({
    ...heatedCube,
    divisions: 3,
    times: [7.2],
    inversion: "gaver-wynn-rho",
    order: 4,
  });
  expect(Math.abs(heat.temperature([0.5, 0.5, 0])[0] - 84.8789)).toBeLessThan(0.01);
  expect(heat.inversionError([0.5, 0.5, 0])[0]).toBeGreaterThan(0.3);
});

test("a lower order comes from a higher one's solves", async () => {
  const problem = { ...heatedCube, divisions: 2, times: [7.2, 0.8], onWarning() {} };
  const byGaver = (order) => solveHeat({ ...problem, inversion: "gaver-wynn-rho", order });
  const [four, six] = [await byGaver(4), await byGaver(6)];
  for (const point of [
    [0.5, 0.5, 0],
    [0.3, 0.4, 0.5],
  ]) {
    const lower = six.temperatureAtOrder(point, 4);
    four.temperature(point).forEach((u, i) => expect(lower[i]).toBeCloseTo(u, 3));
    expect(Math.abs(lower[0] - six.temperature(point)[0])).toBeGreaterThan(0.05);
  }
  expect(() => four.temperatureAtOrder([0, 0, 0], 6)).toThrow(/at most the solve's 4/);
  expect(() => six.temperatureAtOrder([0, 0, 0], 3)).toThrow(/even/);
  const contour = await solveHeat(problem);
  expect(() => contour.temperatureAtOrder([0, 0, 0], 4)).toThrow(/gaver-wynn-rho/);
});

test("without the estimate, the temperatures are the same", async () => {
  const boundary = { zMax: { flux: (x, y) => x * y } };
  const problem = { ...heatedCube, boundary, divisions: 2, times: [1], initial: (x) => x * x };
  const [checked, bare] = [
    await solveHeat(problem),
    await solveHeat({ ...problem, estimate: false }),
  ];
  expect(bare.temperature([0.2, 0.3, 0.9])).toEqual(checked.temperature([0.2, 0.3, 0.9]));
  expect(checked.errorEstimate).toBeGreaterThan(0);
  expect(bare.errorEstimate).toBeNull();
  await expect(solveHeat({ ...problem, estimate: false, accuracy: 0.01 })).rejects.toThrow(
    /estimate/,
  );
});

// At the first time the kernel dies within a thousandth of an element.
test.each([Infinity, 1e13, 5])(
  "a sphere with Biot number %d, from early to late, up to its surface",
  async (biot) => {
    const times = [1e-6, 1e-2, 0.3, 1e4];
    const surface = biot === Infinity ? { temperature: 0 } : cooled(3 * biot);
    const heat = await solveHeat({
      body: ball,
      divisions: 1,
      diffusivity: 1,
      conductivity: 3,
      initial: 1,
      boundary: { surface },
      times,
    });
    const onCorner = (r) => [r, r, r].map((x) => x / Math.sqrt(3));
    const points = [0.4, 0.999, 1 - 1e-5, 1 - 1e-10, 1].flatMap((r) => [towards(r), onCorner(r)]);
    expect(
      worstError(heat, points, (p, t) => cooling("sphere", radius(p), t, biot).value),
    ).toBeLessThan(1e-5);
    for (const point of points) {
      heat.flux(point).forEach((flux, i) => {
        const exact = -3 * cooling("sphere", radius(point), times[i], biot).slope;
        const error = radius(flux.map((part, k) => part - (exact * point[k]) / radius(point)));
        expect(error).toBeLessThan(1e-3 * Math.max(1, exact));
      });
    }
  },
);

test("units and position don't matter", async () => {
  for (const [size, shift, diffusivity] of [
    [1e-9, 0, 1e-4],
    [6e6, 1e7, 1e-6],
    [1, 1e5, 1e3],
  ]) {
    const heat = await solveHeat({
      body: sphere([shift, shift, shift], size),
      divisions: 1,
      diffusivity,
      initial: 1,
      boundary: { surface: cooled(2 / size) },
      times: [(0.1 * size ** 2) / diffusivity],
    });
    for (const r of [0, 0.999, 1]) {
      const [value] = heat.temperature(towards(r * size).map((x) => x + shift));
      expect(value).toBeCloseTo(cooling("sphere", r, 0.1, 2).value, 5);
    }
  }
});

test("a slanting cylinder with convection", async () => {
  const boundary = { side: cooled(2), top: cooled(2) };
  const heat = await solveHeat({
    body: cylinder([0, 0, 0], [0.6, 0, 0.8], 1),
    divisions: 3,
    diffusivity: 1,
    initial: 1,
    boundary,
    times: [0.2],
  });
  for (const [r, z] of [
    [0, 0],
    [0, 1],
    [0.7, 0.5],
    [1, 0.3],
    [1, 1],
  ]) {
    const exact = cooling("cylinder", r, 0.2, 2).value * cooling("slab", z, 0.2, 2).value;
    expect(Math.abs(heat.temperature([0.6 * z, r, 0.8 * z])[0] - exact)).toBeLessThan(5e-4);
  }
});

test("seeded boxes with convection on three faces", async () => {
  const random = seededRandom(8);
  for (let trial = 0; trial < 3; trial++) {
    const [sides, h] = [0, 1].map(() => [0, 1, 2].map(() => 0.3 + 1.5 * random()));
    const boundary = { xMax: cooled(h[0]), yMax: cooled(h[1]), zMax: cooled(h[2]) };
    const heat = await solveHeat({
      body: box([0, 0, 0], sides),
      divisions: 3,
      diffusivity: 1,
      initial: 1,
      boundary,
      times: [0.3],
    });
    const points = [
      sides,
      sides.map((side) => side * random()),
      [0, sides[1] * random(), sides[2]],
    ];
    const exact = (point, t) =>
      sides.reduce(
        (all, L, k) => all * cooling("slab", point[k] / L, t / L ** 2, h[k] * L).value,
        1,
      );
    expect(worstError(heat, points, exact)).toBeLessThan(5e-4);
  }
});

test("a user's hollow sphere comes to its steady state, poles included", async () => {
  const body = { faces: [polarSphere("outer", 2, -1), polarSphere("inner", 1, -1)] };
  const heat = await solveHeat({
    body,
    divisions: 2,
    diffusivity: 1,
    boundary: { inner: { flux: 1 }, outer: { temperature: 0 } },
    times: [100],
  });
  expect(
    worstError(heat, [[0, 0, 1], [0, 0, -1.5], towards(1.001)], (p) => 1 / radius(p) - 0.5),
  ).toBeLessThan(1e-5);
  expect(heat.gradient([0, 0, 1])[0][2]).toBeCloseTo(-1, 3);
  expect(() => heat.temperature([0, 0, 0.999])).toThrow(/outside the body/);
});

test("a pulse outside a sphere converges at the elements' order", async () => {
  const from = (point) => radius([point[0] - 2, point[1] - 1, point[2] - 1]);
  const transform = (s, point) => s.sqrt().times(-from(point)).exp().over(from(point));
  const exact = (point, t) =>
    Math.exp(-(from(point) ** 2) / (4 * t)) / Math.sqrt(4 * Math.PI * t ** 3);
  const meshes = [2, 3, 4];
  const errors = [];
  for (const divisions of meshes) {
    const heat = await solveHeat({
      body: ball,
      divisions,
      diffusivity: 1,
      boundary: { surface: { temperature: { transform } } },
      times: [1],
    });
    errors.push(worstError(heat, [0.2, 0.5, 0.7].map(towards), exact));
  }
  expect(fittedSlope(meshes, errors)).toBeLessThan(-3);
  expect(errors[2]).toBeLessThan(1e-5);
});

test("the temperature runs into a prescribed one, even on a coarse mesh", async () => {
  const heat = await solveHeat({
    ...heatedCube,
    divisions: 1,
    initial: (x) => 50 * x ** 3,
    times: [0.1],
  });
  expect(heat.temperature([0.02, 0.3, 1 - 1e-9])[0]).toBeCloseTo(100, 3);
});

test("grading resolves an early boundary layer at an edge", async () => {
  const error = async (grading) => {
    const heat = await solveHeat({ ...heatedCube, divisions: 3, grading, times: [0.02] });
    return worstError(
      heat,
      [[0, 0.5, 0.95]],
      ([, , z], t) => 100 * (1 - cooling("slab", z, t / 8).value),
    );
  };
  expect(await error(2.5)).toBeLessThan((await error(1)) / 3);
});

test("bad input", async () => {
  const problem = { ...heatedCube, divisions: 1, times: [1] };
  for (const [change, message] of [
    [{ times: [1, 0] }, /times\[1\] must be a positive/],
    [{ times: [1e14] }, /times\[0\] must be a number from/],
    [{ diffusivity: 0 }, /diffusivity must be a positive/],
    [{ boundary: { top: { flux: 1 } } }, /"top"; the body has xMin, xMax, yMin, yMax, zMin, zMax/],
    [{ boundary: { zMax: { flux: 1, temperature: 0 } } }, /exactly one of/],
    [{ boundary: { zMax: cooled(-1) } }, /coefficient must be/],
    [{ boundary: { zMax: { flux: () => NaN } } }, /boundary.zMax.flux/],
    [{ boundary: { zMax: { flux: { transform: (s) => s.times(-2).exp().over(s) } } } }, /delay/],
    [{ divisions: 200 }, /too large/],
    [{ division: 2 }, /no option "division"/],
    [{ inversion: "talbot" }, /inversion must be one of/],
  ]) {
    await expect(solveHeat({ ...problem, ...change })).rejects.toThrow(message);
  }
  const heat = await solveHeat(problem);
  for (const point of [
    [0.5, 0.5, -1e-6],
    [1.001, 1.001, 1],
    [9, 9, 9],
  ]) {
    expect(() => heat.temperature(point)).toThrow(/outside the body/);
    expect(() => heat.flux(point)).toThrow(/outside the body/);
  }
  expect(() => heat.temperature([0.5, 0.5])).toThrow(/\[x, y, z\]/);
  expect(heat.temperature([0.5, 0.5, -1e-12])[0]).toBeCloseTo(
    heat.temperature([0.5, 0.5, 0])[0],
    6,
  );
});

test("leaving out an insulated face's integrals changes nothing", async () => {
  const problem = { body: cube, divisions: 2, diffusivity: 1, initial: 3, source: 2, times: [0.2] };
  const [left, kept] = await Promise.all(
    [0, () => 0].map((flux) =>
      solveHeat({ ...problem, boundary: { zMax: { temperature: (x) => x }, xMin: { flux } } }),
    ),
  );
  expect(left.temperature([0.1, 0.4, 0.7])[0]).toBeCloseTo(
    kept.temperature([0.1, 0.4, 0.7])[0],
    10,
  );
  expect(left.errorEstimate).toBeCloseTo(kept.errorEstimate, 10);
});
