import {
  circle,
  ConvergenceError,
  ellipse,
  seededRandom,
  setThreads,
  solvePotential,
} from "greenbook";
import { afterEach, expect, test } from "vitest";
import { useBackend } from "../../dist/numerics/kernel/workspace.js";
import { errorsAt, rectangle, smoothSolution } from "./problems.js";

afterEach(() => {
  useBackend("simd");
  setThreads();
});

const conductivity = [1, 3];
const exact = smoothSolution(conductivity);
const { potential, flux } = exact;
const mixed = [{ potential }, { flux }, { convection: exact.convection(5) }];
const points = [
  [0.5, 0.5],
  [0.01, 0.7],
  [1, 0.3],
];

/** A unit square with across² seeded holes, which take the conditions by turns. */
function plate(across, elements, conditions = mixed) {
  const random = seededRandom(across);
  const holes = Array.from({ length: across ** 2 }, (_, i) => ({
    curve: ellipse(
      [((i % across) + 0.5) / across, (Math.floor(i / across) + 0.5) / across],
      0.35 / across,
      (0.15 + 0.2 * random()) / across,
      3 * random(),
    ),
    elements,
    ...conditions[i % conditions.length],
  }));
  return {
    conductivity,
    boundary: [
      ...rectangle(1, 1, (i) => ({ elements, grading: 1 + (i % 2), ...mixed[i % 3] })),
      ...holes,
    ],
  };
}

const asExact = (field) => ({
  potential: (...p) => field.potential(p),
  gradient: (...p) => field.gradient(p),
});

test.each([0, 1, 2])("fast and dense agree to the tolerance, order %d", async (order) => {
  const problem = { ...plate(2, 40), order };
  const dense = await solvePotential(problem);
  expect(dense.method).toBe("dense");
  for (const tolerance of [1e-4, 1e-8, 1e-12]) {
    const fast = await solvePotential({ ...problem, method: "fast", tolerance });
    expect(errorsAt(fast, asExact(dense), points).potential).toBeLessThan(tolerance);
  }
});

test("the plain kernel gives the same solution", async () => {
  const problem = { ...plate(2, 12), method: "fast" };
  const simd = await solvePotential(problem);
  useBackend("javascript");
  expect(errorsAt(await solvePotential(problem), asExact(simd), points).potential).toBeLessThan(
    1e-11,
  );
});

test.each([
  ["potential", "flux"],
  ["potential", "potential"],
  ["flux", "flux"],
])("a ring 1e-6 thick, with %s outside and %s inside", async (outer, inner) => {
  const field = await solvePotential({
    conductivity,
    method: "fast",
    boundary: [
      { curve: ellipse([0, 0], 1.5 + 1e-6, 1 + 1e-6), elements: 180, [outer]: exact[outer] },
      { curve: ellipse([0, 0], 1.5, 1), elements: 180, [inner]: exact[inner] },
    ],
  });
  const across = [0, 0.1, 0.37, 0.8].map(ellipse([0, 0], 1.5 + 5e-7, 1 + 5e-7).point);
  expect(errorsAt(field, exact, across).gradient).toBeLessThan(2e-3);
  expect(field.iterations).toBeLessThan(outer === "flux" ? 40 : 12);
});

test("many holes of given potential need few iterations, and threads change no bit", async () => {
  const small = await solvePotential(plate(2, 70, [{ potential }]));
  const stages = new Set();
  const problem = {
    ...plate(10, 74, [{ potential }]),
    onProgress: ({ stage }) => stages.add(stage),
  };
  setThreads(2);
  const large = await solvePotential(problem);
  expect([small.method, large.method]).toEqual(["fast", "fast"]);
  expect(large.iterations).toBeLessThan(2 * small.iterations);
  expect(errorsAt(large, exact, points).potential).toBeLessThan(1e-6);
  expect([...stages]).toEqual(["near field", "preconditioner", "iteration"]);
  setThreads(1);
  expect((await solvePotential(problem)).nodes(9)).toEqual(large.nodes(9));
}, 120_000);

test("without the estimate, the numbers are the same and nothing warns", async () => {
  const problem = { ...plate(2, 4), order: 0, method: "fast", onWarning() {} };
  const checked = await solvePotential(problem);
  const unchecked = await solvePotential({ ...problem, estimate: false });
  expect(checked.warnings).not.toEqual([]);
  expect(unchecked.nodes(4)).toEqual(checked.nodes(4));
  expect(unchecked.totalFlux(0)).toBe(checked.totalFlux(0));
  expect([unchecked.errorEstimate, unchecked.warnings]).toEqual([null, []]);
  await expect(solvePotential({ ...problem, estimate: false, accuracy: 1e-4 })).rejects.toThrow(
    /estimate must be true where accuracy is set/,
  );
});

test("data that overflow are an error", async () => {
  const boundary = [{ curve: circle([0, 0], 1), elements: 50, potential: (x) => 1.7e308 * x }];
  await expect(solvePotential({ boundary, method: "fast", estimate: false })).rejects.toThrow(
    RangeError,
  );
});

test("a constant potential needs no iteration", async () => {
  const field = await solvePotential({
    method: "fast",
    boundary: [{ curve: circle([0, 0], 1), elements: 50, potential: 7 }],
  });
  expect(field.potential([0.3, 0])).toBeCloseTo(7, 12);
});

test("an iteration that stops short is an error", async () => {
  await expect(
    solvePotential({ ...plate(2, 40), method: "fast", maxIterations: 2 }),
  ).rejects.toThrow(ConvergenceError);
});
