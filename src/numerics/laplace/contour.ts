/**
 * The Bromwich integral by the trapezoidal rule on the hyperbola s = μ(1 + sin(iu − α)), after
 * Weideman & Trefethen, Math. Comp. 76 (2007), 1341–1356. One set of points serves a
 * range of times, if the transform is singular only near the negative real axis.
 */
import { ComplexNumber, type ComplexLike } from "../complex-number.js";
import { linspace } from "../sequences.js";

/** A Laplace transform, as a function of complex s. */
export type Transform = (s: ComplexNumber) => ComplexLike;

/** A value in time, and an estimate of its absolute error. */
export interface Inverse {
  value: number;
  error: number;
}

/** A hyperbola round the negative axis, with the points of the trapezoidal rule on it. */
export interface Contour {
  mu: number;
  alpha: number;
  step: number;
  /** Those with u ≥ 0. A real f(t) makes the other half their conjugates. */
  points: ComplexNumber[];
}

/**
 * The rule has three errors: from the singularities on the left, from the growth of exp(st) on the
 * right, and from the cut-off tail. These are their exponents. The first is the largest, because
 * the multiple poles of t, t², … at s = 0 magnify that error.
 */
const DECAY = { left: 26, right: 16, tail: 16 };
/** A contour that is larger by more than this loses too many digits to the size of exp(st). */
const MAX_SCALE = 4;

/** The point at u = k·step, and its weight in (1/2πi) ∫ … ds, doubled for its conjugate. */
function node(contour: Omit<Contour, "points">, k: number): [ComplexNumber, ComplexNumber] {
  const { mu, alpha, step } = contour;
  const [sin, cos] = [Math.sin(alpha), Math.cos(alpha)];
  const [sinh, cosh] = [Math.sinh(k * step), Math.cosh(k * step)];
  return [
    new ComplexNumber(mu * (1 - sin * cosh), mu * cos * sinh),
    new ComplexNumber(cos * cosh, sin * sinh).times(((k ? 1 : 0.5) * mu * step) / Math.PI),
  ];
}

/** The hyperbola that meets `DECAY` between two times in the fewest steps. */
function bestShape(
  first: number,
  last: number,
  effort: number,
): { mu: number; alpha: number; steps: number; length: number } {
  const shapes = linspace(0.7, 1.2, 51).map((alpha) => {
    const step = (Math.PI * (Math.PI - 2 * alpha)) / (effort * DECAY.left);
    const mu = ((2 * Math.PI * alpha) / step - effort * DECAY.right) / last;
    const length = Math.acosh((1 + (effort * DECAY.tail) / (mu * first)) / Math.sin(alpha));
    return { mu, alpha, length, steps: length / step };
  });
  return shapes.reduce((best, shape) => (shape.steps < best.steps ? shape : best));
}

/**
 * A contour of `count` points; or else ever larger ones, to try until one encloses the transform.
 * Half the `effort` gives half the digits, from half the points.
 */
export function contoursFor(first: number, last: number, count?: number, effort = 1): Contour[] {
  const { mu, alpha, length, steps } = bestShape(first, last, effort);
  const counts = count
    ? [count]
    : [1, 1.5, 2, 3, MAX_SCALE].map((scale) => Math.ceil(scale * steps) + 1);
  return counts.map((n) => {
    const shape = { mu: mu * Math.min(MAX_SCALE, (n - 1) / steps), alpha, step: length / (n - 1) };
    return { ...shape, points: Array.from({ length: n }, (_, k) => node(shape, k)[0]) };
  });
}

/** The rule's weights for the integrand F(s)·kernel(s). For f(t), the kernel is exp(st). */
export function contourWeights(
  contour: Contour,
  kernel: (s: ComplexNumber, k: number) => ComplexNumber,
): ComplexNumber[] {
  return contour.points.map((s, k) => kernel(s, k).times(node(contour, k)[1]));
}

/** The rule's sum, and its error. The kernel grows no faster than exp(s·time). */
export function sumOnContour(
  contour: Contour,
  time: number,
  weights: readonly ComplexNumber[],
  values: readonly ComplexNumber[],
  noise = Number.EPSILON,
): Inverse {
  const terms = values.map((value, k) => weights[k].times(value));
  const value = terms.reduce((sum, term) => sum + term.re, 0);
  const size = terms.reduce((sum, term) => sum + term.abs(), 0);
  // Every other point gives half the digits, counted from the integrand's size at s = μ, the right
  // edge of the rule's strip. The last term stands for the tail.
  const { mu, alpha, step, points } = contour;
  const coarse = terms.reduce((sum, term, k) => (k % 2 ? sum : sum + 2 * term.re), 0);
  const onEdge = Math.max(size, terms[0].abs() * Math.exp((mu - points[0].re) * time));
  const left = onEdge && Math.abs(coarse - value) * (Math.abs(coarse - value) / onEdge);
  const right = (onEdge / step) * Math.exp((-2 * Math.PI * alpha) / step);
  return { value, error: left + right + terms[terms.length - 1].abs() + size * noise };
}

/**
 * False for a transform that is singular beyond the contour (an oscillation) or grows along it (a
 * delay). Neither shows in the sum itself. But Cauchy's formula, on the contour's own rule, then
 * fails to give the transform at two points to the right. `noise` is its relative rounding error.
 */
export function encloses(contour: Contour, transform: Transform, noise = 0): boolean {
  const at = (s: ComplexNumber): ComplexNumber => ComplexNumber.from(transform(s));
  const [a, b] = [1.5, 3].map((factor) => new ComplexNumber(factor * contour.mu));
  let [defect, size, last] = [at(b).re - at(a).re, 0, 0];
  for (let k = 0; k * contour.step < 25; k++) {
    const [s, weight] = node(contour, k);
    const term = at(s)
      .times(weight)
      .times(a.minus(s).inverse().minus(b.minus(s).inverse()));
    if (!Number.isFinite(term.abs())) break; // a cosh in the user's formula may overflow out here
    [defect, size, last] = [defect + term.re, size + term.abs(), term.abs()];
  }
  // Before a pulse arrives, its transform is all but zero here, and has no digits to test.
  const later = contour.points[0].over(100);
  if (size * contour.mu < 1e-6 * at(later).times(later).abs()) return true;
  // A contour of few points is held only to the accuracy that it can have.
  const tolerance = Math.max(
    1e-8,
    30 * noise,
    1e3 * Math.exp((-Math.PI * (Math.PI - 2 * contour.alpha)) / contour.step),
  );
  return Math.abs(defect) <= tolerance * size + Math.min(10 * last, 1e-2 * size);
}
