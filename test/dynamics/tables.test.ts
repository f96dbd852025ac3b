import { integrate, responseSpectrum, seededRandom } from "greenbook";
import { expect, test } from "vitest";
import { diagonal, largest, range } from "../numerics/matrices.js";
import { chain, exactState, METHODS, MODAL, relativeError } from "./helpers.js";

const system = {
  mass: diagonal([1, 2]),
  damping: [
    [0.3, 1],
    [-1, 0],
  ],
  stiffness: chain([40, 9, 0]),
};
const times = [0, 0.37, 0.37, 0.3701, 1.2, 1.2, 1.9];
const values = [
  [0, 1],
  [4, 0],
  [-2, 0],
  [30, 5],
  [0, 1],
  [1, 1],
  [2, -1],
];
let right = { x: [0.1, 0], v: [0, 0] };
[...times.slice(1), 3].forEach((end, i) => {
  const span = end - times[i];
  const slope = values[i].map((f, k) => ((values[i + 1] ?? values[i])[k] - f) / span);
  if (span > 0) right = exactState(system, [values[i], slope, [0, 0]], right.x, right.v, span);
});
const run = (options) =>
  integrate({ ...system, load: { times, values } }, { x0: [0.1, 0], ...options });

test.each(MODAL)("a table is exact by %s, wherever its rows fall", (method) => {
  for (const steps of [1, 5, 7, 300]) {
    const { x, v, warnings } = run({ step: 3 / steps, steps, method });
    expect(relativeError([...x[steps], ...v[steps]], [...right.x, ...right.v])).toBeLessThan(1e-12);
    expect([x.length, warnings]).toEqual([steps + 1, []]);
  }
});

test.each(METHODS)("its jumps cost %s no order", (method) => {
  expect(relativeError(run({ step: 3 / 1999, steps: 1999, method }).x[1999], right.x)).toBeLessThan(
    1e-5,
  );
});

test("a record with a row at every step doesn't hide a long step", () => {
  const load = { times: range(101).map((i) => 0.2 * i), values: range(101).map((i) => [i % 3, 0]) };
  const { warnings } = integrate(
    { ...system, load },
    { step: 0.2, steps: 100, method: "newmark", onWarning() {} },
  );
  expect(warnings).toHaveLength(1);
});

test.each([0, 0.05, 0.6])(
  "a step's spectrum at a damping of %d has its peaks between the rows",
  (dampingRatio) => {
    const periods = [1e-7, 0.013, 1, 9];
    const spectrum = responseSpectrum({
      times: [2, 9.1, 12],
      values: [3, 3, 3],
      periods: [0, ...periods],
      dampingRatio,
      onWarning() {},
    });
    const peak = 3 * (1 + Math.exp((-Math.PI * dampingRatio) / Math.sqrt(1 - dampingRatio ** 2)));
    expect(spectrum.pseudoAccelerations).toEqual([
      3,
      ...periods.map(() => expect.closeTo(peak, 7)),
    ]);
    expect(spectrum.displacements[3]).toBeCloseTo(peak / (2 * Math.PI) ** 2, 12);
  },
);

test.each([0, 0.05, 1])(
  "a random record's spectrum at a damping of %d is the peak of a fine history",
  (dampingRatio) => {
    const random = seededRandom(5);
    const record = {
      times: range(60).map((i) => i && 0.02 * (i + random() / 2)),
      values: range(60).map(() => random() - 0.5),
    };
    const periods = [0.004, 0.03, 0.11, 0.7];
    const { displacements } = responseSpectrum({
      ...record,
      periods,
      dampingRatio,
      onWarning() {},
    });
    periods.forEach((period, k) => {
      const omega = (2 * Math.PI) / period;
      const oscillator = {
        mass: [[1]],
        damping: [[2 * dampingRatio * omega]],
        stiffness: [[omega ** 2]],
        load: record,
      };
      const { x } = integrate(oscillator, { step: record.times[59] / 1e5, steps: 1e5 });
      const sampled = x.reduce((most, [u]) => Math.max(most, Math.abs(u)), 0);
      expect(displacements[k] / sampled).toSatisfy((ratio) => ratio > 1 - 1e-9 && ratio < 1 + 1e-4);
    });
  },
);

test("a peak after the record's end is warned of, and bad input is refused", () => {
  const pulse = {
    times: [0, 0.01, 0.02],
    values: [0, 100, 0],
    periods: [1],
    dampingRatio: 0,
    onWarning() {},
  };
  expect(responseSpectrum(pulse).warnings).toEqual([expect.stringMatching(/end it with zeros/)]);
  const padded = responseSpectrum({
    ...pulse,
    times: [...pulse.times, 2],
    values: [...pulse.values, 0],
  });
  expect([largest(padded.displacements), padded.warnings]).toEqual([
    expect.closeTo(1 / (2 * Math.PI), 3),
    [],
  ]);
  expect(() => responseSpectrum({ ...pulse, periods: [-1] })).toThrow(/periods\[0\]/);
  expect(() => responseSpectrum({ ...pulse, dampingRatio: 5 })).toThrow(/dampingRatio/);
  expect(() => responseSpectrum({ ...pulse, values: [1] })).toThrow(/values must be a list of 3/);
  expect(() => integrate({ ...system, load: [1, 2] }, { step: 1, steps: 1 })).toThrow(
    /a function of t, or a table/,
  );
});
