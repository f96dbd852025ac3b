/** What a solution leaves unmet between the nodes, sent through the factors while they are at hand. */
import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { complexDot, complexZeros, integrateRow, nodal, type MomentRow } from "../integrals/row.js";

/** What the checks need of the mesh. It serves every value of s. */
export interface DefectSetup {
  /** Points between the nodes, and then some inside the body, which have no `element`. */
  points: {
    row: MomentRow;
    freeTerm: number;
    element?: number;
    shapes?: Float64Array;
    /** How much of the residual each of the element's nodes takes. */
    spread?: number[];
  }[];
  elements: {
    nodes: number[];
    area: number;
    /** The means of each shape function, and of β times it. Only where a flux may be missed. */
    means?: { shapes: Float64Array; transfer: Float64Array };
  }[];
}

/** What one case leaves unmet, at one value of s. */
export interface Defects {
  /** At each point, v by eq. 38, less the interpolant if it is on the surface. */
  residuals: ComplexArray;
  /** The change in v that the residuals would make. In a thin body it far exceeds them. */
  drift: ComplexArray;
  /** For each element, the mean flux that its nodes miss; and the change in v that those would make. */
  missedFlux: ComplexArray;
  missedHeat: ComplexArray;
}

interface Factored {
  single: ComplexArray;
  double: ComplexArray;
  singleLayer: { re: Float32Array; im: Float32Array };
  solve(load: ComplexArray): { v: ComplexArray };
}

function times({ re, im }: Factored["singleLayer"], x: ComplexArray): ComplexArray {
  const n = x.re.length;
  const result = complexZeros(n);
  for (let i = 0, at = 0; i < n; i++) {
    let [a, b] = [0, 0];
    for (let j = 0; j < n; j++, at++) {
      a += re[at] * x.re[j] - im[at] * x.im[j];
      b += re[at] * x.im[j] + im[at] * x.re[j];
    }
    [result.re[i], result.im[i]] = [a, b];
  }
  return result;
}

/** The defects of each solution that shares these factors. */
export function findDefects(
  { points, elements }: DefectSetup,
  solutions: { v: ComplexArray; q: ComplexArray; means: ComplexArray }[],
  { single, double, singleLayer, solve }: Factored,
): Defects[] {
  const n = solutions[0].v.re.length;
  const [g, h] = [n, n].map(complexZeros);
  const residuals = solutions.map(() => complexZeros(points.length));
  const areas = new Float64Array(n);
  for (const { nodes, area } of elements) for (const j of nodes) areas[j] += area;
  /** Adds an element's value to its nodes. Elements that share a node count by their areas. */
  function toNodes(sums: ComplexArray, e: number, value: ComplexNumber, spread?: number[]): void {
    elements[e].nodes.forEach((j, a) => {
      const weight = ((spread?.[a] ?? 1) * elements[e].area) / areas[j];
      sums.re[j] += weight * value.re;
      sums.im[j] += weight * value.im;
    });
  }
  const unmet = solutions.map(() => complexZeros(n));
  points.forEach(({ row, freeTerm, element, shapes, spread }, p) => {
    integrateRow(row, 0, single, g);
    integrateRow(row, 1, double, h);
    solutions.forEach(({ v, q }, c) => {
      const interpolant = shapes ? nodal(shapes, elements[element!].nodes, v) : 0;
      const residual = complexDot(g, q).minus(complexDot(h, v)).over(freeTerm).minus(interpolant);
      [residuals[c].re[p], residuals[c].im[p]] = [residual.re, residual.im];
      if (spread) toNodes(unmet[c], element!, residual.times(freeTerm), spread);
    });
  });
  return solutions.map(({ v, q, means: given }, c) => {
    const [missedFlux, atNodes] = [elements.length, n].map(complexZeros);
    elements.forEach(({ nodes, means }, e) => {
      if (!means) return;
      const held = nodal(means.shapes, nodes, q).plus(nodal(means.transfer, nodes, v));
      const missed = new ComplexNumber(given.re[e], given.im[e]).minus(held);
      [missedFlux.re[e], missedFlux.im[e]] = [missed.re, missed.im];
      toNodes(atNodes, e, missed);
    });
    return {
      residuals: residuals[c],
      drift: solve(unmet[c]).v,
      missedFlux,
      missedHeat: singleLayer.re.length ? solve(times(singleLayer, atNodes)).v : complexZeros(n),
    };
  });
}
