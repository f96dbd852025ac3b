import { integrate, Matrix, rotor, rotorModes, rotorSystem } from "greenbook";
import { describe, expect, test } from "vitest";
import { cases } from "../../bench/survey/rotor.js";
import { survey } from "../../bench/harness/survey.js";
import {
  bending,
  expectClose,
  jeffcott,
  midSpan,
  quiet,
  shear,
  steel,
  twoDiscs,
} from "./helpers.js";

describe.each([1e-9, 1e-12, 1e-30, 0])("a shaft of density %d", (density) => {
  // The roots of (30s² − iq)(ks + b) + ks·b = 0, with b = 2(1e6 + cs).
  test("is unstable with a strong seal, and stable with a weak one", () => {
    const sealed = (kxy) =>
      rotorModes(jeffcott(density, { kxx: 1e6, cxx: 100 }, { kxy, kyx: -kxy }), { count: 2 });
    expect(sealed(2e4)).toMatchObject({ stable: false, warnings: [] });
    expectClose(sealed(2e4).dampingRatios, [-0.0136045, 0.01816], 1e-5);
    expect(sealed(2e3).stable).toBe(true);
    expectClose(sealed(0).frequencies, [144.84696, 144.84696], 1e-7);
  });

  test.each([1e6, 1e20, 1e40])("keeps its modes on bearings of %d", (kxx) => {
    const exact = Math.sqrt(1 / (1 / midSpan + 0.5 / kxx) / 30);
    const modes = rotorModes(jeffcott(density, { kxx }), { count: 2, speed: 100 });
    expectClose(modes.frequencies, [exact, exact], 1e-10);
    expect(modes).toMatchObject({
      whirl: ["backward", "forward"],
      dampingRatios: [0, 0],
      stable: true,
    });
  });

  test("lets a disc without diametral inertia precess", () => {
    const tilting = 1 / (1.5 / (12 * bending) + 1 / (1.5 * shear));
    const model = jeffcott(density, { kxx: 1e20, cxx: 100 }, {}, { polarInertia: 0.3 });
    const { frequencies, whirl } = rotorModes(model, { count: 3, speed: 300 });
    expectClose([frequencies[2]], [tilting / (0.3 * 300)], 1e-9);
    expect(whirl[2]).toBe("backward");
  });

  test("nutates when it is free", () => {
    const free = jeffcott(density, {}, {}, { polarInertia: 0.3, diametralInertia: 0.2 });
    const modes = rotorModes(free, { count: 1, speed: 100 });
    expectClose(modes.frequencies, [150], 1e-7);
    expect(modes).toMatchObject({ rigidModes: 4, stable: true });
  });

  test("diverges under a pull that exceeds its stiffness", () => {
    const pulled = (share) => jeffcott(density, { kxx: 1e20 }, { kxx: -share * midSpan });
    expect([0.99, 1.01].map((share) => rotorModes(pulled(share), quiet).stable)).toEqual([
      true,
      false,
    ]);
  });
});

test("what has no answer is refused by its cause", () => {
  expect(() => rotorModes(jeffcott(0, {}))).toThrow(/no stiffness, damping or inertia/);
  expect(() => rotorModes(jeffcott(0, { kxx: 1e6 }, {}, { mass: 0 }))).toThrow(/no mass/);
  expect(() => rotorModes(jeffcott(0, { kxx: 1e6 }), { count: 3 })).toThrow(/at most 2/);
});

test.each([1e17, 1e20, 1e22, 1e25, 1e30])("a modulus of %d is right or warned of", (modulus) => {
  const model = rotor({
    material: { youngsModulus: modulus, shearModulus: modulus / 2.6, density: 0 },
    shaft: Array(2).fill({ length: 0.5, diameter: 0.1 }),
    discs: [{ node: 1, mass: 10, diametralInertia: 0.2 }],
    bearings: [0, 2].map((node) => ({ node, kxx: 1e4 })),
  });
  const { frequencies, warnings } = rotorModes(model, quiet);
  const right = Math.abs(frequencies[0] / Math.sqrt(2e3) - 1) < 0.01;
  expect(right || /rounding/.test(warnings.join())).toBe(true);
  if (modulus === 1e17) expect(warnings).toEqual([]);
});

test("a coarse mesh is warned of, and its error is within the estimate", () => {
  const bare = (elements) =>
    rotor({
      material: steel,
      shaft: Array(elements).fill({ length: 2 / elements, diameter: 0.004 }),
      bearings: [0, elements].map((node) => ({ node, kxx: 1e20 })),
    });
  const third = (1.5 * Math.PI) ** 2 * 0.001 * Math.sqrt(211e9 / 7810);
  for (const elements of [2, 3, 5, 12]) {
    const { frequencies, errorEstimate, warnings } = rotorModes(bare(elements), quiet);
    const error = frequencies[5] / third - 1;
    expect(errorEstimate).toSatisfy((estimate) => estimate > error && estimate < 6 * error);
    expect(/too long/.test(warnings.join())).toBe(elements < 12);
  }
});

test("a tapered cantilever has the stiffness of a cone", () => {
  const at = (k) => 0.004 * (1 - k / 80);
  const model = rotor({
    material: { ...steel, density: 0 },
    shaft: Array.from({ length: 40 }, (_, k) => ({
      length: 0.05,
      diameter: [at(k), at(k + 1)],
      bore: [at(k) / 2, at(k + 1) / 2],
    })),
    discs: [{ node: 40, mass: 1 }],
  });
  for (const i of [0, 1, 2, 3]) model.stiffness.set(i, i, 1e20);
  // The tip of a cone deflects by L³/3EI at its root, times the ratio of its diameters.
  const rigidity = (211e9 * Math.PI * 0.004 ** 4 * (15 / 16)) / 64;
  const exact = Math.sqrt((3 * rigidity) / 8 / 2);
  expectClose(rotorModes(model).frequencies, [exact, exact], 1e-5);
  const taper = (diameter, bore) => () =>
    rotor({ material: steel, shaft: [{ length: 1, diameter, bore }] });
  expect(taper([1, 2, 3])).toThrow(/a pair/);
  expect(taper([1, 0.2], 0.5)).toThrow(/more than the bore/);
});

test("a model may be changed, spread, stripped or added to", () => {
  const model = twoDiscs({ kxx: 1e6 });
  const { frequencies } = rotorModes(model);
  const heavy = { ...model, mass: Matrix.mul(model.mass, 4), label: "mine" };
  expectClose(
    rotorModes(heavy).frequencies,
    frequencies.map((w) => w / 2),
    1e-10,
  );
  expect(integrate(rotorSystem(heavy), { step: 1e-4, steps: 1 }).x).toHaveLength(2);
  expect(rotorModes({ ...model, shaft: "mine" })).toMatchObject({
    frequencies,
    errorEstimate: null,
  });
  model.bearings[0].tag = "drive end";
  model.damping.add(Matrix.mul(model.stiffness, 1e-5));
  expectClose(
    rotorModes(model).dampingRatios,
    frequencies.map((w) => 5e-6 * w),
    1e-8,
  );
  model.damping.set(0, 0, NaN);
  expect(() => rotorModes(model)).toThrow(/model.damping/);
});

test("a quick survey finds no silent error and no false alarm", async () => {
  expect(await survey(cases(12, 3))).toMatchObject({ silent: [], falseAlarms: [], refused: [] });
});
