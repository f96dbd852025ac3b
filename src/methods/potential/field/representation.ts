/** The potential and its gradient at any point, by eqs 1 and 6 of Li et al. (2021). */
import { ElementIntegrator } from "../integrals/element-integrals.js";
import { findClearances, formElementMoments } from "../fast/element-sources.js";
import type { Elements, NodalValues } from "../mesh/element.js";
import { emptyMultipoles, termsFor } from "../../../numerics/multipole/plan.js";
import {
  centreX,
  centreY,
  isLeaf,
  radiusOf,
  type Quadtree,
} from "../../../numerics/multipole/quadtree.js";

/** The potential, and its derivatives along x and y, in the mapped plane. */
export type LocalField = [number, number, number];

const TOLERANCE = 1e-13;
/** A cell's moments serve beyond this many radii. Single points repay a wide margin by short series. */
const RADII = 3;

/**
 * Forms the moments of the solution once. Each point then walks down the tree, at a cost that grows
 * as the logarithm of the number of elements.
 */
export function representation(
  elements: Elements,
  tree: Quadtree,
  values: NodalValues,
  constant: number,
): (x: number, y: number) => LocalField {
  const multipoles = emptyMultipoles(tree, TOLERANCE, termsFor(TOLERANCE, 1 / RADII));
  const clearances = findClearances(elements, tree);
  formElementMoments(multipoles, 0, { elements, clearances, values });
  const { moments, terms } = multipoles;
  const integrator = new ElementIntegrator(elements, true);
  const { single, double, singleGradient, doubleGradient } = integrator;
  const nodes = elements.order + 1;
  const sum = new Float64Array(3);

  function addElement(e: number, x: number, y: number): void {
    integrator.integrate(e, x, y);
    for (let j = 0; j < nodes; j++) {
      const flux = values.flux[e * nodes + j],
        potential = values.potential[e * nodes + j];
      sum[0] += single[j] * flux - double[j] * potential;
      sum[1] += singleGradient[2 * j] * flux - doubleGradient[2 * j] * potential;
      sum[2] += singleGradient[2 * j + 1] * flux - doubleGradient[2 * j + 1] * potential;
    }
  }

  /** W = m₀·ln D − Σ mₖ·tᵏ/k and W′ = Σ mₖ·tᵏ/D, with t = R/D and D = dx + i·dy. */
  function addCell(cell: number, dx: number, dy: number): void {
    const square = dx * dx + dy * dy,
      first = 2 * terms * cell;
    const tx = (radiusOf(tree, cell) * dx) / square,
      ty = (-radiusOf(tree, cell) * dy) / square;
    let value = (moments[first] * Math.log(square)) / 2,
      re = moments[first],
      im = 0;
    for (let k = 1, px = tx, py = ty; k < terms; k++) {
      const termX = moments[first + 2 * k] * px - moments[first + 2 * k + 1] * py;
      im += moments[first + 2 * k] * py + moments[first + 2 * k + 1] * px;
      re += termX;
      value -= termX / k;
      const next = px * tx - py * ty;
      py = px * ty + py * tx;
      px = next;
    }
    sum[0] += value;
    sum[1] += (re * dx + im * dy) / square;
    sum[2] += (re * dy - im * dx) / square;
  }

  return (x, y) => {
    sum.fill(0);
    for (let cell = 0; cell < tree.after.length;) {
      const dx = x - centreX(tree, cell),
        dy = y - centreY(tree, cell);
      if (dx * dx + dy * dy >= (RADII * radiusOf(tree, cell)) ** 2) {
        addCell(cell, dx, dy);
        cell = tree.after[cell];
        continue;
      }
      if (isLeaf(tree, cell)) {
        for (let i = tree.from[cell]; i < tree.to[cell]; i++) addElement(tree.items[i], x, y);
      }
      cell++;
    }
    const factor = -1 / (2 * Math.PI);
    return [factor * (sum[0] + constant), factor * sum[1], factor * sum[2]];
  };
}
