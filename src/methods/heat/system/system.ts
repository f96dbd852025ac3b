/** Assembles and solves the boundary equations for one value of s. This runs on the worker pool. */
import { factorComplex, factorReal } from "../../../numerics/dense/lu.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { layerSeries } from "../integrals/radial.js";
import { complexZeros, integrateRow, type MomentRow } from "../integrals/row.js";

/** What all values of s share. */
export interface BoundarySystem {
  panels: number[];
  rows: MomentRow[];
  /** c of eq. 14 at each node, by the rows' own quadrature, so that a constant solves s = 0 exactly. */
  freeTerms: number[];
  /** β in ∂v/∂n + β·v = given, at each node. Infinity stands for v = given. */
  transfer: number[];
}

/** The nodal values of v = ũ − (the reciprocity series), and of ∂v/∂n. */
export interface BoundaryValues {
  v: ComplexArray;
  q: ComplexArray;
}

/** c·v + H·v − G·q = 0: Guo et al. (2013), eqs 27 and 28, with R moved into v. */
export function solveBoundary(
  { kappa, given }: { kappa: { re: number; im: number }; given: ComplexArray },
  { panels, rows, freeTerms, transfer }: BoundarySystem,
): BoundaryValues {
  const n = rows.length;
  const { single, double } = layerSeries(panels, ComplexNumber.from(kappa));
  // Where β is large, q is the unknown, and v = known − q/β. Elsewhere v is, and q = known − β·v.
  // So neither is found from a difference that cancels.
  const fixed = transfer.map((beta) => beta * panels[1] > 1);
  const coupling = transfer.map((beta, j) => (fixed[j] ? 1 / beta : beta));
  const [re, im] = [given.re, given.im].map((part) =>
    part.map((value, j) => (fixed[j] && transfer[j] < Infinity ? value / transfer[j] : value)),
  );
  const [matrix, load, g, h] = [n * n, n, n, n].map(complexZeros);
  for (let i = 0; i < n; i++) {
    integrateRow(rows[i], 0, single, g);
    integrateRow(rows[i], 1, double, h);
    h.re[i] += freeTerms[i];
    for (let j = 0; j < n; j++) {
      const own = fixed[j] ? g : h;
      const other = fixed[j] ? h : g;
      const sign = fixed[j] ? -1 : 1;
      matrix.re[i * n + j] = sign * (own.re[j] + coupling[j] * other.re[j]);
      matrix.im[i * n + j] = sign * (own.im[j] + coupling[j] * other.im[j]);
      load.re[i] += sign * (other.re[j] * re[j] - other.im[j] * im[j]);
      load.im[i] += sign * (other.re[j] * im[j] + other.im[j] * re[j]);
    }
  }
  const options = { name: "The boundary element matrix" };
  const found =
    kappa.im === 0
      ? { re: factorReal(matrix.re, n, options).solve(load.re), im: new Float64Array(n) }
      : factorComplex(matrix, n, options).solve(load);

  const [v, q] = [n, n].map(complexZeros);
  for (let j = 0; j < n; j++) {
    const [solved, derived] = fixed[j] ? [q, v] : [v, q];
    [solved.re[j], solved.im[j]] = [found.re[j], found.im[j]];
    derived.re[j] = re[j] - coupling[j] * found.re[j];
    derived.im[j] = im[j] - coupling[j] * found.im[j];
  }
  return { v, q };
}
