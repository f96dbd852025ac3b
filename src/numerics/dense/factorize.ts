/** Finds LU factors that can be trusted, or says that the matrix is singular. */
import { requireMemory } from "../kernel/memory-limit.js";
import type { Workspace } from "../kernel/workspace.js";
import { seededRandom } from "../sequences.js";
import { requireInteger } from "../validate.js";
import { allFinite, largestFinite, requireLength } from "./entries.js";
import { Factors, factorsSize, type ColumnOrder, type Setting } from "./factors.js";
import { equilibrate, perronWeights, type Scaling } from "./scaling.js";
import { SingularMatrixError, type Planes } from "./types.js";

export interface FactorOptions extends Pick<Setting, "onProgress"> {
  /** What error messages call the matrix. */
  name?: string;
  /** Factor a singular matrix too, for its determinant or for inverse iteration. */
  allowSingular?: boolean;
  /**
   * The matrix is ill-conditioned by nature, not by its units. A better scaling, which costs up to
   * three more factorisations, is then looked for only where the matrix would be refused.
   */
  illConditioned?: boolean;
}

/** Beyond this condition number, rounding the entries could make the matrix singular. */
const SINGULAR = 1 / Number.EPSILON;
/** Beyond this one, a better scaling is looked for. */
const SUSPECT = 1e10;
const MAX_RESCALINGS = 3;
const MAX_SHUFFLES = 4;

export function describeSystem(n: number, planes: number): string {
  return `A ${planes > 1 ? "complex" : "real"} system of ${n} unknowns`;
}

/** Refuses a system too large to factor. A solver calls this before it assembles the matrix. */
export function requireRoomToFactor(n: number, complex = false): void {
  const planes = complex ? 2 : 1;
  requireMemory(describeSystem(n, planes), factorsSize(n, planes));
}

/** The natural order for seed 0, and a shuffled one otherwise. */
function columnOrder(n: number, seed: number): ColumnOrder {
  const order = new Int32Array(n);
  for (let j = 0; j < n; j++) order[j] = j;
  if (seed === 0) return { order, swaps: 0 };
  const random = seededRandom(seed);
  for (let i = n - 1; i > 0; i--) {
    const j = Math.floor(random() * i);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return { order, swaps: n - 1 };
}

/**
 * Partial pivoting lets entries grow exponentially in a few matrices, among them some from
 * integral equations (Foster 1994). That depends on the order of the columns, so a shuffle ends it.
 */
function factorStably(matrix: Planes, n: number, scaling: Scaling, setting: Setting): Factors {
  const { borrowed } = setting;
  const what = describeSystem(n, matrix.length);
  for (let seed = 0; seed <= MAX_SHUFFLES; seed++) {
    const top = borrowed?.top ?? 0;
    const factors = new Factors(what, matrix, n, scaling, columnOrder(n, seed), setting);
    if (factors.growth <= 32 + 2 * n) return factors;
    if (borrowed) borrowed.top = top;
  }
  throw new RangeError(
    `${what} could not be factored: entries grew in every order of elimination.`,
  );
}

/** By how large a factor two sets of scales differ, apart from a common one. */
function mismatch(a: Float64Array, b: Float64Array): number {
  const ratios = a.map((value, j) => value / b[j]).sort();
  return ratios[ratios.length - 1] / ratios[0];
}

/** With `borrowed`, which needs room for `factorsSize`, the factors last as long as that loan. */
export function factorize(
  matrix: Planes,
  n: number,
  {
    name = "matrix",
    allowSingular = false,
    illConditioned = false,
    onProgress,
  }: FactorOptions = {},
  borrowed?: Workspace,
): Factors {
  requireInteger(`The size of ${name}`, n);
  requireRoomToFactor(n, matrix.length > 1);
  for (const plane of matrix) requireLength(name, plane, n, n);
  const scaling = equilibrate(matrix, n);
  if (scaling.rows.some(Number.isNaN)) for (const plane of matrix) largestFinite(name, plane, n);

  let best = factorStably(matrix, n, scaling, { borrowed, onProgress });
  let latest = best;
  const goodEnough = !illConditioned ? SUSPECT : allowSingular ? Infinity : SINGULAR;
  for (let attempt = 0; attempt < MAX_RESCALINGS && best.scaledCondition > goodEnough; attempt++) {
    const { columns } = latest.scaling;
    const weights = perronWeights(matrix, n, columns, latest.solve.bind(latest));
    if (!weights || mismatch(weights, columns) < 1e4) break;
    const better = equilibrate(matrix, n, weights);
    if (better.rows.some(Number.isNaN)) break;
    latest = factorStably(matrix, n, better, { onProgress });
    // A small gain may be luck in the rounding of a singular matrix.
    if (100 * latest.scaledCondition < Math.min(best.scaledCondition, SINGULAR)) best = latest;
  }
  if (allowSingular || best.scaledCondition < SINGULAR) return best;
  const reason =
    best.scaledCondition === Infinity
      ? "its rows are linearly dependent"
      : `its condition number is about ${best.scaledCondition.toExponential(0)} even with rows and columns scaled`;
  throw new SingularMatrixError(
    `${name} (${n} × ${n}) is singular to working precision: ${reason}.`,
  );
}

/** Solves with the factors, refusing a bad right-hand side and a solution that overflows. */
export function checkedSolve(
  factors: Factors,
  b: Planes,
  columns: number,
  transposed = false,
): Planes {
  for (const plane of b) {
    requireLength("rightHandSide", plane, factors.scaling.rows.length, columns);
    largestFinite("rightHandSide", plane, columns);
  }
  const x = factors.solve(b, columns, transposed);
  if (!x.every(allFinite))
    throw new RangeError("The solution overflows double precision; change the units.");
  return x;
}
