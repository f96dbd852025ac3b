import { campbellDiagram, fittedSlope, integrate, rotor, rotorModes, rotorSystem } from "greenbook";
import { expect, test } from "vitest";
import { range } from "../numerics/matrices.js";
import { METHODS, relativeError } from "../dynamics/helpers.js";

const material = { youngsModulus: 211e9, shearModulus: 81.2e9, density: 7810 };
const shaft = (count, length, diameter, bore = 0) =>
  range(count).map(() => ({ length: length / count, diameter, bore }));
const example = {
  material,
  shaft: shaft(6, 1.5, 0.05),
  discs: [2, 4].map((node) => ({ node, width: 0.07, diameter: 0.28 })),
  bearings: [0, 6].map((node) => ({ node, kxx: 1e6, kyy: 0.8e6 })),
};

/** A disc of 10 kg on a shaft that is all but rigid and weightless, between two like bearings. */
const rigid = (bearing, rest = {}) =>
  rotor({
    material: { youngsModulus: 1e15, shearModulus: 4e14, density: 1e-5 },
    shaft: shaft(2, 1, 0.1),
    discs: [{ node: 1, mass: 10, polarInertia: 0.3, diametralInertia: 0.2 }],
    bearings: bearing ? [0, 2].map((node) => ({ node, ...bearing })) : [],
    ...rest,
  });

test("the example in the documentation of ROSS has its frequencies", () => {
  const { frequencies } = rotorModes(rotor(example), { count: 2 });
  expect(frequencies[0]).toBeCloseTo(91.79655318, 7);
  expect(frequencies[1]).toBeCloseTo(96.28899977, 7);
});

test.each([0, 0.12])(
  "a spinning shaft with a bore of %d converges to Timoshenko's equation",
  (bore) => {
    const { youngsModulus: E, shearModulus: G, density } = material;
    const [A, I] = [
      (Math.PI * (0.2 ** 2 - bore ** 2)) / 4,
      (Math.PI * (0.2 ** 4 - bore ** 4)) / 64,
    ];
    const [nu, m2, speed, k] = [E / (2 * G) - 1, (bore / 0.2) ** 2, 3000, Math.PI];
    const S =
      (G * A * 6 * (1 + nu) * (1 + m2) ** 2) / ((7 + 6 * nu) * (1 + m2) ** 2 + (20 + 12 * nu) * m2);
    const whirling = (sense) =>
      range(50).reduce((w) => {
        const tilting = E * I * k * k + S - density * I * (w * w - 2 * sense * speed * w);
        return Math.sqrt((S * k * k * (1 - S / tilting)) / (density * A));
      }, 0);
    const counts = [8, 16, 32];
    const errors = counts.map((count) => {
      const bearings = [0, count].map((node) => ({ node, kxx: 1e18 }));
      const modes = rotorModes(rotor({ material, shaft: shaft(count, 1, 0.2, bore), bearings }), {
        speed,
        count: 2,
      });
      expect(modes.whirl).toEqual(["backward", "forward"]);
      return relativeError(modes.frequencies, [whirling(-1), whirling(1)]);
    });
    expect(fittedSlope(counts, errors)).toBeCloseTo(-2, 0);
    expect(errors[2]).toBeLessThan(1e-4);
  },
);

test("a rigid rotor's conical modes part with speed, in either sense of rotation", () => {
  const speeds = [0, 100, -100];
  const { frequencies, whirl } = campbellDiagram(rigid({ kxx: 1e4 }), { speeds, count: 4 });
  speeds.forEach((speed, i) => {
    const half = (0.3 * Math.abs(speed)) / 0.4;
    const middle = Math.sqrt(half ** 2 + 5e3 / 0.2);
    const exact = [Math.sqrt(2e3), Math.sqrt(2e3), middle - half, middle + half];
    expect(
      relativeError(
        frequencies.map((curve) => curve[i]),
        exact,
      ),
    ).toBeLessThan(1e-6);
  });
  expect(whirl.slice(2)).toEqual([
    ["none", "backward", "backward"],
    ["none", "forward", "forward"],
  ]);
});

test("cross-coupling drives the forward mode unstable once it exceeds c·ω", () => {
  const threshold = 20 * Math.sqrt(2e3);
  const modes = (kxy) =>
    rotorModes(rigid({ kxx: 1e4, cxx: 20, kxy, kyx: -kxy }), { speed: 10, count: 2 });
  expect(modes(0.99 * threshold).stable).toBe(true);
  const { stable, dampingRatios, whirl } = modes(1.01 * threshold);
  expect(stable).toBe(false);
  expect(whirl.filter((_, k) => dampingRatios[k] < 0)).toEqual(["forward"]);
});

test("a free rotor's rigid modes are counted apart, and at speed it nutates", () => {
  const slender = rotorModes(rotor({ material, shaft: shaft(20, 2, 0.004) }), { count: 2 });
  const bending = (4.730040745 / 2) ** 2 * 0.001 * Math.sqrt(211e9 / 7810);
  expect(slender).toMatchObject({ rigidModes: 4, stable: true });
  expect(relativeError(slender.frequencies, [bending, bending])).toBeLessThan(5e-5);
  const spinning = rotorModes(rigid(undefined), { speed: 100, count: 2 });
  expect(spinning.frequencies[0]).toBeCloseTo(150, 3);
  expect(spinning.frequencies[1]).toBeGreaterThan(1e4);
  expect(spinning.whirl[0]).toBe("forward");
  const pivoted = rotor({ ...example, bearings: [{ node: 0, kxx: 1e6, cxx: 50 }] });
  expect(rotorModes(pivoted).rigidModes).toBe(2);
  expect(rotorModes(pivoted).frequencies[0]).toBeGreaterThan(50);
});

test("frequencies don't depend on the units", () => {
  const inMicrons = rotor({
    material: { youngsModulus: 211e3, shearModulus: 81.2e3, density: 7810e-18 },
    shaft: shaft(6, 1.5e6, 0.05e6),
    discs: [2, 4].map((node) => ({ node, width: 0.07e6, diameter: 0.28e6 })),
    bearings: example.bearings,
  });
  const [ours, theirs] = [rotor(example), inMicrons].map((model) =>
    rotorModes(model, { speed: 400 }),
  );
  expect(relativeError(ours.frequencies, theirs.frequencies)).toBeLessThan(1e-11);
  expect(theirs.whirl).toEqual(ours.whirl);
});

test.each(METHODS)(
  "unbalance and weight give the steady orbit of a rigid rotor, by %s",
  (method) => {
    const model = rigid(
      { kxx: 1e4, cxx: 100 },
      { unbalance: [{ node: 1, amount: 0.01, phase: 1 }] },
    );
    const { x } = integrate(rotorSystem(model, { speed: 60, gravity: 9.81 }), {
      step: 5e-4,
      steps: 4000,
      every: 4000,
      method,
    });
    const [re, im] = [2e4 - 10 * 60 ** 2, 200 * 60];
    const [radius, angle] = [36 / Math.hypot(re, im), 120 + 1 - Math.atan2(im, re)];
    const exact = [radius * Math.cos(angle), radius * Math.sin(angle) - 98.1 / 2e4];
    expect(relativeError(x[1].slice(4, 6), exact)).toBeLessThan(2e-4);
  },
);

test("cubic bearings carry the weight by their own law", () => {
  const model = rotor({
    ...example,
    bearings: [0, 6].map((node) => ({ node, kxx: 1e6, cxx: 5e3, cubic: 1e13 })),
  });
  const weight = 9.81 * 7810 * (Math.PI / 4) * (1.5 * 0.05 ** 2 + 0.14 * (0.28 ** 2 - 0.05 ** 2));
  const { x } = integrate(rotorSystem(model, { gravity: 9.81 }), {
    step: 1e-3,
    steps: 8000,
    every: 8000,
  });
  expect((-2 * (1e6 * x[1][1] + 1e13 * x[1][1] ** 3)) / weight).toBeCloseTo(1, 4);
});

test.each([
  [{ shaft: [] }, /shaft must be a list of 1/],
  [{ shaft: [{ length: -1, diameter: 1 }] }, /shaft\[0\].length/],
  [{ material: { ...material, density: -1 } }, /material.density/],
  [{ discs: [{ node: 7, width: 0.1, diameter: 0.3 }] }, /discs\[0\].node/],
  [
    { discs: [{ node: 1, width: 0.1, diameter: 0.04 }] },
    /discs\[0\].diameter must be more than the bore/,
  ],
  [{ discs: [{ node: 1, mass: 3, width: 0.1 }] }, /no option "width"/],
  [{ bearings: [{ node: 0, kxx: NaN }] }, /bearings\[0\].kxx/],
  [{ bearings: { node: 0 } }, /bearings must be a list/],
  [{ unbalance: [{ node: 0 }] }, /unbalance\[0\].amount/],
])("the rotor %o is refused by name", (change, message) => {
  expect(() => rotor({ ...example, ...change })).toThrow(message);
});

test("bad questions about a rotor are refused by name", () => {
  expect(() => rotorModes(example)).toThrow(/model must be what rotor\(\) returns/);
  expect(() => rotorModes(rotor(example), { count: 29 })).toThrow(/count/);
  expect(() => rotorModes(rotor(example), { speed: NaN })).toThrow(/speed/);
  expect(() => campbellDiagram(rotor(example), { speeds: [] })).toThrow(/speeds/);
});
