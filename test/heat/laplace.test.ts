import { ComplexNumber, ConvergenceError, geomspace, invertLaplace } from "greenbook";
import { describe, expect, test } from "vitest";

const gaver = (order) => ({ inversion: "gaver-wynn-rho", order });
const pairs = {
  step: [(s) => s.inverse(), () => 1],
  decay: [(s) => s.plus(1).inverse(), (t) => Math.exp(-t)],
  ramp: [(s) => s.pow(-2), (t) => t],
  square: [(s) => s.pow(-3), (t) => (t * t) / 2],
  root: [(s) => s.pow(-0.5), (t) => 1 / Math.sqrt(Math.PI * t)],
  logarithm: [(s) => s.log().over(s), (t) => -Math.log(t) - 0.5772156649015329],
  pulse: [
    (s) => s.sqrt().times(-1).exp(),
    (t) => Math.exp(-1 / (4 * t)) / Math.sqrt(4 * Math.PI * t ** 3),
  ],
};

describe.each(Object.entries(pairs))("%s", (_, [transform, exact]) => {
  test("the contour gives six digits over twelve decades, in the order asked for", () => {
    const times = geomspace(1e6, 1e-6, 37);
    invertLaplace(transform, times).values.forEach((value, i) => {
      expect(Math.abs(value - exact(times[i]))).toBeLessThan(
        1e-6 * Math.max(1, Math.abs(exact(times[i]))),
      );
    });
  });

  test.each([{}, gaver(4), gaver(6), gaver(8)])("%o estimates its error", (options) => {
    const times = [0.5, 1, 3];
    const { values, errors } = invertLaplace(transform, times, options);
    const size = Math.max(...times.map((t) => Math.abs(exact(t))));
    values.forEach((value, i) => {
      expect(Math.abs(value - exact(times[i]))).toBeLessThan(10 * errors[i] + 1e-9 * size);
      expect(errors[i]).toBeLessThan(size * ({ 4: 2, 6: 0.1, 8: 0.01 }[options.order] ?? 1e-4));
    });
  });
});

test("Gaver–Wynn–rho gains digits with its order, and takes a transform in real numbers", () => {
  const error = (order) =>
    Math.abs(invertLaplace((s) => 1 / (s + 1), [9], gaver(order)).values[0] - Math.exp(-9));
  expect(error(6)).toBeLessThan(error(4) / 10);
  expect(error(8)).toBeLessThan(error(6) / 10);
});

test("zero stays zero", () => {
  for (const options of [{}, gaver(6)]) {
    expect(invertLaplace(() => 0, [1], options)).toEqual({
      values: [0],
      errors: [0],
      warnings: [],
      errorEstimate: 0,
    });
  }
});

test("the contour widens for an oscillation, and refuses what it can't enclose", () => {
  const sine = (s) => s.times(s).plus(1).inverse();
  const times = [1, 4, 12];
  invertLaplace(sine, times).values.forEach((value, i) =>
    expect(value).toBeCloseTo(Math.sin(times[i]), 5),
  );
  const delay = (s) => s.times(-1).exp().over(s);
  const growth = (s) => s.minus(1).inverse();
  for (const [transform, time] of [
    [sine, 100],
    [sine, 1e4],
    [delay, 0.5],
    [growth, 50],
  ]) {
    expect(() => invertLaplace(transform, [time])).toThrow(/can't invert the transform/);
  }
});

test("bad input", () => {
  const [step] = pairs.step;
  for (const order of [0, 3, 10, "6"])
    expect(() => invertLaplace(step, [1], gaver(order))).toThrow(/2, 4, 6 or 8/);
  expect(() => invertLaplace(step, [1], { order: 4 })).toThrow(/gaver-wynn-rho/);
  expect(() => invertLaplace(step, [1, 0])).toThrow(/times\[1\] must be a positive/);
  expect(() => invertLaplace(step, [])).toThrow(/times/);
  expect(() => invertLaplace((s) => 1 / s, [1])).toThrow(/s is complex/);
  expect(() => invertLaplace((s) => 1 / s.re, [1])).toThrow(/must be complex/);
  expect(() => invertLaplace(() => new ComplexNumber(NaN), [1])).toThrow(/finite/);
});

test("the inversion follows the solvers' contract", () => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const decay = (s) => s.plus(1).inverse().times(-50);
  const { values, errors, errorEstimate } = invertLaplace(decay, [0.001, 1], { onProgress });
  expect(fractions).toEqual([0.5, 1]);
  expect(errorEstimate).toBe(Math.max(...errors) / -values[0]);
  expect(() => invertLaplace(decay, [1], { ordre: 4 })).toThrow(/no option "ordre"/);
  expect(() => invertLaplace((s) => s.times(s).plus(1).inverse(), [200])).toThrow(ConvergenceError);
});
