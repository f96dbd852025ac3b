import { describe, expect, test } from "vitest";
import { axisymmetricStatics } from "greenbook";
import {
  exp,
  manufacture,
  power,
  sum,
  times,
} from "../../bench/survey/axisymmetric/manufactured.js";
import { largest } from "../geometry/largest.js";
import { cylinder, material, meridian } from "./bodies";

const steel = { youngsModulus: 2e11, poissonRatio: 0.3 };

/** Inside, on and near each face, the corners and the axis. */
const POINTS = [0, 1e-9, 1e-5, 0.002, 0.43, 0.99, 1 - 1e-4, 1 - 1e-8, 1].flatMap((r) =>
  [0, 1e-7, 0.003, 0.5, 1 - 1e-5, 1].map((z) => [r, z]),
);

describe.each([0, 1, 2])("at wavenumber %i, with a body force and a held base", (n) => {
  const field = (r, z) => {
    const wave = exp(sum(times(0.7, z), times(-0.3, r, r)));
    const [low, high] = [times(power(r, Math.abs(n - 1)), wave), times(power(r, n + 1), z)];
    return [sum(low, high), sum(high, times(-1, low)), times(power(r, n), wave, z)];
  };
  const made = manufacture(field, steel, n);
  const extras = [{ displacement: made.held }, ...[[1, 0], [0, 1]].map((normal) => ({ traction: made.traction(() => normal) }))]; // prettier-ignore
  const problem = { material: steel, wavenumber: n, bodyForce: made.bodyForce };
  function misfit({ stress }) {
    const pairs = POINTS.flatMap((point) => {
      const ours = stress(point);
      return Object.entries(made.stress(point)).map(([key, value]) => [ours[key] - value, value]);
    });
    return largest(pairs.map(([miss]) => miss)) / largest(pairs.map(([, value]) => value));
  }

  test("stresses are right on a given mesh", async () => {
    const section = cylinder([0, 1, 1], [7, 7], extras);
    expect(misfit(await axisymmetricStatics({ ...problem, section }))).toBeLessThan(2e-2);
  });

  test("and with accuracy", async () => {
    const section = cylinder([0, 1, 1], [1, 1], extras);
    expect(misfit(await axisymmetricStatics({ ...problem, section, accuracy: 1e-6 }))).toBeLessThan(
      1e-5,
    );
  });
});

test.each([
  [{}, 3e-3],
  [{ accuracy: 1e-7 }, 1e-6],
])("a hollow sphere has Lamé's stresses, with %o", async (options, limit) => {
  const section = [meridian(0.02, 16), meridian(0.01, 16, { pressure: 7 })];
  const { stress } = await axisymmetricStatics({ material: steel, section, ...options });
  for (const R of [1, 1.00001, 1.01, 1.5, 2]) {
    const [radial, hoop] = [1 - 8 / R ** 3, 1 + 4 / R ** 3];
    for (const [s, c] of [
      [0, 1],
      [0.6, -0.8],
      [1, 0],
    ]) {
      // prettier-ignore
      const { rr, thetaTheta, rz, vonMises } = stress([0.01 * R * s, 0.01 * R * c]);
      const misses = [
        rr - radial * s * s - hoop * c * c,
        thetaTheta - hoop,
        rz - (radial - hoop) * s * c,
        vonMises - hoop + radial,
      ];
      expect(largest(misses) / 12).toBeLessThan(limit);
    }
  }
  expect(() => stress([0, 0])).toThrow(/outside/);
});

test.each([{}, { accuracy: 1e-6 }])(
  "given displacements stretch and twist a shaft, with %o",
  async (options) => {
    const ends = {
      0: { displacement: { theta: 0, z: 0 } },
      2: { displacement: { theta: (r) => 0.2 * r, z: 0.1 } },
    };
    const { displacement, stress, warnings } = await axisymmetricStatics({
      material,
      section: cylinder([0, 1, 2], [2, 3], ends),
      ...options,
    });
    const near = (value) => expect.closeTo(value, 6);
    expect(displacement([0.5, 1])).toEqual({ r: near(-0.0075), theta: near(0.05), z: near(0.05) });
    expect(stress([1, 1])).toMatchObject({
      rr: near(0),
      zz: near(0.13),
      thetaZ: near(0.1),
      vonMises: near(Math.sqrt(0.0169 + 0.03)),
    });
    expect(warnings).toEqual([]);
  },
);

test("a displacement with an unknown direction is refused", async () => {
  const section = [meridian(1, 4, { displacement: { x: 1 } })];
  await expect(axisymmetricStatics({ material, section })).rejects.toThrow(
    /displacement has no option "x"/,
  );
});
