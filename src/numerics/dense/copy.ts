/**
 * Copies between the layouts of vectors and matrices. These loops stand apart, on arrays and numbers
 * alone, so that V8 compiles them once. Inside a solver's closures it does so for every problem.
 */

/** Entry (i, j) of a matrix is values[at + i·row + j·column]. */
export interface View {
  values: Float64Array;
  at: number;
  row: number;
  column: number;
}

export function view(values: Float64Array, at: number, row: number, column: number = 1): View {
  return { values, at, row, column };
}

/** Copies a block of `rows` × `columns`, times `scale`. */
export function copyBlock(
  rows: number,
  columns: number,
  from: View,
  to: View,
  scale: number = 1,
): void {
  const [source, target] = [from.values, to.values];
  for (let i = 0; i < rows; i++) {
    let p = from.at + i * from.row;
    let q = to.at + i * to.row;
    for (let j = 0; j < columns; j++, p += from.column, q += to.column)
      target[q] = source[p] * scale;
  }
}

/**
 * Row i of `to` becomes row order[i] of `from`; or on the way `back`, row i goes to row order[i].
 * Either way it is multiplied by scales[order[i]], if there are scales.
 */
export function permuteRows(
  columns: number,
  from: View,
  to: View,
  { order, scales }: { order: Int32Array; scales?: Float64Array },
  back = false,
): void {
  for (let i = 0; i < order.length; i++) {
    const p = from.at + (back ? i : order[i]) * from.row;
    const q = to.at + (back ? order[i] : i) * to.row;
    const scale = scales ? scales[order[i]] : 1;
    for (let j = 0; j < columns; j++)
      to.values[q + j * to.column] = from.values[p + j * from.column] * scale;
  }
}

/** A row-major matrix with each row times its scale. */
export function scaledRows(x: Float64Array, scales: Float64Array): Float64Array {
  const columns = x.length / scales.length;
  const scaled = new Float64Array(x.length);
  for (let i = 0, k = 0; i < scales.length; i++) {
    for (let j = 0; j < columns; j++, k++) scaled[k] = x[k] * scales[i];
  }
  return scaled;
}
