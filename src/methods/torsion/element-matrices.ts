import { Matrix } from "ml-matrix";
import { requireOptions } from "../../numerics/validate.js";
import { unitElement } from "./element.js";
import { MEMBER_OPTIONS, memberConstants, type TorsionMember } from "./problem.js";

/** Stiffness k0 + ω⁴k4 and mass m0 + ω²m2, for the end values (θ, θ′ at 0, θ, θ′ at l). */
export interface TorsionElement {
  k0: Matrix;
  m0: Matrix;
  m2: Matrix;
  k4: Matrix;
}

/** One element's matrices in the user's units: Zhang & Chen (1991), eqs 32 to 35. */
export function torsionElement(element: TorsionMember): TorsionElement {
  requireOptions("torsionElement", element, MEMBER_OPTIONS);
  const { warping, kl } = memberConstants(element);
  const { k0, m0, m2, k4 } = unitElement(kl / 2);
  const half = element.length / 2;
  const scaled = (matrix: number[][], unit: number): Matrix =>
    new Matrix(
      matrix.map((row, i) => row.map((entry, j) => entry * unit * half ** ((i % 2) + (j % 2)))),
    );
  const [stiffness, mass] = [warping / half ** 3, element.rotaryInertia * half];
  return {
    k0: scaled(k0, stiffness),
    m0: scaled(m0, mass),
    m2: scaled(m2, mass ** 2 / stiffness),
    k4: scaled(k4, mass ** 2 / stiffness),
  };
}
