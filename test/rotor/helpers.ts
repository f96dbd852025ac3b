import { rotor } from "greenbook";
import { expect } from "vitest";

export const steel = { youngsModulus: 211e9, shearModulus: 81.2e9, density: 7810 };
export const quiet = { onWarning() {} };

export const expectClose = (values, exact, tolerance) => {
  expect(values).toHaveLength(exact.length);
  exact.forEach((value, k) => expect(Math.abs(values[k] / value - 1)).toBeLessThan(tolerance));
};

/** A disc of 30 kg at mid-span. `middle` is a bearing or seal at the disc. */
export const jeffcott = (density, ends, middle = {}, disc = {}) =>
  rotor({
    material: { ...steel, density },
    shaft: Array(2).fill({ length: 0.75, diameter: 0.05 }),
    discs: [{ node: 1, mass: 30, ...disc }],
    bearings: [
      { node: 0, ...ends },
      { node: 2, ...ends },
      { node: 1, ...middle },
    ],
    unbalance: [{ node: 1, amount: 1e-3, phase: 0.5 }],
  });

const nu = 211 / 162.4 - 1;
export const bending = (211e9 * Math.PI * 0.05 ** 4) / 64;
export const shear = (((6 + 6 * nu) / (7 + 6 * nu)) * 81.2e9 * Math.PI * 0.05 ** 2) / 4;
/** Of that shaft at mid-span, between rigid bearings. */
export const midSpan = 1 / (1.5 ** 3 / (48 * bending) + 1.5 / (4 * shear));

export const twoDiscs = (bearing, elements = 6) =>
  rotor({
    material: steel,
    shaft: Array(elements).fill({ length: 1.5 / elements, diameter: 0.05 }),
    discs: [0.28, 0.35].map((diameter, k) => ({
      node: ((k + 1) * elements) / 3,
      width: 0.07,
      diameter,
    })),
    bearings: [0, elements].map((node) => ({ node, ...bearing })),
    unbalance: [{ node: elements / 3, amount: 1e-3 }],
  });
