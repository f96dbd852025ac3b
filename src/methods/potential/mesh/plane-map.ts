import type { PlanePoint } from "../../../geometry/plane/curves.js";

/**
 * The map z ∝ x/√k₁ + i·y/√k₂ (Li et al. 2021, section 2), under which the equation is Laplace's.
 * It also centres the domain and shrinks it to a diameter of ½. So units play no part, and the
 * degenerate scale of the logarithm, which needs a diameter of 2 or more, is never met.
 */
export class PlaneMap {
  readonly stretch: number;
  /** The true length that becomes 1 if the conductivities are equal. */
  readonly length: number;
  /** The true flux that becomes 1. */
  readonly fluxUnit: number;
  /** In the mapped plane: how far rounding may move a point of the boundary. */
  readonly rounding: number;
  private readonly centre: PlanePoint;

  constructor([left, bottom, right, top]: readonly number[], [k1, k2]: readonly number[]) {
    this.stretch = (k2 / k1) ** 0.25;
    this.length = 2 * Math.hypot((right - left) * this.stretch, (top - bottom) / this.stretch);
    this.fluxUnit = (Math.sqrt(k1) * Math.sqrt(k2)) / this.length;
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    const [x, y] = [Math.max(right - left, -left, right), Math.max(top - bottom, -bottom, top)];
    this.rounding = Number.EPSILON * Math.max(...this.gradientBack(x, y));
  }

  forward(point: readonly number[]): PlanePoint {
    return this.gradientBack(point[0] - this.centre[0], point[1] - this.centre[1]);
  }

  back(x: number, y: number): PlanePoint {
    const { centre, length, stretch } = this;
    return [centre[0] + (x * length) / stretch, centre[1] + y * length * stretch];
  }

  /** By the chain rule, a gradient goes back as a displacement goes forward. */
  gradientBack(x: number, y: number): PlanePoint {
    return [(x * this.stretch) / this.length, y / this.stretch / this.length];
  }
}
