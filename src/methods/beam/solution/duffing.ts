/**
 * One-term harmonic balance of ä + 2ζȧ + a + (4/3)·hardening·a³ = force·cos rt, where r = ω/ω_L:
 * ((1 + hardening·a² − r²)² + (2ζr)²)·a² = force². Without damping it is eq. 25.
 */
import { findRoot } from "../../../numerics/roots.js";

/** The coefficients of eq. 25, and a damping ratio. */
export interface Oscillator {
  hardening: number;
  force: number;
  damping: number;
}

/** A point on a resonance curve. */
export interface BeamResponsePoint {
  /** ω/ω_L. */
  ratio: number;
  amplitude: number;
}

/** A steady vibration under the harmonic load. */
export interface BeamSteadyState extends BeamResponsePoint {
  /** The lag behind the modal force, from 0 to π. */
  phase: number;
  stable: boolean;
}

/** The first of start, start·factor, start·factor², … at which f is positive. */
function positiveAt(f: (u: number) => number, start: number, factor: number): number {
  let u = start;
  while (f(u) <= 0 && u > 0 && u < Infinity) u *= factor;
  return u;
}

/** By ascending amplitude. The balance is a cubic in u = a². */
export function steadyStates(oscillator: Oscillator, ratio: number): BeamSteadyState[] {
  const { hardening, force, damping } = oscillator;
  const [detuning, loss] = [ratio ** 2 - 1, 2 * damping * ratio];
  if (hardening === 0) {
    if (force !== 0 && detuning === 0 && loss === 0) {
      throw new RangeError("Without damping or hardening, the response at ratio 1 has no bound.");
    }
    const amplitude = force === 0 ? 0 : Math.abs(force) / Math.hypot(detuning, loss);
    return [{ ratio, amplitude, phase: Math.atan2(loss, 0 - detuning), stable: true }];
  }
  if (force === 0) {
    // Rest, and the free vibration that only an undamped beam keeps up.
    const squares = loss === 0 && detuning > 0 ? [0, detuning / hardening] : [0];
    return squares.map((u) => ({ ratio, amplitude: Math.sqrt(u), phase: 0, stable: true }));
  }
  const balance = (u: number): number =>
    ((hardening * u - detuning) ** 2 + loss ** 2) * u - force ** 2;
  const spread = Math.sqrt(detuning ** 2 - 3 * loss ** 2);
  const turns = detuning > 0 && spread > 0 ? [2 * detuning - spread, 2 * detuning + spread] : [];
  const edges = [0, ...turns.map((turn) => turn / (3 * hardening))];
  edges.push(positiveAt(balance, 2 * edges[edges.length - 1] || 1, 2));
  return edges.slice(1).flatMap((to, k) => {
    const rising = balance(to) > 0;
    if (rising === balance(edges[k]) > 0) return [];
    const u = findRoot(balance, edges[k], to);
    const phase = Math.atan2(loss, hardening * u - detuning);
    return [{ ratio, amplitude: Math.sqrt(u), phase, stable: rising }];
  });
}

/** Where the response curve turns back, by ascending frequency: one without damping, else two or none. */
export function foldsOf({ hardening, force, damping }: Oscillator): BeamResponsePoint[] {
  if (force === 0 || hardening === 0) return [];
  // At a fold, r² lies c/u² above the backbone. The balance is then a convex function of u.
  const [c, z] = [force ** 2 / (2 * hardening), 4 * damping ** 2];
  const square = (u: number): number => 1 + hardening * u + c / u ** 2;
  const balance = (u: number): number => c ** 2 / u ** 3 + z * u * square(u) - force ** 2;
  const slope = (u: number): number =>
    z * (1 + 2 * hardening * u - c / u ** 2) - (3 * c ** 2) / u ** 4;
  const point = (u: number): BeamResponsePoint => ({
    ratio: Math.sqrt(square(u)),
    amplitude: Math.sqrt(u),
  });
  if (z === 0) return [point(Math.cbrt((c / force) ** 2))];
  const lowest = findRoot(
    slope,
    positiveAt((u) => -slope(u), 1, 0.5),
    positiveAt(slope, 1, 2),
  );
  if (balance(lowest) >= 0) return [];
  return [0.5, 2].map((way) => point(findRoot(balance, lowest, positiveAt(balance, lowest, way))));
}
