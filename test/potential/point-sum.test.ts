import { planPointSum, seededRandom, setThreads } from "greenbook";
import { afterEach, expect, test } from "vitest";
import { useBackend } from "../../dist/numerics/kernel/workspace.js";
import { largest } from "../geometry/largest.js";

afterEach(() => {
  useBackend("simd");
  setThreads();
});

function randomSum(count, place) {
  const random = seededRandom(count);
  const sources = Array.from({ length: count }, (_, i) => place(random, i));
  const charges = sources.map(() => random() - 0.5);
  return { sources, charges, dipoles: sources.map(() => [random() - 0.5, random() - 0.5]) };
}

/** The largest error at about 100 targets, each relative to the sum of its terms' sizes. */
function errorOf(result, { sources, charges, dipoles }, targets = sources) {
  expect(result).toHaveLength(targets.length);
  const errors = [];
  for (let i = 0; i < targets.length; i += Math.ceil(targets.length / 100)) {
    let [sum, size] = [0, 0];
    sources.forEach(([x, y], j) => {
      const [dx, dy] = [targets[i][0] - x, targets[i][1] - y];
      const r2 = dx * dx + dy * dy;
      const term =
        r2 && (charges[j] * Math.log(r2)) / 2 + (dipoles[j][0] * dx + dipoles[j][1] * dy) / r2;
      sum += term;
      size += Math.abs(term);
    });
    errors.push((result[i] - sum) / (size || 1));
  }
  return largest(errors);
}

const apply = (plan, { charges, dipoles }) => plan.apply({ charges, dipoles });
const uniform = (random) => [random(), random()];

test.each(
  Object.entries({
    uniform,
    "on a line": (random) => [random(), 0],
    "on small circles": (random, i) => [(i % 5) + 0.1 * Math.cos(i), (i % 7) + 0.1 * Math.sin(i)],
    "over twelve decades": (random) => [10 ** (-12 * random()), 10 ** (-12 * random())],
    "many on one spot": (random, i) => (i % 2 ? [0.5, 0.5] : uniform(random)),
    "far from the origin": (random) => [1e9 + 1e6 * random(), 1e6 * random()],
  }),
)("points %s are summed to the tolerance", async (_, place) => {
  const sum = randomSum(3001, place);
  for (const tolerance of [1e-3, 1e-8, 1e-13]) {
    const result = await apply(planPointSum({ sources: sum.sources, tolerance }), sum);
    expect(errorOf(result, sum)).toBeLessThan(tolerance);
  }
});

test("other targets, one source, and calls that overlap", async () => {
  const targets = randomSum(77, (random) => [9 * random(), random()]).sources;
  for (const sum of [randomSum(1, uniform), randomSum(900, uniform)]) {
    const plan = planPointSum({ sources: sum.sources.flat(), targets });
    const parts = await Promise.all([
      plan.apply({ charges: sum.charges }),
      plan.apply({ dipoles: sum.dipoles }),
    ]);
    expect(
      errorOf(
        parts[0].map((v, i) => v + parts[1][i]),
        sum,
        targets,
      ),
    ).toBeLessThan(1e-9);
  }
});

test("the plain kernel agrees with the SIMD one", async () => {
  const sum = randomSum(1001, uniform);
  const plan = planPointSum({ sources: sum.sources, tolerance: 1e-4 });
  const simd = await apply(plan, sum);
  useBackend("javascript");
  const plain = await apply(plan, sum);
  expect(largest(sum.sources.map((_, i) => plain[i] - simd[i]))).toBeLessThan(1e-11);
});

test("threads change no bit", async () => {
  const sum = randomSum(12_000, uniform);
  const plan = planPointSum({ sources: sum.sources });
  setThreads(1);
  const one = await apply(plan, sum);
  setThreads(2);
  expect(await apply(plan, sum)).toEqual(one);
  expect(errorOf(one, sum)).toBeLessThan(1e-9);
});

test("bad input is named", () => {
  expect(() => planPointSum({ sources: [] })).toThrow(/number of sources/);
  expect(() =>
    planPointSum({
      sources: [
        [0, 0],
        [1, NaN],
      ],
    }),
  ).toThrow(/sources\[1\].*NaN/);
  expect(() => planPointSum({ sources: [0, 0] }).apply({ charges: [1, 2] })).toThrow(
    /charges must be 1/,
  );
});
