/** Exact free vibrations of two oscillators of unit mass, each released from rest at x = amplitude. */
import besselJ0 from "@stdlib/math-base-special-besselj0";
import besselJ1 from "@stdlib/math-base-special-besselj1";
import besselY0 from "@stdlib/math-base-special-bessely0";
import besselY1 from "@stdlib/math-base-special-bessely1";
import jacobi from "@stdlib/math-base-special-ellipj";
import { refuse, requireFinite, requireNonNegative } from "../numerics/validate.js";
import { requireOptions, requirePositive } from "../numerics/validate.js";

/** The displacement and the velocity at a time. */
export type OscillatorMotion = (t: number) => { x: number; v: number };

/** ẍ + ω²x + cubic·x³ = 0 with a hardening spring, by Jacobi's elliptic functions. */
export function duffingMotion(oscillator: {
  frequency: number;
  cubic: number;
  amplitude: number;
}): OscillatorMotion {
  requireOptions("duffingMotion", oscillator, ["frequency", "cubic", "amplitude"]);
  const amplitude = requireFinite("amplitude", oscillator.amplitude);
  const hardening = requireNonNegative("cubic", oscillator.cubic) * amplitude ** 2;
  const rate = Math.sqrt(requireNonNegative("frequency", oscillator.frequency) ** 2 + hardening);
  const parameter = hardening === 0 ? 0 : hardening / (2 * rate ** 2);
  return (t) => {
    const [sn, cn] = jacobi(rate * requireFinite("t", t), parameter);
    const dn = Math.sqrt(1 - parameter * sn * sn);
    return { x: amplitude * cn, v: -amplitude * rate * sn * dn };
  };
}

/**
 * d/dt(χ·ẋ) + ω²x = 0 with the mass χ = exp(−2·decay·ω·t), by Bessel functions:
 * Holl et al. (1999), eq. 44, with K = 1.
 */
export function decayingMassMotion(oscillator: {
  frequency: number;
  decay: number;
  amplitude: number;
}): OscillatorMotion {
  requireOptions("decayingMassMotion", oscillator, ["frequency", "decay", "amplitude"]);
  const omega = requirePositive("frequency", oscillator.frequency);
  const alpha = requirePositive("decay", oscillator.decay);
  // With z = exp(αωt)/α, x = z·(C₁J₁ + C₂Y₁) has dx/dz = z·(C₁J₀ + C₂Y₀), which is 0 at the start.
  // The Wronskian J₁Y₀ − J₀Y₁ = 2/(πz) gives the scale.
  const scale = (Math.PI / 2) * requireFinite("amplitude", oscillator.amplitude);
  const [c1, c2] = [scale * besselY0(1 / alpha), -scale * besselJ0(1 / alpha)];
  return (t) => {
    const z = Math.exp(alpha * omega * requireFinite("t", t)) / alpha;
    if (!(z > 0 && z < 1e15)) refuse("t", "a time at which the phase still has digits", t);
    return {
      x: z * (c1 * besselJ1(z) + c2 * besselY1(z)),
      v: alpha * omega * z * z * (c1 * besselJ0(z) + c2 * besselY0(z)),
    };
  };
}
