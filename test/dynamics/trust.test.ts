// On a given step, a history is right or warned of.
import { duffingMotion, integrate, rotor, rotorSystem } from "greenbook";
import { describe, expect, test } from "vitest";
import { survey } from "../../bench/harness/survey.js";
import { cases } from "../../bench/survey/dynamics.js";
import { diagonal, largest } from "../numerics/matrices.js";
import { chain, duffing, METHODS, MODAL, relativeError } from "./helpers.js";

const quietly = (system, options) => integrate(system, { onWarning() {}, ...options });
const oneHertz = { mass: [[1]], stiffness: [[4 * Math.PI ** 2]] };
const pulsed = { mass: [[1]], damping: [[1]], load: (t) => [t > 1 && t < 1.05 ? 20 : 0] };

test.each([
  ["a pulse between the nodes", pulsed, { v0: [1], step: 0.2, steps: 10 }, /load jumps.*breaks/],
  ["the same at half the step", pulsed, { v0: [1], step: 0.1, steps: 20 }, /load jumps/],
  [
    "a pulse in the force",
    { ...pulsed, load: undefined, force: pulsed.load },
    { step: 0.4, steps: 10 },
    /load jumps/,
  ],
  [
    "a load that the steps alias",
    { ...oneHertz, load: (t) => [Math.cos(200 * Math.PI * t)] },
    { step: 0.01, steps: 400, method: "newmark" },
    /load/,
  ],
  [
    "a long step",
    duffing,
    { x0: [1], step: 0.5, steps: 200, tolerance: 1e-12 },
    /step is too long/,
  ],
  [
    "a stiff force",
    { mass: [[1]], force: (t, x) => [-1e6 * x[0]] },
    { x0: [1], step: 0.01, steps: 200 },
    /100 % or more/,
  ],
  [
    "negative damping",
    oneHertz,
    { x0: [1], step: 0.02, steps: 1500, method: "newmark", beta: 0.5, gamma: 0.25 },
    /gamma below 1\/2/,
  ],
  [
    "too few modes",
    { mass: diagonal([1, 1, 1]), stiffness: chain([1, 1, 1, 1]) },
    { x0: [1, 0, 0], step: 0.01, steps: 500, modes: 1 },
    /Keep more modes/,
  ],
])("%s is warned of by its cause", (_, system, options, cause) => {
  const { warnings, errorEstimate } = quietly(system, options);
  expect(warnings).toEqual([expect.stringMatching(cause)]);
  expect(errorEstimate).toBeGreaterThan(0.05);
});

test.each(METHODS)("%s estimates its error from above, and leaves its numbers alone", (method) => {
  const exact = duffingMotion({ frequency: 1, cubic: 4, amplitude: 1 });
  const options = { x0: [1], step: 0.004, steps: 2001, every: 7, method };
  const { t, x, errorEstimate, warnings } = quietly(duffing, options);
  expect(errorEstimate).toBeGreaterThan(largest(t.map((time, i) => x[i][0] - exact(time).x)));
  expect([errorEstimate < 1e-3, warnings]).toEqual([true, []]);
  expect(integrate(duffing, { ...options, estimate: false })).toMatchObject({
    x,
    errorEstimate: null,
  });
});

test.each([(t) => t < 0.03, (t) => t <= 0.03])(
  "a pulse that ends on the grid is exact: %s",
  (on) => {
    const { x, warnings } = quietly(
      { ...oneHertz, load: (t) => [on(t) ? 100 : 0] },
      { step: 0.01, steps: 25 },
    );
    expect([x[25][0], warnings]).toEqual([
      expect.closeTo((100 * Math.cos(0.44 * Math.PI)) / (4 * Math.PI ** 2), 12),
      [],
    ]);
  },
);

test("a force that remembers its calls is warned of, and refused with accuracy", () => {
  const system = () => {
    let set = 0;
    const force = (t, [u]) => [-(u - (set = Math.min(Math.max(set, u - 0.5), u + 0.5)))];
    return { mass: [[1]], load: (t) => [Math.sin(t)], force };
  };
  const options = { step: 0.1, steps: 200, method: "collocation" };
  expect(quietly(system(), options).warnings).toEqual([expect.stringMatching(/commit/)]);
  expect(() => integrate(system(), { ...options, accuracy: 1e-4 })).toThrow(/commit/);
});

describe("scales far apart", () => {
  const link = (k) => ({ mass: diagonal([1, 1]), stiffness: chain([1, k, 0]) });
  const options = { x0: [1, 1], step: 0.1, steps: 10 };

  test.each([1e9, 1e12, 1e15])("a penalty spring of %d ties two masses", (k) => {
    for (const more of [...MODAL.map((method) => ({ method })), { accuracy: 1e-6 }]) {
      const { x, warnings } = quietly(link(k), { ...options, ...more });
      expect([x[10][0], warnings]).toEqual([expect.closeTo(Math.cos(Math.SQRT1_2), 7), []]);
    }
    const exact = duffingMotion({ frequency: Math.SQRT1_2, cubic: 0.5, amplitude: 1 })(1).x;
    const hardening = { ...link(k), force: (t, x) => [-(x[0] ** 3) / 2, -(x[1] ** 3) / 2] };
    expect(integrate(hardening, { ...options, accuracy: 1e-6 }).x[10][0]).toBeCloseTo(exact, 6);
  });

  test("one that swamps the other springs is warned of", () => {
    expect(quietly(link(8e15), options).warnings).toEqual([
      expect.stringMatching(/taken as rigid/),
    ]);
  });

  test.each([0, 100])("an ever lighter shaft on dampers of %d keeps its motion", (cxx) => {
    const orbit = (density) => {
      const model = rotor({
        material: { youngsModulus: 211e9, shearModulus: 81.2e9, density },
        shaft: Array(2).fill({ length: 0.75, diameter: 0.05 }),
        discs: [{ node: 1, mass: 30 }],
        bearings: [0, 2].map((node) => ({ node, kxx: 1e6, cxx })),
        unbalance: [{ node: 1, amount: 1e-3 }],
      });
      return integrate(rotorSystem(model, { speed: 100 }), { step: 1e-3, steps: 50 }).x.flat();
    };
    const light = orbit(1e-3);
    for (const density of [1e-9, 1e-12, 1e-15, 1e-30])
      expect(relativeError(orbit(density), light)).toBeLessThan(1e-5);
  });
});

test("a part of the survey has no silent error, false alarm or missed accuracy", async () => {
  const tally = await survey(cases(42, 7));
  expect([tally.far.length, tally.close.length, tally.asked.length]).not.toContain(0);
  expect(tally).toMatchObject({ silent: [], falseAlarms: [], exceeded: [], refused: [] });
});
