/**
 * Integrals round the axis of powers of the distance R between two rings, of radii a and b and a
 * gap ρ in the meridian plane. With w = 1 − cos θ, R² = ρ² + 2ab·w. Writing the kernels in w keeps
 * their digits when the rings nearly touch.
 */
import { ellipticByPolynomials } from "./elliptic-polynomials.js";

/**
 * One power's moments start at `level · MOMENTS`: four of ∫ Rᵖ wʲ cos nθ dθ, and from `SINE` on,
 * three of ∫ Rᵖ wʲ sin θ sin nθ dθ. Level 0 has the lowest power p, level 1 has p + 2 and level 2
 * has p + 4. Each level has one cosine and one sine moment fewer than the one before.
 */
export const MOMENTS = 7;
/** Where a level's sine moments start. */
export const SINE = 4;

/** Beyond these, the recurrences lose digits, and the trapezoidal rule needs few points. */
const FAR_EXCESS = 1;
const FAR_DECAY = 4;
/** The paper's polynomials serve further, so that their error is one smooth function, as it is there. */
const FAR_POLYNOMIALS = 10;
/** The trapezoidal rule aims at an error of exp(−32). */
const DIGITS = 32;

const powers = new Float64Array(6);

/**
 * Fills `powers` with Jₛ = ∫ (χ − cos θ)ˢ cos nθ dθ for s = −5/2 … 5/2, where χ = 1 + excess.
 * They follow from the complete elliptic integrals, Zhou & Chen (2019), eq. 40, by the
 * recurrences of Legendre's functions in n and in s.
 */
function toroidalIntegrals(n: number, excess: number, polynomials: boolean): void {
  // The arithmetic-geometric mean starts from 1 − m², which eq. 41 would lose near m = 1.
  let mean = 1;
  let geometric = Math.sqrt(excess / (excess + 2));
  let deficit = 1 / (excess + 2); // 1 − E/K
  for (let weight = 1, gap = 1; gap > 1e-8 * mean; weight *= 2) {
    gap = (mean - geometric) / 2;
    geometric = Math.sqrt(mean * geometric);
    mean -= gap;
    deficit += weight * gap * gap;
  }
  if (polynomials) {
    const [K, E] = ellipticByPolynomials(excess / (excess + 2));
    mean = Math.PI / (2 * K);
    deficit = 1 - E / K;
  }
  const chi = 1 + excess;
  const spread = excess * (excess + 2); // χ² − 1
  let current = (2 * Math.PI) / (mean * Math.sqrt(excess + 2));
  // `step` is J(m − 1) − χ·J(m) at s = −1/2, which stays finite as the rings meet.
  let step = -current * (excess + 2) * (1 - deficit);
  for (let m = 0; m < n; m++) {
    const change = ((2 * m - 1) * step) / (2 * m + 1);
    step = chi * change - spread * current;
    current = chi * current - change;
  }
  powers[2] = current;
  powers[1] = ((2 * n - 1) * step) / spread;
  powers[0] = (chi * powers[1] + (n * n - 0.25) * current) / (0.75 * spread);
  for (let i = 2, s = -0.5; i < 5; i++, s++) {
    powers[i + 1] =
      ((s + 1) * ((2 * s + 1) * chi * powers[i] - s * spread * powers[i - 1])) /
      ((s + 1) * (s + 1) - n * n);
  }
}

function byEllipticIntegrals(
  out: Float64Array,
  lowest: number,
  n: number,
  excess: number,
  product: number,
  polynomials: boolean,
): void {
  toroidalIntegrals(n, excess, polynomials);
  const first = (lowest + 5) / 2;
  const root = Math.sqrt(product);
  let scale = lowest < -1 ? root / (product * product * product) : 1 / root;
  for (let level = 0; level < 3; level++, scale *= product) {
    const at = level * MOMENTS;
    for (let j = 0; j < 4 - level; j++) out[at + j] = scale * powers[first + level + j];
    // By parts, a factor sin θ sin nθ raises the power by one.
    for (let j = 0; j < 3 - level; j++) {
      out[at + SINE + j] = (-n * out[at + j + 1]) / (lowest / 2 + level + j + 1);
    }
    // From powers of χ − cos θ to powers of w, which is that less the excess.
    for (let pass = 1; pass < 4 - level; pass++) {
      for (let j = 3 - level; j >= pass; j--) out[at + j] -= excess * out[at + j - 1];
      for (let j = 2 - level; j >= pass; j--) out[at + SINE + j] -= excess * out[at + SINE + j - 1];
    }
  }
}

const circleRules = new Map<number, Float64Array>();

/** For each of `count` midpoints of 0 ≤ θ ≤ π: w, and the weights of the two kinds of moment. */
function circleRule(n: number, count: number): Float64Array {
  const key = 1024 * count + n;
  let rule = circleRules.get(key);
  if (!rule) {
    rule = new Float64Array(3 * count);
    const weight = (2 * Math.PI) / count;
    for (let i = 0; i < count; i++) {
      const angle = (Math.PI * (i + 0.5)) / count;
      rule[3 * i] = 1 - Math.cos(angle);
      rule[3 * i + 1] = weight * Math.cos(n * angle);
      rule[3 * i + 2] = weight * Math.sin(angle) * Math.sin(n * angle);
    }
    circleRules.set(key, rule);
  }
  return rule;
}

function byTrapezoids(
  out: Float64Array,
  lowest: number,
  rule: Float64Array,
  gapSquared: number,
  product: number,
): void {
  out.fill(0);
  for (let i = 0; i < rule.length; i += 3) {
    const w = rule[i];
    const squared = gapSquared + product * w;
    let power = lowest === -2 ? 1 / squared : 1 / Math.sqrt(squared);
    if (lowest === -5) power /= squared * squared;
    for (let level = 0; level < 3; level++, power *= squared) {
      const at = level * MOMENTS;
      const cosine = power * rule[i + 1];
      const sine = power * rule[i + 2];
      out[at] += cosine;
      out[at + 1] += cosine * w;
      out[at + SINE] += sine;
      if (level === 2) break;
      out[at + 2] += cosine * w * w;
      out[at + SINE + 1] += sine * w;
      if (level === 1) continue;
      out[3] += cosine * w * w * w;
      out[SINE + 2] += sine * w * w;
    }
  }
}

/**
 * The moments for a lowest power of −5, −2 or −1, where `product` is 2ab. For −2, only the upper
 * two levels are right. A ring on the axis needs no form of its own (eqs 49 and 50): there R is
 * constant, and the trapezoidal rule is exact.
 */
export function ringMoments(
  out: Float64Array,
  lowest: number,
  n: number,
  gapSquared: number,
  product: number,
  polynomials: boolean,
): void {
  // Where two rings coincide, the moments that diverge have a factor of zero in the kernels.
  const gap = Math.max(gapSquared, 1e-60);
  const excess = gap / product;
  if (lowest === -2) return byTrapezoids(out, lowest, circleRule(n, n + 3), gap, product);
  const far = polynomials ? FAR_POLYNOMIALS : FAR_EXCESS;
  if (excess < far && 2 * excess * n * n < FAR_DECAY * FAR_DECAY) {
    return byEllipticIntegrals(out, lowest, n, excess, product, polynomials);
  }
  // The integrand's Fourier coefficients fall off as exp(−m·acosh χ).
  const count = Math.ceil((n + 4 + DIGITS / Math.acosh(1 + excess)) / 2);
  byTrapezoids(out, lowest, circleRule(n, count), gap, product);
}
