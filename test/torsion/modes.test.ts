import { findRoot, fittedSlope, linspace, seededRandom } from "greenbook";
import { staticTorsionBySeries, torsionModes } from "greenbook";
import { describe, expect, test } from "vitest";
import { worstError as worst } from "../numerics/errors.js";

const ENDS = ["simple", "clamped", "free"];
const PAIRS = ENDS.flatMap((left) => ENDS.map((right) => [left, right]));
const unit = (kl) => ({
  length: 1,
  torsionalRigidity: kl ** 2,
  warpingRigidity: 1,
  rotaryInertia: 1,
});
const simple = ["simple", "simple"];
const eigenvalues = (problem) => torsionModes(problem).eigenvalues;

function determinant(rows) {
  if (rows.length === 1) return rows[0][0];
  const minor = (j) => rows.slice(1).map((row) => row.filter((_, k) => k !== j));
  return rows[0].reduce((sum, value, j) => sum + (-1) ** j * value * determinant(minor(j)), 0);
}

/** Eigenvalues from a scan of the frequency determinant over the wavenumber. */
function byDeterminant(kl, ends, count) {
  const frequencyEquation = (beta) => {
    const alpha = Math.hypot(kl, beta);
    const at = (x, n) => [
      beta ** n * Math.cos(beta * x + (n * Math.PI) / 2),
      beta ** n * Math.sin(beta * x + (n * Math.PI) / 2),
      (-alpha) ** n * Math.exp(-alpha * x),
      alpha ** n * Math.exp(alpha * (x - 1)),
    ];
    const torque = (x) => at(x, 1).map((slope, i) => kl ** 2 * slope - at(x, 3)[i]);
    const conditions = (end, x) =>
      end === "free" ? [at(x, 2), torque(x)] : [at(x, 0), at(x, end === "simple" ? 2 : 1)];
    return determinant(ends.flatMap(conditions));
  };
  const roots = [];
  for (let beta = 0.05; roots.length < count; beta += 0.1) {
    if (frequencyEquation(beta) * frequencyEquation(beta + 0.1) > 0) continue;
    roots.push(findRoot(frequencyEquation, beta, beta + 0.1));
  }
  return roots.map((beta) => beta ** 2 * (beta ** 2 + kl ** 2));
}

describe.each(PAIRS)("%s and %s ends", (...ends) => {
  test.each([0, 0.3, 5, 80, 3000])("exact modes at KL = %f solve the frequency equation", (kl) => {
    const values = eigenvalues({ ...unit(kl), ends, method: "exact", count: 12 });
    expect(worst(values, byDeterminant(kl, ends, 12))).toBeLessThan(1e-10);
  });

  test("static elements converge at order 4, and dynamic ones at order 8", () => {
    const beam = { ...unit(2), ends, count: 3 };
    const exact = eigenvalues({ ...beam, method: "exact" });
    const meshes = [8, 12, 18];
    for (const [method, order, ceiling] of [
      ["static", 4, 3e-4],
      ["dynamic", 8, 1e-7],
      ["perturbation", 8, 1e-7],
    ]) {
      const errors = meshes.map((n) => worst(eigenvalues({ ...beam, method, elements: n }), exact));
      expect(Math.abs(fittedSlope(meshes, errors) + order)).toBeLessThan(0.4);
      expect(errors[2]).toBeLessThan(ceiling);
    }
  });

  test("all methods give the same shapes", () => {
    const beam = { ...unit(6), length: 2, ends, elements: 16, count: 3 };
    const exact = torsionModes({ ...beam, method: "exact" }).shapes[2];
    for (const method of ["static", "dynamic", "perturbation"]) {
      const shape = torsionModes({ ...beam, method }).shapes[2];
      for (const x of linspace(0, 2, 23)) expect(Math.abs(shape(x) - exact(x))).toBeLessThan(3e-3);
    }
  });
});

test("on seeded beams in any units, exact ≤ dynamic ≤ static for every mode of the mesh", () => {
  const random = seededRandom(1991);
  const power = (low, high) => 10 ** (low + (high - low) * random());
  for (let trial = 0; trial < 150; trial++) {
    const [length, warpingRigidity, kl] = [power(-4, 4), power(-8, 12), power(-5, 5)];
    const elements = 2 + Math.floor(12 * random());
    const beam = {
      length,
      warpingRigidity,
      torsionalRigidity: warpingRigidity * (kl / length) ** 2,
      rotaryInertia: power(-8, 4),
      ends: PAIRS[trial % 9],
      elements,
      count: 2 * elements - 2,
    };
    const [exact, dynamic, fixed] = ["exact", "dynamic", "static"].map((method) =>
      eigenvalues({ ...beam, method }),
    );
    exact.forEach((value, i) => {
      expect(dynamic[i] / value).toBeGreaterThan(1 - 1e-9);
      expect(fixed[i] / dynamic[i]).toBeGreaterThan(1 - 1e-9);
    });
  }
});

test.each([1e-3, 30, 1e6])("a simple beam at KL = %f has sine modes, 60 of them", (kl) => {
  const modes = torsionModes({ ...unit(kl), ends: simple, method: "exact", count: 60 });
  const waves = linspace(1, 60, 60).map((n) => n * Math.PI);
  const exact = waves.map((beta) => beta ** 2 * (beta ** 2 + kl ** 2));
  expect(worst(modes.eigenvalues, exact)).toBeLessThan(1e-11);
  expect(modes.shapes[3](0.3)).toBeCloseTo(Math.sin(1.2 * Math.PI), 7);
});

test.each(["static", "dynamic", "perturbation", "exact"])(
  "%s: rigid modes are counted apart, and a nearly rigid one keeps its digits",
  (method) => {
    const solve = (kl, ends) => torsionModes({ ...unit(kl), ends, method, elements: 40 });
    expect(solve(0, ["free", "free"]).rigidModes).toBe(2);
    expect(solve(0, ["free", "simple"]).rigidModes).toBe(1);
    const loose = solve(1e-5, ["free", "free"]);
    expect(loose.rigidModes).toBe(1);
    expect(loose.eigenvalues[0] / 12e-10).toBeCloseTo(1, 8);
    expect(solve(1e-5, ["simple", "free"]).eigenvalues[0] / 3e-10).toBeCloseTo(1, 8);
  },
);

test("a thousand elements lose nothing to rounding", () => {
  const beam = { ...unit(0.5), ends: ["clamped", "free"], count: 2 };
  const fine = eigenvalues({ ...beam, elements: 1000 });
  expect(worst(fine, byDeterminant(0.5, beam.ends, 2))).toBeLessThan(1e-8);
});

test.each([6, 20])("%i static elements match the series of aliased waves", (elements) => {
  const beam = { length: 3, torsionalRigidity: 340, warpingRigidity: 3, rotaryInertia: 1e-4 };
  const series = [1, 2, 3, 4, 5].map((n) => staticTorsionBySeries({ ...beam, elements }, n));
  for (const eigensolver of ["banded", "dense"]) {
    const values = eigenvalues({ ...beam, elements, ends: simple, method: "static", eigensolver });
    expect(worst(values, series)).toBeLessThan(1e-10);
  }
});

test("a closed section's factor divides the warping rigidity", () => {
  const beam = { ...unit(3), ends: simple, method: "exact", count: 1, warpingFactor: 0.25 };
  expect(eigenvalues(beam)[0]).toBeCloseTo(9 * Math.PI ** 2 + 4 * Math.PI ** 4, 9);
});

test.each([
  [{ length: -1 }, /length must be a positive/],
  [{ rotaryInertia: NaN }, /rotaryInertia .* NaN/],
  [{ warpingRigidity: 0 }, /warpingRigidity/],
  [{ warpingFactor: 2 }, /warpingFactor/],
  [{ ends: ["simple", "pinned"] }, /ends\[1\] must be one of "simple", "clamped", "free"/],
  [{ ends: "simple" }, /ends must be a pair/],
  [{ method: "fast" }, /method must be one of/],
  [{ elements: 2.5 }, /elements must be a whole number/],
  [{ elements: 2 }, /count must be at most 4/],
  [{ element: 6 }, /no option "element"/],
  [{ method: "perturbation", count: 12 }, /perturbation of mode \d+ .* too coarse/],
])("%o is refused", (change, message) => {
  expect(() => torsionModes({ ...unit(30), ends: simple, elements: 6, ...change })).toThrow(
    message,
  );
});
