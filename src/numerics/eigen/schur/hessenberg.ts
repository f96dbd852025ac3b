import { makeReflector, type Similarity } from "./similarity.js";

/** Rows that are read and then updated together, while they are in cache. */
const BAND = 8;

/**
 * Applies the reflector of `length` entries at v to rows and columns from `first` on. Columns
 * before `left`, and rows after the reflector's last, are taken to be zero there.
 */
export function reflect(
  form: Similarity,
  first: number,
  length: number,
  v: number,
  tau: number,
  left: number,
): void {
  const { n, row, space } = form;
  const { heap, kernel } = space;
  const rows = first + length;
  const w = space.zeros(n);
  for (let i = 0; i < rows; i += BAND) {
    const count = Math.min(BAND, rows - i);
    kernel.gemv(count, length, 1, form.at(i, first), row, v, w + i);
    kernel.rankOne(count, length, -tau, w + i, v, form.at(i, first), row);
  }
  const fromLeft = [[form.at(first, left), n - left]];
  if (form.tail > 0) fromLeft.push([form.z + first * row, form.tail]);
  for (const [at, columns] of fromLeft) {
    heap.fill(0, w, w + columns);
    kernel.gevm(length, columns, 1, v, 1, at, row, w);
    kernel.rankOne(length, columns, -tau, v, w, at, row);
  }
  // Given back by hand, as below: V8 would compile a closure for `scoped` anew for every matrix.
  space.top = w;
}

/** Moves part of a column to the vector at `to`, and leaves zeros. */
function moveColumn(
  heap: Float64Array,
  length: number,
  from: number,
  row: number,
  to: number,
): void {
  for (let i = 0; i < length; i++, from += row) {
    heap[to + i] = heap[from];
    heap[from] = 0;
  }
}

/** Clears the leading `size` × `size` block of T below its subdiagonal. */
export function reduceToHessenberg(form: Similarity, size: number = form.n): void {
  const { space, row } = form;
  const v = space.take(size);
  for (let k = 0; k + 2 < size; k++) {
    const length = size - k - 1;
    moveColumn(space.heap, length, form.at(k + 1, k), row, v);
    const { tau, beta } = makeReflector(space, length, v);
    form.set(k + 1, k, beta);
    if (tau !== 0) reflect(form, k + 1, length, v, tau, k + 1);
  }
  space.top = v;
}
