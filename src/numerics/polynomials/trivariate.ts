/** Polynomials in x, y and z, measured from the centre of a body's box in units of its size. */
import { chebyshevGrid } from "./chebyshev.js";

export interface Monomial {
  coefficient: number;
  powers: readonly number[];
}

export type Polynomial = readonly Monomial[];

/** Adds like terms. */
function collect(terms: Polynomial): Polynomial {
  const sums = new Map<string, Monomial>();
  for (const { coefficient, powers } of terms) {
    const before = sums.get(powers.join())?.coefficient ?? 0;
    sums.set(powers.join(), { coefficient: before + coefficient, powers });
  }
  return [...sums.values()].filter(({ coefficient }) => coefficient !== 0);
}

export function derivative(polynomial: Polynomial, axis: number): Polynomial {
  return polynomial
    .filter(({ powers }) => powers[axis] > 0)
    .map(({ coefficient, powers }) => ({
      coefficient: coefficient * powers[axis],
      powers: powers.with(axis, powers[axis] - 1),
    }));
}

export function laplacian(polynomial: Polynomial, axes: readonly number[] = [0, 1, 2]): Polynomial {
  return collect(axes.flatMap((axis) => derivative(derivative(polynomial, axis), axis)));
}

/** A polynomial whose Laplacian is the given one, by integrating twice along an axis. */
export function inverseLaplacian(polynomial: Polynomial, axis: number): Polynomial {
  if (polynomial.length === 0) return [];
  const integral = polynomial.map(({ coefficient, powers }) => ({
    coefficient: coefficient / ((powers[axis] + 1) * (powers[axis] + 2)),
    powers: powers.with(axis, powers[axis] + 2),
  }));
  const excess = inverseLaplacian(laplacian(integral, [(axis + 1) % 3, (axis + 2) % 3]), axis);
  return collect([
    ...integral,
    ...excess.map((term) => ({ ...term, coefficient: -term.coefficient })),
  ]);
}

export function evaluate(polynomial: Polynomial, [x, y, z]: readonly number[]): number {
  let sum = 0;
  for (const { coefficient, powers } of polynomial) {
    // Products are several times as fast as `**`.
    let term = coefficient;
    for (let k = powers[0]; k > 0; k--) term *= x;
    for (let k = powers[1]; k > 0; k--) term *= y;
    for (let k = powers[2]; k > 0; k--) term *= z;
    sum += term;
  }
  return sum;
}

/** The highest power of each coordinate that `fitPolynomial` finds. */
export const MAX_POWER = 8;

/** Interpolates f at Chebyshev points of the box with these half-widths, dropping rounding noise. */
export function fitPolynomial(
  f: (point: readonly number[]) => number,
  halfWidths: number[],
): Polynomial {
  const n = MAX_POWER + 1;
  const { points, toSeries } = chebyshevGrid(n);
  const indices = Array.from({ length: n ** 3 }, (_, i) => [
    i % n,
    Math.floor(i / n) % n,
    Math.floor(i / n / n),
  ]);
  /** Applies one n × n matrix along each axis in turn. */
  const transform = (values: number[], matrix: number[][]): number[] =>
    [0, 1, 2].reduce(
      (old, axis) =>
        indices.map(({ [axis]: k }, at) =>
          matrix[k].reduce((sum, entry, i) => sum + entry * old[at + (i - k) * n ** axis], 0),
        ),
      values,
    );
  const values = indices.map((index) => f(index.map((i, axis) => halfWidths[axis] * points[i])));
  const noise = 1e-11 * Math.max(...values.map(Math.abs));
  const clean = (list: number[]): number[] => list.map((c) => (Math.abs(c) > noise ? c : 0));

  // chebyshev[k][p] is the coefficient of xᵖ in T_k.
  const chebyshev = [0, 1].map((k) => points.map((_, p) => Number(p === k)));
  for (let k = 2; k < n; k++) {
    chebyshev.push(points.map((_, p) => 2 * (chebyshev[k - 1][p - 1] ?? 0) - chebyshev[k - 2][p]));
  }
  const toPowers = points.map((_, p) => chebyshev.map((row) => row[p]));
  const coefficients = clean(transform(clean(transform(values, toSeries)), toPowers));
  return collect(
    indices.map((powers, at) => ({
      coefficient: powers.reduce(
        (c, power, axis) => c / halfWidths[axis] ** power,
        coefficients[at],
      ),
      powers,
    })),
  );
}
