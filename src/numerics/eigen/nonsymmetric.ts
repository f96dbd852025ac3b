import { allFinite, largestFinite, norm2, unitScale } from "../dense/entries.js";
import { matrixVector } from "../dense/products.js";
import type { ComplexArray } from "../dense/types.js";
import { withWorkspace } from "../kernel/workspace.js";
import { balance, type Balanced } from "./schur/balance.js";
import { schurEigenvalues, splitFalsePairs } from "./blocks.js";
import { normalize, schurEigenvectors, unpackVector } from "./schur/eigenvectors.js";
import { reduceToSchur } from "./schur/schur.js";
import { Similarity } from "./schur/similarity.js";
import { ascending, type Spectrum } from "./spectrum.js";

export function describeEigenproblem(n: number): string {
  return `An eigenvalue problem of size ${n}`;
}

/** The doubles of workspace that `nonsymmetricEigen` takes. */
export function eigenproblemSize(n: number, vectors: boolean): number {
  return Similarity.size(n, vectors) + (vectors ? 2 * n * n : 0);
}

function isSymmetric(a: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) if (a[i * n + j] !== a[j * n + i]) return false;
  }
  return true;
}

/** The eigenvectors of the matrix as it was before balancing. */
function eigenvectors(
  form: Similarity,
  values: ComplexArray,
  noise: number,
  { order, scales }: Balanced,
): ComplexArray[] {
  const { n, row, space } = form;
  const ofSchurForm = schurEigenvectors(form, values, () => noise);
  const rows = space.zeros(n * n);
  space.kernel.gemm(n, n, n, 1, ofSchurForm, n, 1, form.z, row, 1, rows, n);
  function readRow(k: number): Float64Array {
    const vector = new Float64Array(n);
    for (let i = 0; i < n; i++) vector[order[i]] = space.heap[rows + k * n + i] * scales[i];
    return vector;
  }
  return order.map((_, k) => normalize(unpackVector(readRow, values.im, k)));
}

function solveBalanced(
  balanced: Balanced,
  n: number,
  vectors: boolean,
  symmetric: boolean,
): Spectrum {
  return withWorkspace(describeEigenproblem(n), eigenproblemSize(n, vectors), (space) => {
    const { matrix } = balanced;
    const norm = norm2(matrix);
    const scale = unitScale(norm);
    const form = new Similarity(space, n, vectors ? n : 0);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) form.set(i, j, matrix[i * n + j] * scale);
    }
    reduceToSchur(form);
    splitFalsePairs(form, (size) => (symmetric ? Infinity : 8 * Number.EPSILON * size));
    const values = schurEigenvalues(form);
    const noise = 2 * Number.EPSILON * norm * scale;
    return {
      re: values.re.map((x) => x / scale),
      im: values.im.map((y) => y / scale),
      ...(vectors && { vectors: eigenvectors(form, values, noise, balanced) }),
    };
  });
}

/**
 * Scaling can spoil the eigenvectors of a nearly triangular matrix (Watkins 2006). It is given up
 * if it has done that, and hardly lowered the norm.
 */
function scalingDidHarm(
  a: Float64Array,
  n: number,
  { matrix, scales }: Balanced,
  { re, im, vectors }: Spectrum,
): boolean {
  const norm = norm2(a);
  const { 0: low, [n - 1]: high } = scales.toSorted();
  if (!vectors || high <= 8 * low || norm > 100 * norm2(matrix)) return false;
  return vectors.some((x, k) => {
    const [u, v] = [matrixVector(a, n, n, x.re), matrixVector(a, n, n, x.im)];
    for (let i = 0; i < n; i++) {
      u[i] -= re[k] * x.re[i] - im[k] * x.im[i];
      v[i] -= re[k] * x.im[i] + im[k] * x.re[i];
    }
    return Math.hypot(norm2(u), norm2(v)) > 16 * Number.EPSILON * norm;
  });
}

/**
 * All eigenvalues of a real, flat, row-major n × n matrix, ascending by real part, by the QR
 * algorithm after balancing. A real eigenvalue has an imaginary part of exactly 0.
 */
export function nonsymmetricEigen(matrix: Float64Array, n: number, { vectors = false }): Spectrum {
  // Balancing needs headroom above the largest entry, and must not lose the smallest.
  const headroom = Math.min(1, 2 ** 500 * unitScale(largestFinite("matrix", matrix, n)));
  const a = headroom < 1 ? matrix.map((value) => value * headroom) : matrix;
  const symmetric = isSymmetric(a, n);
  const balanced = balance(a, n);
  let spectrum = solveBalanced(balanced, n, vectors, symmetric);
  if (vectors && scalingDidHarm(a, n, balanced, spectrum)) {
    spectrum = solveBalanced(balance(a, n, 0), n, vectors, symmetric);
  }
  for (const part of [spectrum.re, spectrum.im]) {
    for (let k = 0; k < n; k++) part[k] = part[k] / headroom + 0;
    if (allFinite(part)) continue;
    throw new RangeError("An eigenvalue of matrix overflows double precision; change the units.");
  }
  return ascending(spectrum);
}
