/** Solves Fα = f for the coefficients of the basis, Zhou & Chen (2019), eq. 36. */
import { factorReal } from "../../../numerics/dense/lu.js";
import { R, THETA, Z, type Model } from "../mesh/model.js";

/** A sum of one point's unknowns, each with a sign. */
type Combination = { slot: number; sign: number }[];

/**
 * F couples none of u_z, u_r + u_θ and u_r − u_θ to another, nor any two components at n = 0.
 * So it falls into three matrices, which together cost a ninth as much to factor.
 */
function families({ points, slots, wavenumber }: Model): Combination[][] {
  const family = (...terms: [component: number, sign: number][]): Combination[] =>
    points
      .map((_, p) => terms.map(([c, sign]) => ({ slot: slots[p][c], sign })))
      .map((combination) => combination.filter(({ slot }) => slot >= 0))
      .filter((combination) => combination.length > 0);
  if (wavenumber === 0) return [R, THETA, Z].map((c) => family([c, 1]));
  // On the axis, u_r + u_θ is zero.
  const sums = family([R, 1], [THETA, 1]).filter((combination) => combination.length === 2);
  return [family([Z, 1]), sums, family([R, 1], [THETA, -1])];
}

function combineRows(matrix: Float64Array, columns: number, family: Combination[]): Float64Array {
  const rows = new Float64Array(family.length * columns);
  family.forEach((combination, i) => {
    for (const { slot, sign } of combination) {
      for (let j = 0; j < columns; j++) rows[i * columns + j] += sign * matrix[slot * columns + j];
    }
  });
  return rows;
}

function familyMatrix(basis: Float64Array, size: number, family: Combination[]): Float64Array {
  const rows = combineRows(basis, size, family);
  const matrix = new Float64Array(family.length ** 2);
  for (let i = 0, at = 0; i < family.length; i++) {
    for (const combination of family) {
      for (const { slot, sign } of combination) matrix[at] += sign * rows[i * size + slot];
      at++;
    }
  }
  return matrix;
}

/** Factors F once, and returns the function that gives α for a force. */
export function interpolator(
  model: Model,
  basis: Float64Array,
): (force: Float64Array, columns: number) => Float64Array {
  // Across a thin wall F is singular to rounding. That spoils α, but not the function it stands for.
  const options = { name: "The interpolation matrix", allowSingular: true, illConditioned: true };
  const parts = families(model)
    .filter((family) => family.length > 0)
    .map((family) => ({
      family,
      lu: factorReal(familyMatrix(basis, model.size, family), family.length, options),
    }));
  return (force, columns) => {
    const alpha = new Float64Array(force.length);
    for (const { family, lu } of parts) {
      const part = lu.solve(combineRows(force, columns, family), columns);
      family.forEach((combination, i) => {
        for (const { slot, sign } of combination) {
          for (let j = 0; j < columns; j++)
            alpha[slot * columns + j] += sign * part[i * columns + j];
        }
      });
    }
    return alpha;
  };
}
