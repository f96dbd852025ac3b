/** Inverts many transforms at once, as one product of matrices, since the checks have thousands. */
import type { ComplexNumber } from "../../../numerics/complex-number.js";
import { matrixProduct } from "../../../numerics/dense/products.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { ascending } from "../../../numerics/laplace/plan.js";
import type { HeatPlan } from "../system/plan.js";

/** A quantity's transform in each of a plan's cases. */
export type Transforms = readonly ComplexNumber[];

/** Transforms that are inverted together. */
const BATCH = 256;

/** Inverts many transforms at once, by the linear weights of a plan's windows. */
export class InTime {
  /** A column for each time, and two rows for each case. */
  private readonly weights: Float64Array;
  private readonly width: number;
  private readonly times: number;

  constructor({ cases, windows }: HeatPlan, allTimes: readonly number[]) {
    const columns = new Map(ascending(allTimes).map((time, i) => [time, i]));
    [this.width, this.times] = [2 * cases.length, columns.size];
    this.weights = new Float64Array(this.width * this.times);
    for (const window of windows) {
      for (const time of window.times) {
        window.weights(time).forEach(({ re, im }, k) => {
          const at = 2 * window.cases[k] * this.times + columns.get(time)!;
          this.weights[at] += re;
          this.weights[at + this.times] -= im;
        });
      }
    }
  }

  /** A quantity at each time. */
  values(transforms: Transforms): number[] {
    const parts = Float64Array.from(transforms.flatMap(({ re, im }) => [re, im]));
    return [...matrixProduct(parts, this.weights, 1, this.width, this.times)];
  }

  /** The largest magnitude of each quantity over all times. */
  largest(list: readonly Transforms[]): number[] {
    return this.reduce(
      list.length,
      (i, c) => list[i][c].re,
      (i, c) => list[i][c].im,
    );
  }

  /** The same for each entry of arrays, of which there is one for each case. */
  largestOf(arrays: readonly ComplexArray[]): number[] {
    return this.reduce(
      arrays[0].re.length,
      (i, c) => arrays[c].re[i],
      (i, c) => arrays[c].im[i],
    );
  }

  /** The largest of the terms that a quantity's inversions add up. */
  largestTerm(values: Transforms): number {
    const sizes = values.map((value) => value.abs());
    const term = (weight: number, at: number): number =>
      Math.abs(weight) * sizes[Math.floor(at / this.times) >> 1];
    return this.weights.reduce((most, weight, at) => Math.max(most, term(weight, at)), 0);
  }

  private reduce(count: number, ...parts: ((i: number, c: number) => number)[]): number[] {
    const { width, times, weights } = this;
    const largest = new Array<number>(count).fill(0);
    for (let first = 0; first < count; first += BATCH) {
      const rows = Math.min(BATCH, count - first);
      const values = new Float64Array(rows * width);
      for (let i = 0, at = 0; i < rows; i++)
        for (let k = 0; k < width; k++) values[at++] = parts[k & 1](first + i, k >> 1);
      const inverted = matrixProduct(values, weights, rows, width, times);
      for (let i = 0, at = 0; i < rows; i++)
        for (let t = 0; t < times; t++)
          largest[first + i] = Math.max(largest[first + i], Math.abs(inverted[at++]));
    }
    return largest;
  }
}

/** The largest entry of a list, or 0 if none is above that. */
export const largestIn = (list: readonly number[]): number =>
  list.reduce((a, b) => Math.max(a, b), 0);
