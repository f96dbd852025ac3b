import { beamBuckling, beamModes, beamRadialScheme, beamStability, fittedSlope } from "greenbook";
import { Matrix, pencilEigenvalues } from "greenbook";
import { describe, expect, it } from "vitest";
import { cantilever, pinned, worstError } from "./helpers.js";

describe("the paper's scheme", () => {
  it.each([
    ["clamped", "simple"],
    ["clamped", "free"],
    ["free", "clamped"],
    ["simple", "simple"],
  ])("is dual reciprocity with 1 + r, on a %s–%s beam with a spring and a load", (...ends) => {
    const { nodes, inertia, axial, influence } = beamRadialScheme({ ends, points: 12 });
    for (const node of [0, 5, 13]) {
      const k = Matrix.eye(14).sub(Matrix.mul(axial, 3));
      influence(nodes[node]).forEach((w, i) => k.set(i, node, k.get(i, node) + 20 * w));
      const beam = { ends, points: 12, springs: [{ at: nodes[node], stiffness: 20 }] };
      const { eigenvalues } = beamModes(beam, { load: 3, follower: 1 });
      expect(worstError(eigenvalues, pencilEigenvalues(k, inertia, { count: 5 }).re)).toBeLessThan(
        1e-9,
      );
    }
  });

  it("gives the printed values", () => {
    expect(beamBuckling({ ...cantilever, points: 10 }).loads[3]).toBeCloseTo(135.37, 1);
    expect(beamModes({ ...cantilever, points: 10 }).eigenvalues[4]).toBeCloseTo(44875.56, 2);
    expect(beamStability({ ...cantilever, points: 60 }).load).toBeCloseTo(20.0625, 4);
  });

  it.each([
    ["sliding", { ends: ["clamped", "sliding"] }],
    ["elastic", { ends: [{ translation: 40, rotation: 3 }, { rotation: 2 }] }],
    ["tapered", { ...cantilever, stiffness: (x) => 1 - x / 2, mass: (x) => 2 - x }],
    ["off-grid spring", { ...pinned, springs: [{ at: 0.3183, stiffness: 1e4 }] }],
  ])("is of second order: %s", (_, beam) => {
    const grids = [40, 80, 160];
    for (const solve of [(b) => beamModes(b).eigenvalues, (b) => beamBuckling(b).loads]) {
      const exact = solve({ ...beam, tolerance: 1e-9 });
      const errors = grids.map((n) => worstError(solve({ ...beam, points: n - 1 }), exact));
      expect(fittedSlope(grids, errors)).toBeCloseTo(-2, 1);
      expect(errors[2]).toBeLessThan(3e-3);
    }
  });

  it("takes given points in any order, and measures their error", () => {
    const given = beamModes({ ...pinned, points: [0.75, 0.25, 0.5] }, { count: 3 });
    expect(given.eigenvalues).toEqual(
      beamModes({ ...pinned, points: 3 }, { count: 3 }).eigenvalues,
    );
    expect(given).toMatchObject({ points: 3, warnings: [expect.stringMatching(/too few/)] });
    expect(given.errorEstimate).toBeGreaterThan(given.eigenvalues[2] / (3 * Math.PI) ** 4 - 1);
    const graded = Array.from({ length: 99 }, (_, i) => ((i + 1) / 100) ** 1.5);
    expect(beamBuckling({ ...pinned, points: graded }).loads[0]).toBeCloseTo(Math.PI ** 2, 2);
  });
});
