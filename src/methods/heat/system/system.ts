/** Assembles and solves the boundary equations for one value of s. This runs on the worker pool. */
import { norm2 } from "../../../numerics/dense/entries.js";
import { DenseSystem } from "../../../numerics/dense/iterate.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { ComplexNumber, type ComplexLike } from "../../../numerics/complex-number.js";
import { withWorkspace } from "../../../numerics/kernel/workspace.js";
import { findDefects, type Defects, type DefectSetup } from "../checks/defects.js";
import { layerSeries } from "../integrals/radial.js";
import { addRow, complexZeros, integrateRows, type MomentRow } from "../integrals/row.js";

/** What all values of s share. */
export interface BoundarySystem {
  panels: number[];
  rows: MomentRow[];
  /** c of eq. 14 at each node, by the rows' own quadrature, so that a constant solves s = 0 exactly. */
  freeTerms: number[];
  /** β in ∂v/∂n + β·v = given, at each node. Infinity stands for v = given. */
  transfer: number[];
  /** The first node of each face. */
  faceStarts: number[];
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

/**
 * The residual that is left at a complex s: the widest contour magnifies it some 20,000 times.
 * At a real s, Gaver's differences need every digit.
 */
const CONTOUR_TOLERANCE = 1e-12;

/**
 * Where v is the unknown, a column is near that of ½·I. Where q is, it comes from G, and needs a
 * preconditioner: a block for each run of such nodes on one face, of at most a quarter of all nodes.
 */
function fixedBlocks(fixed: boolean[], faceStarts: number[]): number[][] {
  const blocks: number[][] = [];
  for (const j of fixed.keys()) {
    if (!fixed[j]) continue;
    const last = blocks.at(-1);
    if (last?.[1] === j && !faceStarts.includes(j) && j - last[0] < fixed.length / 4) last[1]++;
    else blocks.push([j, j + 1]);
  }
  return blocks;
}

/** c·v + H·v − G·q = 0: Guo et al. (2013), eqs 27 and 28, with R moved into v. */
export function solveBoundary(
  job: BoundaryJob,
  { panels, rows, freeTerms, transfer, faceStarts, checks }: BoundarySystem,
): (BoundaryValues & Defects)[] {
  const n = rows.length;
  const kappa = ComplexNumber.from(job.kappa);
  const { single, double } = layerSeries(panels, kappa);
  // Where β is large, q is the unknown, and v = known − q/β. Elsewhere v is, and q = known − β·v.
  // So neither is found from a difference that cancels.
  const fixed = transfer.map((beta) => beta * panels[1] > 1);
  const vPerUnknown = Float64Array.from(transfer, (beta, j) => (fixed[j] ? -1 / beta : 1));
  const qPerUnknown = Float64Array.from(transfer, (beta, j) => (fixed[j] ? 1 : -beta));
  const known = job.cases.map(({ given }) => {
    const [v, q] = [n, n].map(complexZeros);
    for (let j = 0; j < n; j++) {
      const part = fixed[j] ? v : q;
      const divisor = fixed[j] && transfer[j] < Infinity ? transfer[j] : 1;
      part.re[j] = given.re[j] / divisor;
      part.im[j] = given.im[j] / divisor;
    }
    return { v, q };
  });

  const [knownV, knownQ] = [known.map(({ v }) => v), known.map(({ q }) => q)];
  const loads = integrateRows(rows, 0, single, knownQ);
  integrateRows(rows, 1, double, knownV).forEach((hv, c) => {
    for (let i = 0; i < n; i++) {
      loads[c].re[i] -= hv.re[i] + freeTerms[i] * knownV[c].re[i];
      loads[c].im[i] -= hv.im[i] + freeTerms[i] * knownV[c].im[i];
    }
  });

  const planes = kappa.im === 0 ? 1 : 2;
  const name = "The boundary element matrix";
  return withWorkspace(name, DenseSystem.size(n, planes), (space) => {
    // The checks solve twice more, but for fewer digits.
    const system = new DenseSystem(space, n, planes, {
      name,
      blocks: fixedBlocks(fixed, faceStarts),
      loads: loads.length * (checks.points.length > 0 ? 2 : 1),
    });
    const ofG = qPerUnknown.map((q) => -q);
    for (let i = 0; i < n; i++) {
      const row = system.matrix.map((plane) => plane.subarray(i * n, (i + 1) * n).fill(0));
      addRow(rows[i], 0, single, ofG, row);
      addRow(rows[i], 1, double, vPerUnknown, row);
      row[0][i] += freeTerms[i] * vPerUnknown[i];
    }

    /** The values that `load` adds to `start`. A correction needs no more digits than its case has. */
    function solve(c: number, load: ComplexArray, start?: BoundaryValues): BoundaryValues {
      const size = ({ re, im }: ComplexArray): number => Math.hypot(norm2(re), norm2(im));
      const digits = planes > 1 ? CONTOUR_TOLERANCE : Number.EPSILON;
      const tolerance = digits * Math.max(1, size(loads[c]) / size(load) || 1);
      const [re, im] = system.solve([load.re, load.im].slice(0, planes), tolerance);
      const { v, q } = start ?? { v: complexZeros(n), q: complexZeros(n) };
      for (let j = 0; j < n; j++) {
        v.re[j] += vPerUnknown[j] * re[j];
        q.re[j] += qPerUnknown[j] * re[j];
        v.im[j] += im ? vPerUnknown[j] * im[j] : 0;
        q.im[j] += im ? qPerUnknown[j] * im[j] : 0;
      }
      return { v, q };
    }
    const solutions = loads.map((load, c) => ({
      ...solve(c, load, known[c]),
      means: job.cases[c].means,
    }));
    const defects = findDefects(checks, solutions, { rows, single, double, correct: solve });
    return solutions.map(({ v, q }, c) => ({ v, q, ...defects[c] }));
  });
}
