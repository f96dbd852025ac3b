/** Finds the kinks of a curve and the jumps of a datum, to the last digit of u. */

/** A function's values at equal steps from u = 0 to 1, but just inside both ends, where it may be singular. */
export interface Scan {
  at(u: number): number[];
  values: number[][];
}

/** Samples a function of u. */
export function scan(f: (u: number) => number[], steps: number): Scan {
  const at = (u: number): number[] => f(Math.max(1e-9, Math.min(1 - 1e-9, u)));
  return { at: f, values: Array.from({ length: steps + 1 }, (_, i) => at(i / steps)) };
}

/** The size of a second difference. */
function bend(a: number[], middle: number[], b: number[]): number {
  let square = 0;
  for (let k = 0; k < a.length; k++) square += (a[k] - middle[k] + (b[k] - middle[k])) ** 2;
  return Math.sqrt(square);
}

/** What is still rough in a window this narrow is a break. */
const NARROW = 1e-8;

/**
 * Shrinks a window round each rough place, by keeping the roughest of its left, middle and right
 * halves. A smooth function's second difference soon falls below `least`, and a break's does not.
 */
export function findBreaks(
  { at, values }: Scan,
  least: (width: number, a: number[], b: number[]) => number,
): number[] {
  const steps = values.length - 1;
  const found: number[] = [];
  for (let i = 1; i < steps; i++) {
    let [centre, half, window] = [i / steps, 1 / steps, values.slice(i - 1, i + 2)];
    const rough = (): boolean =>
      bend(window[0], window[1], window[2]) > least(half, window[0], window[2]);
    while (half > Number.EPSILON / 4 && rough()) {
      half /= 2;
      const five = [window[0], at(centre - half), window[1], at(centre + half), window[2]];
      const bends = [0, 1, 2].map((k) => bend(five[k], five[k + 1], five[k + 2]));
      const k = bends.indexOf(Math.max(...bends));
      [centre, window] = [centre + (k - 1) * half, five.slice(k, k + 3)];
      if (Math.min(centre, 1 - centre) < NARROW) break;
    }
    if (half < NARROW && Math.min(centre, 1 - centre) >= NARROW) found.push(centre);
  }
  return found;
}
