import { integrate, Matrix, seededRandom } from "greenbook";
import { describe, expect, test } from "vitest";
import { coupledGroups } from "../../dist/methods/dynamics/modal/response.js";
import { modalMatrix, normalModes } from "../../dist/numerics/eigen/symmetric.js";
import {
  diagonal,
  dot,
  product,
  randomMatrix,
  randomVector,
  range,
  rotated,
  square,
  times,
  transpose,
} from "../numerics/matrices.js";
import { chain, exactState, METHODS, MODAL, relativeError, scaled } from "./helpers.js";

const zero = diagonal([0, 0, 0]);
const spin = [
  [0, 2, 0],
  [-2, 0, 1],
  [0, -1, 0],
];
const mass = diagonal([1, 2, 0.5]);
const SYSTEMS = {
  "Rayleigh damping": {
    mass,
    damping: scaled(chain([3, 1, 2, 5]), 0.03),
    stiffness: chain([3, 1, 2, 5]),
  },
  "one dashpot": { mass, damping: diagonal([0, 0, 4]), stiffness: chain([3, 1, 2, 5]) },
  "a free body": {
    mass,
    damping: zero,
    stiffness: chain([0, 1.1, 2.25, 0].map((k) => Math.round(k * 8))),
  },
  "a free body with drag": { mass, damping: diagonal([0.3, 0, 0]), stiffness: chain([0, 1, 2, 0]) },
  "a loose mass": { mass, damping: zero, stiffness: chain([1, 1, 0, 0]) },
  "no stiffness": { mass, damping: spin, stiffness: zero },
  "repeated frequencies": { mass, damping: chain([0, 0.2, 0.7, 0]), stiffness: scaled(mass, 4) },
  "critical damping": { mass, damping: scaled(mass, 4), stiffness: scaled(mass, 4) },
  "a gyroscope": { mass, damping: spin, stiffness: chain([3, 1, 2, 5]) },
  "follower forces": {
    mass,
    damping: zero,
    stiffness: [
      [2, 1, 0],
      [0, 4, 1],
      [0, 0, 1],
    ],
  },
  "a buckled state": { mass, damping: zero, stiffness: chain([-2, 1, 2, 1]) },
  "a stiff support": { mass, damping: diagonal([0.5, 0, 0]), stiffness: chain([1, 1, 2, 2 ** 40]) },
  "a stiff dashpot": { mass, damping: diagonal([0, 0, 1e4]), stiffness: chain([3, 1, 2, 5]) },
  "a tiny mass": {
    mass: diagonal([1, 1e-12, 2]),
    damping: diagonal([0.1, 1e-9, 0]),
    stiffness: chain([3, 1, 2, 5]),
  },
};

describe.each(Object.keys(SYSTEMS))("%s under a parabolic load", (name) => {
  const system = SYSTEMS[name];
  const f = randomMatrix(3, 3, 1);
  const [x0, v0] = [
    [0.3, -0.2, 0],
    [0.1, 0.4, -0.3],
  ];
  const load = (t) => range(3).map((i) => f[0][i] + t * f[1][i] + t * t * f[2][i]);
  const exact = exactState(system, f, x0, v0, 6);

  test.each(MODAL)("is exact to rounding by %s, at any step", (method) => {
    for (const steps of [1, 7, 3000]) {
      for (const given of [{ load }, { force: load }]) {
        const { x, v } = integrate(
          { ...system, ...given },
          { x0, v0, step: 6 / steps, steps, method },
        );
        expect(relativeError(x[steps], exact.x)).toBeLessThan(2e-12);
        // A mode that turns through 1e7 radians has lost seven digits of its phase.
        expect(relativeError(v[steps], exact.v)).toBeLessThan(
          /tiny|support/.test(name) ? 1e-8 : 2e-12,
        );
      }
    }
  });

  test.skipIf(/stiff (s|d)|tiny/.test(name))("is approached by the other methods", () => {
    const run = (options) =>
      integrate({ ...system, load }, { x0, v0, step: 0.002, steps: 3000, ...options });
    expect(relativeError(run({ method: "newmark" }).x[3000], exact.x)).toBeLessThan(2e-5);
    expect(relativeError(run({ coupling: "force" }).x[3000], exact.x)).toBeLessThan(2e-5);
    expect(relativeError(run({ method: "hermite" }).x[3000], exact.x)).toBeLessThan(1e-10);
  });
});

test.each([1, 2, 3, 4, 5, 6])("random system %d is exact in any coordinates and units", (seed) => {
  const random = seededRandom(seed);
  const n = 4;
  const masses = diagonal(range(n).map(() => 0.5 + random()));
  const stiffness = rotated(diagonal([0, 9, 9, 400]), seed);
  const system = { mass: masses, damping: scaled(randomMatrix(n, n, seed), 0.3), stiffness };
  const [x0, v0, ...f] = randomMatrix(5, n, seed + 10);
  const exact = exactState(system, f, x0, v0, 3);

  // x = T·y mixes the coordinates and gives each its own unit. Time and mass get new units too.
  const units = range(n).map(() => 10 ** (16 * random() - 8));
  const mix = rotated(diagonal([1, 2, 3, 1.5]), seed + 20).map((row) =>
    row.map((entry, j) => entry * units[j]),
  );
  const [second, kilogram] = [10 ** (20 * random() - 10), 10 ** (40 * random() - 20)];
  const change = (a, power) =>
    scaled(product(transpose(mix), product(a, mix)), kilogram / second ** power);
  const unmix = rotated(diagonal([1, 1 / 2, 1 / 3, 1 / 1.5]), seed + 20).map((row, i) =>
    row.map((entry) => entry / units[i]),
  );
  const force = (t) =>
    times(
      transpose(mix),
      transpose(f).map(
        (c) => (dot(c, [1, t / second, (t / second) ** 2]) * kilogram) / second ** 2,
      ),
    );
  for (const method of METHODS) {
    const steps = MODAL.includes(method) ? 5 : 2000;
    const { x } = integrate(
      {
        mass: change(masses, 0),
        damping: change(system.damping, 1),
        stiffness: change(stiffness, 2),
        force,
      },
      {
        x0: times(unmix, x0),
        v0: times(scaled(unmix, 1 / second), v0),
        step: (3 * second) / steps,
        steps,
        method,
      },
    );
    const allowed = { newmark: 1e-2, hermite: 1e-6 }[method] ?? 1e-11;
    expect(relativeError(times(mix, x[steps]), exact.x), method).toBeLessThan(allowed);
  }
});

describe("a ring of 60 masses, which is free and has its frequencies in pairs", () => {
  const n = 60;
  const stiffness = square(n, (i, j) =>
    i === j ? 2 : [1, n - 1].includes(Math.abs(i - j)) ? -1 : 0,
  );
  const identity = diagonal(range(n).map(() => 1));

  test.each(MODAL)("carries a wave while it drifts, by %s", (method) => {
    const [k, t] = [(2 * Math.PI * 7) / n, 500];
    const omega = 2 * Math.sin(k / 2);
    const { x } = integrate(
      { mass: identity, stiffness },
      {
        x0: range(n).map((i) => Math.cos(k * i)),
        v0: range(n).map((i) => 0.01 + omega * Math.sin(k * i)),
        step: t / 10,
        steps: 10,
        method,
      },
    );
    expect(
      relativeError(
        x[10],
        range(n).map((i) => 0.01 * t + Math.cos(k * i - omega * t)),
      ),
    ).toBeLessThan(1e-12);
  });

  test("keeps its modes apart under Rayleigh damping", () => {
    const [m, k] = [new Matrix(identity), new Matrix(stiffness)];
    const { shapes, eigenvalues } = normalModes(m, k);
    expect(eigenvalues.filter((value) => value === 0)).toHaveLength(1);
    const damping = modalMatrix(Matrix.mul(k, 0.01).add(Matrix.mul(m, 0.1)), shapes);
    expect(coupledGroups(damping, Matrix.diag(eigenvalues))).toHaveLength(n);
  });

  test("with one dashpot, one long step agrees with many Hermitian ones", () => {
    const system = {
      mass: identity,
      stiffness,
      damping: diagonal(range(n).map((i) => (i === 3 ? 2 : 0))),
    };
    const x0 = randomVector(n, 3);
    const fine = integrate(system, { x0, step: 0.01, steps: 2000, every: 2000, method: "hermite" });
    expect(
      relativeError(integrate(system, { x0, step: 20, steps: 1 }).x[1], fine.x[1]),
    ).toBeLessThan(1e-8);
  });
});

test.each(METHODS)("%s keeps the energy of an undamped stiff system at huge steps", (method) => {
  const stiffness = chain([1, 1e8, 2, 5]);
  const { x, v } = integrate(
    { mass, stiffness },
    { x0: [1, 1.001, 0], step: 3, steps: 500, method },
  );
  const energy = (i) => dot(x[i], times(stiffness, x[i])) + dot(v[i], times(mass, v[i]));
  expect(energy(500) / energy(0)).toBeCloseTo(1, 5);
});

test.each(["a", "b", "c"])(
  "coupling as a force is scheme (%s) with that force written out",
  (scheme) => {
    const stiffness = [
      [3, 0.2, 0],
      [-0.2, 5, 0],
      [0, 0, 7],
    ];
    const options = { x0: [1, 0, -1], step: 0.2, steps: 40, scheme };
    const solved = integrate(
      { mass, gyroscopic: spin, stiffness },
      { ...options, coupling: "force" },
    );
    const force = (t, x, v) => times(spin, v).map((g, i) => -g - [0.2 * x[1], -0.2 * x[0], 0][i]);
    const iterated = integrate({ mass, stiffness: diagonal([3, 5, 7]), force }, options);
    expect(relativeError(solved.x[40], iterated.x[40])).toBeLessThan(1e-11);
  },
);

describe.each(MODAL)("modal reduction by %s", (method) => {
  const n = 12;
  const stiffness = chain([...range(n).map(() => 100), 0]);
  const system = {
    mass: diagonal(range(n).map(() => 1)),
    damping: scaled(stiffness, 0.5),
    stiffness,
  };
  const push = (f) => range(n).map((i) => (i === 0 ? f : 0));

  test("gets the static deflection right with the correction, and only with it", () => {
    const error = (staticCorrection) => {
      const { x } = integrate(
        { ...system, load: () => push(100) },
        { step: 10, steps: 30, modes: 2, staticCorrection, method },
      );
      return relativeError(
        x[30],
        range(n).map(() => 1),
      );
    };
    expect(error(true)).toBeLessThan(1e-12);
    expect(error(false)).toBeGreaterThan(0.3);
  });

  test("passes the corrected displacement to a nonlinear force", () => {
    const force = (t, x) => push(200 - 100 * x[0] ** 3);
    const { x } = integrate({ ...system, force }, { step: 0.5, steps: 600, modes: 2, method });
    expect(x[600][0]).toBeCloseTo(1, 9);
  });

  test("follows a ramp in displacement and velocity, on a free body too", () => {
    const free = { mass, stiffness: chain([0, 1e6, 1e6, 0]), load: (t) => [t, 0, -t] };
    const { x, v } = integrate(free, { step: 1, steps: 4, modes: 1, method });
    expect((x[4][0] - x[4][2]) * 1e6).toBeCloseTo(8, 6);
    expect((v[4][0] - v[4][2]) * 1e6).toBeCloseTo(2, 6);
  });
});
