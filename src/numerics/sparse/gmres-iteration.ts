/**
 * Restarted GMRES (Saad and Schultz 1986), preconditioned on the right so that it minimises the
 * true residual. It yields whenever it needs a product, so one code serves with and without await.
 */
import { norm2 } from "../dense/entries.js";

/**
 * A product that the iteration waits for. The answer must be a new array. A late step weighs only as
 * much as the residual that is left, so its product may have a relative error of about `slack`.
 * The residual that ends a cycle comes from a product without any.
 */
export type Request = [map: "operator" | "preconditioner", x: Float64Array, slack?: number];
export type Steps<Result> = Generator<Request, Result, Float64Array>;

/** How far GMRES came. */
export interface GmresReport {
  solution: Float64Array;
  converged: boolean;
  /** Why the iteration ended. */
  reason: "converged" | "stagnated" | "iteration limit";
  iterations: number;
  /** ‖b − A·x‖/‖b‖ for the solution returned, from a product with the operator itself. */
  residual: number;
  /** The iteration's own estimate of that, at the start and after each step. */
  history: number[];
}

export interface GmresSettings {
  tolerance: number;
  restart: number;
  maxIterations: number;
  preconditioned: boolean;
  flexible: boolean;
  onProgress?: (progress: { iteration: number; residual: number }) => void;
}

function addMultiple(y: Float64Array, factor: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

/** y += factor·x, and then y·z, in the same pass over memory. */
function addThenDot(y: Float64Array, factor: number, x: Float64Array, z: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++) sum += (y[i] += factor * x[i]) * z[i];
  return sum;
}

/** Modified Gram–Schmidt: takes from w its part along each vector in turn, and returns those parts. */
function orthogonalise(w: Float64Array, basis: readonly Float64Array[]): number[] {
  let along = 0;
  const parts = basis.map((v, k) => (along = addThenDot(w, -along, basis[k - 1] ?? v, v)));
  addMultiple(w, -along, basis[basis.length - 1]);
  return parts;
}

function divide(x: Float64Array, divisor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] /= divisor;
  return x;
}

/** The small least-squares problem of one cycle, kept triangular by Givens rotations. */
class LeastSquares {
  private readonly columns: number[][] = [];
  private readonly rotations: [number, number][] = [];
  private readonly right: number[] = [1];

  /** The residual as a part of that at the start of the cycle. */
  get reduction(): number {
    return Math.abs(this.right[this.columns.length]);
  }

  /** Takes a column of the Hessenberg matrix, unless it depends on the earlier ones. */
  add(column: number[]): boolean {
    const k = this.columns.length;
    const size = norm2(Float64Array.from(column));
    this.rotations.forEach(([cos, sin], i) => {
      [column[i], column[i + 1]] = [
        cos * column[i] + sin * column[i + 1],
        cos * column[i + 1] - sin * column[i],
      ];
    });
    const length = Math.hypot(column[k], column[k + 1]);
    if (!(length > 4 * Number.EPSILON * size)) return false;
    const [cos, sin] = [column[k] / length, column[k + 1] / length];
    column[k] = length;
    this.columns.push(column);
    this.rotations.push([cos, sin]);
    this.right.push(-sin * this.right[k]);
    this.right[k] *= cos;
    return true;
  }

  solve(): number[] {
    const y = this.right.slice(0, -1);
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) y[i] -= this.columns[j][i] * y[j];
    }
    return y;
  }
}

/** One cycle from the unit vector `start`: a z that makes ‖start − A·z‖ least. */
function* cycle(
  start: Float64Array,
  residual: number,
  history: number[],
  settings: GmresSettings,
): Steps<Float64Array> {
  const { tolerance, restart, maxIterations, preconditioned, flexible } = settings;
  const basis = [start];
  const directions: Float64Array[] = [];
  const problem = new LeastSquares();
  while (directions.length < restart && history.length <= maxIterations) {
    const latest = basis[basis.length - 1];
    const direction = preconditioned ? yield ["preconditioner", latest] : latest;
    directions.push(flexible ? direction : latest);
    const w = yield ["operator", direction, tolerance / (residual * problem.reduction)];
    const column = orthogonalise(w, basis);
    const length = norm2(w);
    const independent = problem.add([...column, length]);
    const estimate = residual * problem.reduction;
    history.push(estimate);
    settings.onProgress?.({ iteration: history.length - 1, residual: estimate });
    if (!independent || estimate <= Math.max(tolerance, Number.EPSILON * residual)) break;
    basis.push(divide(w, length));
  }
  const z = new Float64Array(start.length);
  problem.solve().forEach((weight, j) => addMultiple(z, weight, directions[j]));
  return preconditioned && !flexible ? yield ["preconditioner", z] : z;
}

export function* gmresSteps(
  b: Float64Array,
  guess: Float64Array | undefined,
  settings: GmresSettings,
): Steps<GmresReport> {
  const { tolerance, maxIterations } = settings;
  const size = norm2(b);
  let solution = guess && size > 0 ? guess : new Float64Array(b.length);
  let r = solution === guess ? addMultiple(b.slice(), -1, yield ["operator", guess]) : b.slice();
  let residual = size > 0 ? norm2(r) / size : 0;
  const history = [residual];
  let stagnated = false;
  while (!(residual <= tolerance) && history.length <= maxIterations && !stagnated) {
    const length = norm2(r);
    const z = yield* cycle(divide(r, length), residual, history, settings);
    const next = addMultiple(solution.slice(), length, z);
    stagnated = !Number.isFinite(norm2(next));
    if (stagnated) break;
    r = addMultiple(b.slice(), -1, yield ["operator", next]);
    const reached = norm2(r) / size;
    // A cycle that gains nothing would be repeated exactly.
    stagnated = !(reached < residual * (1 - 1e-9));
    if (reached < residual) [solution, residual] = [next, reached];
  }
  const converged = residual <= tolerance;
  const failure = history.length > maxIterations ? "iteration limit" : "stagnated";
  const reason = converged ? "converged" : failure;
  return { solution, converged, reason, iterations: history.length - 1, residual, history };
}
