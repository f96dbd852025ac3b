/**
 * A dense system with few right-hand sides. GMRES takes n² work for each step where an LU takes n³,
 * so it is tried first, and the LU takes over as soon as the steps look like costing more.
 */
import type { Workspace } from "../kernel/workspace.js";
import { gmresSteps } from "../sparse/gmres-iteration.js";
import { allFinite } from "./entries.js";
import { checkedSolve, factorize } from "./factorize.js";
import { factorsSize, type Factors } from "./factors.js";
import type { Planes } from "./types.js";

export interface IterationSettings {
  /** What error messages call the matrix. */
  name: string;
  /** The ranges [from, to) of unknowns whose diagonal blocks precondition it. */
  blocks: readonly (readonly number[])[];
  /** How many right-hand sides there will be. */
  loads: number;
}

/** An LU costs about as much as one step for every so many unknowns. */
const UNKNOWNS_PER_STEP = 6;
/** Fewer steps than this seldom do. */
const FEWEST_STEPS = 25;
/** A residual that stops falling below this has met rounding, as an LU's would. */
const ROUNDING = 1e-13;
/** Rows that stay in the cache while they serve both parts of a complex vector. */
const ROWS = 8;

/** A real or complex n × n matrix in a workspace. It lasts as long as that loan. */
export class DenseSystem {
  /** Row after row. It holds anything at first, and must be filled before the first solve. */
  readonly matrix: Planes;
  private readonly starts: number[];
  /** Room for a vector and for its product, each with its imaginary part after its real one. */
  private readonly vectors: number[];
  private diagonal?: Float64Array;
  private blockFactors?: Factors[];
  private factors?: Factors;

  /** The doubles that the workspace must have. */
  static size(n: number, planes: number): number {
    return planes * n * (n + 2);
  }

  constructor(
    private readonly space: Workspace,
    private readonly n: number,
    planes: number,
    private readonly settings: IterationSettings,
  ) {
    this.starts = Array.from({ length: planes }, () => space.take(n * n));
    this.matrix = this.starts.map((at) => space.heap.subarray(at, at + n * n));
    this.vectors = [0, 1].map(() => space.take(planes * n));
  }

  /** Whether the LU was needed. */
  get factored(): boolean {
    return this.factors !== undefined;
  }

  /** A⁻¹·b, with a residual of at most `tolerance` times b, or as small as rounding lets it be. */
  solve(b: Planes, tolerance: number): Planes {
    const { space, n, matrix } = this;
    const found = this.factors ? undefined : this.iterate(this.join(b), tolerance);
    if (found) return this.split(found);
    const room = space.free > factorsSize(n, matrix.length) + n ? space : undefined;
    this.factors ??= factorize(matrix, n, { name: this.settings.name }, room);
    return checkedSolve(this.factors, b, 1);
  }

  /** A complex system is iterated as a real one of twice the size. Undefined if GMRES gives up. */
  private iterate(b: Float64Array, wanted: number): Float64Array | undefined {
    const budget = Math.floor(this.n / UNKNOWNS_PER_STEP / this.settings.loads);
    if (budget < FEWEST_STEPS || !allFinite(b)) return undefined;
    // Asking for less would only add steps that chase rounding.
    const tolerance = Math.max(wanted, 16 * Number.EPSILON);
    let behind = false;
    const steps = gmresSteps(b, undefined, {
      ...{ tolerance, restart: budget, maxIterations: budget },
      ...{ preconditioned: true, flexible: false },
      // GMRES gathers speed, so it may lag a little behind the pace that the budget asks for.
      onProgress: ({ iteration, residual }) =>
        (behind = !(residual <= Math.max(ROUNDING, 10 * tolerance ** (iteration / budget)))),
    });
    let step = steps.next();
    while (!step.done && !behind) {
      const [request, x] = step.value;
      step = steps.next(request === "operator" ? this.times(x) : this.precondition(x));
    }
    const report = step.done ? step.value : undefined;
    return report && report.residual <= Math.max(tolerance, ROUNDING) ? report.solution : undefined;
  }

  private times(vector: Float64Array): Float64Array {
    const { space, n } = this;
    const { heap, kernel } = space;
    const [[re, im], [x, y]] = [this.starts, this.vectors];
    heap.set(vector, x);
    heap.fill(0, y, y + vector.length);
    if (im === undefined) kernel.gemv(n, n, 1, re, n, x, y);
    else {
      for (let i = 0; i < n; i += ROWS) {
        const rows = Math.min(ROWS, n - i);
        kernel.gemv(rows, n, 1, re + i * n, n, x, y + i);
        kernel.gemv(rows, n, 1, re + i * n, n, x + n, y + n + i);
        kernel.gemv(rows, n, -1, im + i * n, n, x + n, y + i);
        kernel.gemv(rows, n, 1, im + i * n, n, x, y + n + i);
      }
    }
    return space.get(y, vector.length);
  }

  /** Solves with the diagonal blocks, and elsewhere with the real part of the diagonal. */
  private precondition(vector: Float64Array): Float64Array {
    const { blocks } = this.settings;
    this.blockFactors ??= blocks.map(([from, to]) => this.factorBlock(from, to - from));
    const { n, matrix } = this;
    this.diagonal ??= Float64Array.from(vector, (_, k) => matrix[0][(k % n) * (n + 1)]);
    const result = new Float64Array(vector.length);
    for (let k = 0; k < result.length; k++) result[k] = vector[k] / this.diagonal[k];
    const [given, found] = [this.split(vector), this.split(result)];
    blocks.forEach(([from, to], k) => {
      const part = given.map((plane) => plane.subarray(from, to));
      this.blockFactors![k].solve(part, 1).forEach((plane, p) => found[p].set(plane, from));
    });
    return result;
  }

  private factorBlock(from: number, size: number): Factors {
    const block = this.matrix.map((plane) => {
      const entries = new Float64Array(size * size);
      for (let i = 0, at = from * (this.n + 1); i < size; i++, at += this.n)
        entries.set(plane.subarray(at, at + size), i * size);
      return entries;
    });
    const { name } = this.settings;
    return factorize(block, size, { name, allowSingular: true, illConditioned: true });
  }

  private join(planes: Planes): Float64Array {
    const vector = new Float64Array(planes.length * this.n);
    planes.forEach((plane, p) => vector.set(plane, p * this.n));
    return vector;
  }

  private split(vector: Float64Array): Planes {
    return this.matrix.map((_, p) => vector.subarray(p * this.n, (p + 1) * this.n));
  }
}
