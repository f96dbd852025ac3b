/** Finds the jumps, kinks and narrow features of a user's functions from their values alone. */
import { ConvergenceError } from "../../../numerics/contract.js";
import { dot } from "../../../numerics/dense/entries.js";
import { chebyshevGrid, chebyshevSum } from "../../../numerics/polynomials/chebyshev.js";
import { refuse } from "../../../numerics/validate.js";
import type { BeamCoefficient } from "../types.js";

/** A feature wider than 1/SCAN can't hide between the samples. */
const SCAN = 2 ** 15;
const DEGREE = 16;
const FIT = 1e-9;
const MAX_PIECES = 2000;
/** Places closer than this are one place. */
export const SAME_PLACE = 1e-14;

/** A coefficient along the beam, with every value checked. */
export class Profile {
  readonly at: (x: number) => number;
  /** At x = (i + ½)/SCAN, or the one value of a constant. */
  readonly samples: Float64Array;
  readonly least: number;
  readonly greatest: number;

  constructor(
    readonly name: string,
    given: BeamCoefficient,
    read: (name: string, value: unknown) => number,
  ) {
    if (typeof given === "function") {
      this.at = (x) => {
        const value = given(x);
        // Only a value that may be refused is worth the cost of spelling out x.
        return read(value > 0 && value < Infinity ? name : `${name} at x = ${x}`, value);
      };
      this.samples = new Float64Array(SCAN).map((_, i) => this.at((i + 0.5) / SCAN));
    } else {
      if (typeof given !== "number") refuse(name, "a number or a function of x", given);
      const value = read(name, given);
      this.at = () => value;
      this.samples = Float64Array.of(value);
    }
    const ends = [this.at(0), this.at(1)].map(Math.abs);
    this.least = this.samples.reduce((m, v) => Math.min(m, Math.abs(v)), Math.min(...ends));
    this.greatest = this.samples.reduce((m, v) => Math.max(m, Math.abs(v)), Math.max(...ends));
  }
}

const CHEBYSHEV = chebyshevGrid(DEGREE + 1, "extrema");

interface Fit {
  /** Of the Chebyshev series. */
  coefficients: number[];
  allowed: number;
}

function fit(profile: Profile, from: number, to: number): Fit {
  // The samples stop just short of the ends, where a jump may lie.
  const reach = Math.max(0, to - from - SAME_PLACE) / 2;
  const values = CHEBYSHEV.points.map((t) => profile.at((from + to) / 2 + reach * t));
  const coefficients = CHEBYSHEV.toSeries.map((row) => dot(row, values));
  // The second term lets a very short piece pass, as beside the singularity of √x.
  const negligible = (1e-4 * (profile.least || 1e-6 * profile.greatest)) / (to - from);
  return { coefficients, allowed: FIT * (Math.max(...values.map(Math.abs)) + negligible) };
}

function isSmooth(profile: Profile, from: number, to: number): boolean {
  const { coefficients, allowed } = fit(profile, from, to);
  return coefficients.slice(-3).every((c) => Math.abs(c) <= allowed);
}

/** The first sample that the fit misses, or Infinity. */
function firstMiss(profile: Profile, from: number, to: number): number {
  const { coefficients, allowed } = fit(profile, from, to);
  for (let i = Math.ceil((from + SAME_PLACE) * SCAN - 0.5); ; i++) {
    const x = (i + 0.5) / SCAN;
    if (x >= to - SAME_PLACE) return Infinity;
    const fitted = chebyshevSum(coefficients, (2 * x - from - to) / (to - from));
    if (Math.abs(fitted - profile.samples[i]) > 100 * allowed) return x;
  }
}

/** How far from `from` one polynomial fits. Bisection comes to rest on a jump or a kink. */
function smoothUpTo(profile: Profile, from: number, limit: number): number {
  let to = limit;
  if (!isSmooth(profile, from, to)) {
    let good = from;
    while (to - good > SAME_PLACE / 16) {
      const middle = (good + to) / 2;
      if (isSmooth(profile, from, middle)) good = middle;
      else to = middle;
    }
    to = good;
  }
  const miss = firstMiss(profile, from, to);
  // Ending a piece on the missed sample makes the next fit see it.
  return miss < to ? smoothUpTo(profile, from, miss + SAME_PLACE / 2) : to;
}

/** Edges from 0 to 1, between which a polynomial of degree 16 fits each profile to 1e-9. */
export function smoothPieces(profiles: Profile[], breaks: number[]): number[] {
  const varying = profiles.filter((profile) => profile.samples.length > 1);
  const edges = [0];
  for (const stop of [...breaks, 1].sort((a, b) => a - b)) {
    for (let from = edges[edges.length - 1]; from < stop; edges.push(from)) {
      let to = stop;
      for (const profile of varying) to = smoothUpTo(profile, from, to);
      from = stop - to < SAME_PLACE ? stop : to;
      if (edges.length > MAX_PIECES + breaks.length) {
        const names = varying.map((profile) => profile.name).join(" or ");
        throw new ConvergenceError(
          `${names} is too rough, noisy or singular: ${MAX_PIECES} smooth pieces reach only x = ${from}.`,
        );
      }
    }
  }
  return edges;
}
