/** The motions that take no force. They become coordinates of their own, with no stiffness at all. */
import { Matrix } from "ml-matrix";
import { matrixSum, product } from "../../../numerics/dense/small.js";
import { choleskyFactor, modalMatrix, normalModes } from "../../../numerics/eigen/symmetric.js";

/** A motion without strain. */
export interface RigidMotion {
  /** The shape is 1 at this coordinate, where those of the other rigid motions are 0. */
  pivot: number;
  shape: Float64Array;
}

/** Rounding leaves the pivots of a singular stiffness below this share of their diagonal entries. */
const CLEAR_PIVOT = 1e-7;

function isClearlyDefinite(symmetric: Matrix): boolean {
  try {
    const lower = choleskyFactor("stiffness", symmetric);
    return lower.every((row, i) => row[i] ** 2 > CLEAR_PIVOT * symmetric.get(i, i));
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}

/** The combinations of `shapes` on which the skew part of the stiffness has no hold either. */
function withoutCrossCoupling(skew: Matrix, shapes: Matrix, scales: number[]): Matrix[] {
  const forces = product(skew, shapes).divColumnVector(scales);
  const reach = Matrix.abs(skew).divColumnVector(scales).divRowVector(scales).max();
  const identity = Matrix.eye(shapes.columns);
  const mixes = normalModes(identity, modalMatrix(Matrix.eye(shapes.rows), forces));
  return mixes.eigenvalues.flatMap((square, k) =>
    square <= (1e-7 * reach) ** 2 ? [shapes.mmul(mixes.shapes.getColumnVector(k))] : [],
  );
}

/**
 * Gauss–Jordan elimination, with pivots at the heaviest coordinates. A tilt about a heavy disc then
 * leaves the disc exactly at rest, and keeps its own inertia, however small.
 */
function separate(shapes: Float64Array[], masses: number[], scales: number[]): RigidMotion[] {
  return shapes.map((shape) => {
    const sizes = shape.map((value, i) => Math.abs(value) * scales[i]);
    const least = 1e-7 * Math.max(...sizes);
    const merit = (i: number): number => shape[i] ** 2 * masses[i];
    const [pivot] = [...shape.keys()]
      .filter((i) => sizes[i] > least)
      .sort((i, j) => merit(j) - merit(i) || sizes[j] - sizes[i]);
    shape.set(shape.map((value) => value / shape[pivot]));
    for (const other of shapes) {
      if (other !== shape) other.set(other.map((value, i) => value - other[pivot] * shape[i]));
    }
    return { pivot, shape };
  });
}

/** Each coordinate is measured by its own stiffness, so neither the masses nor the units matter. */
export function rigidMotions(
  stiffness: Matrix,
  mass: Matrix,
): { rigid: RigidMotion[]; storesEnergy: boolean } {
  const symmetric = matrixSum([0.5, stiffness], [0.5, stiffness.transpose()]);
  if (isClearlyDefinite(symmetric)) return { rigid: [], storesEnergy: true };
  const own = stiffness.diag().map((value) => Math.abs(value) || 1);
  const { eigenvalues, shapes } = normalModes(Matrix.diag(own), symmetric);
  const storesEnergy = eigenvalues[0] >= 0;
  const free = [...own.keys()].filter((k) => eigenvalues[k] === 0);
  if (free.length === 0) return { rigid: [], storesEnergy };
  const scales = own.map(Math.sqrt);
  const skew = matrixSum([0.5, stiffness], [-0.5, stiffness.transpose()]);
  const found = withoutCrossCoupling(skew, shapes.subMatrixColumn(free), scales);
  const vectors = found.map((column) => Float64Array.from(column.to1DArray()));
  return { rigid: separate(vectors, mass.diag(), scales), storesEnergy };
}

/** A matrix in coordinates where each pivot moves the whole of its rigid motion. */
export function withRigidCoordinates(matrix: Matrix, rigid: RigidMotion[]): Matrix {
  if (rigid.length === 0) return matrix;
  const basis = Matrix.eye(matrix.rows);
  for (const { pivot, shape } of rigid) basis.setColumn(pivot, shape);
  // Each part is transformed alone, so that it stays exactly symmetric or skew.
  const [even, odd] = [1, -1].map((sign) => {
    const part = matrixSum([0.5, matrix], [sign / 2, matrix.transpose()]);
    const moved = product(basis.transpose(), product(part, basis));
    return matrixSum([0.5, moved], [sign / 2, moved.transpose()]);
  });
  return even.add(odd);
}

/** From those coordinates back to the model's. */
export function expand(x: Float64Array, rigid: RigidMotion[]): Float64Array {
  const whole = x.slice();
  for (const { pivot, shape } of rigid) {
    for (let i = 0; i < x.length; i++) if (i !== pivot) whole[i] += x[pivot] * shape[i];
  }
  return whole;
}
