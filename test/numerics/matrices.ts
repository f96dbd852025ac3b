// Seeded test matrices, and measures that share no code with the solvers.
import { seededRandom } from "greenbook";
import { afterAll, beforeAll, describe } from "vitest";
import { useBackend } from "../../dist/numerics/kernel/workspace.js";

export const EPS = Number.EPSILON;

export const range = (n) => Array.from({ length: n }, (_, i) => i);
export const build = (rows, columns, entry) =>
  range(rows).map((i) => range(columns).map((j) => entry(i, j)));
export const square = (n, entry) => build(n, n, entry);
export const diagonal = (values) => square(values.length, (i, j) => (i === j ? values[i] : 0));
export const transpose = (a) => build(a[0].length, a.length, (i, j) => a[j][i]);
export const flat = (a) => Float64Array.from(a.flat());
export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const times = (a, x) => a.map((row) => dot(row, x));
export const product = (a, b) => {
  const columns = transpose(b);
  return a.map((row) => times(columns, row));
};

/** NaN for an empty list or one that holds NaN, so that every comparison with it fails. */
export const largest = (x) =>
  x.reduce((best, value) => Math.max(best, Math.abs(value)), x.length > 0 ? 0 : NaN);

/** NaN too for lists of different lengths. */
export const distance = (x, y) =>
  x.length === y.length ? largest(Array.from(x, (value, i) => value - y[i])) : NaN;
export const rowNorm = (a) => largest(a.map((row) => row.reduce((sum, x) => sum + Math.abs(x), 0)));

export function randomMatrix(rows, columns, seed) {
  const random = seededRandom(seed);
  return build(rows, columns, () => 2 * random() - 1);
}

export const randomVector = (n, seed) => randomMatrix(1, n, seed)[0];

/** Q·A·Qᵀ, where Q is a product of three reflectors that depend only on the seed. */
export function rotated(a, seed) {
  for (const v of randomMatrix(3, a.length, seed)) {
    const scale = 2 / dot(v, v);
    const reflectRows = (b) =>
      times(b, v).map((along, i) => b[i].map((x, j) => x - scale * along * v[j]));
    a = transpose(reflectRows(transpose(reflectRows(a))));
  }
  return a;
}

/** The largest residual of an equation, relative to the size of its terms. */
export function backwardError(a, x, b) {
  const relative = (row, i) =>
    (dot(row, x) - b[i]) / (dot(row.map(Math.abs), x.map(Math.abs)) + Math.abs(b[i]) || 1);
  return largest(a.map(relative));
}

/** The largest ‖K·x − λ·M·x‖ of a result with unit vectors, relative to ‖K‖ + |λ|·‖M‖. */
export function eigenResidual({ re, im, vectors }, k, m = diagonal(k.map(() => 1))) {
  const [normK, normM] = [rowNorm(k), rowNorm(m)];
  const residuals = re.map((_, j) => {
    const x = vectors[j];
    const [kRe, kIm, mRe, mIm] = [times(k, x.re), times(k, x.im), times(m, x.re), times(m, x.im)];
    const entries = kRe.map((_, i) =>
      Math.hypot(
        kRe[i] - re[j] * mRe[i] + im[j] * mIm[i],
        kIm[i] - re[j] * mIm[i] - im[j] * mRe[i],
      ),
    );
    const length = Math.hypot(...x.re, ...x.im);
    return largest(entries) / length / (normK + Math.hypot(re[j], im[j]) * normM || 1);
  });
  return largest(residuals);
}

/** Declares the same tests for the SIMD kernel and for plain JavaScript. */
export function onBothBackends(tests) {
  describe.each(["simd", "javascript"])("%s", (backend) => {
    beforeAll(() => useBackend(backend));
    afterAll(() => useBackend("simd"));
    tests(backend);
  });
}
