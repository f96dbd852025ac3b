import { Matrix } from "ml-matrix";
import { dot } from "../../numerics/dense/entries.js";
import { seededRandom } from "../../numerics/sequences.js";
import type { Basis } from "./parity.js";

/** simple: no twist, free to warp. clamped: no twist, no warping. free: neither is held. */
export type TorsionEnd = "simple" | "clamped" | "free";

const HELD: Record<TorsionEnd, number[]> = { simple: [0], clamped: [0, 1], free: [] };
/** The entries that are stored of each row: the diagonal, and three to its right. */
const BAND = 4;

/** A mode in the units of its chain's elements. */
export interface ChainMode {
  eigenvalue: number;
  vector: Float64Array;
  chain: Chain;
  shapes: Basis;
}

/** λ for a member whose half-length is the unit, so that meshes can be compared. */
export function memberEigenvalue({ eigenvalue, chain }: ChainMode): number {
  return eigenvalue * chain.elements ** 4;
}

/**
 * Equal elements in a row, with the twist and its slope at each node. Assembled matrices have
 * three entries on either side of the diagonal, so all work is linear in the number of elements.
 */
export class Chain {
  readonly size: number;
  readonly held: number[];
  readonly free: number[];

  constructor(
    readonly elements: number,
    readonly ends: readonly TorsionEnd[],
  ) {
    this.size = 2 * elements + 2;
    this.held = [...HELD[ends[0]], ...HELD[ends[1]].map((i) => i + 2 * elements)];
    this.free = [...Array(this.size).keys()].filter((i) => !this.held.includes(i));
  }

  /** Σ over the elements of a function of their four end values. */
  sum(u: Float64Array, term: (endValues: Float64Array) => number): number {
    let total = 0;
    for (let e = 0; e < this.elements; e++) total += term(u.subarray(2 * e, 2 * e + 4));
    return total;
  }

  multiply(element: number[][], u: Float64Array): Float64Array {
    const product = new Float64Array(this.size);
    for (let first = 0; first < 2 * this.elements; first += 2) {
      for (let i = 0; i < 4; i++) {
        for (let j = 0; j < 4; j++) product[first + i] += element[i][j] * u[first + j];
      }
    }
    for (const i of this.held) product[i] = 0;
    return product;
  }

  /** The assembled matrix on the free coordinates. */
  dense(element: number[][]): Matrix {
    const band = this.assemble(element);
    const entry = (i: number, j: number): number =>
      Math.abs(i - j) < BAND ? band[BAND * Math.min(i, j) + Math.abs(i - j)] : 0;
    return new Matrix(this.free.map((i) => this.free.map((j) => entry(i, j))));
  }

  /** The number of negative eigenvalues of the assembled matrix: by Sylvester, of its pivots. */
  countNegative(element: number[][]): number {
    const band = this.factor(element);
    return this.free.reduce((count, i) => count + (band[BAND * i] < 0 ? 1 : 0), 0);
  }

  /** The null vector of a nearly singular assembly by inverse iteration, `purify` at each step. */
  nullVector(element: number[][], seed: number, purify?: (u: Float64Array) => void): Float64Array {
    const band = this.factor(element);
    const random = seededRandom(seed);
    let u = new Float64Array(this.size);
    for (const i of this.free) u[i] = random() - 0.5;
    for (let step = 0; step < 3; step++) {
      this.solve(band, u);
      purify?.(u);
      const norm = Math.sqrt(dot(u, u));
      u = u.map((value) => value / norm);
    }
    return u;
  }

  /** band[BAND·i + k] is entry (i, i + k). A held coordinate gets a row of the identity. */
  private assemble(element: number[][]): Float64Array {
    const band = new Float64Array(BAND * this.size);
    for (let first = 0; first < 2 * this.elements; first += 2) {
      for (let i = 0; i < 4; i++) {
        for (let j = i; j < 4; j++) band[BAND * (first + i) + j - i] += element[i][j];
      }
    }
    for (const i of this.held) {
      band.set([1, 0, 0, 0], BAND * i);
      for (let k = 1; k <= Math.min(BAND - 1, i); k++) band[BAND * (i - k) + k] = 0;
    }
    return band;
  }

  /** Gaussian elimination without row exchanges, which would spoil the count. */
  private factor(element: number[][]): Float64Array {
    const band = this.assemble(element);
    for (let i = 0; i < this.size; i++) {
      if (band[BAND * i] === 0) band[BAND * i] = Number.EPSILON;
      for (let k = 1; k < BAND && i + k < this.size; k++) {
        const multiplier = band[BAND * i + k] / band[BAND * i];
        for (let j = k; j < BAND; j++)
          band[BAND * (i + k) + j - k] -= multiplier * band[BAND * i + j];
      }
    }
    return band;
  }

  private solve(band: Float64Array, u: Float64Array): void {
    for (let i = 0; i < this.size; i++) {
      u[i] /= band[BAND * i];
      for (let k = 1; k < BAND && i + k < this.size; k++) u[i + k] -= band[BAND * i + k] * u[i];
    }
    for (let i = this.size - 1; i >= 0; i--) {
      for (let k = 1; k < BAND && i + k < this.size; k++) {
        u[i] -= (band[BAND * i + k] / band[BAND * i]) * u[i + k];
      }
    }
  }
}

/**
 * Eigenvalue number `index` (from 0) below `upper`, given how many lie below any trial value.
 * Bisection on that count can't miss a mode or find one twice (Wittrick & Williams, 1971).
 */
export function bisectOnCount(
  countBelow: (trial: number) => number,
  index: number,
  upper: number,
): number {
  let lower = 0;
  for (let step = 0; step < 160 && upper - lower > 1e-11 * upper; step++) {
    const middle = (lower + upper) / 2;
    if (countBelow(middle) > index) upper = middle;
    else lower = middle;
  }
  return (lower + upper) / 2;
}
