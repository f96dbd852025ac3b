/** Duhamel's integral for a group of modes, which may be coupled to one another. */
import { Matrix } from "ml-matrix";
import { fromBlocks, matrixSum, product, type Term } from "../../../numerics/dense/small.js";
import { lagrangeBasis } from "../../../numerics/polynomials/lagrange.js";
import { factorial, unitResponse } from "./oscillator.js";

/** q̈ + damping·q̇ + stiffness·q = f, for some of the modes. */
export interface ModeGroup {
  modes: number[];
  damping: Matrix;
  stiffness: Matrix;
}

/** The response over a unit of time. The rows are those of q, and then those of q̇. */
interface UnitMatrices {
  /** The transition matrix less the identity. */
  change: Matrix;
  /** The state, from rest, under the forces 1, t, t²/2, … */
  powers: Matrix[];
}

const MAX_DOUBLINGS = 140;
/** Enough for every digit, over a time in which the motion turns by half a radian at most. */
const SERIES_TERMS = 17;

function isDiagonal(matrix: Matrix): boolean {
  return matrix.to2DArray().every((row, i) => row.every((value, j) => value === 0 || i === j));
}

/** From the impulse response g[0] and its repeated integrals. */
function fromIntegrals(g: Matrix[], p: Matrix, q: Matrix): UnitMatrices {
  const sag = product(g[1], q).neg();
  return {
    change: fromBlocks([
      [sag, g[0]],
      [product(g[0], q).neg(), Matrix.sub(sag, product(g[0], p))],
    ]),
    powers: g.slice(1).map((integral, k) => fromBlocks([[integral], [g[k]]])),
  };
}

function uncoupled(p: Matrix, q: Matrix, count: number): UnitMatrices {
  const modes = p.diag().map((value, i) => unitResponse(value, q.get(i, i), count).integrals);
  const g = modes[0].map((_, k) => Matrix.diag(modes.map((integrals) => integrals[k])));
  return fromIntegrals(g, p, q);
}

/** A series over a short time, which is then doubled up to 1. It needs no complex modes, which may not exist. */
function coupled(p: Matrix, q: Matrix, count: number): UnitMatrices {
  const rowNorm = (a: Matrix): number => Math.max(...Matrix.abs(a).sum("row"));
  const doublings = Math.max(0, Math.ceil(Math.log2(2 * (rowNorm(p) + Math.sqrt(rowNorm(q))))));
  if (!(doublings < MAX_DOUBLINGS)) throw new RangeError("step spans too many periods; reduce it.");
  let t = 2 ** -doublings;
  // The j-th derivative of the impulse response at 0, times t^j.
  const terms = [Matrix.zeros(p.rows, p.rows), Matrix.eye(p.rows).mul(t)];
  for (let j = 2; j < SERIES_TERMS; j++) {
    terms.push(matrixSum([-t, product(p, terms[j - 1])], [-t * t, product(q, terms[j - 2])]));
  }
  const g = Array.from({ length: count + 1 }, (_, k) =>
    matrixSum(...terms.map((term, j): Term => [t ** k / factorial(j + k), term]).reverse()),
  );
  let { change, powers } = fromIntegrals(g, p, q);
  for (; t < 1; t *= 2) {
    // The second half starts from the state after the first, and feels the rest of the polynomial.
    powers = powers.map((state, k, all) =>
      matrixSum(
        [1, product(change, state)],
        [1, state],
        ...all.slice(0, k + 1).map((lower, j): Term => [t ** (k - j) / factorial(k - j), lower]),
      ),
    );
    change = matrixSum([1, product(change, change)], [2, change]);
  }
  return { change, powers };
}

/**
 * Eq. 12 up to a fraction of the step: the matrix that takes q, q̇ and the force at each node to
 * the changes of q and q̇. The force is the polynomial through its values at the nodes.
 * Changes keep their digits at small steps, where new values would round them away.
 */
export function groupResponse(
  { damping, stiffness }: ModeGroup,
  step: number,
  fraction: number,
  nodes: readonly number[],
): Matrix {
  const [m, t] = [damping.rows, fraction * step];
  const [p, q] = [Matrix.mul(damping, t), Matrix.mul(stiffness, t * t)];
  const solve = isDiagonal(p) && isDiagonal(q) ? uncoupled : coupled;
  const { change, powers } = solve(p, q, nodes.length);
  const response = new Matrix(2 * m, (2 + nodes.length) * m).setSubMatrix(change, 0, 0);
  lagrangeBasis(nodes).forEach((coefficients, node) => {
    const terms = coefficients.map((c, k): Term => [c * fraction ** k * factorial(k), powers[k]]);
    response.setSubMatrix(matrixSum(...terms), 0, (2 + node) * m);
  });
  // Back from the unit of time t.
  for (let j = m; j < response.columns; j++) response.mulColumn(j, j < 2 * m ? t : t * t);
  for (let i = m; i < 2 * m; i++) response.mulRow(i, 1 / t);
  return response;
}

/** Splits the modes into groups that don't act on each other. Classical damping leaves each alone. */
export function coupledGroups(damping: Matrix, stiffness: Matrix): ModeGroup[] {
  const linked = (i: number, j: number): boolean =>
    [damping, stiffness].some((a) => a.get(i, j) !== 0 || a.get(j, i) !== 0);
  const left = new Set(damping.diag().keys());
  const groups: ModeGroup[] = [];
  for (const first of left) {
    const modes = [first];
    left.delete(first);
    for (const i of modes) {
      for (const j of left) if (linked(i, j) && left.delete(j)) modes.push(j);
    }
    groups.push({
      modes,
      damping: damping.selection(modes, modes),
      stiffness: stiffness.selection(modes, modes),
    });
  }
  return groups;
}
