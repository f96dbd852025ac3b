/** What a solution leaves unmet between the nodes, sent through the system while it is at hand. */
import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { complexZeros, integrateRows, nodal, type MomentRow } from "../integrals/row.js";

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

interface SystemAtS {
  /** The nodes' rows. */
  rows: MomentRow[];
  single: ComplexArray;
  double: ComplexArray;
  /** The change in case c's solution for a change in its right-hand side. */
  correct(c: number, load: ComplexArray): { v: ComplexArray };
}

const entry = ({ re, im }: ComplexArray, k: number): ComplexNumber =>
  new ComplexNumber(re[k], im[k]);

/** The defects of each solution at one value of s. */
export function findDefects(
  { points, elements }: DefectSetup,
  solutions: { v: ComplexArray; q: ComplexArray; means: ComplexArray }[],
  { rows, single, double, correct }: SystemAtS,
): Defects[] {
  const n = solutions[0].v.re.length;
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
  const between = points.map(({ row }) => row);
  const [fluxes, values] = [solutions.map(({ q }) => q), solutions.map(({ v }) => v)];
  const gq = integrateRows(between, 0, single, fluxes);
  const hv = integrateRows(between, 1, double, values);
  points.forEach(({ freeTerm, element, shapes, spread }, p) => {
    values.forEach((v, c) => {
      const interpolant = shapes ? nodal(shapes, elements[element!].nodes, v) : 0;
      const residual = entry(gq[c], p).minus(entry(hv[c], p)).over(freeTerm).minus(interpolant);
      [residuals[c].re[p], residuals[c].im[p]] = [residual.re, residual.im];
      if (spread) toNodes(unmet[c], element!, residual.times(freeTerm), spread);
    });
  });
  const atNodes = solutions.map(() => complexZeros(n));
  const missedFluxes = solutions.map(({ v, q, means: given }, c) => {
    const missedFlux = complexZeros(elements.length);
    elements.forEach(({ nodes, means }, e) => {
      if (!means) return;
      const held = nodal(means.shapes, nodes, q).plus(nodal(means.transfer, nodes, v));
      const missed = entry(given, e).minus(held);
      [missedFlux.re[e], missedFlux.im[e]] = [missed.re, missed.im];
      toNodes(atNodes[c], e, missed);
    });
    return missedFlux;
  });
  return integrateRows(rows, 0, single, atNodes).map((heat, c) => ({
    residuals: residuals[c],
    drift: correct(c, unmet[c]).v,
    missedFlux: missedFluxes[c],
    missedHeat: correct(c, heat).v,
  }));
}
