/** Elements as the sources of the fast multipole method: seen from afar, each is its Gauss points. */
import { SHAPE_FUNCTIONS } from "../../../geometry/plane/element.js";
import { sharedInt32 } from "../../../numerics/pool/shared.js";
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";
import { elementOf, SHAPE, trueLength } from "../mesh/element.js";
import type { Elements, NodalValues } from "../mesh/element.js";
import {
  gaussPointsFor,
  jacobianSemiAxis,
  leastParameter,
  MOST_GAUSS_POINTS,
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

/** The quadtree over the elements: Fig. 6 of Li et al. (2021). */
export function buildElementTree(
  elements: Elements,
  leafSize = elements.order === 2 ? 16 : 32,
): Quadtree {
  const count = elements.shapes.length / SHAPE;
  const [centres, radii] = [new Float64Array(2 * count), new Float64Array(count)];
  for (let e = 0; e < count; e++) {
    const { ax, ay, bx, by, cx, cy } = elementOf(elements, e);
    radii[e] = Math.hypot(ax, ay) + Math.hypot(bx, by);
    centres[2 * e] = cx;
    centres[2 * e + 1] = cy;
  }
  return buildQuadtree(centres, leafSize, radii);
}

/** The Gauss points that each element needs, in the tree's order, for any target far from its leaf. */
export function countGaussPoints(
  elements: Elements,
  tree: Quadtree,
  tolerance: number,
): Int32Array {
  const counts = sharedInt32(tree.items.length);
  for (const leaf of leavesOf(tree, 0)) {
    for (let i = tree.from[leaf]; i < tree.to[leaf]; i++) {
      const z = elementOf(elements, tree.items[i]);
      const gap = radiusOf(tree, leaf) / CONVERGENCE - distanceToCentre(tree, leaf, z.cx, z.cy);
      const root = leastParameter(Math.hypot(z.ax, z.ay), Math.hypot(z.bx, z.by), gap);
      const nearest = Math.min(root, jacobianSemiAxis(z, elements.stretch));
      const needed = gaussPointsFor(nearest, elements.order, Math.log(tolerance));
      counts[i] = Math.min(MOST_GAUSS_POINTS, needed);
    }
  }
  return counts;
}

/** Elements with their potentials and fluxes, as the sources of a field. */
export interface Layers {
  elements: Elements;
  gaussCounts: Int32Array;
  values: NodalValues;
}

/** Forms a branch's moments of Σ singleⱼ·fluxⱼ − Σ doubleⱼ·φⱼ. */
export function formElementMoments(
  multipoles: Multipoles,
  branch: number,
  { elements, gaussCounts, values }: Layers,
): void {
  const { order, stretch } = elements;
  const { items, from, to } = multipoles.sources;
  const functions = SHAPE_FUNCTIONS[order];
  formBranch(multipoles, branch, MOST_GAUSS_POINTS, (leaf, heap, start) => {
    let at = start;
    for (let i = from[leaf]; i < to[leaf]; i++) {
      const e = items[i];
      const { ax, ay, bx, by, cx, cy } = elementOf(elements, e);
      // The flux and the potential as polynomials in ξ.
      let [q0, q1, q2, p0, p1, p2] = [0, 0, 0, 0, 0, 0];
      for (let j = 0, slot = e * (order + 1); j <= order; j++, slot++) {
        q0 += functions[3 * j] * values.flux[slot];
        q1 += functions[3 * j + 1] * values.flux[slot];
        q2 += functions[3 * j + 2] * values.flux[slot];
        p0 += functions[3 * j] * values.potential[slot];
        p1 += functions[3 * j + 1] * values.potential[slot];
        p2 += functions[3 * j + 2] * values.potential[slot];
      }
      const { nodes, weights } = gaussLegendre(gaussCounts[i]);
      for (let g = 0; g < nodes.length; g++) {
        const xi = nodes[g],
          dx = bx + 2 * xi * ax,
          dy = by + 2 * xi * ay;
        const flux = weights[g] * (q0 + xi * (q1 + xi * q2));
        const potential = weights[g] * (p0 + xi * (p1 + xi * p2));
        heap[at++] = cx + xi * (bx + xi * ax);
        heap[at++] = cy + xi * (by + xi * ay);
        heap[at++] = flux * trueLength(dx, dy, stretch);
        heap[at++] = potential * dy;
        heap[at++] = -potential * dx;
      }
    }
    return (at - start) / SOURCE;
  });
}
