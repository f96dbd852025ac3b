/** The operator (K − σM)⁻¹·M, whose eigenvalue θ belongs to the eigenvalue σ + 1/θ of the pencil. */
import { copyBlock, scaledRows, view } from "../dense/copy.js";
import { norm2 } from "../dense/entries.js";
import { factorReal } from "../dense/lu.js";
import { matrixProduct, residentMatrix } from "../dense/products.js";
import { seededRandom } from "../sequences.js";
import { SparseRows } from "../sparse/sparse-rows.js";
import type { BlockOperator } from "./krylov-basis.js";

export interface ShiftInverted {
  /** The operator on the unknowns divided by `units`. */
  operator: BlockOperator;
  units: Float64Array;
}

const PROBES = 4;
const MAX_SWEEPS = 6;
/** Up to this share of entries, a plain loop over them beats the dense kernel. */
const SPARSE = 0.08;

/** The median of the values that aren't zero. */
function median(values: Float64Array): number {
  const positive = values.filter((value) => value > 0).sort();
  return positive[positive.length >> 1];
}

/** D⁻¹·A·D, where D has the diagonal `units`, which are powers of two. */
function inUnits(operator: BlockOperator, units: Float64Array): BlockOperator {
  const inverses = units.map((unit) => 1 / unit);
  return (x, columns) => scaledRows(operator(scaledRows(x, units), columns), inverses);
}

/**
 * Units for the unknowns in which each row of the operator is about as large as its column, with
 * their sizes sampled by random vectors (Chen and Demmel 2000). Orthogonality means little
 * between unknowns of very different sizes.
 */
function balancingUnits(
  operator: BlockOperator,
  transposed: BlockOperator,
  n: number,
): Float64Array {
  const random = seededRandom(2000);
  const units = new Float64Array(n).fill(1);
  function sampleRows(apply: BlockOperator): Float64Array {
    const y = apply(
      new Float64Array(n * PROBES).map(() => random() - 0.5),
      PROBES,
    );
    return units.map((_, i) => norm2(y.subarray(i * PROBES, (i + 1) * PROBES)));
  }
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const rows = sampleRows(inUnits(operator, units));
    const columns = sampleRows(
      inUnits(
        transposed,
        units.map((unit) => 1 / unit),
      ),
    );
    const ratios = rows.map(
      (row, i) => row && columns[i] && Math.sqrt(row) / Math.sqrt(columns[i]),
    );
    const usualRatio = median(ratios);
    const largest = rows.reduce(
      (best, row, i) => Math.max(best, ratios[i] && row / (ratios[i] / usualRatio)),
      0,
    );
    let changed = false;
    for (let i = 0; i < n; i++) {
      // An unknown without mass has an empty column; its row only must not stand out.
      const factor = ratios[i] ? ratios[i] / usualRatio : Math.max(1, rows[i] / largest);
      const exponent = Math.log2(factor) * (sweep === 0 ? 1 : 0.75);
      if (!(Math.abs(exponent) > 3 && Math.abs(exponent + Math.log2(units[i])) < 300)) continue;
      units[i] *= 2 ** Math.round(exponent);
      changed = true;
    }
    if (!changed) break;
  }
  return units;
}

/** A mass matrix is often lumped or nearly so, and its zeros are then skipped. */
function multiplier(m: Float64Array, n: number): BlockOperator {
  let filled = 0;
  for (let i = 0; i < m.length; i++) if (m[i] !== 0) filled++;
  if (filled > SPARSE * m.length) return residentMatrix(m, n, n).times;
  const sparse = new SparseRows(n, (i, put) => {
    for (let j = 0; j < n; j++) put(j, m[i * n + j]);
  });
  return (x, columns) => {
    const [column, y] = [new Float64Array(n), new Float64Array(n * columns)];
    for (let j = 0; j < columns; j++) {
      copyBlock(n, 1, view(x, j, columns), view(column, 0, 1));
      for (let i = 0; i < n; i++) y[i * columns + j] = sparse.dot(i, column);
    }
    return y;
  };
}

/** Throws a SingularMatrixError if the shift is an eigenvalue. */
export function shiftInvert(
  k: Float64Array,
  m: Float64Array,
  n: number,
  shift: number,
): ShiftInverted {
  let shifted = k;
  if (shift !== 0) {
    shifted = new Float64Array(n * n);
    for (let i = 0; i < n * n; i++) shifted[i] = k[i] - shift * m[i];
  }
  const lu = factorReal(shifted, n, { name: "(stiffness − shift·mass)" });
  const mass = multiplier(m, n);
  const operator: BlockOperator = (x, columns) => lu.solve(mass(x, columns), columns);
  const transposed: BlockOperator = (x, columns) =>
    matrixProduct(m, lu.solveTransposed(x, columns), n, n, columns, { transposeA: true });
  const units = balancingUnits(operator, transposed, n);
  return { operator: inUnits(operator, units), units };
}
