/** Linear systems and products as users call them. */
import type { Matrix } from "ml-matrix";
import { requireMemory } from "../kernel/memory-limit.js";
import { withWorkspace } from "../kernel/workspace.js";
import type { Progress } from "../contract.js";
import { requireCallback, requireOptions } from "../validate.js";
import { allFinite } from "./entries.js";
import { checkedSolve, describeSystem, factorize, requireRoomToFactor } from "./factorize.js";
import { factorsSize, type Factors } from "./factors.js";
import {
  flatMatrix,
  flatVector,
  isList,
  isMatrix,
  shapeOf,
  squareSize,
  toList,
  toMatrix,
  type MatrixInput,
} from "./input.js";
import { matrixProduct } from "./products.js";
import type { Planes } from "./types.js";

/** Real and imaginary parts: of a number, a vector or a matrix. */
export interface Complex<Part> {
  re: Part;
  im: Part;
}

/** A list gives a list, and a matrix of right-hand sides (one a column) gives a Matrix. */
export interface RealSolve {
  (rightHandSide: ArrayLike<number>): number[];
  (rightHandSide: MatrixInput): Matrix;
}

export interface ComplexSolve {
  (rightHandSide: Complex<ArrayLike<number>> | ArrayLike<number>): Complex<number[]>;
  (rightHandSide: Complex<MatrixInput> | MatrixInput): Complex<Matrix>;
}

/** A matrix's LU factors, which solve for any number of right-hand sides. */
export interface LinearFactors<Solve, Sign> {
  solve: Solve;
  /** Solves with the transpose, not conjugated. */
  solveTransposed: Solve;
  /** An estimate of the 1-norm condition number of the matrix as given. */
  condition: number;
  /** The same with rows and columns scaled. This is the one that limits accuracy. */
  scaledCondition: number;
  /** The determinant is sign·exp(log). */
  determinant: { sign: Sign; log: number };
}

export interface LinearOptions {
  /** Told how many columns have been eliminated. A difficult matrix may be started afresh. */
  onProgress?: (progress: Progress) => void;
}

function readOptions(options: LinearOptions = {}): LinearOptions {
  requireOptions("options", options, ["onProgress"]);
  return { onProgress: requireCallback("onProgress", options.onProgress) };
}

/** The named parts of a real or complex argument. */
function partsOf(name: string, value: unknown): [string, unknown][] {
  if (typeof value !== "object" || value === null || !("re" in value)) return [[name, value]];
  requireOptions(name, value, ["re", "im"]);
  return [
    [`${name}.re`, value.re],
    [`${name}.im`, (value as Complex<unknown>).im],
  ];
}

function readMatrix(matrix: unknown): { n: number; a: Planes } {
  const parts = partsOf("matrix", matrix);
  const n = squareSize(...parts[0]);
  requireRoomToFactor(n, parts.length > 1);
  return { n, a: parts.map((part) => flatMatrix(...part, n, n)) };
}

interface RightHandSide {
  b: Planes;
  columns: number;
  isVector: boolean;
}

function readRightHandSide(value: unknown, n: number, planes: number): RightHandSide {
  const parts = partsOf("rightHandSide", value);
  if (parts.length > planes) {
    throw new RangeError("rightHandSide is complex, so matrix must be given as { re, im } too.");
  }
  const [name, first] = parts[0];
  const isVector = !isMatrix(first) && !(isList(first) && isList(first[0]));
  const columns = isVector ? 1 : shapeOf(name, first)[1];
  requireMemory(`A right-hand side of ${n} × ${columns}`, planes * n * columns);
  const b = parts.map((part) =>
    isVector ? flatVector(...part, n) : flatMatrix(...part, n, columns),
  );
  if (b.length < planes) b.push(new Float64Array(n * columns));
  return { b, columns, isVector };
}

/** One step of refinement makes the residual small in every equation, however scaled (Skeel 1980). */
function refinedSolve(
  a: Planes,
  factors: Factors,
  { b, columns, isVector }: RightHandSide,
  transposeA = false,
): unknown {
  const n = b[0].length / columns;
  const x = checkedSolve(factors, b, columns, transposeA);
  const residual = b.map((plane) => plane.slice());
  a.forEach((left, i) =>
    x.forEach((right, j) => {
      const product = matrixProduct(left, right, n, n, columns, { transposeA });
      const [target, sign] = [residual[(i + j) % 2], i + j === 2 ? -1 : 1];
      for (let k = 0; k < product.length; k++) target[k] -= sign * product[k];
    }),
  );
  const correction = factors.solve(residual, columns, transposeA);
  // Near the ends of the floating-point range the residual can overflow where x doesn't.
  if (correction.every(allFinite)) {
    x.forEach((plane, part) => plane.forEach((_, k) => (plane[k] += correction[part][k])));
  }
  const [re, im] = x.map((plane) => (isVector ? toList(plane) : toMatrix(plane, n, columns)));
  return im ? { re, im } : re;
}

/** Solves matrix·x = rightHandSide. A singular matrix throws a SingularMatrixError. */
export function solveLinear(
  matrix: MatrixInput,
  rightHandSide: ArrayLike<number>,
  options?: LinearOptions,
): number[];
export function solveLinear(
  matrix: MatrixInput,
  rightHandSide: MatrixInput,
  options?: LinearOptions,
): Matrix;
export function solveLinear(
  matrix: Complex<MatrixInput>,
  rightHandSide: Complex<ArrayLike<number>> | ArrayLike<number>,
  options?: LinearOptions,
): Complex<number[]>;
export function solveLinear(
  matrix: Complex<MatrixInput>,
  rightHandSide: Complex<MatrixInput> | MatrixInput,
  options?: LinearOptions,
): Complex<Matrix>;
export function solveLinear(
  matrix: unknown,
  rightHandSide: unknown,
  options?: LinearOptions,
): unknown {
  const { n, a } = readMatrix(matrix);
  const right = readRightHandSide(rightHandSide, n, a.length);
  return withWorkspace(describeSystem(n, a.length), factorsSize(n, a.length), (space) =>
    refinedSolve(a, factorize(a, n, readOptions(options), space), right),
  );
}

/** Factors a matrix once, for any number of solves. */
export function factorLinear(
  matrix: MatrixInput,
  options?: LinearOptions,
): LinearFactors<RealSolve, number>;
export function factorLinear(
  matrix: Complex<MatrixInput>,
  options?: LinearOptions,
): LinearFactors<ComplexSolve, Complex<number>>;
export function factorLinear(
  matrix: unknown,
  options?: LinearOptions,
): LinearFactors<unknown, unknown> {
  const { n, a } = readMatrix(matrix);
  const factors = factorize(a, n, readOptions(options));
  const { re, im, log } = factors.determinant();
  const solver = (transposed: boolean) => (rightHandSide: unknown) =>
    refinedSolve(a, factors, readRightHandSide(rightHandSide, n, a.length), transposed);
  return {
    solve: solver(false),
    solveTransposed: solver(true),
    condition: factors.condition(),
    scaledCondition: factors.scaledCondition,
    determinant: { sign: a.length > 1 ? { re, im } : Math.sign(re), log },
  };
}

/** The product of two real matrices. */
export function multiplyMatrices(left: MatrixInput, right: MatrixInput): Matrix {
  const [rows, inner] = shapeOf("left", left);
  const [, columns] = shapeOf("right", right);
  const doubles = Math.max(rows * inner, inner * columns, rows * columns);
  requireMemory(`A product of ${rows} × ${inner} by ${inner} × ${columns}`, doubles);
  const [a, b] = [
    flatMatrix("left", left, rows, inner),
    flatMatrix("right", right, inner, columns),
  ];
  const product = matrixProduct(a, b, rows, inner, columns);
  if (!allFinite(product)) {
    throw new RangeError("The product overflows double precision; change the units.");
  }
  return toMatrix(product, rows, columns);
}
