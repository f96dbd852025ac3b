import { beamBranches, beamBuckling, beamModes, beamNonlinear, beamResponse } from "greenbook";
import { beamStability, ConvergenceError } from "greenbook";
import { describe, expect, it } from "vitest";
import { survey } from "../../bench/harness/survey.js";
import { cases } from "../../bench/survey/beam.js";
import { cantilever, pinned } from "./helpers.js";

const quiet = { onWarning() {} };
const forces = [{ at: 0.75, amplitude: 1 }];

describe("stretching", () => {
  it.each([
    cantilever,
    { ends: [{}, "clamped"] },
    { ends: ["free", "free"] },
    { ...cantilever, springs: [{ at: 1, stiffness: 10 }] },
    { ...cantilever, springs: [{ at: 0.7, stiffness: Infinity }] },
  ])("is absent from %j", (beam) => {
    const { backbone, warnings, folds, response, force } = beamNonlinear(beam, {
      forces,
      ...quiet,
    });
    expect([backbone(1), folds]).toEqual([1, []]);
    expect(response(2)).toMatchObject([{ amplitude: expect.closeTo(Math.abs(force) / 3, 12) }]);
    expect(warnings).toEqual([expect.stringMatching(/free to approach/)]);
    expect(beamNonlinear(beam, { axiallyHeld: true }).hardening).toBeGreaterThan(0);
  });

  it("is in doubt on a soft spring, and not on a penalty spring", () => {
    const on = (translation) => beamNonlinear({ ends: ["simple", { translation }] }, quiet);
    expect(on(10).warnings.join()).toMatch(/axiallyHeld/);
    expect(on(1e15)).toMatchObject({ hardening: expect.closeTo(3 / 16, 8), warnings: [] });
    expect(beamNonlinear(pinned, { axiallyHeld: false }).hardening).toBe(0);
  });
});

it.each([
  [cantilever, 0, Math.PI ** 2 / 4, /buckles/],
  [{ ...pinned, points: 60 }, 0, Math.PI ** 2, /buckles/],
  [{ ...pinned, foundation: 4 * Math.PI ** 4 }, 0, 5 * Math.PI ** 2, /buckles/],
  [cantilever, 1, 20.051, /flutters/],
  [cantilever, 0.3, Math.acos(-3 / 7) ** 2, /buckles/],
])("a response of %j with follower %d warns beyond %d", (beam, follower, critical, cause) => {
  const warned = (share) =>
    beamResponse(beam, {
      load: share * critical,
      follower,
      frequency: 100,
      distributed: 1,
      ...quiet,
    }).warnings.join();
  expect(warned(0.99)).not.toMatch(cause);
  expect(warned(1.01)).toMatch(cause);
});

it("modes warn beyond buckling", () => {
  const warned = (load) => beamModes(pinned, { load, ...quiet }).warnings.length;
  expect([-50, 9.8, Math.PI ** 2, 9.9].map(warned)).toEqual([0, 0, 0, 1]);
});

it.each([1e12, 1e20, 1e300])("springs of %d are supports", (stiffness) => {
  const beam = { ends: [{ translation: stiffness }, "simple"], springs: [{ at: 0.5, stiffness }] };
  expect(beamModes(beam, { count: 1 }).eigenvalues[0] / (2 * Math.PI) ** 4).toBeCloseTo(1, 7);
  expect(beamBuckling(beam, { count: 1 }).loads[0] / (2 * Math.PI) ** 2).toBeCloseTo(1, 7);
});

describe.each([
  [beamModes, { count: 3 }, (r) => r.eigenvalues[2]],
  [beamBuckling, { count: 3 }, (r) => r.loads[2]],
  [beamStability, { count: 2 }, (r) => r.load],
  [beamBranches, { loads: [1], count: 3 }, (r) => r.branches[2].re[0]],
  [beamResponse, { frequency: 50, forces }, (r) => r.deflection(1)],
  [beamNonlinear, { mode: 3, axiallyHeld: true }, (r) => r.eigenvalue],
])("%o", (call, options, value) => {
  const exact = value(call({ ...cantilever, tolerance: 1e-9 }, options));

  it("measures its error on given points, and warns of too few", () => {
    for (const points of [3, 100]) {
      const found = call({ ...cantilever, points }, { ...options, ...quiet });
      expect(found.errorEstimate).toBeGreaterThan(Math.abs(value(found) / exact - 1));
      expect(/points are too few/.test(found.warnings.join())).toBe(points === 3);
    }
  });

  it("takes an accuracy in either place", () => {
    const found = call({ ...cantilever, points: 3 }, { ...options, accuracy: 1e-8 });
    expect(found.errorEstimate).toBeLessThan(1e-8);
    expect(value(found) / exact).toBeCloseTo(1, 8);
    expect(value(call({ ...cantilever, accuracy: 1e-8 }, options))).toBe(value(found));
    expect(() => call(cantilever, { ...options, accuracy: 1e-13 })).toThrow(ConvergenceError);
  });
});

it("a quick survey finds no silent error, false alarm or missed accuracy", async () => {
  const clean = { silent: [], falseAlarms: [], exceeded: [], refused: [] };
  expect(await survey(cases(24, 3))).toMatchObject(clean);
});

it("leaves out the estimate on given points if asked to, and nothing else", () => {
  const beam = { ...cantilever, points: 4 };
  const [checked, unchecked] = [quiet, { estimate: false }].map((how) => beamStability(beam, how));
  expect(checked.warnings).toEqual([expect.stringMatching(/4 points are too few/)]);
  expect(unchecked).toEqual({ ...checked, errorEstimate: null, warnings: [] });
  expect(beamModes(cantilever, { estimate: false }).errorEstimate).toBeLessThan(1e-6);
  expect(() => beamModes(beam, { estimate: "no" })).toThrow(/estimate must be/);
});
