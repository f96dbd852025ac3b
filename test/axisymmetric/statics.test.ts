import { expect, test } from "vitest";
import { axisymmetricStatics, circle, fittedSlope, rotatingSphere } from "greenbook";
import { largest } from "../geometry/largest.js";
import { CLAMPED, cylinder, material, meridian, path } from "./bodies";

/** The largest error at the nodes and the given points, over the largest exact component. */
function misfit({ displacement, mesh }, exact, inside = []) {
  expect(mesh.outlines.flat().length).toBeGreaterThanOrEqual(2 * mesh.elements);
  const pairs = [...mesh.outlines.flat(), ...inside].flatMap((point) =>
    CLAMPED.map((c) => [displacement(point)[c], exact(point)[c] ?? 0]),
  );
  return largest(pairs.map(([a, b]) => a - b)) / largest(pairs.map(([, b]) => b));
}

test("the rotating sphere converges", async () => {
  const steel = { youngsModulus: 2e11, poissonRatio: 0.25, density: 8000 };
  const exact = rotatingSphere({ material: steel, radius: 0.05, speed: 100 });
  const [meshes, errors] = [[5, 10, 20], []]; // prettier-ignore
  for (const elements of meshes) {
    const bodyForce = { r: (r) => 8000 * 100 ** 2 * r };
    const solved = await axisymmetricStatics({
      material: steel,
      section: [meridian(0.05, elements)],
      bodyForce,
    });
    errors.push(misfit(solved, exact, [[0, 0.02], [0.03, 0.01]])); // prettier-ignore
  }
  expect(fittedSlope(meshes, errors)).toBeLessThan(-2);
  expect(errors[2]).toBeLessThan(3e-4);
});

test("a hollow sphere under pressure follows Lamé", async () => {
  const solved = await axisymmetricStatics({
    material,
    section: [meridian(2, 12), meridian(1, 12, { pressure: 7 })],
  });
  const exact = ([r, z]) => {
    const stretch = 1 / 6.5 + 2 / Math.hypot(r, z) ** 3;
    return { r: stretch * r, z: stretch * z };
  };
  expect(misfit(solved, exact, [[0, 1.5], [1.0001, 0]])).toBeLessThan(1e-4); // prettier-ignore
});

test("uniform pressure is exact on a cone, and nearly so on a torus with a hole", async () => {
  const exact = ([r, z]) => ({ r: -r / 6.5, z: -z / 6.5 });
  const cone = path([[0, 0], [1, 0], [0, 2]], 3, { 0: { fixed: ["z"] }, 1: { pressure: 1 } }); // prettier-ignore
  expect(
    misfit(await axisymmetricStatics({ material, section: cone }), exact, [[0, 1]]),
  ).toBeLessThan(1e-9);
  const tube = [1, 0.6].map((radius) => ({
    curve: circle([3, 0], radius),
    elements: 16,
    pressure: 1,
  }));
  expect(misfit(await axisymmetricStatics({ material, section: tube }), exact)).toBeLessThan(1e-3);
});

test("a clamped shaft twists under a torque", async () => {
  const section = cylinder([0, 1, 3], [2, 3], {
    0: { fixed: CLAMPED },
    2: { traction: { theta: (r) => r } },
  });
  const solved = await axisymmetricStatics({ material, section });
  expect(misfit(solved, ([r, z]) => ({ theta: r * z }), [[0.5, 1]])).toBeLessThan(1e-9);
});

test("a rod bends under a moment, at wavenumber 1", async () => {
  const section = cylinder([0, 1, 3], [2, 3], {
    0: { fixed: ["z"] },
    2: { traction: { z: (r) => 2.6 * r } },
  });
  const solved = await axisymmetricStatics({ material, section, wavenumber: 1 });
  const shift = solved.displacement([0, 0]).r;
  const exact = ([r, z]) => ({
    r: shift - (z * z + 0.3 * r * r) / 2,
    theta: -shift + (z * z - 0.3 * r * r) / 2,
    z: r * z,
  });
  expect(misfit(solved, exact, [[0, 1], [0.4, 2]])).toBeLessThan(1e-8); // prettier-ignore
});

test.each([2, 3, 7])("a harmonic field of wavenumber %i is recovered", async (n) => {
  // u = ∇(rⁿ cos nθ) has no change of volume.
  const stress = 2 * n * (n - 1);
  const section = cylinder([0, 1, 1], [8, 3], { 1: { traction: { r: stress, theta: -stress } } });
  const solved = await axisymmetricStatics({ material, section, wavenumber: n });
  const exact = ([r]) => ({ r: n * r ** (n - 1), theta: -n * r ** (n - 1) });
  expect(misfit(solved, exact, [[0.7, 0.5]])).toBeLessThan(n < 4 ? 1e-8 : 2e-3);
});

test("a column in a smooth sleeve settles under its weight", async () => {
  const section = cylinder([0, 1, 2], [4, 8], { 0: { fixed: CLAMPED }, 1: { fixed: ["r"] } });
  const solved = await axisymmetricStatics({ material, section, bodyForce: { z: -3.5 } });
  expect(misfit(solved, ([, z]) => ({ z: (z * z) / 2 - 2 * z }), [[0.3, 1]])).toBeLessThan(1e-5);
});

test("a free body takes a balanced load, and no other", async () => {
  const standing = (pressure) => ({
    material,
    section: cylinder([1, 2, 1], [3, 3], { 0: { pressure } }),
    bodyForce: { z: -5 },
  });
  expect((await axisymmetricStatics(standing(5))).imbalance).toBeLessThan(1e-3);
  await expect(axisymmetricStatics(standing(4.8))).rejects.toThrow(/unrestrained/);
  for (const [wavenumber, bodyForce] of [
    [0, { z: 1 }],
    [0, { theta: 1 }],
    [1, { r: 1, theta: -1 }],
    [1, { z: 1 }],
  ]) {
    // prettier-ignore
    const problem = { material, section: [meridian(1, 4)], wavenumber, bodyForce };
    await expect(axisymmetricStatics(problem)).rejects.toThrow(/unrestrained/);
  }
});
