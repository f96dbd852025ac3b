/**
 * All roots of a pencil, each to its own relative accuracy. A light shaft or a stiff bearing spreads
 * them over many orders of magnitude, so they are found in windows, from the smallest up.
 */
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { dot } from "../../../numerics/dense/entries.js";
import { factorReal } from "../../../numerics/dense/lu.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { seededRandom } from "../../../numerics/sequences.js";
import { eachValue, energy, energyRounding, ownSizes, superpose, times } from "./forms.js";
import type { Entry } from "./forms.js";
import type { Pencil } from "./pencil.js";
import { expand } from "./rigid.js";
import { partTwins } from "./whirl.js";
import { rootsNear, type Estimate } from "./window.js";

/** A root s of the rotor's equation, with its mode. */
export interface Root {
  /** Its imaginary part is the damped frequency: 0 for a motion that doesn't oscillate. */
  s: ComplexNumber;
  /** In the model's coordinates, with x*·(M + K/|s|²)·x = 1. */
  shape: ComplexArray;
  /** A change ΔP of the pencil moves s by about x*·ΔP·x over this, relative to s. */
  slope: number;
  /** The relative error that comes from the rounding of the stiffness matrix. */
  rounding: number;
}

/** A window ends between these multiples of its σ, where the roots still have some nine digits. */
const [NEAR_END, FAR_END] = [300, 3000];
/** Beyond this σ, its square times a mass may overflow. */
const LARGEST = 1e120;
/** Shares of a root's modulus, or of the first σ, that can't be told from zero. */
const NOISE = 1e-11;
/** Rounding can split a repeated real root, of an overdamped motion, by up to √ε. */
const SPLIT = 1e-7;

/** About the least modulus of a root: by the power method on K⁻¹M and on K⁻¹D. */
function smallestRate({ size: n, mass, damping, stiffness, rigid }: Pencil): number {
  const held = new Float64Array(n * n);
  eachValue(stiffness, (i, j, value) => (held[i * n + j] = value));
  for (const { pivot } of rigid) held[pivot * n + pivot] = 1;
  const lu = factorReal(held, n, { allowSingular: true, illConditioned: true });
  function rate(entries: Entry[]): number {
    let x: Float64Array = new Float64Array(n).map(seededRandom(1));
    let growth = 0;
    for (let step = 0; step < 4; step++) {
      const forces = times(entries, x);
      for (const { pivot } of rigid) forces[pivot] = 0;
      x = lu.solve(forces);
      growth = Math.sqrt(dot(x, x));
      if (!(growth > 0)) return Infinity;
      x = x.map((value) => value / growth);
    }
    return 1 / growth;
  }
  // A rigid motion's rate, of nutation or of decay, comes from D and M alone.
  const isRigid = (i: number): boolean => rigid.some(({ pivot }) => pivot === i);
  const masses = ownSizes(
    mass.filter(({ i, j }) => i === j),
    n,
  );
  const drift = damping
    .filter(({ i, j }) => isRigid(i) && isRigid(j))
    .map(({ i, j, even, odd }) => Math.hypot(even, odd) / Math.sqrt(masses[i] * masses[j]) || 0);
  const least = Math.min(Math.sqrt(rate(mass)), rate(damping), Math.max(0, ...drift) || Infinity);
  return least > 0 && least < Infinity ? least : 1;
}

/** Well above the largest modulus of a root, from what each coordinate would do alone. */
function largestRate({ size, mass, damping, stiffness }: Pencil): number {
  const [m, d, k] = [mass, damping, stiffness].map((entries) => ownSizes(entries, size));
  const rates = [...m.keys()].flatMap((i) =>
    m[i] > 0 ? [Math.sqrt(k[i] / m[i]), d[i] / m[i]] : d[i] > 0 ? [k[i] / d[i]] : [],
  );
  return Math.min(LARGEST, 100 * Math.max(...rates));
}

/** The middle of the widest gap among the moduli, so that no root falls into two windows or none. */
function windowEnd(found: Estimate[], sigma: number): number {
  const [from, to] = [NEAR_END * sigma, FAR_END * sigma];
  const inside = found.map(({ s }) => s.abs()).filter((size) => size > from && size < to);
  const edges = [from, ...inside.sort((a, b) => a - b), to];
  const ratios = edges.slice(1).map((edge, k) => edge / edges[k]);
  const widest = ratios.indexOf(Math.max(...ratios));
  return edges[widest] * Math.sqrt(ratios[widest]);
}

/**
 * Rayleigh's principle: s solves ms² + ds + k = 0, with the energies of its shape. So its real part
 * comes from the work of the forces that damp or drive it, and is 0 where there are none.
 */
function polish(pencil: Pencil, { s: rough, shape }: Estimate, floor: number): Root {
  const x = shape();
  const [m, d, k] = [pencil.mass, pencil.damping, pencil.stiffness].map((a) => energy(a, x));
  // In units of the rough root's modulus and of the largest term, nothing overflows.
  const size = rough.abs();
  const unit = m.re * size * size + d.abs() * size + k.abs();
  const [a, b, c] = [(m.re * size * size) / unit, d.times(size / unit), k.over(unit)];
  const radical = b
    .times(b)
    .minus(c.times(4 * a))
    .sqrt();
  const sign = b.re * radical.re + b.im * radical.im < 0 ? -1 : 1;
  const q = b.plus(radical.times(sign)).times(-0.5);
  const close = [q.over(a), c.over(q)]
    .map((root) => root.times(size))
    .filter((root) => root.minus(rough).abs() < 1e-2 * size + floor)
    .sort((u, v) => u.minus(rough).abs() - v.minus(rough).abs());
  const { re, im } = close[0] ?? rough;
  const s = new ComplexNumber(
    Math.abs(re) <= NOISE * size || (pencil.passive && re > 0) ? 0 : re,
    im > SPLIT * Math.abs(re) ? im : 0,
  );
  const slope =
    s
      .times(2 * m.re)
      .plus(d)
      .abs() * size;
  const norm = m.re + k.abs() / size / size;
  const whole = { re: expand(x.re, pencil.rigid), im: expand(x.im, pencil.rigid) };
  return {
    s,
    shape: superpose([new ComplexNumber(1 / Math.sqrt(norm)), whole]),
    slope: slope / norm,
    rounding: energyRounding(pencil.stiffness, x) / slope,
  };
}

/** Of two with the same frequency, the less damped comes first. */
function byFrequency({ s: a }: Root, { s: b }: Root): number {
  return Math.abs(a.im - b.im) > NOISE * a.im ? a.im - b.im : b.re - a.re;
}

/**
 * The roots other than 0, one of each conjugate pair, by ascending frequency. Those of a modulus
 * above `limit` are left out. The climb also ends once the roots found are `enough`.
 */
export function findRoots(
  pencil: Pencil,
  { limit = Infinity, enough }: { limit?: number; enough?: (roots: Root[]) => boolean } = {},
): Root[] {
  const top = Math.min(limit, largestRate(pencil));
  let sigma = smallestRate(pencil) * (limit < Infinity ? Math.SQRT2 : 10);
  const floor = NOISE * sigma;
  const roots: Root[] = [];
  let [from, missing] = [0, 2 * pencil.size - pencil.rigid.length];
  do {
    const found = rootsNear(pencil, sigma, limit);
    const to = windowEnd(found, sigma);
    for (const estimate of found) {
      const size = estimate.s.abs();
      if (!(size >= from && size < to && size <= limit)) continue;
      missing -= estimate.s.im === 0 ? 1 : 2;
      const root = size > floor ? polish(pencil, estimate, floor) : undefined;
      if (root && root.s.abs() > floor) roots.push(root);
    }
    [from, sigma] = [to, 100 * to];
  } while (from < top && missing > 0 && !enough?.(roots));
  return partTwins(pencil, roots.sort(byFrequency));
}

/** Whether a root has a frequency. */
export const oscillates = ({ s }: Root): boolean => s.im > 0;

/** −Re s/|s|, which is negative for a motion that grows. */
export const dampingRatio = ({ s }: Root): number => 0 - s.re / s.abs();
