import { contoursSpec, linspace } from "greenbook";
import { expect, test } from "vitest";
import { ringsAbove } from "../../dist/display/plots/contour-regions.js";

const points = linspace(-1, 1, 41).map((x) => linspace(-1, 1, 41).map((y) => [x, y]));
const values = points.map((row) => row.map(([x, y]) => Math.hypot(x, y)));
const area = (ring) =>
  ring.reduce((sum, [x, y], k) => sum + (ring.at(k - 1)[0] * y - ring.at(k - 1)[1] * x) / 2, 0);

test("a level cuts a hole that runs the other way round", () => {
  const [hole, square] = ringsAbove(points, values, 0.5)
    .map(area)
    .sort((a, b) => a - b);
  expect(square).toBeCloseTo(4, 12);
  expect(hole).toBeCloseTo(-Math.PI / 4, 2);
});

test("nulls leave a gap, limits are round, and NaN is refused", () => {
  const left = values.map((row, i) => row.map((value) => (i > 20 ? null : value)));
  expect(ringsAbove(points, left, -Infinity).map(area)[0]).toBeCloseTo(2, 12);
  const figure = { title: "r", x: "x", y: "y", points };
  expect(contoursSpec({ ...figure, values, levels: 7 }).description).toMatch(/from 0 to 1.6/);
  expect(() => contoursSpec({ ...figure, values: values.with(3, values[3].with(5, NaN)) })).toThrow(
    /values\[3\]\[5\]/,
  );
});
