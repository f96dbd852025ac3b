/**
 * The exact eigenvalues again, but quickly, to measure the elements' error by. They are the roots of
 * the frequency equation of the whole member, −1 ≤ s ≤ 1, in the wavenumber β.
 */
import { findRoot } from "../../../numerics/roots.js";
import { memberEigenvalue, type TorsionEnd } from "../chain.js";
import { exactMode } from "../exact.js";
import type { Settings } from "../problem.js";

/**
 * Near an end, a mode is cos(βx − phase) plus a layer exp(−αx), and the end's two conditions fix
 * the phase. They are on θ and θ″, on θ and θ′, or on θ″ and θ‴ − h²θ′.
 */
function phase(end: TorsionEnd, ratio: number): number {
  if (end === "simple") return Math.PI / 2;
  return end === "clamped" ? Math.PI / 2 + Math.atan(ratio) : -Math.atan(ratio ** 3);
}

/** The 4 × 4 determinant of the end conditions on cos βs, sin βs and the two layers. */
function determinant(ends: readonly TorsionEnd[], h: number, beta: number): number {
  const alpha = Math.hypot(h, beta);
  const r = beta / alpha;
  const [left, right] = ends.map((end, side) => {
    const angle = side === 0 ? -beta : beta;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [a, b] = side === 0 ? [1, Math.exp(-2 * alpha)] : [Math.exp(-2 * alpha), 1];
    const twist = [cos, sin, a, b];
    const bimoment = [-r * r * cos, -r * r * sin, a, b];
    if (end === "simple") return [twist, bimoment];
    if (end === "clamped") return [twist, [-r * sin, r * cos, -a, b]];
    return [bimoment, [sin, -cos, -r * a, r * b]];
  });
  const minor = ([u, v]: number[][], i: number, j: number): number => u[i] * v[j] - u[j] * v[i];
  const term = (i: number, j: number, k: number, l: number): number =>
    minor(left, i, j) * minor(right, k, l) + minor(left, k, l) * minor(right, i, j);
  return term(0, 1, 2, 3) - term(0, 2, 1, 3) + term(0, 3, 1, 2);
}

/** Of the elastic modes, in the units of `memberEigenvalue`. */
export function exactEigenvalues({ kl, ends, count, rigid }: Settings): number[] {
  const h = kl / 2;
  return Array.from({ length: count }, (_, k) => {
    // Mode n has n half waves beside the phases of its ends, unless the two layers overlap.
    let beta = 1;
    for (let step = 0; step < 6; step++) {
      const ratio = beta / Math.hypot(h, beta);
      beta = ((rigid + k) * Math.PI + phase(ends[0], ratio) + phase(ends[1], ratio)) / 2;
    }
    const f = (trial: number): number => determinant(ends, h, trial);
    // A nearly rigid mode is all layer, and needs the exact method itself.
    const bracketed = beta > 0.7 && Math.hypot(h, beta) > 0.9 && f(beta - 0.3) * f(beta + 0.3) < 0;
    if (!bracketed) return memberEigenvalue(exactMode(kl, ends, rigid + k));
    const root = findRoot(f, beta - 0.3, beta + 0.3);
    return root ** 2 * (root ** 2 + h ** 2);
  });
}
