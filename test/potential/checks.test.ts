// On a given mesh a result is right, or carries a warning whose advice leads to the right one.
import { arc, circle, parametric, segment, solvePotential } from "greenbook";
import { describe, expect, test, vi } from "vitest";
import { rectangle, smoothSolution } from "./problems.js";

const solve = (boundary, options) => solvePotential({ boundary, onWarning() {}, ...options });
const square = (elements, top, bottom = { potential: 0 }) =>
  rectangle(1, 1, (i) => ({ elements, ...[bottom, { flux: 0 }, top, { flux: 0 }][i] }));
const strip = (height) => (x) => (Math.abs(x - 0.513) < 0.004 ? height : 0);
const cylinders = (gap, elements) => [
  { curve: circle([0, 0], 1), elements, potential: 0 },
  {
    curve: circle([(0.5 - gap) * Math.cos(1), (0.5 - gap) * Math.sin(1)], 0.5),
    elements,
    potential: 1,
  },
];
const conductance = (gap) => (2 * Math.PI) / Math.acosh(1.25 - (0.5 - gap) ** 2);

describe.each([0, 1, 2].flatMap((order) => ["dense", "fast"].map((method) => ({ order, method }))))(
  "order $order, $method",
  (options) => {
    test.each([
      ["flux", { flux: strip(125) }],
      ["potential", { potential: strip(1) }],
      ["convection", { convection: { coefficient: strip(1e3), ambient: 1 } }],
    ])("a narrow %s", async (kind, top) => {
      const { warnings, errorEstimate } = await solve(square(20, top), options);
      expect(warnings).toEqual([
        expect.stringContaining(`The ${kind} of boundary[2] is too narrow`),
      ]);
      expect(errorEstimate).toBeGreaterThan(0.3);
    });

    test("cylinders that nearly touch", async () => {
      const gap = options.order === 2 ? 1e-4 : 1e-3;
      const field = await solve(cylinders(gap, 64), options);
      const error = Math.abs(field.totalFlux(1) / conductance(gap) - 1);
      expect(field.warnings).toEqual([expect.stringMatching(/narrow gap between/)]);
      expect(field.errorEstimate).toBeGreaterThan(error / 2);
    });

    test("a resolved problem has no warning, and a fair estimate", async () => {
      const field = await solve(cylinders(0.2, 150), options);
      const error = Math.abs(field.totalFlux(1) / conductance(0.2) - 1);
      expect(field.warnings).toEqual([]);
      expect(field.errorEstimate).toSatisfy((estimate) => estimate > error / 2 && estimate < 3e-3);
    });
  },
);

test("a heater with a piece of its own, as advised, is right and quiet", async () => {
  const [bottom, right, , left] = square(20, { flux: 0 });
  const xs = [1, 0.524, 0.516, 0];
  const top = [0, 125, 0].map((flux, i) => ({
    curve: segment([xs[i], 1], [xs[i + 1], 1]),
    elements: 20,
    grading: 2,
    flux,
  }));
  const field = await solve([bottom, right, left, ...top]);
  expect(field.warnings).toEqual([]);
  expect(field.totalFlux(0)).toBeCloseTo(-1, 9);
});

test("small errors that add up along a slender strip", async () => {
  const ends = [{ flux: 0 }, { potential: 0 }, { flux: 0 }, { flux: 1 }];
  const boundary = rectangle(200, 1, (i) => ({ elements: [40, 2, 47, 2][i], ...ends[i] }));
  const field = await solve(boundary, { order: 0 });
  expect(Math.abs(field.potential([0, 0.5]) / 200 - 1)).toBeGreaterThan(0.05);
  expect(field.warnings).toEqual([expect.stringMatching(/thin wall.*quadratic/)]);
  expect((await solve(boundary)).warnings).toEqual([]);
});

test("a change of condition asks for grading, which mends it", async () => {
  const root = (x, y) => Math.sqrt((Math.hypot(x, y) - x) / 2);
  const halfDisc = (grading) =>
    solve([
      { curve: segment([0, 0], [1, 0]), elements: 8, potential: 0, grading },
      { curve: segment([0, 0], [-1, 0]), elements: 8, flux: 0, grading },
      { curve: arc([0, 0], 1, 0, Math.PI), elements: 16, potential: root },
    ]);
  expect((await halfDisc(1)).warnings).toEqual([expect.stringMatching(/at \(0, 0\).*grading: 3/)]);
  expect((await halfDisc(3)).warnings).toEqual([]);
});

test("elements that cut a corner off their curve", async () => {
  const sides = rectangle(1, 1, () => ({}));
  const curve = parametric((u) => sides[Math.floor(4 * u) % 4].curve.point((4 * u) % 1));
  const boundary = [
    { curve, elements: 9, potential: 0 },
    { curve: circle([0.5, 0.5], 0.3), elements: 30, potential: 1 },
  ];
  expect((await solve(boundary, { order: 1 })).warnings).toHaveLength(1);
});

test("what a jump in the potential spoils is warned of when it is read", async () => {
  const onWarning = vi.fn();
  const field = await solve(
    rectangle(1, 1, (i) => ({ elements: 30, potential: +(i === 2) })),
    { onWarning },
  );
  expect(field.potential([0.5, 0.5])).toBeCloseTo(0.25, 4);
  expect(field.totalFlux(0)).toBeCloseTo(-Math.LN2 / Math.PI, 3);
  expect(field.warnings).toEqual([]);
  for (let i = 0; i < 2; i++) field.totalFlux(2);
  field.potential([1e-3, 0.999]);
  expect(field.warnings).toEqual([
    expect.stringMatching(/infinite/),
    expect.stringMatching(/right next to a jump/),
  ]);
  expect(onWarning.mock.calls.flat()).toEqual(field.warnings);
});

test("a function of time", async () => {
  for (const potential of [(t) => Math.sin(t), (x, y, time) => x * time]) {
    const { warnings } = await solve(square(20, { potential }));
    expect(warnings[0]).toMatch(/boundary\[2\] has an argument "t.*steady/);
  }
  const quiet = await solve(square(20, { potential: (x) => [x].map((t) => t * 0 + 1)[0] }));
  expect(quiet.warnings).toEqual([]);
});

test("with only fluxes, a narrow load is not taken for an imbalance", async () => {
  const { warnings } = await solve(square(5, { flux: strip(125) }, { flux: -1 }));
  expect(warnings[0]).toMatch(/too narrow/);
  await expect(solve(square(5, { flux: strip(125) }, { flux: 0 }))).rejects.toThrow(
    /does not balance/,
  );
  const patch = { convection: { coefficient: strip(1), ambient: 0 } };
  await expect(solve(square(5, patch, { flux: 1 }))).rejects.toThrow(/every node misses it/);
});

test.each([0, 300])("a uniform potential of %d has no error", async (potential) => {
  const field = await solve(square(3, { flux: 0 }, { potential }));
  expect([field.warnings, field.errorEstimate < 1e-6]).toEqual([[], true]);
});

test("a ring 1e-6 thick that is solved well is quiet", async () => {
  const { potential, flux } = smoothSolution();
  const field = await solve([
    { curve: circle([0, 0], 1 + 1e-6), elements: 120, potential },
    { curve: circle([0, 0], 1), elements: 120, flux },
  ]);
  expect(field.warnings).toEqual([]);
});
