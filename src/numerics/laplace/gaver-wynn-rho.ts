/** Inversion from 2N real values of the transform: Guo et al. (2013), eqs 47 to 50. */
import { lagrange } from "../polynomials/lagrange.js";
import { refuse } from "../validate.js";

/** Eq. 48 cancels about 0.9·N digits, and eq. 49 magnifies what is left: by N = 10, all are gone. */
const MAX_ORDER = 8;

/** N of eq. 50, if double precision can carry it. */
export function requireGaverOrder(order: unknown): number {
  if (typeof order === "number" && order >= 2 && order <= MAX_ORDER && order % 2 === 0)
    return order;
  return refuse("order", "2, 4, 6 or 8: it is even, and double precision can carry no more", order);
}

/** s = n·ln 2 / t for n = 1 … 2N (eq. 43). */
export function gaverPoints(time: number, order: number): number[] {
  return Array.from({ length: 2 * order }, (_, i) => ((i + 1) * Math.LN2) / time);
}

/** Gaver's functionals f₁ … f_N (eq. 48), which tend to f(t) as slowly as 1/k. */
function gaverFunctionals(time: number, values: readonly number[]): number[] {
  const g = [0, ...gaverPoints(time, values.length / 2).map((s, i) => s * values[i])];
  const functionals: number[] = [];
  for (let k = 1; 2 * k <= values.length; k++) {
    for (let n = k; n <= values.length - k; n++) g[n] += (n / k) * (g[n] - g[n + 1]);
    functionals.push(g[k]);
  }
  return functionals;
}

/** The estimates ρ₂⁽⁰⁾, ρ₄⁽⁰⁾, … of a sequence's limit (eq. 49), after its last term. */
function wynnRho(sequence: readonly number[]): number[] {
  const estimates = [sequence[sequence.length - 1]];
  let before = sequence.map(() => 0);
  let column = [...sequence];
  for (let k = 1; column.length > 1; k++) {
    const next = column.slice(1).map((value, n) => before[n + 1] + k / (value - column[n]));
    // Two equal neighbours end the table. In an even column they have reached the limit.
    const tie = next.findIndex((value) => !Number.isFinite(value));
    if (tie >= 0) return k % 2 === 1 ? [column[tie], column[column.length - 1]] : estimates;
    [before, column] = [column, next];
    if (k % 2 === 0) estimates.push(column[0]);
  }
  return estimates;
}

/**
 * f(t) from the transform at `gaverPoints`. The sequence starts with f₀ = 0, which eq. 50 needs
 * and eq. 47 gives. The error is estimated by the change from order N − 2, and by the change when
 * the values move by their relative rounding error, `noise`.
 */
export function gaverWynnRho(
  time: number,
  values: readonly number[],
  noise = Number.EPSILON,
): { value: number; error: number } {
  const estimates = (some: readonly number[]): number[] =>
    wynnRho([0, ...gaverFunctionals(time, some)]).reverse();
  const [value, previous = 0] = estimates(values);
  const [shaken] = estimates(values.map((v, n) => v * (1 + (-1) ** n * noise)));
  return { value, error: Math.abs(value - previous) + Math.abs(value - shaken) };
}

/** Stehfest's weights for the same points: Gaver's functionals, extrapolated in 1/k. It is linear. */
export function stehfestWeights(time: number, order: number): number[] {
  const points = gaverPoints(time, order);
  const steps = points.slice(0, order).map((_, i) => 1 / (i + 1));
  const unit = (n: number): number[] => points.map((_, i) => Number(i === n));
  return points.map((_, n) =>
    gaverFunctionals(time, unit(n)).reduce((sum, f, k) => sum + f * lagrange(steps, k, 0), 0),
  );
}
