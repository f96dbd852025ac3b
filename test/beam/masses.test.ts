import { beamBranches, beamBuckling, beamByElements, beamCharacteristic } from "greenbook";
import { beamDoubleRoot, beamModes, beamNonlinear, beamResponse, beamStability } from "greenbook";
import { findRoot } from "greenbook";
import { expect, it } from "vitest";
import { cantilever, pinned } from "./helpers.js";

const tipped = (mass) => ({ ...cantilever, masses: [{ at: 1, mass }] });

it.each([0.01, 0.5, 1e3])("a tip mass of %d solves the frequency equation", (mass) => {
  const { cos, cosh, sin, sinh } = Math;
  const f = (b) => 1 + cos(b) * cosh(b) + mass * b * (cos(b) * sinh(b) - sin(b) * cosh(b));
  const exact = [findRoot(f, 0.01, 2), findRoot(f, 3.5, 5)].map((b) => b ** 4);
  const { eigenvalues } = beamModes(tipped(mass), { count: 2, accuracy: 1e-8 });
  const paper = beamModes({ ...tipped(mass), points: 200 }, { count: 2 }).eigenvalues;
  const { branches } = beamBranches(tipped(mass), { loads: [0], count: 2 });
  exact.forEach((value, k) => {
    expect(eigenvalues[k] / value).toBeCloseTo(1, 8);
    expect(paper[k] / value).toBeCloseTo(1, 3);
    expect(branches[k].re[0] / value).toBeCloseTo(1, 6);
  });
});

it.each([cantilever, { ends: ["free", "free"] }, { ...pinned, foundation: 1e4 }])(
  "masses with rotary inertia on %j agree with both references",
  (bare) => {
    const beam = {
      ...bare,
      masses: [
        { at: 0.3, mass: 2, inertia: 0.01 },
        { at: 1, mass: 0.5, inertia: 0.1 },
      ],
    };
    const { eigenvalues, shapes, rigidModes } = beamModes(beam, { count: 3 });
    const { values, deflection } = beamByElements(beam, { problem: "vibration", elements: 20 });
    eigenvalues.forEach((value, k) => {
      expect(value / values[k + rigidModes]).toBeCloseTo(1, 4);
      expect(Math.abs(shapes[k].deflection(0.6))).toBeCloseTo(
        Math.abs(deflection(k + rigidModes, 0.6)),
        3,
      );
      const root = findRoot(
        (eigenvalue) => beamCharacteristic(beam, { eigenvalue }),
        0.99 * value,
        1.01 * value,
      );
      expect(value / root).toBeCloseTo(1, 7);
    });
  },
);

it("on a light beam, a point mass is an oscillator", () => {
  const beam = { ...pinned, mass: 1e-12, masses: [{ at: 0.5, mass: 2 }] };
  const forces = [{ at: 0.5, amplitude: 1 }];
  expect(beamModes(beam, { count: 1 }).eigenvalues[0]).toBeCloseTo(24, 8);
  expect(beamResponse(beam, { frequency: 3, forces }).deflection(0.5)).toBeCloseTo(1 / 30, 9);
  const { force, hardening } = beamNonlinear(beam, { forces });
  expect(force).toBeCloseTo(1 / 48, 9);
  expect(hardening).toBeCloseTo((0.375 * 4.8 ** 2) / 48, 8);
  const warned = (load) => beamResponse(beam, { load, forces, onWarning() {} }).warnings.length;
  expect([9.8, 9.9].map(warned)).toEqual([0, 1]);
});

it("a tip mass lowers Beck's load, and leaves Euler's", () => {
  const flutter = beamStability(tipped(1));
  expect(flutter.load).toBeLessThan(17);
  expect(flutter.load).toBeCloseTo(beamDoubleRoot(tipped(1), flutter).load, 6);
  expect(beamBuckling(tipped(1)).loads[0]).toBeCloseTo(Math.PI ** 2 / 4, 7);
});

it("refuses bad masses by name", () => {
  expect(() => beamModes(tipped(-1))).toThrow(/masses\[0\].mass/);
  expect(() => beamModes({ ...pinned, masses: [{ at: 2, mass: 1 }] })).toThrow(/masses\[0\].at/);
});
