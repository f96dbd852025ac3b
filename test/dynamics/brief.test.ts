// What is over in an instant, or is small beside a preload, still counts.
import { integrate } from "greenbook";
import { describe, expect, test } from "vitest";
import { largest } from "../numerics/matrices.js";
import { METHODS } from "./helpers.js";

const unit = { mass: [[1]], stiffness: [[1]] };
const quietly = (system, options) => integrate(system, { onWarning() {}, ...options });
const errorOf = ({ t, x }, exact) => largest(t.map((time, i) => x[i][0] - exact(time)));

describe.each([0.99, 0.999])("a swing of 1 that grazes a stop at %d", (gap) => {
  const spring = 1e6;
  const system = { ...unit, force: (t, x) => [x[0] > gap ? -spring * (x[0] - gap) : 0] };
  const options = { v0: [1], step: 0.25, steps: 80 };
  // The motion is harmonic in flight, and again in contact.
  const [arrival, speed, rate] = [Math.asin(gap), Math.sqrt(1 - gap ** 2), Math.sqrt(1 + spring)];
  const offset = gap / (1 + spring);
  const stay = (2 * Math.atan2(speed / rate, offset)) / rate;
  function exact(time) {
    const since = (time % (Math.PI + 2 * arrival + stay)) - arrival;
    if (since < 0) return Math.sin(arrival + since);
    if (since > stay) return Math.sin(arrival + stay - since);
    return gap + offset * (Math.cos(rate * since) - 1) + (speed / rate) * Math.sin(rate * since);
  }

  test.each([1e-3, 1e-6])("is followed to %d", (accuracy) => {
    expect(errorOf(integrate(system, { ...options, accuracy }), exact)).toBeLessThan(accuracy);
  });

  test("is warned of where the steps pass the stop by", () => {
    const history = quietly(system, { ...options, step: 0.5, steps: 40, method: "collocation" });
    expect(errorOf(history, exact)).toBeGreaterThan(0.05);
    expect(history.warnings).toHaveLength(1);
  });
});

describe("a brake that acts for an instant, on a mass that starts at rest", () => {
  const [when, width] = [3.33, 0.002];
  const brake = (t) => Math.exp(-(((t - when) / width) ** 2)) / (width * Math.sqrt(Math.PI));
  const system = { mass: [[1]], load: () => [1], force: (t, x, v) => [-brake(t) * v[0]] };
  const options = { step: 0.1, steps: 100 };

  test("divides the velocity by e", () => {
    const { v } = integrate(system, { ...options, accuracy: 1e-4 });
    expect(v[100][0]).toBeCloseTo(when / Math.E + 10 - when, 2);
  });

  test("is warned of on a given step", () => {
    expect(quietly(system, options).warnings).toEqual([expect.stringMatching(/quickly/)]);
  });
});

test.each(METHODS)("%s sees a load that it aliases on top of a preload", (method) => {
  const system = { ...unit, load: (t) => [10 + Math.cos(20 * Math.PI * t)] };
  const { warnings } = quietly(system, { x0: [10], step: 0.1, steps: 100, method });
  expect(warnings).toEqual([expect.stringMatching(/load/)]);
});

test("a ball on a Hertzian floor keeps its energy to the accuracy", () => {
  const [gravity, floor] = [9.81, 1e7];
  const pressed = (x) => Math.max(0, -x);
  const system = { mass: [[1]], force: (t, x) => [floor * pressed(x[0]) ** 1.5 - gravity] };
  const options = { x0: [1], step: 0.02, steps: 100 };
  const fine = integrate(system, { ...options, accuracy: 1e-8 });
  const energy = ([x], [v]) => gravity * x + v ** 2 / 2 + 0.4 * floor * pressed(x) ** 2.5;
  expect(largest(fine.x.map((x, i) => energy(x, fine.v[i]) / gravity - 1))).toBeLessThan(1e-8);
  // One stored time falls within an impact, where a slight delay changes the velocity much.
  const { v } = integrate(system, { ...options, accuracy: 1e-3 });
  const apart = largest(v.map(([speed], i) => speed - fine.v[i][0]));
  expect(apart / Math.sqrt(2 * gravity)).toBeLessThan(1e-3);
});
