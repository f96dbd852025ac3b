/** Balancing: a similarity that shrinks a matrix's norm, and with it the eigenvalues' errors. */

/** Entry (i, j) of the balanced matrix is A[order[i]][order[j]]·scales[j]/scales[i]. */
export interface Balanced {
  matrix: Float64Array;
  order: number[];
  scales: Float64Array;
}

/**
 * Moves columns without off-diagonal entries to the front and such rows to the back, again and
 * again. Their diagonal entries are eigenvalues as they stand; `core` is the rest.
 */
function isolate(a: Float64Array, n: number): { front: number[]; core: number[]; back: number[] } {
  const [inRow, inColumn] = [new Int32Array(n), new Int32Array(n)];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (i === j || a[i * n + j] === 0) continue;
      inRow[i]++;
      inColumn[j]++;
    }
  }
  const [front, back]: number[][] = [[], []];
  const core = Array.from({ length: n }, (_, i) => i);
  for (;;) {
    const place = core.findIndex((i) => inRow[i] === 0 || inColumn[i] === 0);
    if (place < 0) return { front, core, back: back.reverse() };
    const [i] = core.splice(place, 1);
    (inColumn[i] === 0 ? front : back).push(i);
    for (const j of core) {
      if (a[j * n + i] !== 0) inRow[j]--;
      if (a[i * n + j] !== 0) inColumn[j]--;
    }
  }
}

/** Parlett and Reinsch (1969), with the diagonal counted in so that eigenvectors don't suffer. */
export function balance(a: Float64Array, n: number, maxSweeps: number = 200): Balanced {
  const { front, core, back } = isolate(a, n);
  const order = [...front, ...core, ...back];
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) matrix[i * n + j] = a[order[i] * n + order[j]];
  }
  const scales = new Float64Array(n).fill(1);
  const [low, high] = [front.length, n - back.length];
  for (let sweep = 0, changed = true; changed && sweep < maxSweeps; sweep++) {
    changed = false;
    for (let i = low; i < high; i++) {
      let row = 0;
      let column = 0;
      for (let j = low; j < high; j++) {
        row += Math.abs(matrix[i * n + j]);
        column += Math.abs(matrix[j * n + i]);
      }
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      const worthwhile = column * factor + row / factor < 0.95 * (column + row);
      if (!worthwhile || Math.abs(Math.log2(scales[i] * factor)) > 500) continue;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        matrix[i * n + j] /= factor;
        matrix[j * n + i] *= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
  return { matrix, order, scales };
}
