// The two readings of eq. 20b: the motion is linear within a step, or the force is.
import { duffingMotion, findRoot, fittedSlope, integrate } from "greenbook";
import { expect, test } from "vitest";
import { largest } from "../numerics/matrices.js";
import { chain, duffing, relativeError, rungeKutta, scaled } from "./helpers.js";

const exact = duffingMotion({ frequency: 1, cubic: 4, amplitude: 1 });
const worst = ({ t, x }) => largest(t.map((time, i) => x[i][0] - exact(time).x));
const paperRun = { x0: [1], step: Math.PI / 50, steps: 500, estimate: false };

test("on the paper's Duffing oscillator, Newmark's error lies between those of the two readings", () => {
  const error = (options) => worst(integrate(duffing, { ...paperRun, ...options }));
  expect(error({})).toBeCloseTo(0.08183573, 7);
  expect(error({ interpolate: "motion" })).toBe(error({}));
  expect(error({ method: "newmark" })).toBeCloseTo(0.0521, 4);
  expect(error({ interpolate: "force" })).toBeCloseTo(0.0173, 4);
});

test.each([0.3, 1.5])("a step of %d is the closed form for a force that is linear in time", (h) => {
  const q = (x) => -4 * Math.sinh(x);
  const [x0, v0, cos, sin] = [0.8, -0.5, Math.cos(h), Math.sin(h)];
  const end = (x) => x0 * cos + v0 * sin + q(x0) * (1 - cos) + (q(x) - q(x0)) * (1 - sin / h);
  const x1 = findRoot((x) => end(x) - x, -5, 5);
  const v1 = v0 * cos + (q(x0) - x0) * sin + ((q(x1) - q(x0)) * (1 - cos)) / h;
  const { x, v } = integrate(
    { mass: [[1]], stiffness: [[1]], force: (t, x) => [q(x[0])] },
    { x0: [x0], v0: [v0], step: h, steps: 1, interpolate: "force", estimate: false },
  );
  expect(relativeError([x[1][0], v[1][0]], [x1, v1])).toBeLessThan(1e-10);
});

const linear = { mass: chain([3, 0.5, 1]), stiffness: chain([4, 2, 7]) };
const start = { x0: [1, -0.3], v0: [0.2, 0.5] };

test.each([{}, { modes: 1, staticCorrection: false }])(
  "the readings are one on a linear force, with %o",
  (options) => {
    const system = {
      ...linear,
      load: (t) => [Math.sin(t), t * t],
      force: (t, x, v) => [-0.3 * x[1] - 0.2 * v[0], 0.1 * v[0] - x[1]],
    };
    const run = (interpolate) =>
      integrate(system, {
        ...start,
        step: 0.4,
        steps: 30,
        estimate: false,
        interpolate,
        ...options,
      });
    expect(relativeError(run("force").x.flat(), run("motion").x.flat())).toBeLessThan(1e-10);
  },
);

const general = {
  ...linear,
  damping: scaled(chain([1, 0, 3]), 0.1),
  varyingMass: (t) => scaled(linear.mass, 1 + 0.2 * Math.sin(t)),
  force: (t, x, v) => [Math.cos(2 * t) - x[0] ** 3, x[0] * x[1] - v[1] ** 3],
};
const reference = rungeKutta(general, start.x0, start.v0, 3, 2000);

test("the force's reading has order 2 with every kind of term", () => {
  const counts = [50, 100, 200];
  const errors = counts.map((steps) => {
    const { x } = integrate(general, { ...start, step: 3 / steps, steps, interpolate: "force" });
    return relativeError(x[steps], reference);
  });
  expect(-fittedSlope(counts, errors)).toBeCloseTo(2, 1);
  expect(errors[2]).toBeLessThan(1e-3);
});

test("it meets an accuracy, and a coarse step is warned of", () => {
  const options = { ...start, step: 1, steps: 3, interpolate: "force" };
  const { x } = integrate(general, { ...options, method: "duhamel", accuracy: 1e-5 });
  expect(relativeError(x[3], reference)).toBeLessThan(1e-5);
  expect(integrate(general, { ...options, onWarning() {} }).warnings).not.toEqual([]);
});

test.each([
  [{ interpolate: "load" }, /interpolate must be one of/],
  [{ interpolate: "force", scheme: "c" }, /scheme must be "b" if interpolate is "force"/],
  [{ interpolate: "force", method: "newmark" }, /interpolate must be left out/],
])("%o is refused", (options, message) => {
  expect(() => integrate(duffing, { ...paperRun, ...options })).toThrow(message);
});
