/** Eigenvalue problems as users call them. */
import { flatMatrix, squareSize, toList, type MatrixInput } from "../dense/input.js";
import type { Complex } from "../dense/linear.js";
import { requireMemory } from "../kernel/memory-limit.js";
import { operatorResult, type Operator } from "../operator.js";
import {
  refuse,
  requireBetween,
  requireCallback,
  requireChoice,
  requireFinite,
  requireInteger,
  requireOptions,
} from "../validate.js";
import type { BlockOperator } from "./krylov-basis.js";
import { dominantEigen } from "./krylov-schur.js";
import { describeEigenproblem, eigenproblemSize, nonsymmetricEigen } from "./nonsymmetric.js";
import { DEFAULT_TOLERANCE, pencilEigen, requireRoomForPencil } from "./pencil.js";
import type { PencilOptions, SearchOptions } from "./pencil.js";
import { ascending, select, type Spectrum } from "./spectrum.js";

/** Eigenvalue k is re[k] + i·im[k]. They ascend by real part, then by imaginary part. */
export interface Eigenvalues extends Complex<number[]> {
  /** Right eigenvectors of length 1, with the largest entry real and positive. Empty unless asked for. */
  vectors: Complex<number[]>[];
}

function present({ re, im, vectors = [] }: Spectrum): Eigenvalues {
  return {
    re: toList(re),
    im: toList(im),
    vectors: vectors.map((vector) => ({ re: toList(vector.re), im: toList(vector.im) })),
  };
}

/** All eigenvalues of a real matrix, symmetric or not. */
export function matrixEigenvalues(
  matrix: MatrixInput,
  options: { vectors?: boolean } = {},
): Eigenvalues {
  requireOptions("options", options, ["vectors"]);
  const vectors = requireChoice("vectors", options.vectors ?? false, [true, false]);
  const n = squareSize("matrix", matrix);
  requireMemory(describeEigenproblem(n), eigenproblemSize(n, vectors));
  return present(nonsymmetricEigen(flatMatrix("matrix", matrix, n, n), n, { vectors }));
}

function readSearch(
  options: SearchOptions,
  n: number,
  others: string[] = [],
): SearchOptions & { vectors: boolean; tolerance: number } {
  requireOptions("options", options, ["count", ...others, "vectors", "tolerance", "onProgress"]);
  requireCallback("onProgress", options.onProgress);
  return {
    ...options,
    count: requireInteger("count", options.count, 1, n),
    vectors: requireChoice("vectors", options.vectors ?? false, [true, false]),
    tolerance: requireBetween("tolerance", options.tolerance ?? DEFAULT_TOLERANCE, 1e-15, 1e-2),
  };
}

/**
 * The `count` eigenvalues of stiffness·x = λ·mass·x nearest to `shift`. Neither matrix need be
 * symmetric or regular. Repeated eigenvalues come as often as they occur.
 */
export function pencilEigenvalues(
  stiffness: MatrixInput,
  mass: MatrixInput,
  options: PencilOptions,
): Eigenvalues {
  const n = squareSize("stiffness", stiffness);
  const search = readSearch(options, n, ["shift"]);
  const shift = requireFinite("shift", options.shift ?? 0);
  requireRoomForPencil(n, search.count);
  const [k, m] = [flatMatrix("stiffness", stiffness, n, n), flatMatrix("mass", mass, n, n)];
  return present(pencilEigen(k, m, n, { ...search, shift }));
}

/** The `count` eigenvalues of largest modulus of a linear map on vectors of length `size`. */
export function operatorEigenvalues(
  operator: Operator,
  size: number,
  options: SearchOptions,
): Eigenvalues {
  if (typeof operator !== "function") refuse("operator", "a function", operator);
  const search = readSearch(options, requireInteger("size", size));
  const byColumns: BlockOperator = (x, columns) => {
    const y = new Float64Array(x.length);
    for (let j = 0; j < columns; j++) {
      const column = new Float64Array(size);
      for (let i = 0; i < size; i++) column[i] = x[i * columns + j];
      const image = operatorResult("operator", operator(column), size);
      for (let i = 0; i < size; i++) y[i * columns + j] = image[i];
    }
    return y;
  };
  const found = dominantEigen(byColumns, size, search);
  return present(ascending(select(found, [...found.re.keys()].slice(0, search.count))));
}
