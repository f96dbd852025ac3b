/** Solves Fα = f for the coefficients of the basis, Zhou & Chen (2019), eq. 36. */
import { factorReal } from "../../../numerics/dense/lu.js";
import { R, THETA, Z, type Model } from "../mesh/model.js";

/** Member i is the unknown `first[i]`, plus `sign` times the unknown `second[i]` if that isn't −1. */
export interface Family {
  /** Which of the components r, θ and z the two are. */
  components: number[];
  sign: number;
  /** Each member's point. */
  points: number[];
  first: number[];
  second: number[];
  /** Where its square matrix starts, when those of all the families are stored in a row. */
  at: number;
}

/**
 * F couples none of u_z, u_r + u_θ and u_r − u_θ to another, nor any two components at n = 0.
 * So it falls into three matrices, which together cost a ninth as much to factor.
 */
export function familiesOf({ slots, wavenumber, components }: Model): Family[] {
  let at = 0;
  function family(sign: number, ...pair: number[]): Family {
    const [one, other] = pair;
    // On the axis, u_r + u_θ is zero.
    const points = [...slots.keys()].filter(
      (p) => slots[p][one] >= 0 && (sign <= 0 || slots[p][other] >= 0),
    );
    const [first, second] = [one, other].map((c) => points.map((p) => slots[p][c] ?? -1));
    const start = at;
    at += points.length ** 2;
    return { components: pair, sign, points, first, second, at: start };
  }
  const all =
    wavenumber === 0
      ? components.map((c) => family(0, c))
      : [family(0, Z), family(1, R, THETA), family(-1, R, THETA)];
  return all.filter(({ points }) => points.length > 0);
}

/** From a row for each unknown to a row for each member. */
function combine({ first, second, sign }: Family, x: Float64Array, columns: number): Float64Array {
  const rows = new Float64Array(first.length * columns);
  for (let i = 0; i < first.length; i++) {
    for (let j = 0; j < columns; j++) {
      const other = second[i] < 0 ? 0 : x[second[i] * columns + j];
      rows[i * columns + j] = x[first[i] * columns + j] + sign * other;
    }
  }
  return rows;
}

/** The way back, which adds to x. */
function spread(family: Family, rows: Float64Array, x: Float64Array, columns: number): void {
  const { first, second, sign } = family;
  for (let i = 0; i < first.length; i++) {
    for (let j = 0; j < columns; j++) {
      x[first[i] * columns + j] += rows[i * columns + j];
      if (second[i] >= 0) x[second[i] * columns + j] += sign * rows[i * columns + j];
    }
  }
}

/** A member's row in its family's matrix, from its point's three rows of F. */
export function familyRow(family: Family, member: number, force: Float64Array): Float64Array {
  const size = force.length / 3;
  const [row, other] = family.components.map((c) => combine(family, force.subarray(c * size), 1));
  if (family.second[member] < 0) return row;
  for (let j = 0; j < row.length; j++) row[j] += family.sign * other[j];
  return row;
}

/** Factors the families' matrices once, and returns the function that gives α for a force. */
export function interpolator(
  model: Model,
  matrices: Float64Array,
): (force: Float64Array, columns: number) => Float64Array {
  // Across a thin wall F is singular to rounding. That spoils α, but not the function it stands for.
  const options = { name: "The interpolation matrix", allowSingular: true, illConditioned: true };
  const parts = familiesOf(model).map((family) => {
    const { at, points } = family;
    const matrix = matrices.subarray(at, at + points.length ** 2);
    return { family, lu: factorReal(matrix, points.length, options) };
  });
  return (force, columns) => {
    const alpha = new Float64Array(force.length);
    for (const { family, lu } of parts)
      spread(family, lu.solve(combine(family, force, columns), columns), alpha, columns);
    return alpha;
  };
}
