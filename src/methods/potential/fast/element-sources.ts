/** Elements as the sources of the fast multipole method: seen from afar, each is its Gauss points. */
import { sharedFloat64 } from "../../../numerics/pool/shared.js";
import { elementOf, SHAPE, trueLength } from "../mesh/element.js";
import type { Elements, NodalValues } from "../mesh/element.js";
import {
  clearance,
  elementRule,
  gaussPointsFor,
  jacobianSemiAxis,
  leastParameter,
  MOST_GAUSS_POINTS,
  RULE_ROW,
} from "../integrals/gauss-rules.js";
import { SOURCE } from "../../../numerics/multipole/kernel.js";
import { CONVERGENCE, type Multipoles } from "../../../numerics/multipole/plan.js";
import {
  buildQuadtree,
  distanceToCentre,
  leavesOf,
  radiusOf,
  type Quadtree,
} from "../../../numerics/multipole/quadtree.js";
import { formBranch } from "../../../numerics/multipole/upward.js";

const modulus = (x: number, y: number): number => Math.sqrt(x * x + y * y);

/** The quadtree over the elements: Fig. 6 of Li et al. (2021). */
export function buildElementTree(
  elements: Elements,
  leafSize = elements.order === 2 ? 16 : 32,
): Quadtree {
  const count = elements.shapes.length / SHAPE;
  const [centres, radii] = [new Float64Array(2 * count), new Float64Array(count)];
  for (let e = 0; e < count; e++) {
    const { ax, ay, bx, by, cx, cy } = elementOf(elements, e);
    radii[e] = modulus(ax, ay) + modulus(bx, by);
    centres[2 * e] = cx;
    centres[2 * e + 1] = cy;
  }
  return buildQuadtree(centres, leafSize, radii);
}

/** Each element's `clearance`, in the tree's order, from any target that is far from its leaf. */
export function findClearances(elements: Elements, tree: Quadtree): Float64Array {
  const clearances = sharedFloat64(tree.items.length);
  for (const leaf of leavesOf(tree, 0)) {
    for (let i = tree.from[leaf]; i < tree.to[leaf]; i++) {
      const z = elementOf(elements, tree.items[i]);
      const gap = radiusOf(tree, leaf) / CONVERGENCE - distanceToCentre(tree, leaf, z.cx, z.cy);
      const root = leastParameter(modulus(z.ax, z.ay), modulus(z.bx, z.by), gap);
      clearances[i] = clearance(Math.min(root, jacobianSemiAxis(z, elements.stretch)));
    }
  }
  return clearances;
}

/** Elements with their potentials and fluxes, as the sources of a field. */
export interface Layers {
  elements: Elements;
  clearances: Float64Array;
  values: NodalValues;
}

/** Forms a branch's moments of Σ singleⱼ·fluxⱼ − Σ doubleⱼ·φⱼ. */
export function formElementMoments(
  multipoles: Multipoles,
  branch: number,
  { elements, clearances, values }: Layers,
): void {
  const { order, stretch } = elements;
  const { flux: q, potential: p } = values;
  const { items, from, to } = multipoles.sources;
  const logTolerance = Math.log(multipoles.tolerance);
  formBranch(multipoles, branch, MOST_GAUSS_POINTS, (leaf, heap, start) => {
    let at = start;
    for (let i = from[leaf]; i < to[leaf]; i++) {
      const { ax, ay, bx, by, cx, cy } = elementOf(elements, items[i]);
      // Below order 2 the last node repeats, and the rule gives it no weight.
      const slot = items[i] * (order + 1),
        second = slot + Math.min(1, order);
      const q0 = q[slot],
        q1 = q[second],
        q2 = q[slot + order];
      const p0 = p[slot],
        p1 = p[second],
        p2 = p[slot + order];
      const needed = gaussPointsFor(clearances[i], order, logTolerance);
      const rule = elementRule(order, Math.min(MOST_GAUSS_POINTS, needed));
      for (let g = 0; g < rule.length; g += RULE_ROW) {
        const xi = rule[g],
          dx = bx + 2 * xi * ax,
          dy = by + 2 * xi * ay;
        const flux = rule[g + 1] * q0 + rule[g + 2] * q1 + rule[g + 3] * q2;
        const potential = rule[g + 1] * p0 + rule[g + 2] * p1 + rule[g + 3] * p2;
        heap[at] = cx + xi * (bx + xi * ax);
        heap[at + 1] = cy + xi * (by + xi * ay);
        heap[at + 2] = flux * trueLength(dx, dy, stretch);
        heap[at + 3] = potential * dy;
        heap[at + 4] = -potential * dx;
        at += SOURCE;
      }
    }
    return (at - start) / SOURCE;
  });
}
