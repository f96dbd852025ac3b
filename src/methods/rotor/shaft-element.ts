/** A Timoshenko shaft element in one plane. Its coordinates are the deflection and tilt of each end. */
import type { Matrix } from "ml-matrix";
import { outer } from "../../numerics/dense/small.js";
import { gaussPanels } from "../../numerics/quadrature/panels.js";
import type { RotorMaterial, RotorShaftElement } from "./problem.js";

export interface ShaftMatrices {
  stiffness: Matrix;
  translation: Matrix;
  /** The inertia of the cross-sections' tilt. Their polar inertia is twice this. */
  rotation: Matrix;
}

/** Cowper's shear factor for a tube, with `ratio` the bore over the diameter. */
function shearFactor({ youngsModulus, shearModulus }: RotorMaterial, ratio: number): number {
  const poisson = youngsModulus / (2 * shearModulus) - 1;
  const wall = (1 + ratio ** 2) ** 2;
  return (6 * (1 + poisson) * wall) / ((7 + 6 * poisson) * wall + (20 + 12 * poisson) * ratio ** 2);
}

export function shaftElement(element: Required<RotorShaftElement>): ShaftMatrices {
  const { material, length: l, diameter, bore } = element;
  const area = (Math.PI * (diameter ** 2 - bore ** 2)) / 4;
  const moment = (Math.PI * (diameter ** 4 - bore ** 4)) / 64;
  const bending = material.youngsModulus * moment;
  const shear = shearFactor(material, bore / diameter) * material.shearModulus * area;
  const phi = (12 * bending) / (shear * l * l);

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

  const { nodes, weights } = gaussPanels(4, [0, 1]);
  const inertia = (shape: (s: number) => number[], perLength: number): Matrix =>
    nodes
      .map((node, k) => outer(shape(node), perLength * l * weights[k]))
      .reduce((sum, term) => sum.add(term));
  return {
    stiffness: outer(sway, (12 * bending * (1 + phi)) / l ** 3).add(outer(bend, bending / l)),
    translation: inertia(deflection, material.density * area),
    rotation: inertia(tilt, material.density * moment),
  };
}
