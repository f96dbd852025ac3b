import { ConvergenceError, duffingMotion, integrate } from "greenbook";
import { describe, expect, test } from "vitest";
import { diagonal, largest, range } from "../numerics/matrices.js";
import { chain, duffing, METHODS, relativeError } from "./helpers.js";

const exact = duffingMotion({ frequency: 1, cubic: 4, amplitude: 1 });

test.each([[1e-3], [1e-7], [1e-11], ...METHODS.map((method) => [1e-4, method])])(
  "Duffing's oscillator is followed to %d, and stored on the grid (%s)",
  (accuracy, method) => {
    const { t, x, errorEstimate } = integrate(duffing, {
      x0: [1],
      step: 0.7,
      steps: 20,
      every: 3,
      accuracy,
      method,
    });
    expect(t).toEqual([0, 3, 6, 9, 12, 15, 18, 20].map((k) => k * 0.7));
    expect(largest(t.map((time, i) => x[i][0] - exact(time).x))).toBeLessThan(accuracy);
    expect(errorEstimate).toBeLessThanOrEqual(accuracy);
  },
);

test("a stiff force keeps vibrating, even beside a slow motion", () => {
  const system = { mass: diagonal([1, 1]), force: (t, x) => [-1e6 * x[0], 0] };
  const { x } = integrate(system, { x0: [1, 0], v0: [0, 0.1], step: 2, steps: 1, accuracy: 1e-3 });
  expect(x[1]).toEqual([expect.closeTo(Math.cos(2000), 3), expect.closeTo(0.2, 6)]);
});

test("a relaxation oscillation has Dorodnitsyn's period", () => {
  const mu = 1000;
  const system = { mass: [[1]], stiffness: [[1]], force: (t, [x], [v]) => [mu * (1 - x * x) * v] };
  const { x } = integrate(system, { x0: [2], step: 1, steps: 1700, accuracy: 1e-5 });
  const period = (3 - 2 * Math.LN2) * mu + (3 * 2.33811) / Math.cbrt(mu);
  expect(x.findIndex(([u], i) => i > 0 && x[i - 1][0] < 0 && u > 0)).toBe(Math.ceil(period));
});

test("a ball bounces on a hard floor", () => {
  const omega = 1e4;
  const system = { mass: [[1]], force: (t, [x]) => [x < 0 ? -omega * omega * x : -2] };
  const { x } = integrate(system, { x0: [1], step: 2 + Math.PI / omega, steps: 5, accuracy: 1e-8 });
  expect(largest(x.map(([height]) => height - 1))).toBeLessThan(1e-8);
});

describe("a pulse", () => {
  const body = { mass: [[1]], damping: [[1]] };
  const right = (from, width) => (Math.exp(from - 2) * Math.expm1(width)) / width;
  const pulse = (from, width) => (t) => [t > from && t < from + width ? 1 / width : 0];
  const options = { step: 0.5, steps: 4, accuracy: 1e-8 };

  test.each([0.3, 1e-2, 1e-4])("of width %d is found", (width) => {
    const { v } = integrate({ ...body, load: pulse(0.6789, width) }, options);
    expect(v[4][0]).toBeCloseTo(right(0.6789, width), 8);
  });

  test("that is small and smooth is found on top of a large load", () => {
    const load = (t) => [Math.cos(t) + Math.sin(t) + 0.01 * Math.exp(-(((t - 1.234) / 1e-3) ** 2))];
    const { v } = integrate({ ...body, load }, options);
    expect(v[4][0]).toBeCloseTo(Math.sin(2) + 1e-5 * Math.sqrt(Math.PI) * Math.exp(1.234 - 2), 8);
  });

  test.each(METHODS)("of any width is taken up by %s, given its breaks", (method) => {
    const system = { ...body, load: pulse(0.6789, 1e-7), breaks: [0.6789, 0.6789 + 1e-7] };
    const { v, warnings } = integrate(system, { step: 0.01, steps: 200, method });
    expect([v[200][0], warnings]).toEqual([expect.closeTo(right(0.6789, 1e-7), 4), []]);
    expect(integrate(system, { ...options, accuracy: 1e-5, method }).v[4][0]).toBeCloseTo(
      right(0.6789, 1e-7),
      5,
    );
  });
});

test("what can't be reached is refused, with what was", () => {
  const chaos = {
    mass: [[1]],
    damping: [[0.05]],
    load: (t) => [7.5 * Math.cos(t)],
    force: (t, [x]) => [-x * x * x],
  };
  expect(() => integrate(chaos, { x0: [3], step: 10, steps: 60, accuracy: 1e-9 })).toThrow(
    expect.objectContaining({
      name: "ConvergenceError",
      reached: expect.any(Number),
      message: expect.stringMatching(/chaos/),
    }),
  );
  const sticking = { mass: [[1]], force: (t, x, [v]) => [v > 0 ? -1 : 1] };
  expect(() => integrate(sticking, { v0: [1.03], step: 0.1, steps: 30, accuracy: 1e-4 })).toThrow(
    ConvergenceError,
  );
  const runaway = { mass: [[1]], force: (t, [x]) => [2 * x ** 3] };
  expect(() => integrate(runaway, { x0: [1], v0: [1], step: 1, steps: 3, accuracy: 1e-4 })).toThrow(
    /t = (1|0\.99)/,
  );
  const pair = { mass: diagonal([1, 1]) };
  expect(() => integrate(pair, { step: 1, steps: 1, accuracy: 1e-4, modes: 1 })).toThrow(
    /modes must be left out with accuracy/,
  );
});

describe("a spring that yields", () => {
  const [k, limit, push] = [16 * Math.PI ** 2, 0.5, (t) => 100 * Math.sin(9 * t)];
  const stretch = (u, set) => Math.max(-limit, Math.min(limit, u - set));
  function system(times = []) {
    let set = 0;
    const commit = (t, [u]) => (times.push(t), (set = u - stretch(u, set)));
    return {
      mass: [[1]],
      load: (t) => [push(t)],
      force: (t, [u]) => [-k * stretch(u, set)],
      commit,
    };
  }
  // The leapfrog scheme, in steps of 1e-5.
  let [u, v, set] = [0, 0, 0];
  for (let i = 0; i < 1e6; i++) {
    v += 1e-5 * (push(i * 1e-5) - k * stretch(u, set));
    u += 1e-5 * v;
    set = u - stretch(u, set);
  }

  test.each(METHODS)("is committed once for each step of %s", (method) => {
    const times = [];
    const { x, warnings } = integrate(system(times), { step: 0.001, steps: 10_000, method });
    expect([x[10_000][0], warnings]).toEqual([expect.closeTo(u, 2), []]);
    expect(
      relativeError(
        times,
        range(10_000).map((i) => 0.001 * (i + 1)),
      ),
    ).toBeLessThan(1e-14);
  });

  test("is warned of in long steps, and right with accuracy", () => {
    expect(integrate(system(), { step: 0.1, steps: 100, onWarning() {} }).warnings).toHaveLength(1);
    const times = [];
    expect(
      integrate(system(times), { step: 0.1, steps: 100, accuracy: 1e-6 }).x[100][0],
    ).toBeCloseTo(u, 5);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });
});

describe.each([...METHODS.map((method) => ({ method })), { accuracy: 1e-9 }])(
  "without mass, %o",
  (how) => {
    const digits = { newmark: 3, hermite: 5 }[how.method] ?? 8;

    test("a coordinate between two springs follows at once", () => {
      const system = { mass: diagonal([0, 1]), stiffness: chain([3, 6, 0]), load: () => [9, 0] };
      const { x, v, warnings } = integrate(system, { x0: [0, 1], step: 0.01, steps: 300, ...how });
      const [u, rate] = [
        3 - 2 * Math.cos(3 * Math.SQRT2),
        2 * Math.SQRT2 * Math.sin(3 * Math.SQRT2),
      ];
      expect([x[0], warnings]).toEqual([[expect.closeTo(5 / 3, 8), 1], []]);
      expect([...x[300], ...v[300]]).toEqual(
        [1 + (2 * u) / 3, u, (2 * rate) / 3, rate].map((one) => expect.closeTo(one, digits)),
      );
    });

    test("a damper creeps", () => {
      const system = {
        mass: [[0]],
        damping: [[2]],
        stiffness: [[1]],
        load: { times: [0, 1, 1], values: [0, 0, 1] },
      };
      const { x } = integrate(system, { x0: [1], step: 0.015, steps: 200, ...how });
      expect(x[200][0]).toBeCloseTo(Math.exp(-1.5) + 1 - Math.exp(-1), digits);
    });
  },
);
