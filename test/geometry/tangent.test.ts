import { axisymmetricModes, circle, parametric, segment, solvePotential } from "greenbook";
import { expect, test } from "vitest";
import { material, meridian } from "../axisymmetric/bodies.js";
import { polygon } from "../potential/problems.js";
import { largest } from "./largest.js";

const round = circle([0, 0], 1);
const solve = (curve, elements = 12) =>
  solvePotential({ boundary: [{ curve, elements, potential: (x, y, nx) => x * y + nx }] });
const fluxes = async (curve) => (await solve(curve)).nodes(0).map(({ flux }) => flux);

test("boundary functions get the derivative's normal, which differences can't match", async () => {
  async function normalError(curve) {
    const errors = [];
    const potential = (x, y, nx, ny) => (errors.push(nx * y - ny * x), x);
    await solvePotential({ boundary: [{ curve, elements: 3, potential }] });
    return largest(errors);
  }
  expect(await normalError(parametric(round.point, round.derivative))).toBeLessThan(2e-14);
  expect(await normalError(parametric(round.point))).toBeGreaterThan(1e-12);
});

test("rounding far from the origin makes no false corners", async () => {
  expect((await solve(circle([1e8, 0], 1), 100)).unknowns).toBe(200);
});

test("a curve needs no derivative, nor one of the right length", async () => {
  const expected = await fluxes(round);
  const byAngle = (u) => round.derivative(u).map((x) => x / (2 * Math.PI));
  const rough = (u) => round.derivative(u + 1e-4);
  for (const curve of [
    { point: round.point },
    { ...round, derivative: rough },
    ...[byAngle, rough].map((d) => parametric(round.point, d)),
  ]) {
    const found = await fluxes(curve);
    expect(largest(expected.map((flux, i) => flux - found[i]))).toBeLessThan(1e-9);
  }
});

test.each([Math.floor, (t) => Math.max(0, Math.ceil(t) - 1)])(
  "each side of a kink has its own tangent",
  async (sideOf) => {
    // prettier-ignore
    const sides = polygon([[0, 0], [1, 0], [1, 1], [0, 1]], () => ({}));
    const on = (what, u) => sides[sideOf(4 * u) % 4].curve[what](4 * u - sideOf(4 * u));
    const point = (u) => on("point", u);
    const found = await fluxes(parametric(point, (u) => on("derivative", u).map((x) => 4 * x)));
    expect(found).toEqual((await fluxes({ point })).map((flux) => expect.closeTo(flux, 9)));
  },
);

test("a derivative may be infinite at an end", async () => {
  const root = parametric(
    (u) => [u, Math.sqrt(u)],
    (u) => [1, u < 1e-9 ? Infinity : 0.5 / Math.sqrt(u)],
  );
  const boundary = [root, segment([1, 1], [0, 0])].map((curve) => ({
    curve,
    elements: 40,
    potential: (x) => x,
  }));
  expect((await solvePotential({ boundary })).potential([0.25, 0.4])).toBeCloseTo(0.25, 6);
});

test.each([([x, y]) => [-x, -y], ([x, y]) => [x, -y], ([x, y]) => [y, x], () => [0, 0]])(
  "a derivative that contradicts the points is refused: %s",
  async (spoil) => {
    const spoilt = (curve) => parametric(curve.point, (u) => spoil(curve.derivative(u)));
    await expect(solve(spoilt(round))).rejects.toThrow(/boundary\[0\].*derivative contradicts/);
    const section = [{ curve: spoilt(meridian(1, 6).curve), elements: 6 }];
    await expect(axisymmetricModes({ material, section })).rejects.toThrow(
      /section\[0\].*derivative contradicts/,
    );
  },
);
