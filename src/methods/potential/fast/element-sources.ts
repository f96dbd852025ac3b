/** Elements as the sources of the fast multipole method: seen from afar, each is its Gauss points. */
import { sharedInt32 } from "../../../numerics/pool/shared.js";
import { coordinate, SHAPE_FUNCTIONS, trueLength } from "../mesh/element.js";
import type { Elements, NodalValues } from "../mesh/element.js";
import {
  flatGaussRule,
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
  type Quadtree,
} from "../../../numerics/multipole/quadtree.js";
import { formBranch } from "../../../numerics/multipole/upward.js";

/** x and y of a, and of b. */
function coefficients({ shapes }: Elements, e: number): [number, number, number, number] {
  const at = 6 * e;
  return [
    shapes[at + 4],
    shapes[at + 5],
    (shapes[at + 2] - shapes[at]) / 2,
    (shapes[at + 3] - shapes[at + 1]) / 2,
  ];
}

export function buildElementTree(elements: Elements): Quadtree {
  const count = elements.shapes.length / 6;
  const [centres, radii] = [new Float64Array(2 * count), new Float64Array(count)];
  for (let e = 0; e < count; e++) {
    const [ax, ay, bx, by] = coefficients(elements, e);
    radii[e] = Math.hypot(ax, ay) + Math.hypot(bx, by);
    centres[2 * e] = coordinate(elements, e, 0, 0);
    centres[2 * e + 1] = coordinate(elements, e, 0, 1);
  }
  return buildQuadtree(centres, elements.order === 2 ? 16 : 32, radii);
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
      const [ax, ay, bx, by] = coefficients(elements, tree.items[i]);
      const offCentre = distanceToCentre(tree, leaf, tree.points[2 * i], tree.points[2 * i + 1]);
      const root = leastParameter(
        Math.hypot(ax, ay),
        Math.hypot(bx, by),
        tree.discs[3 * leaf + 2] / CONVERGENCE - offCentre,
      );
      const nearest = Math.min(root, jacobianSemiAxis(ax, ay, bx, by, elements.stretch));
      counts[i] = Math.min(
        MOST_GAUSS_POINTS,
        gaussPointsFor(nearest, elements.order, Math.log(tolerance)),
      );
    }
  }
  return counts;
}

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
  const { order, shapes, stretch } = elements;
  const { items, from, to } = multipoles.sources;
  const functions = SHAPE_FUNCTIONS[order];
  formBranch(multipoles, branch, MOST_GAUSS_POINTS, (leaf, heap, start) => {
    let at = start;
    for (let i = from[leaf]; i < to[leaf]; i++) {
      const e = items[i];
      const ax = shapes[6 * e + 4],
        ay = shapes[6 * e + 5];
      const bx = (shapes[6 * e + 2] - shapes[6 * e]) / 2,
        by = (shapes[6 * e + 3] - shapes[6 * e + 1]) / 2;
      const cx = shapes[6 * e] + bx - ax,
        cy = shapes[6 * e + 1] + by - ay;
      // The flux and the potential as polynomials in ξ.
      let q0 = 0,
        q1 = 0,
        q2 = 0,
        p0 = 0,
        p1 = 0,
        p2 = 0;
      for (let j = 0, slot = e * (order + 1); j <= order; j++, slot++) {
        q0 += functions[3 * j] * values.flux[slot];
        q1 += functions[3 * j + 1] * values.flux[slot];
        q2 += functions[3 * j + 2] * values.flux[slot];
        p0 += functions[3 * j] * values.potential[slot];
        p1 += functions[3 * j + 1] * values.potential[slot];
        p2 += functions[3 * j + 2] * values.potential[slot];
      }
      const rule = flatGaussRule(gaussCounts[i]);
      for (let g = 0; g < rule.length; g += 2) {
        const xi = rule[g],
          dx = bx + 2 * xi * ax,
          dy = by + 2 * xi * ay;
        const potential = rule[g + 1] * (p0 + xi * (p1 + xi * p2));
        heap[at++] = cx + xi * (bx + xi * ax);
        heap[at++] = cy + xi * (by + xi * ay);
        heap[at++] = rule[g + 1] * (q0 + xi * (q1 + xi * q2)) * trueLength(dx, dy, stretch);
        heap[at++] = potential * dy;
        heap[at++] = -potential * dx;
      }
    }
    return (at - start) / SOURCE;
  });
}
