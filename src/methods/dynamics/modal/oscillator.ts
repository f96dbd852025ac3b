/** The exact response of one mode, without the cancellation of the closed forms. */
import { requireFinite, requireNonNegative } from "../../../numerics/validate.js";
import { requireOptions, requirePositive } from "../../../numerics/validate.js";

/** k!, and 1 for any k below 2. */
export function factorial(k: number): number {
  return k < 2 ? 1 : k * factorial(k - 1);
}

/** An oscillator's responses after a unit of time. */
export interface UnitResponse {
  /** The displacement after a unit displacement. */
  a11: number;
  /** The velocity after a unit velocity. */
  a22: number;
  /** The response g to a unit impulse, then its integral, the integral of that, and so on. */
  integrals: number[];
}

/** Roots up to this size go by series, and from half of it by recurrence: both lose under two digits. */
const SMALL = 4;

function bySeries(p: number, q: number, count: number): UnitResponse {
  const integrals = Array.from({ length: count + 1 }, (_, k) => {
    // The derivatives of g at 0 follow from its differential equation.
    let [before, derivative, weight, sum] = [0, 1, 1 / factorial(k + 1), 0];
    for (let j = 1; j < 40; j++) {
      sum += derivative * weight;
      [before, derivative] = [derivative, -p * derivative - q * before];
      weight /= j + k + 1;
    }
    return sum;
  });
  const a11 = 1 - q * integrals[1];
  return { a11, a22: a11 - p * integrals[0], integrals };
}

/** Integrates the differential equation again and again. */
function byRecurrence(p: number, q: number, count: number, free: UnitResponse): UnitResponse {
  const { integrals } = free;
  integrals.push((1 - free.a11) / q);
  for (let k = 1; k < count; k++) {
    integrals.push((1 / factorial(k) - integrals[k - 1] - p * integrals[k]) / q);
  }
  return free;
}

/** The k-fold integral of exp(z·t), at t = 1. */
function phi(k: number, z: number): number {
  if (k === 0) return Math.exp(z);
  if (Math.abs(z) > SMALL / 2) return (phi(k - 1, z) - 1 / factorial(k - 1)) / z;
  let sum = 1;
  for (let j = 30; j > 0; j--) sum = 1 + (sum * z) / (k + j);
  return sum / factorial(k);
}

/** ẍ + p·ẋ + q·x = f at t = 1, for any p and q, with `count` ≥ 1 integrals of the impulse response. */
export function unitResponse(p: number, q: number, count: number): UnitResponse {
  const discriminant = (p * p) / 4 - q;
  const gap = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) {
    if (q <= SMALL ** 2) return bySeries(p, q, count);
    const decay = Math.exp(-p / 2);
    const [cos, g] = [decay * Math.cos(gap), (decay * Math.sin(gap)) / gap];
    const free = { a11: cos + (p / 2) * g, a22: cos - (p / 2) * g, integrals: [g] }; // eq. 11
    return byRecurrence(p, q, count, free);
  }
  const far = p > 0 ? -p / 2 - gap : -p / 2 + gap;
  if (Math.abs(far) <= SMALL) return bySeries(p, q, count);
  const near = q / far;
  const [low, high] = [Math.min(near, far), Math.max(near, far)];
  const g = Math.exp(high) * (gap === 0 ? 1 : -Math.expm1(-2 * gap) / (2 * gap));
  const free = { a11: Math.exp(low) - low * g, a22: Math.exp(low) + high * g, integrals: [g] };
  if (Math.abs(near) >= SMALL / 2) return byRecurrence(p, q, count, free);
  // One root is small and the other is not, so their divided difference is safe.
  for (let k = 1; k <= count; k++) free.integrals.push((phi(k, near) - phi(k, far)) / (near - far));
  return free;
}

/** One mode of unit mass, and the length of a step. */
export interface DuhamelMode {
  /** ω, undamped. 0 is a rigid-body mode. */
  frequency: number;
  /** ζ. Default: 0. */
  dampingRatio?: number;
  step: number;
}

/** The matrices A and B of one step. */
export interface DuhamelMatrices {
  /** 2 × 2: from (X, Ẋ) at the start of a step to (X, Ẋ) at its end. */
  transition: number[][];
  /** 2 × 3: (X, Ẋ) at the end of a step from rest, under the loads 1, τ and τ², with τ = t/Δt. */
  load: number[][];
}

/** The transition and load matrices of a mode of unit mass: Holl et al. (1999), eqs 11 and 15. */
export function duhamelMatrices(mode: DuhamelMode): DuhamelMatrices {
  requireOptions("duhamelMatrices", mode, ["frequency", "dampingRatio", "step"]);
  const omega = requireNonNegative("frequency", mode.frequency);
  const zeta = requireFinite("dampingRatio", mode.dampingRatio ?? 0);
  const h = requirePositive("step", mode.step);
  const { a11, a22, integrals: g } = unitResponse(2 * zeta * (omega * h), (omega * h) ** 2, 3);
  const transition = [
    [a11, h * g[0]],
    [-(omega ** 2) * h * g[0], a22],
  ];
  const load = [
    [0, 1, 2].map((k) => h * h * factorial(k) * g[k + 1]),
    [0, 1, 2].map((k) => h * factorial(k) * g[k]),
  ];
  if (![...transition, ...load].flat().every(Number.isFinite)) {
    throw new RangeError("The mode's matrices overflow double precision; try a smaller step.");
  }
  return { transition, load };
}
