import { arc, circle, ConvergenceError, parametric, segment, solvePotential } from "greenbook";
import { expect, test } from "vitest";
import { errorsAt, polygon, rectangle, smoothSolution } from "./problems.js";

const insulated = { flux: 0 };
async function solve(accuracy, boundary, options) {
  const field = await solvePotential({ accuracy, boundary, ...options });
  expect(field.errorEstimate).toBeLessThanOrEqual(accuracy);
  expect(field.warnings).toEqual([]);
  return field;
}
const expectWithin = (tolerance, got, right) =>
  expect(Math.abs(got / right - 1)).toBeLessThan(tolerance);

test("Motz's problem to 1e-8", async () => {
  const kinds = [{ potential: 0 }, insulated, { potential: 500 }, insulated, insulated];
  const corners = [
    [-1, 0],
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
  ];
  const field = await solve(
    1e-8,
    polygon(corners, (i) => kinds[i]),
  );
  // The first terms of the series in r^(k + ½), as in Rosser and Papamichael (1975).
  const series = (r) => Math.sqrt(r) * (401.1624537452 + r * (87.6559201951 + r * 17.2379150794));
  for (const r of [1e-5, 1e-3])
    expect(Math.abs(field.potential([r, 0]) - series(r))).toBeLessThan(5e-6);
});

test("an L-shape to 1e-8, into the corner", async () => {
  const potential = (x, y) =>
    Math.hypot(x, y) ** (2 / 3) * Math.cos((2 / 3) * (Math.atan2(-x - y, y - x) + 0.75 * Math.PI));
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
  ];
  const field = await solve(
    1e-8,
    polygon(corners, (i) => (i % 5 ? { potential } : insulated)),
  );
  for (const r of [0, 1e-7, 1e-3, 0.5])
    expect(Math.abs(field.potential([-r, r / 3]) - potential(-r, r / 3))).toBeLessThan(1e-8);
  expectWithin(1e-8, field.totalFlux(1), Math.cbrt(2) / 2);
});

test("jumps inside a piece are found", async () => {
  const field = await solve(1e-6, [{ curve: circle([0, 0], 1), potential: (x, y) => +(y > 0.3) }]);
  expectWithin(1e-6, field.potential([0, 0]), Math.acos(0.3) / Math.PI);
});

test.each([{ potential: 0 }, { flux: -1 }])("a strip heater, above %o", async (bottom) => {
  const flux = (x) => (Math.abs(x - 0.52) < 0.004 ? 125 : 0);
  const field = await solve(
    1e-6,
    rectangle(1, 1, (i) => [bottom, insulated, { flux }, insulated][i]),
  );
  expectWithin(1e-6, field.totalFlux(2), 1);
  expectWithin(1e-6, field.totalFlux(0), -1);
});

test("cylinders 1e-4 apart", async () => {
  const d = 0.4999;
  const field = await solve(1e-6, [
    { curve: circle([0, 0], 1), elements: 64, potential: 0 },
    { curve: circle([d * Math.cos(1), d * Math.sin(1)], 0.5), potential: 1 },
  ]);
  expectWithin(1e-6, field.totalFlux(1), (2 * Math.PI) / Math.acosh(1.25 - d * d));
});

test("a fin 200 times as long as thick", async () => {
  const convection = { coefficient: 1e-4, ambient: 0 };
  const field = await solve(
    1e-4,
    rectangle(200, 1, (i) => [{ convection }, insulated, { convection }, { potential: 1 }][i]),
  );
  const m = Math.sqrt(2e-4);
  expectWithin(1e-4, field.totalFlux(3), m * Math.tanh(200 * m));
});

test("kinks inside a curve, anisotropy and convection", async () => {
  const conductivity = [20, 1];
  const exact = smoothSolution(conductivity);
  const sides = polygon(
    [
      [0, 0],
      [1, 0.1],
      [0.3, 1],
    ],
    () => ({}),
  );
  const curve = parametric((u) => sides[Math.floor(3 * u) % 3].curve.point((3 * u) % 1));
  const field = await solve(1e-8, [{ curve, convection: exact.convection(2) }], { conductivity });
  expect(errorsAt(field, exact, [[0.4, 0.4], [1, 0.1], curve.point(0.5)]).potential).toBeLessThan(
    1e-8,
  );
});

test("many equal pieces, as from a mesh file, have equal errors", async () => {
  const ring = (radius, count, potential) =>
    Array.from({ length: count }, (_, i) => {
      const [a, b, c] = [0, 0.5, 1].map((t) => circle([0, 0], radius).point((i + t) / count));
      const parabola = (u) =>
        a.map(
          (x, k) => x * (1 - u) * (1 - 2 * u) + 4 * b[k] * u * (1 - u) + c[k] * u * (2 * u - 1),
        );
      return { curve: parametric(parabola), elements: 1, potential };
    });
  const field = await solve(1e-6, [...ring(2, 63, 0), ...ring(1, 32, 1)]);
  expectWithin(1e-5, field.potential([1.5, 0]), Math.log(2 / 1.5) / Math.LN2);
});

test("a hole 1e-7 across", async () => {
  const field = await solve(1e-6, [
    { curve: circle([0, 0], 1), potential: 0 },
    { curve: circle([0, 0], 5e-8), potential: 1 },
  ]);
  expectWithin(1e-6, field.totalFlux(1), (2 * Math.PI) / Math.log(2e7));
});

test("ends that join only to ten digits", async () => {
  const field = await solve(1e-7, [
    {
      curve: arc([0, 0], 1, 0, 3.1415926535),
      potential: (x, y) => Math.sqrt((Math.hypot(x, y) - x) / 2),
    },
    { curve: segment([-1, 0], [0, 0]), flux: 0 },
    { curve: segment([1e-10, 0], [1, 0]), potential: 0 },
  ]);
  expectWithin(1e-7, field.totalFlux(2), -1);
});

test("what can't be reached is refused, with what was", async () => {
  const rough = [{ curve: circle([0, 0], 1), potential: (x) => Math.round(1e6 * x) / 1e6 }];
  const error = await solvePotential({ accuracy: 1e-10, boundary: rough }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.reached).toSatisfy((reached) => reached > 1e-8 && reached < 1e-4);
});

test("bad input, progress and an abort", async () => {
  const boundary = [{ curve: circle([0, 0], 1), potential: (x, y) => x * y }];
  await expect(solvePotential({ boundary })).rejects.toThrow(/elements.*unless `accuracy`/);
  await expect(solvePotential({ boundary, accuracy: 0 })).rejects.toThrow(/accuracy must be/);
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error("enough"));
  await expect(
    solvePotential({ boundary, accuracy: 1e-8, onProgress, signal: controller.signal }),
  ).rejects.toThrow("enough");
});

/** A sector that is held at 0 on one face and insulated on the other: φ = r^λ·sin λθ, with λ = π/(2·angle). */
function mixedSector(angle) {
  const power = Math.PI / (2 * angle);
  const exact = (x, y) =>
    Math.hypot(x, y) ** power *
    Math.sin(power * (Math.atan2(y, x) + (y < -1e-15 * Math.abs(x) ? 2 * Math.PI : 0)));
  const boundary = [
    { curve: segment([0, 0], [1, 0]), potential: 0 },
    { curve: arc([0, 0], 1, 0, angle), potential: exact },
    { curve: segment([Math.cos(angle), Math.sin(angle)], [0, 0]), flux: 0 },
  ];
  return { exact, boundary };
}

test("a change of condition at a re-entrant corner to 1e-8, with a warning where that fails", async () => {
  const { exact, boundary } = mixedSector(1.5 * Math.PI);
  const field = await solve(1e-8, boundary, { onWarning() {} });
  for (const point of [
    [-0.3, 0.1],
    [0, -0.01],
    [-0.004, -0.004],
  ])
    expect(Math.abs(field.potential(point) - exact(...point))).toBeLessThan(1e-8);
  expect(field.warnings).toEqual([]);
  field.potential([-1e-8, -1e-8]);
  expect(field.warnings.join()).toMatch(/right next to/);
});

test("a corner that is too singular is named as the cause", async () => {
  const { boundary } = mixedSector(1.75 * Math.PI);
  await expect(solvePotential({ accuracy: 1e-8, boundary })).rejects.toThrow(/too singular/);
});

test("a potential that starts as a root is right at its start", async () => {
  const potential = (x, y) => Math.sqrt((Math.hypot(x, y) + x) / 2);
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const field = await solve(
    1e-8,
    polygon(corners, (i) => (i === 0 ? insulated : { potential })),
  );
  for (const point of [
    [0, 0],
    [1e-4, 0],
    [0.5, 0.5],
  ])
    expect(Math.abs(field.potential(point) - potential(...point))).toBeLessThan(1e-8);
});

test("a change of condition at 350° reaches 1e-6", async () => {
  const { exact, boundary } = mixedSector((35 / 18) * Math.PI);
  const field = await solve(1e-6, boundary);
  for (const x of [-0.004, -0.5])
    expect(Math.abs(field.potential([x, 0]) - exact(x, 0))).toBeLessThan(1e-6);
});
