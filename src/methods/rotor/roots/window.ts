/**
 * The roots of about one size σ. Shifted by σ and inverted, they are the large eigenvalues
 * μ = σ/(s − σ) of a matrix with no large entry, whatever the sizes of the other roots.
 */
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { ConvergenceError } from "../../../numerics/contract.js";
import { factorReal, type Lu } from "../../../numerics/dense/lu.js";
import { SingularMatrixError, type ComplexArray } from "../../../numerics/dense/types.js";
import { dominantEigen } from "../../../numerics/eigen/krylov-schur.js";
import { nonsymmetricEigen } from "../../../numerics/eigen/nonsymmetric.js";
import type { Spectrum } from "../../../numerics/eigen/spectrum.js";
import { eachValue, ownSizes, scaled, type Entry } from "./forms.js";
import type { Pencil } from "./pencil.js";

/** A root as the eigensolver gives it. */
export interface Estimate {
  s: ComplexNumber;
  /** In the pencil's coordinates. */
  shape: () => ComplexArray;
}

/** Up to this size, finding all eigenvalues is quicker than iterating for a few. */
const SMALL = 120;

function factor(matrix: Float64Array, n: number): Lu<Float64Array> {
  try {
    return factorReal(matrix, n, { illConditioned: true });
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new SingularMatrixError(
      "Some motion of the rotor meets no stiffness, damping or inertia, as when a shaft without " +
        "mass can tilt about its only disc. Add a bearing, or a diametral inertia.",
    );
  }
}

/** One root of each conjugate pair. With a `limit`, roots of a larger modulus may be left out. */
export function rootsNear(pencil: Pencil, sigma: number, limit = Infinity): Estimate[] {
  const n = pencil.size;
  const mass = scaled(pencil.mass, sigma * sigma);
  const moving = [...mass, ...scaled(pencil.damping, sigma)];
  const all = [...moving, ...pencil.stiffness];
  // In these units, every coordinate has the same dynamic stiffness.
  const units = ownSizes(all, n).map((size) => 1 / Math.sqrt(size || 1));
  const dynamic = new Float64Array(n * n);
  eachValue(all, (i, j, value) => (dynamic[i * n + j] += units[i] * value * units[j]));
  const lu = factor(dynamic, n);

  // The state is u = ẋ/σ, and then x. Leaving out the x of rigid motions removes the double roots at 0.
  const elastic = [...units.keys()].filter((i) => pencil.rigid.every(({ pivot }) => pivot !== i));
  const size = n + elastic.length;
  /** x′ = −(σ²M + σD + K)⁻¹·(σ²M·u + (σ²M + σD)·x), and u′ = x′ + x. */
  function operator(states: Float64Array, columns: number): Float64Array {
    const row = (block: Float64Array, i: number): Float64Array =>
      block.subarray(i * columns, (i + 1) * columns);
    const [x, forces] = [0, 1].map(() => new Float64Array(n * columns));
    elastic.forEach((i, k) => x.set(row(states, n + k), i * columns));
    const push = (entries: Entry[], from: Float64Array): void =>
      eachValue(entries, (i, j, value) => {
        const weight = units[i] * value * units[j];
        for (let c = 0; c < columns; c++) forces[i * columns + c] -= weight * from[j * columns + c];
      });
    push(mass, states);
    push(moving, x);
    const moved = lu.solve(forces, columns);
    const result = new Float64Array(size * columns);
    for (let k = 0; k < moved.length; k++) result[k] = moved[k] + x[k];
    elastic.forEach((i, k) => result.set(row(moved, i), (n + k) * columns));
    return result;
  }

  function search(): Spectrum | undefined {
    const least = sigma / (limit + sigma);
    const needed = ({ re, im }: ComplexArray): number =>
      re.filter((part, k) => Math.hypot(part, im[k]) >= least).length;
    try {
      return dominantEigen(operator, size, { count: 2, tolerance: 1e-12, vectors: true, needed });
    } catch (error) {
      if (error instanceof ConvergenceError) return undefined;
      throw error;
    }
  }
  function solveWhole(): Spectrum {
    const identity = new Float64Array(size * size);
    for (let i = 0; i < size; i++) identity[i * size + i] = 1;
    return nonsymmetricEigen(operator(identity, size), size, { vectors: true });
  }
  const { re, im, vectors } = (size > SMALL && limit < 300 * sigma && search()) || solveWhole();
  const inModelUnits = (part: Float64Array): Float64Array => units.map((unit, i) => unit * part[i]);
  return [...re.keys()]
    .filter((k) => im[k] <= 0 && (re[k] !== 0 || im[k] !== 0))
    .map((k) => ({
      s: new ComplexNumber(re[k], im[k]).inverse().plus(1).times(sigma),
      shape: () => ({ re: inModelUnits(vectors![k].re), im: inModelUnits(vectors![k].im) }),
    }));
}
