import { StoredBlock } from "../kernel/stored.js";
import { paddedRow, type Workspace } from "../kernel/workspace.js";
import { ComplexNumber } from "../complex-number.js";
import type { Progress } from "../contract.js";
import { estimateInverseNorm } from "./condition.js";
import { permuteRows, view, type View } from "./copy.js";
import { eliminate, PANEL, type Elimination, type Square } from "./eliminate.js";
import type { Scaling } from "./scaling.js";
import { solveTriangular } from "./triangular.js";
import type { Planes } from "./types.js";

/** Right-hand sides that are solved together. */
const BATCH = 128;

/** An order of the columns, and the number of swaps that made it. */
export interface ColumnOrder {
  order: Int32Array;
  swaps: number;
}

export interface Setting {
  /** A workspace with room for `factorsSize`. The factors then last only as long as its loan. */
  borrowed?: Workspace;
  /** Told how many columns have been eliminated. */
  onProgress?: (progress: Progress) => void;
}

/** Doubles that one plane of the factors takes, and the room after it for panels and solves. */
function layout(n: number): { row: number; size: number; room: number } {
  const row = paddedRow(n);
  return { row, size: n * row, room: Math.max(PANEL * row, n * paddedRow(BATCH)) };
}

/** The doubles that `Factors` of an n × n matrix need in all. */
export function factorsSize(n: number, planes: number): number {
  const { size, room } = layout(n);
  return planes * (size + room);
}

/** The largest magnitude on or above the diagonal, in the real (0) or the imaginary (1) part. */
function largestOfUpper({ space, n, at, row, plane }: Square, part: number): number {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    largest = Math.max(largest, space.kernel.largest(n - i, at + part * plane + i * row + i));
  }
  return largest;
}

/** The LU factors of a real or complex matrix under one scaling and one order of its columns. */
export class Factors {
  /** The largest entry of U. That of the scaled matrix is about 1. */
  growth = 0;
  /** The estimated 1-norm condition number of the scaled matrix. */
  readonly scaledCondition: number;
  private readonly block: StoredBlock;
  private readonly planes: number;
  private readonly plane: number;
  /** The unscaled matrix's column sums, times `unit` so that they can't overflow. */
  private readonly columnSums: Float64Array;
  private readonly unit: number;
  private elimination!: Elimination;

  constructor(
    what: string,
    matrix: Planes,
    private readonly n: number,
    readonly scaling: Scaling,
    private readonly columns: ColumnOrder,
    { borrowed, onProgress }: Setting,
  ) {
    const { row, size, room } = layout(n);
    this.planes = matrix.length;
    // Each plane is followed by its room, so that all imaginary parts are equally far away.
    this.plane = this.planes > 1 ? size + room : 0;
    this.unit = scaling.rows.reduce((least, scale) => Math.min(least, scale));
    this.columnSums = new Float64Array(n);
    let scaledSums!: Float64Array;
    const fill = (space: Workspace, at: number): void => {
      const square = { space, n, at, row, plane: this.plane, room: at + size };
      scaledSums = this.load(matrix, square);
      this.elimination = eliminate(square, onProgress);
      for (let part = 0; part < this.planes; part++) {
        this.growth = Math.max(this.growth, largestOfUpper(square, part));
      }
    };
    this.block = new StoredBlock(what, factorsSize(n, this.planes) - room, room, fill, borrowed);
    this.scaledCondition = this.estimate(scaledSums, false);
  }

  /** Writes the scaled matrix into the workspace. Returns its column sums, and sets `columnSums`. */
  private load(matrix: Planes, { space, at, row, plane, room }: Square): Float64Array {
    const { n, scaling, columns } = this;
    const { heap, kernel } = space;
    const [scales, moduli, sums, unscaledSums] = [0, 1, 2, 3].map((k) => room + k * row);
    heap.set(scaling.columns, scales);
    heap.fill(0, sums, unscaledSums + n);
    for (let i = 0, to = at; i < n; i++, to += row) {
      for (let part = 0; part < matrix.length; part++) {
        heap.set(matrix[part].subarray(i * n, (i + 1) * n), to + part * plane);
        kernel.multiply(n, to + part * plane, scaling.rows[i], scales);
      }
      kernel.moduli(n, to, plane, moduli);
      kernel.addMultiple(n, 1, moduli, sums);
      kernel.addMultiple(n, this.unit / scaling.rows[i], moduli, unscaledSums);
      for (let part = 0; columns.swaps > 0 && part < matrix.length; part++) {
        const entries = view(space.get(to + part * plane, n), 0, 1);
        permuteRows(1, entries, view(heap, to + part * plane, 1), columns);
      }
    }
    for (let j = 0; j < n; j++) this.columnSums[j] = heap[unscaledSums + j] / scaling.columns[j];
    return space.get(sums, n);
  }

  /** The estimated 1-norm condition number of the matrix as it was given. */
  condition(): number {
    return this.estimate(this.columnSums, true);
  }

  private estimate(sums: Float64Array, unscale: boolean): number {
    if (this.elimination.zeroPivot) return Infinity;
    const norm = sums.reduce((best, sum) => Math.max(best, sum), 0);
    const inUnits = (plane: Float64Array): Float64Array => plane.map((x) => x / this.unit);
    const inverseNorm = this.block.use((space, at) =>
      estimateInverseNorm(this.n, this.planes, (b, transposed) =>
        this.solveIn(space, at, unscale ? b.map(inUnits) : b, 1, transposed, unscale),
      ),
    );
    return Math.max(1, norm * inverseNorm);
  }

  /** A⁻¹·B, or A⁻ᵀ·B, for B of n × `columns`. */
  solve(b: Planes, columns: number, transposed = false): Planes {
    return this.block.use((space, at) => this.solveIn(space, at, b, columns, transposed, true));
  }

  private solveIn(
    space: Workspace,
    at: number,
    b: Planes,
    columns: number,
    transposed: boolean,
    unscale: boolean,
  ): Planes {
    const { n, plane } = this;
    const { heap, kernel } = space;
    const { row, size } = layout(n);
    const scaling = unscale ? this.scaling : undefined;
    const byRow = { order: this.elimination.rowOrder, scales: scaling?.rows };
    const byColumn = { order: this.columns.order, scales: scaling?.columns };
    const [before, after] = transposed ? [byColumn, byRow] : [byRow, byColumn];
    const [rowStep, columnStep] = transposed ? [1, row] : [row, 1];
    const lower = { at, rowStep, columnStep, plane, lower: true, unitDiagonal: !transposed };
    const upper = { at, rowStep, columnStep, plane, lower: false, unitDiagonal: transposed };
    const result = b.map(() => new Float64Array(n * columns));
    const x = at + size;
    for (let first = 0; first < columns; first += BATCH) {
      const width = Math.min(BATCH, columns - first);
      const xRow = width === 1 ? 1 : paddedRow(width);
      const inHeap = (part: number): View => view(heap, x + part * plane, xRow);
      b.forEach((values, part) =>
        permuteRows(width, view(values, first, columns), inHeap(part), before),
      );
      solveTriangular(kernel, lower, n, x, xRow, width);
      solveTriangular(kernel, upper, n, x, xRow, width);
      result.forEach((values, part) =>
        permuteRows(width, inHeap(part), view(values, first, columns), after, true),
      );
    }
    return result;
  }

  /** The determinant is (re + i·im)·exp(log), where re + i·im has modulus 1, or is 0. */
  determinant(): { re: number; im: number; log: number } {
    const { n, plane, scaling, elimination } = this;
    if (elimination.zeroPivot) return { re: 0, im: 0, log: -Infinity };
    const { row } = layout(n);
    return this.block.use((space, at) => {
      let sign = new ComplexNumber((elimination.swaps + this.columns.swaps) % 2 ? -1 : 1);
      let [log, exponent] = [0, 0];
      for (let i = 0; i < n; i++) {
        const diagonal = at + i * row + i;
        const pivot = new ComplexNumber(
          space.heap[diagonal],
          plane && space.heap[diagonal + plane],
        );
        sign = sign.times(pivot.over(pivot.abs()));
        log += Math.log(pivot.abs());
        exponent += Math.log2(scaling.rows[i]) + Math.log2(scaling.columns[i]);
      }
      return { ...sign, log: log - exponent * Math.LN2 };
    });
  }
}
