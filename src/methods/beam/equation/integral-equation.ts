/**
 * The integral equation, Elfelsoufi & Azrar (2005), eqs 12 and 14, within one cell.
 *
 * We take the fundamental solution of eq. 5 that vanishes left of the source,
 * W*(s, x) = ∫ₓˢ (s − t)(t − x)/K₁(t) dt. Any other differs by terms that the boundary values absorb.
 * The state at s is then the state at the cell's start carried along, plus a particular solution
 * for the load in between (eq. 10). Carrying it from cell to cell gives the same equations as
 * integrating over the whole beam, but in a band matrix.
 */
import { lagrange } from "../../../numerics/polynomials/lagrange.js";
import { lastAtOrBefore, type Cell } from "./grid.js";
import type { Model } from "../model.js";
import { NODES, ORDER, SECOND_INTEGRAL, WEIGHTS } from "./quadrature.js";

/**
 * Deflection, slope, moment and transverse force V = M′ + λW′. The last two are in units of the
 * mean stiffness.
 */
export type State = [number, number, number, number];

/** A stretch on which all is smooth, with values at its Gauss points, over the mean stiffness. */
export interface Stretch {
  length: number;
  flexibility: number[];
  mass: number[];
  foundation: number[];
  distributed: number[];
  /** One list for each of the cell's nodes. */
  basis: number[][];
}

/** The part of a cell between two fractions of it, cut at the edges of the smooth pieces. */
export function stretchesOf(model: Model, cell: Cell, start: number, end: number): Stretch[] {
  const { edges, meanStiffness: unit } = model;
  const size = cell.to - cell.from;
  const cuts = [start];
  for (let k = lastAtOrBefore(edges, cell.from); edges[k] < cell.to; k++) {
    const t = (edges[k] - cell.from) / size;
    if (t > start && t < end) cuts.push(t);
  }
  return cuts.map((from, k) => {
    const share = (cuts[k + 1] ?? end) - from;
    const ts = NODES.map((t) => from + share * t);
    const xs = ts.map((t) => cell.from + size * t);
    return {
      length: size * share,
      flexibility: xs.map((x) => model.flexibility.at(x) * unit),
      mass: xs.map((x) => model.mass.at(x) / unit),
      foundation: xs.map((x) => model.foundation.at(x) / unit),
      distributed: xs.map((x) => model.distributed.at(x) / unit),
      basis: cell.nodes.map((_, j) => ts.map((t) => lagrange(cell.nodes, j, t))),
    };
  });
}

/** What acts at Gauss point i of a stretch. */
export interface Action {
  /** Force per length. */
  lateral?: (stretch: Stretch, i: number) => number;
  /** The axial load's moment about the cell's start. It bends the beam, but isn't carried along. */
  moment?: (stretch: Stretch, i: number) => number;
}

const load = new Float64Array(ORDER);

/** Solves V′ = lateral, M′ = V, θ′ = (M + moment)/K₁ and W′ = θ along the stretches. */
export function carry(start: State, stretches: Stretch[], { lateral, moment }: Action): State {
  let [w, slope, m, v] = start;
  for (const stretch of stretches) {
    const h = stretch.length;
    for (let i = 0; i < ORDER; i++) load[i] = lateral ? lateral(stretch, i) : 0;
    const [m0, v0] = [m, v];
    w += h * slope;
    m += h * v;
    for (let i = 0; i < ORDER; i++) {
      let bending = m0 + v0 * h * NODES[i] + (moment ? moment(stretch, i) : 0);
      if (lateral) {
        for (let j = 0; j < ORDER; j++) bending += h * h * SECOND_INTEGRAL[i * ORDER + j] * load[j];
      }
      const turn = h * WEIGHTS[i] * bending * stretch.flexibility[i];
      const force = h * WEIGHTS[i] * load[i];
      const arm = h * (1 - NODES[i]);
      w += arm * turn;
      slope += turn;
      m += arm * force;
      v += force;
    }
  }
  return [w, slope, m, v];
}
