/** Changes the order of the eigenvalues in a Schur form (Bai and Demmel 1993). */
import { blockModulus, splitIfReal } from "../blocks.js";
import type { Similarity } from "./similarity.js";

/** Room for the two blocks (4 × 4), for the basis (4 × 2), and for its equations (4 × 5). */
const [blocks, basis, system] = [16, 8, 20].map((size) => new Float64Array(size));
/** Row, cosine and sine of each rotation. */
const rotations = new Float64Array(15);

/** Solves `system` of `size` equations in place, by elimination, with `floor` for smaller pivots. */
function solveSmall(size: number, floor: number): void {
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(system[5 * i + k]) > Math.abs(system[5 * best + k])) best = i;
    }
    for (let j = k; j < 5; j++) {
      const kept = system[5 * k + j];
      system[5 * k + j] = system[5 * best + j];
      system[5 * best + j] = kept;
    }
    if (Math.abs(system[6 * k]) < floor) system[6 * k] = floor;
    for (let i = k + 1; i < size; i++) {
      const factor = system[5 * i + k] / system[6 * k];
      for (let j = k + 1; j < 5; j++) system[5 * i + j] -= factor * system[5 * k + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let j = k + 1; j < size; j++) system[5 * k + 4] -= system[5 * k + j] * system[5 * j + 4];
    system[5 * k + 4] /= system[6 * k];
  }
}

/** With blocks [A C; 0 B], the columns of [X; I] span B's invariant subspace if AX − XB = −C. */
function findBasis(p: number, q: number, floor: number): void {
  system.fill(0);
  for (let i = 0; i < p; i++) {
    for (let j = 0; j < q; j++) {
      const equation = 5 * (i * q + j);
      for (let k = 0; k < p; k++) system[equation + k * q + j] += blocks[4 * i + k];
      for (let k = 0; k < q; k++) system[equation + i * q + k] -= blocks[4 * (p + k) + p + j];
      system[equation + 4] = -blocks[4 * i + p + j];
    }
  }
  solveSmall(p * q, floor);
  for (let i = 0; i < p + q; i++) {
    for (let j = 0; j < q; j++) {
      basis[2 * i + j] = i < p ? system[5 * (i * q + j) + 4] : Number(i - p === j);
    }
  }
}

function turn(values: Float64Array, first: number, second: number, cos: number, sin: number): void {
  const x = values[first];
  values[first] = cos * x + sin * values[second];
  values[second] = cos * values[second] - sin * x;
}

/** Finds the rotations that make the basis triangular, tries them on `blocks`, and counts them. */
function planRotations(size: number, q: number): number {
  let count = 0;
  for (let j = 0; j < q; j++) {
    for (let i = size - 2; i >= j; i--) {
      const x = basis[2 * i + j];
      const y = basis[2 * i + 2 + j];
      if (y === 0) continue;
      const length = Math.sqrt(x * x + y * y);
      const cos = x / length;
      const sin = y / length;
      for (let k = 0; k < q; k++) turn(basis, 2 * i + k, 2 * i + 2 + k, cos, sin);
      for (let k = 0; k < size; k++) turn(blocks, 4 * i + k, 4 * i + 4 + k, cos, sin);
      for (let k = 0; k < size; k++) turn(blocks, 4 * k + i, 4 * k + i + 1, cos, sin);
      rotations[3 * count] = i;
      rotations[3 * count + 1] = cos;
      rotations[3 * count++ + 2] = sin;
    }
  }
  return count;
}

/** Swaps the block of size p at k with the next, of size q, unless that would lose accuracy. */
function swapBlocks(form: Similarity, k: number, p: number, q: number): boolean {
  const size = p + q;
  let norm = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      norm = Math.max(norm, Math.abs((blocks[4 * i + j] = form.get(k + i, k + j))));
    }
  }
  if (norm === 0) return true;
  findBasis(p, q, Number.EPSILON * norm);
  const count = planRotations(size, q);
  for (let i = q; i < size; i++) {
    for (let j = 0; j < q; j++) {
      if (!(Math.abs(blocks[4 * i + j]) <= 20 * Number.EPSILON * norm)) return false;
    }
  }
  for (let r = 0; r < 3 * count; r += 3) {
    form.rotate(k + (rotations[r] | 0), rotations[r + 1], rotations[r + 2], k, k + size - 1);
  }
  for (let i = q; i < size; i++) for (let j = 0; j < q; j++) form.set(k + i, k + j, 0);
  if (q === 2) splitIfReal(form, k);
  if (p === 2) splitIfReal(form, k + q);
  return true;
}

/**
 * Moves the block that starts at `from` up to `to`. A swap fails only between blocks whose
 * eigenvalues can hardly be told apart, so then the upper one goes on in its place.
 */
export function moveBlockUp(form: Similarity, from: number, to: number): void {
  while (from > to) {
    const above = form.blockUpTo(from - 1);
    swapBlocks(form, from - above, above, form.blockFrom(from));
    from -= above;
  }
}

/** Puts the eigenvalues of largest modulus in rows `first` to `end` (exclusive), descending. */
export function sortByModulus(form: Similarity, first: number, end: number): void {
  for (let k = first; k < end; k += form.blockFrom(k)) {
    let [best, largest] = [k, -1];
    for (let j = k; j < form.n; j += form.blockFrom(j)) {
      const modulus = blockModulus(form, j);
      if (modulus > largest * (1 + 1e-14)) [best, largest] = [j, modulus];
    }
    moveBlockUp(form, best, k);
  }
}
