/** The diagonal blocks of a real Schur form: 1 × 1 for a real eigenvalue, 2 × 2 for a pair. */
import type { ComplexArray } from "../dense/types.js";
import type { Similarity } from "./schur/similarity.js";

/** The eigenvalues of the 2 × 2 block at k are middle ± root, or middle ± i·root if `complex`. */
export function blockRoots(
  form: Similarity,
  k: number,
): { middle: number; root: number; complex: boolean } {
  const half = (form.get(k, k) - form.get(k + 1, k + 1)) / 2;
  const b = form.get(k, k + 1);
  const c = form.get(k + 1, k);
  const mean = Math.sqrt(Math.abs(b)) * Math.sqrt(Math.abs(c));
  const scale = Math.max(Math.abs(half), mean) || 1;
  const product = b === 0 || c === 0 ? 0 : (b / scale) * (c / scale);
  const discriminant = (half / scale) ** 2 + product;
  return {
    middle: form.get(k + 1, k + 1) + half,
    root: scale * Math.sqrt(Math.abs(discriminant)),
    complex: discriminant < 0,
  };
}

/** Makes the 2 × 2 block at k triangular if its eigenvalues are real. */
export function splitIfReal(form: Similarity, k: number): void {
  const b = form.get(k, k + 1);
  const c = form.get(k + 1, k);
  const d = form.get(k + 1, k + 1);
  const { root, complex } = blockRoots(form, k);
  if (c === 0 || complex) return;
  const half = (form.get(k, k) - d) / 2;
  // (offset, c) is an eigenvector for d + offset; the sign avoids cancellation.
  const offset = half < 0 ? half - root : half + root;
  const length = Math.hypot(offset, c);
  form.rotate(k, offset / length, c / length, k, k + 1);
  form.set(k, k, d + offset);
  form.set(k, k + 1, b - c);
  form.set(k + 1, k, 0);
  form.set(k + 1, k + 1, offset === 0 ? d : d - (b / offset) * c);
}

/**
 * Rounding can turn a double real eigenvalue into a complex pair. This undoes that wherever a
 * change of at most `noise(|eigenvalue|)` to the block is enough.
 */
export function splitFalsePairs(form: Similarity, noise: (size: number) => number): void {
  for (let k = 0; k < form.n; k += form.blockFrom(k)) {
    if (form.blockFrom(k) === 1) continue;
    const [i, j] =
      Math.abs(form.get(k, k + 1)) < Math.abs(form.get(k + 1, k)) ? [k, k + 1] : [k + 1, k];
    if (Math.abs(form.get(i, j)) > noise(blockModulus(form, k))) continue;
    form.set(i, j, 0);
    splitIfReal(form, k);
  }
}

/** The modulus of the eigenvalues of the block that starts at k. */
export function blockModulus(form: Similarity, k: number): number {
  if (form.blockFrom(k) === 1) return Math.abs(form.get(k, k));
  const { middle, root } = blockRoots(form, k);
  return Math.hypot(middle, root);
}

/** The first `count` eigenvalues down the diagonal; of a pair, that with im > 0 comes first. */
export function schurEigenvalues(form: Similarity, count: number = form.n): ComplexArray {
  const [re, im] = [new Float64Array(count), new Float64Array(count)];
  for (let k = 0; k < count; k += form.blockFrom(k)) {
    if (form.blockFrom(k) === 1) re[k] = form.get(k, k);
    else {
      const { middle, root } = blockRoots(form, k);
      re[k] = re[k + 1] = middle;
      [im[k], im[k + 1]] = [root, -root];
    }
  }
  return { re, im };
}
