import { NORMAL } from "../../../geometry/faces/element.js";

/** The parts of some kernels that don't depend on s, without their 1/4π. */
export interface KernelShapes {
  count: number;
  /** Given r, and the unit vector e from the source to the point `at` of `points`. */
  write(out: Float64Array, r: number, e: Float64Array, points: Float64Array, at: number): void;
}

const slope = (e: Float64Array, points: Float64Array, at: number): number =>
  e[0] * points[at + NORMAL] + e[1] * points[at + NORMAL + 1] + e[2] * points[at + NORMAL + 2];

/** u* and q*: Guo et al. (2013), eqs 11 and 12. */
export const LAYERS: KernelShapes = {
  count: 2,
  write(out, r, e, points, at) {
    out[0] = 1 / r;
    out[1] = -slope(e, points, at) / (r * r);
  },
};

/**
 * Their derivatives by each coordinate of the source (eq. 40, with √λ for λ). Three parts for each:
 * that of u*, and that of q*, go with (1 + κr)·exp(−κr); the rest of q* goes with −κ²·exp(−κr).
 */
export const LAYER_GRADIENTS: KernelShapes = {
  count: 9,
  write(out, r, e, points, at) {
    const rn = slope(e, points, at);
    for (let k = 0; k < 3; k++) {
      out[3 * k] = e[k] / (r * r);
      out[3 * k + 1] = (points[at + NORMAL + k] - 3 * rn * e[k]) / (r * r * r);
      out[3 * k + 2] = (rn * e[k]) / r;
    }
  },
};
