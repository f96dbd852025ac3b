/** Assembles and solves the boundary equations for one value of s. This runs on the worker pool. */
import { factorComplex, factorReal } from "../../../numerics/dense/lu.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { ComplexNumber, type ComplexLike } from "../../../numerics/complex-number.js";
import { findDefects, type Defects, type DefectSetup } from "../checks/defects.js";
import { layerSeries } from "../integrals/radial.js";
import { complexDot, complexZeros, integrateRow, type MomentRow } from "../integrals/row.js";

/** What all values of s share. */
export interface BoundarySystem {
  panels: number[];
  rows: MomentRow[];
  /** c of eq. 14 at each node, by the rows' own quadrature, so that a constant solves s = 0 exactly. */
  freeTerms: number[];
  /** β in ∂v/∂n + β·v = given, at each node. Infinity stands for v = given. */
  transfer: number[];
  checks: DefectSetup;
}

/** The nodal values of v = ũ − (the reciprocity series), and of ∂v/∂n. */
export interface BoundaryValues {
  v: ComplexArray;
  q: ComplexArray;
}

/** The work at one value of s, where κ = √(s/a). */
export interface BoundaryJob {
  kappa: ComplexLike;
  /** For each case, what is given at the nodes, and its true mean on each element. */
  cases: { given: ComplexArray; means: ComplexArray }[];
}

/** c·v + H·v − G·q = 0: Guo et al. (2013), eqs 27 and 28, with R moved into v. */
export function solveBoundary(
  job: BoundaryJob,
  { panels, rows, freeTerms, transfer, checks }: BoundarySystem,
): (BoundaryValues & Defects)[] {
  const n = rows.length;
  const kappa = ComplexNumber.from(job.kappa);
  const { single, double } = layerSeries(panels, kappa);
  // Where β is large, q is the unknown, and v = known − q/β. Elsewhere v is, and q = known − β·v.
  // So neither is found from a difference that cancels.
  const fixed = transfer.map((beta) => beta * panels[1] > 1);
  const coupling = transfer.map((beta, j) => (fixed[j] ? 1 / beta : beta));
  const known = job.cases.map(({ given }) => {
    const [re, im] = [given.re, given.im].map((part) =>
      part.map((value, j) => (fixed[j] && transfer[j] < Infinity ? value / transfer[j] : value)),
    );
    return { re, im };
  });
  const [matrix, g, h, moved] = [n * n, n, n, n].map(complexZeros);
  const loads = known.map(() => complexZeros(n));
  // G is kept only if the checks have heat to send through it.
  const kept = checks.elements.some(({ means }) => means) ? n * n : 0;
  const singleLayer = { re: new Float32Array(kept), im: new Float32Array(kept) };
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
      moved.re[j] = sign * other.re[j];
      moved.im[j] = sign * other.im[j];
    }
    loads.forEach((load, c) => ({ re: load.re[i], im: load.im[i] } = complexDot(moved, known[c])));
    if (kept) for (const part of ["re", "im"] as const) singleLayer[part].set(g[part], i * n);
  }
  const options = { name: "The boundary element matrix" };
  const real = kappa.im === 0 ? factorReal(matrix.re, n, options) : undefined;
  const complex = real ? undefined : factorComplex(matrix, n, options);

  function solve(load: ComplexArray, { re, im } = complexZeros(n)): BoundaryValues {
    const found = complex?.solve(load) ?? { re: real!.solve(load.re), im: new Float64Array(n) };
    const [v, q] = [n, n].map(complexZeros);
    for (let j = 0; j < n; j++) {
      const [solved, derived] = fixed[j] ? [q, v] : [v, q];
      [solved.re[j], solved.im[j]] = [found.re[j], found.im[j]];
      derived.re[j] = re[j] - coupling[j] * found.re[j];
      derived.im[j] = im[j] - coupling[j] * found.im[j];
    }
    return { v, q };
  }
  const solutions = loads.map((load, c) => ({
    ...solve(load, known[c]),
    means: job.cases[c].means,
  }));
  const defects = findDefects(checks, solutions, { single, double, singleLayer, solve });
  return solutions.map(({ v, q }, c) => ({ v, q, ...defects[c] }));
}
