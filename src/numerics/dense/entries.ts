/** Checks and measures of flat, row-major arrays. */

export function requireLength(
  name: string,
  values: ArrayLike<unknown>,
  rows: number,
  columns: number,
): void {
  if (values.length === rows * columns) return;
  const shape = columns === 1 ? `${rows}` : `${rows} × ${columns}`;
  throw new RangeError(`${name} must have ${shape} entries; got ${values.length}.`);
}

export function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** The largest magnitude. NaN and Infinity are refused with their place. */
export function largestFinite(name: string, values: ArrayLike<number>, columns = 1): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size <= largest) continue;
    if (!(size < Infinity)) {
      const place = columns === 1 ? `[${i}]` : `[${Math.floor(i / columns)}][${i % columns}]`;
      throw new RangeError(`${name}${place} must be a finite number; got ${values[i]}.`);
    }
    largest = size;
  }
  return largest;
}

/** A power of two that brings `size` near 1. Scaling by it causes no rounding. */
export function unitScale(size: number): number {
  if (size === 0) return 1;
  return 2 ** Math.max(-1022, Math.min(1022, -Math.round(Math.log2(size))));
}

/** Two running sums, so that the processor can overlap the additions. */
export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let [even, odd] = [0, x.length % 2 ? x[x.length - 1] * y[x.length - 1] : 0];
  for (let i = 1; i < x.length; i += 2) {
    even += x[i - 1] * y[i - 1];
    odd += x[i] * y[i];
  }
  return even + odd;
}

/** The Euclidean norm, free of overflow and underflow. */
export function norm2(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  if ((sum > 1e-280 && sum < Infinity) || Number.isNaN(sum)) return Math.sqrt(sum);
  const largest = values.reduce((best, value) => Math.max(best, Math.abs(value)), 0);
  if (largest === 0 || largest === Infinity) return largest;
  return largest * Math.sqrt(values.reduce((total, value) => total + (value / largest) ** 2, 0));
}

/** The place of the first entry of the largest magnitude. */
export function indexOfLargest(list: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < list.length; i++) if (Math.abs(list[i]) > Math.abs(list[best])) best = i;
  return best;
}
