/**
 * Integrals round the axis of powers of the distance R between two rings, of radii a and b and a
 * gap ρ in the meridian plane. With w = 1 − cos θ, R² = ρ² + 2ab·w. Writing the kernels in w keeps
 * their digits when the rings nearly touch.
 */
import { ellipticByPolynomials } from "./elliptic-polynomials.js";

/**
 * Where each of three powers' moments start: p, p + 2 and p + 4. The lowest has four of
 * ∫ Rᵖ wʲ cos nθ dθ, and from `SINE` on, three of ∫ Rᵖ wʲ sin θ sin nθ dθ. Each of the others has
 * one cosine and one sine moment fewer than the one before.
 */
export const LOW = 0, MIDDLE = 7, HIGH = 14, SINE = 4; // prettier-ignore
/** The length of the list. */
export const MOMENTS = 21;

/** Beyond these, the recurrences lose digits, and the trapezoidal rule needs few points. */
const FAR_EXCESS = 1;
const FAR_DECAY = 4;
/** The paper's polynomials serve further, so that their error is one smooth function, as it is there. */
const FAR_POLYNOMIALS = 10;
/** The trapezoidal rule aims at an error of exp(−32). */
const DIGITS = 32;

/** Two rings. A record, since V8 allocates each fraction that is passed as an argument. */
export interface Rings {
  /** ρ². */
  gapSquared: number;
  /** 2ab. */
  product: number;
  /** Whether K and E come from eqs 42 and 43. */
  polynomials: boolean;
}

/** The latest complete elliptic integrals. A node needs the same ones at two wavenumbers. */
const elliptic = { excess: NaN, polynomials: false, K: NaN, E: NaN };

/** Zhou & Chen (2019), eq. 40. */
function updateElliptic({ gapSquared, product, polynomials }: Rings): void {
  const excess = gapSquared / product;
  if (excess === elliptic.excess && polynomials === elliptic.polynomials) return;
  elliptic.excess = excess;
  elliptic.polynomials = polynomials;
  let deficit = 1 / (excess + 2); // 1 − E/K
  if (polynomials) {
    [elliptic.K, elliptic.E] = ellipticByPolynomials(excess * deficit);
    return;
  }
  // The arithmetic-geometric mean starts from 1 − m², which eq. 41 would lose near m = 1.
  let mean = 1;
  let geometric = Math.sqrt(excess * deficit);
  for (let weight = 1; ; weight *= 2) {
    const gap = (mean - geometric) / 2;
    const square = mean * geometric;
    mean -= gap;
    deficit += weight * gap * gap;
    if (!(gap > 1e-4 * mean)) {
      // The next gap is the last that counts, and needs no root.
      const last = (gap * gap) / (4 * mean);
      mean -= last;
      deficit += 2 * weight * last * last;
      break;
    }
    geometric = Math.sqrt(square);
  }
  elliptic.K = Math.PI / (2 * mean);
  elliptic.E = elliptic.K * (1 - deficit);
}

/**
 * With x = χ − cos θ and χ = 1 + excess, the integrals Jₛ = ∫ xˢ cos nθ dθ follow from K and E by
 * the recurrences of Legendre's functions, in n and in s.
 */
function byEllipticIntegrals(out: Float64Array, lowest: number, n: number, rings: Rings): void {
  updateElliptic(rings);
  const { product } = rings;
  const { excess, K, E } = elliptic;
  const chi = 1 + excess;
  const spread = excess * (excess + 2); // χ² − 1
  // J at s = −1/2, over √(2ab). `step` is J(m − 1) − χ·J(m), which stays finite as the rings meet.
  const factor = 4 / Math.sqrt((excess + 2) * product);
  let current = factor * K;
  let step = -factor * (excess + 2) * E;
  for (let m = 0; m < n; m++) {
    const change = ((2 * m - 1) / (2 * m + 1)) * step;
    step = chi * change - spread * current;
    current = chi * current - change;
  }
  const square = n * n;
  const above = -step / (2 * n + 1); // J at s = 1/2

  // Four in a row, from s = lowest / 2 on, and what scales each level's.
  let j0, j1, j2, j3, low, middle, high;
  if (lowest === -5) {
    const overSpread = 1 / spread;
    j3 = above;
    j2 = current;
    j1 = (2 * n - 1) * step * overSpread;
    j0 = (4 / 3) * (chi * j1 + (square - 0.25) * current) * overSpread;
    high = 1;
    middle = 1 / product;
    low = middle * middle;
  } else {
    j0 = current;
    j1 = above;
    j2 = (3 * chi * j1 - 0.75 * spread * j0) / (2.25 - square);
    j3 = (10 * chi * j2 - 3.75 * spread * j1) / (6.25 - square);
    low = 1;
    middle = product;
    high = product * product;
  }
  // A factor w is x − excess, so each moment is a difference of two with a w fewer.
  const w0 = j1 - excess * j0;
  const w1 = j2 - excess * j1;
  const w2 = j3 - excess * j2;
  const ww0 = w1 - excess * w0;
  const ww1 = w2 - excess * w1;
  out[LOW] = low * j0;
  out[LOW + 1] = low * w0;
  out[LOW + 2] = low * ww0;
  out[LOW + 3] = low * (ww1 - excess * ww0);
  out[MIDDLE] = middle * j1;
  out[MIDDLE + 1] = middle * w1;
  out[MIDDLE + 2] = middle * ww1;
  out[HIGH] = high * j2;
  out[HIGH + 1] = high * w2;
  // By parts, a factor sin θ sin nθ raises the power by one.
  const s0 = ((-2 * n) / (lowest + 2)) * j1;
  const s1 = ((-2 * n) / (lowest + 4)) * j2;
  const s2 = ((-2 * n) / (lowest + 6)) * j3;
  const sw0 = s1 - excess * s0;
  const sw1 = s2 - excess * s1;
  out[LOW + SINE] = low * s0;
  out[LOW + SINE + 1] = low * sw0;
  out[LOW + SINE + 2] = low * (sw1 - excess * sw0);
  out[MIDDLE + SINE] = middle * s1;
  out[MIDDLE + SINE + 1] = middle * sw1;
  out[HIGH + SINE] = high * s2;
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

/** The lowest power's moments are summed. As R² = ρ² + 2ab·w, the others follow from them. */
function byTrapezoids(out: Float64Array, lowest: number, rule: Float64Array, rings: Rings): void {
  const { gapSquared, product } = rings;
  let c0 = 0, c1 = 0, c2 = 0, c3 = 0, s0 = 0, s1 = 0, s2 = 0; // prettier-ignore
  for (let i = 0; i < rule.length; i += 3) {
    const w = rule[i];
    const inverse = 1 / (gapSquared + product * w);
    let power = lowest === -2 ? inverse : Math.sqrt(inverse);
    if (lowest === -5) power *= inverse * inverse;
    let cosine = power * rule[i + 1];
    let sine = power * rule[i + 2];
    c0 += cosine;
    c1 += cosine *= w;
    c2 += cosine *= w;
    c3 += cosine * w;
    s0 += sine;
    s1 += sine *= w;
    s2 += sine * w;
  }
  out[LOW] = c0;
  out[LOW + 1] = c1;
  out[LOW + 2] = c2;
  out[LOW + 3] = c3;
  out[LOW + SINE] = s0;
  out[LOW + SINE + 1] = s1;
  out[LOW + SINE + 2] = s2;
  out[MIDDLE] = gapSquared * c0 + product * c1;
  out[MIDDLE + 1] = gapSquared * c1 + product * c2;
  out[MIDDLE + 2] = gapSquared * c2 + product * c3;
  out[MIDDLE + SINE] = gapSquared * s0 + product * s1;
  out[MIDDLE + SINE + 1] = gapSquared * s1 + product * s2;
  out[HIGH] = gapSquared * out[MIDDLE] + product * out[MIDDLE + 1];
  out[HIGH + 1] = gapSquared * out[MIDDLE + 1] + product * out[MIDDLE + 2];
  out[HIGH + SINE] = gapSquared * out[MIDDLE + SINE] + product * out[MIDDLE + SINE + 1];
}

/**
 * The moments for a lowest power of −5, −2 or −1. For −2, only the upper two levels are right.
 * A ring on the axis needs no form of its own (eqs 49 and 50): there R is constant, and the
 * trapezoidal rule is exact.
 */
export function ringMoments(out: Float64Array, lowest: number, n: number, rings: Rings): void {
  if (lowest === -2) return byTrapezoids(out, lowest, circleRule(n, n + 3), rings);
  const { gapSquared, product, polynomials } = rings;
  const far = polynomials ? FAR_POLYNOMIALS : FAR_EXCESS;
  if (gapSquared < far * product && 2 * gapSquared * n * n < FAR_DECAY * FAR_DECAY * product) {
    return byEllipticIntegrals(out, lowest, n, rings);
  }
  // The integrand's Fourier coefficients fall off as exp(−m·acosh χ).
  const count = Math.ceil((n + 4 + DIGITS / Math.acosh(1 + gapSquared / product)) / 2);
  byTrapezoids(out, lowest, circleRule(n, count), rings);
}
