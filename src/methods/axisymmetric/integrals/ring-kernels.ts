/**
 * Elastic fields of a ring of sources whose strength varies as (cos nθ, sin nθ, cos nθ) in the
 * directions (r, θ, z). The shear modulus is 1.
 *
 * Kelvin's solution and both particular solutions come from a Galerkin vector Rᵏ·e:
 * u = ∇²g − ∇(∇·g) / (2 − 2ν) balances the body force −∇⁴g. So one routine serves all three.
 */
import { HIGH, LOW, MIDDLE, MOMENTS, ringMoments, SINE, type Rings } from "./ring-moments.js";

/** A point of the field ring, with the normal that its traction refers to. */
export interface RingPair {
  /** The source ring's radius. */
  radius: number;
  /** From the source to the field point. */
  dr: number;
  dz: number;
  nr: number;
  nz: number;
}

/** 3 × 3 blocks, as in Zhou & Chen (2019), eq. 30. Entry 3i + j is component j for source i. */
export interface RingBlocks {
  displacement: Float64Array;
  traction: Float64Array;
  /** The body force that the two balance. Kelvin's solution has none. */
  force: Float64Array;
}

/** The fields of a ring of sources, at a point of another ring. */
export type RingKernel = (pair: RingPair) => RingBlocks;

/** The Galerkin vector scale·Rᵏ. */
interface GalerkinTerm {
  k: number;
  scale: number;
  /** Whether K and E come from eqs 42 and 43. */
  polynomials: boolean;
}

/**
 * With d from the source to the field point, its fields are (eqs 9 to 11)
 *   u = p·Rᵏ⁻² δ + q·Rᵏ⁻⁴ d d,
 *   t = Rᵏ⁻⁴ (normal·d n + shear·(n d + (d·n) δ)) + radial·Rᵏ⁻⁶ (d·n) d d,
 *   f = load·Rᵏ⁻⁴ δ.
 */
type Factors = Record<"k" | "n" | "p" | "q" | "normal" | "shear" | "radial" | "load", number>;

const m = new Float64Array(MOMENTS);

/**
 * Integrates those round the axis (eq. 15). Between the two points' cylindrical frames, δ is a
 * turn by θ. For rings of the radii a and b, and with w = 1 − cos θ,
 *   d = (dr − b·w, b·sin θ, dz) at the source, and (dr + a·w, a·sin θ, dz) at the field point;
 *   n = (nr − nr·w, nr·sin θ, nz) at the source, and (nr, 0, nz) at the field point.
 * Assembly spends most of its time here, so the entries are written out.
 */
function integrate(out: RingBlocks, factors: Factors, rings: Rings, pair: RingPair): void {
  const { k, n, p, q, normal, shear, radial, load } = factors;
  const { radius: a, dr, dz, nr, nz } = pair;
  const { displacement: U, traction: T, force: F } = out;
  const b = Math.max(a + dr, 0);
  // Where two rings coincide, the moments that diverge have a factor of zero.
  rings.gapSquared = Math.max(dr * dr + dz * dz, 1e-60);
  rings.product = 2 * a * b;
  ringMoments(m, k - 6, n, rings);

  // The moments of Rᵏ⁻⁴, and of that times d's radial part at the field point.
  const c0 = m[MIDDLE];
  const c1 = m[MIDDLE + 1];
  const c2 = m[MIDDLE + 2];
  const y0 = dr * c0 + a * c1;
  const y1 = dr * c1 + a * c2;
  // The moments of Rᵏ⁻⁶ (d·n), where d·n = gap + slope·w, in the traction's last term.
  const gap = dr * nr + dz * nz;
  const slope = a * nr;
  const e0 = radial * (gap * m[LOW] + slope * m[LOW + 1]);
  const e1 = radial * (gap * m[LOW + 1] + slope * m[LOW + 2]);
  const e2 = radial * (gap * m[LOW + 2] + slope * m[LOW + 3]);
  // What multiplies d at the source: the terms d n and d d together, without and with a w.
  const r0 = normal * nr * c0 + dr * e0 + a * e1;
  const r1 = normal * nr * c1 + dr * e1 + a * e2;
  const z0 = normal * nz * c0 + dz * e0;
  const z1 = normal * nz * c1 + dz * e1;
  // What multiplies δ, in the plane and along the axis.
  const uPlane = p * (m[HIGH] - m[HIGH + 1]);
  const tAxial = shear * (gap * c0 + slope * c1);
  const tPlane = tAxial - shear * (gap * c1 + slope * c2);

  U[0] = uPlane + q * (dr * y0 - b * y1);
  U[2] = q * dz * (dr * c0 - b * c1);
  U[4] = uPlane + q * a * b * (2 * c1 - c2);
  U[6] = q * dz * y0;
  U[8] = p * m[HIGH] + q * dz * dz * c0;
  T[0] = tPlane + dr * r0 - b * r1 + shear * nr * (y0 - y1);
  T[2] = dr * z0 - b * z1 + shear * nr * dz * (c0 - c1);
  T[4] = tPlane + a * b * (2 * e1 - e2) + shear * slope * (2 * c1 - c2);
  T[6] = dz * r0 + shear * nz * y0;
  T[8] = tAxial + dz * z0 + shear * nz * dz * c0;
  F[0] = F[4] = load * (c0 - c1);
  F[8] = load * c0;
  if (n === 0) return;

  // The moments with sin θ sin nθ join θ to r and to z.
  const s0 = m[MIDDLE + SINE];
  const s1 = m[MIDDLE + SINE + 1];
  const ys = dr * s0 + a * s1;
  const f0 = radial * (gap * m[LOW + SINE] + slope * m[LOW + SINE + 1]);
  const f1 = radial * (gap * m[LOW + SINE + 1] + slope * m[LOW + SINE + 2]);
  const uAcross = p * m[HIGH + SINE];
  const tAcross = shear * (gap * s0 + slope * s1);
  U[1] = q * a * (dr * s0 - b * s1) - uAcross;
  U[3] = -q * b * ys - uAcross;
  U[5] = -q * b * dz * s0;
  U[7] = q * a * dz * s0;
  T[1] = a * (dr * f0 - b * f1) + shear * slope * (s0 - s1) - tAcross;
  T[3] = -b * (normal * nr * s0 + dr * f0 + a * f1) - shear * nr * ys - tAcross;
  T[5] = -b * (normal * nz * s0 + dz * f0) - shear * nr * dz * s0;
  T[7] = a * (dz * f0 + shear * nz * s0);
  F[1] = F[3] = -load * s0;
}

/** The kernel returns the same blocks at every call, with new values. */
function ringKernel({ k, scale, polynomials }: GalerkinTerm, n: number, nu: number): RingKernel {
  const p = scale * k * (k + 1 - 0.5 / (1 - nu));
  const q = (-scale * k * (k - 2) * 0.5) / (1 - nu);
  const [normal, shear, radial] = [2 * q * (1 - nu * (k + 1)), p * (k - 2) + q, 2 * q * (k - 4)];
  const load = -scale * (k - 2) * (k - 1) * k * (k + 1);
  const factors = { k, n, p, q, normal, shear, radial, load };
  const rings = { gapSquared: NaN, product: NaN, polynomials };
  const [displacement, traction, force] = [0, 1, 2].map(() => new Float64Array(9));
  const out = { displacement, traction, force };
  return (pair) => {
    integrate(out, factors, rings, pair);
    return out;
  };
}

/** Kelvin's solution integrated round the axis, eqs 31 and 34. */
export function kelvinRing(
  wavenumber: number,
  poissonRatio: number,
  polynomials = false,
): RingKernel {
  return ringKernel({ k: 1, scale: 1 / (8 * Math.PI), polynomials }, wavenumber, poissonRatio);
}

/** The part A of the basis A + R, eq. 9, with its particular solution. */
export function constantRing(wavenumber: number, poissonRatio: number, A: number): RingKernel {
  return ringKernel({ k: 4, scale: -A / 120, polynomials: false }, wavenumber, poissonRatio);
}

/** The part R, likewise. */
export function distanceRing(
  wavenumber: number,
  poissonRatio: number,
  polynomials = false,
): RingKernel {
  return ringKernel({ k: 5, scale: -1 / 360, polynomials }, wavenumber, poissonRatio);
}
