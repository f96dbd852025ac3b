/** A Timoshenko shaft element in one plane. Its coordinates are the deflection and tilt of each end. */
import { Matrix } from "ml-matrix";
import { gaussPanels } from "../../numerics/quadrature/panels.js";
import type { Element, RotorMaterial } from "./problem.js";

/** An element's matrices for bending in one plane. */
export interface ShaftMatrices {
  stiffness: Matrix;
  translation: Matrix;
  /** The inertia of the cross-sections' tilt. Their polar inertia is twice this. */
  rotation: Matrix;
}

/** Exact for every integral of a tapered element. */
const RULE = gaussPanels(5, [0, 1]);

/** Cowper's shear factor for a tube, with `ratio` the bore over the diameter. */
function shearFactor({ youngsModulus, shearModulus }: RotorMaterial, ratio: number): number {
  const poisson = youngsModulus / (2 * shearModulus) - 1;
  const wall = (1 + ratio ** 2) ** 2;
  return (6 * (1 + poisson) * wall) / ((7 + 6 * poisson) * wall + (20 + 12 * poisson) * ratio ** 2);
}

/** The value at the fraction s of an element, from those at its ends. */
export const along = ([start, end]: number[], s: number): number => start + (end - start) * s;

/** The matrices of a Timoshenko element, which may be hollow and tapered. */
export function shaftElement({ material, length: l, diameter, bore }: Element): ShaftMatrices {
  const area = (s: number): number =>
    (Math.PI * (along(diameter, s) ** 2 - along(bore, s) ** 2)) / 4;
  const moment = (s: number): number =>
    (Math.PI * (along(diameter, s) ** 4 - along(bore, s) ** 4)) / 64;
  // A tapered element takes the shapes, and the shear factor, of its middle section.
  const { youngsModulus, shearModulus, density } = material;
  const shear = shearFactor(material, along(bore, 0.5) / along(diameter, 0.5)) * shearModulus;
  const phi = (12 * youngsModulus * moment(0.5)) / (shear * area(0.5) * l * l);

  // The shapes are those of statics under end loads: a constant shear force, which is
  // proportional to `sway`, on top of a constant moment, which is proportional to `bend`.
  const sway = [-1, -l / 2, 1, -l / 2].map((value) => value / (1 + phi));
  const bend = [0, -1, 0, 1];
  const tilt = (s: number): number[] =>
    [0, 1, 0, 0].map((start, k) => start + bend[k] * s + (6 * sway[k] * s * (1 - s)) / l);
  const deflection = (s: number): number[] =>
    [1, l * s, 0, 0].map(
      (start, k) => start + (bend[k] * l * s * s) / 2 + sway[k] * s * (phi + 3 * s - 2 * s * s),
    );

  const curvature = (s: number): number[] =>
    bend.map((turn, k) => (turn + (6 * sway[k] * (1 - 2 * s)) / l) / l);
  const shearStrain = (): number[] => sway.map((value) => (value * phi) / l);

  /** ∫ factor·section·shape·shapeᵀ along the element. */
  function energy(factor: number, section: (s: number) => number, shape: typeof tilt): Matrix {
    const sum = Matrix.zeros(4, 4);
    RULE.nodes.forEach((s, q) => {
      const [weight, f] = [factor * section(s) * l * RULE.weights[q], shape(s)];
      for (let i = 0; i < 4; i++) {
        for (let j = 0; j < 4; j++) sum.set(i, j, sum.get(i, j) + weight * (f[i] * f[j]));
      }
    });
    return sum;
  }
  return {
    stiffness: energy(youngsModulus, moment, curvature).add(energy(shear, area, shearStrain)),
    translation: energy(density, area, deflection),
    rotation: energy(density, moment, tilt),
  };
}
