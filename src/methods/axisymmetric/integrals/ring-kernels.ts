/**
 * Elastic fields of a ring of sources whose strength varies as (cos nθ, sin nθ, cos nθ) in the
 * directions (r, θ, z). The shear modulus is 1.
 *
 * Kelvin's solution and both particular solutions come from a Galerkin vector Rᵏ·e:
 * u = ∇²g − ∇(∇·g) / (2 − 2ν) balances the body force −∇⁴g. So one routine serves all three.
 */
import { MOMENTS, ringMoments, SINE } from "./ring-moments.js";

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

/** A fourth level holds moments that are weighted by d·n. */
const moments = new Float64Array(4 * MOMENTS);
const [LOW, MIDDLE, HIGH, WEIGHTED] = [0, MOMENTS, 2 * MOMENTS, 3 * MOMENTS];

/** Adds factor·δᵢⱼ, turned into the cylindrical frames of the two points (eq. 15). */
function addIdentity(block: Float64Array, factor: number, at: number): void {
  const inPlane = factor * (moments[at] - moments[at + 1]);
  const across = factor * moments[at + SINE];
  block[0] += inPlane;
  block[1] -= across;
  block[3] -= across;
  block[4] += inPlane;
  block[8] += factor * moments[at];
}

/**
 * Adds factor·xᵢyⱼ, where x = (xr − xt·w, xt·sin θ, xz) in the source's frame and
 * y = (yr + yt·w, yt·sin θ, yz) in the field point's.
 */
// prettier-ignore
function addOuter(
  block: Float64Array, factor: number, at: number,
  xr: number, xt: number, xz: number,
  yr: number, yt: number, yz: number,
): void {
  const c0 = factor * moments[at];
  const c1 = factor * moments[at + 1];
  const c2 = factor * moments[at + 2];
  const s0 = factor * moments[at + SINE];
  const s1 = factor * moments[at + SINE + 1];
  block[0] += xr * (yr * c0 + yt * c1) - xt * (yr * c1 + yt * c2);
  block[1] += yt * (xr * s0 - xt * s1);
  block[2] += yz * (xr * c0 - xt * c1);
  block[3] -= xt * (yr * s0 + yt * s1);
  block[4] += xt * yt * (2 * c1 - c2);
  block[5] -= xt * yz * s0;
  block[6] += xz * (yr * c0 + yt * c1);
  block[7] += xz * yt * s0;
  block[8] += xz * yz * c0;
}

/** The `count` moments from `at` on, times d·n = normalGap + slope·w. */
function weigh(at: number, count: number, normalGap: number, slope: number): void {
  for (let j = 0; j < count; j++) {
    moments[WEIGHTED + j] = normalGap * moments[at + j] + slope * moments[at + j + 1];
  }
  for (let j = SINE; j < SINE + count - 1; j++) {
    moments[WEIGHTED + j] = normalGap * moments[at + j] + slope * moments[at + j + 1];
  }
}

/** The Galerkin vector scale·Rᵏ. */
interface GalerkinTerm {
  k: number;
  scale: number;
  /** Whether K and E come from eqs 42 and 43. */
  polynomials: boolean;
}

function addTerm(out: RingBlocks, term: GalerkinTerm, n: number, nu: number, pair: RingPair): void {
  const { k, scale, polynomials } = term;
  const { radius: a, dr, dz, nr, nz } = pair;
  const b = Math.max(a + dr, 0);
  ringMoments(moments, k - 6, n, dr * dr + dz * dz, 2 * a * b, polynomials);

  // u = P·Rᵏ⁻² δ + Q·Rᵏ⁻⁴ d d, which is eq. 10 for k = 4 and 5.
  const p = scale * k * (k + 1 - 0.5 / (1 - nu));
  const q = (-scale * k * (k - 2) * 0.5) / (1 - nu);
  addIdentity(out.displacement, p, HIGH);
  addOuter(out.displacement, q, MIDDLE, dr, b, dz, dr, a, dz);

  // Its traction, eq. 11.
  const shear = p * (k - 2) + q;
  const normalGap = dr * nr + dz * nz;
  addOuter(out.traction, 2 * q * (1 - nu * (k + 1)), MIDDLE, dr, b, dz, nr, 0, nz);
  addOuter(out.traction, shear, MIDDLE, nr, nr, nz, dr, a, dz);
  weigh(MIDDLE, 2, normalGap, nr * a);
  addIdentity(out.traction, shear, WEIGHTED);
  if (k !== 4) {
    weigh(LOW, 3, normalGap, nr * a);
    addOuter(out.traction, 2 * q * (k - 4), WEIGHTED, dr, b, dz, dr, a, dz);
  }
  if (k !== 1) addIdentity(out.force, -scale * (k - 2) * (k - 1) * k * (k + 1), MIDDLE);
}

/** The kernel returns the same blocks at every call, with new values. */
function ringKernel(term: GalerkinTerm, n: number, nu: number): RingKernel {
  const [displacement, traction, force] = [0, 1, 2].map(() => new Float64Array(9));
  const out = { displacement, traction, force };
  return (pair) => {
    for (let i = 0; i < 9; i++) displacement[i] = traction[i] = force[i] = 0;
    addTerm(out, term, n, nu, pair);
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
