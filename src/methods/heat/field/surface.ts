/** Values on the surface, from the nodes of the element that holds the point. */
import { shapesAt, type FaceElement } from "../../../geometry/faces/element.js";
import { frameAt } from "../../../geometry/faces/face.js";
import {
  along,
  AXES,
  cross,
  dot,
  norm,
  scaled,
  unit,
  type Vector,
} from "../../../geometry/faces/vector.js";
import { weightedSum, type ComplexNumber } from "../../../numerics/complex-number.js";
import { nodal } from "../integrals/row.js";
import { sumSeries } from "../loads/reciprocity.js";
import type { SolvedModel, SolvedWindow, Transformed } from "../system/transformed.js";

/** Some quantity's transform, for each solution of a window. */
export type Probe<Value = ComplexNumber> = (
  window: SolvedWindow,
) => (solution: Transformed) => Value;

/** Σ weights[i]·probes[i]. */
export function blend(probes: Probe[], weights: readonly number[]): Probe {
  return (window) => {
    const parts = probes.map((probe) => probe(window));
    return (solution) =>
      weightedSum(
        weights,
        parts.map((part) => part(solution)),
      );
  };
}

/** Adds the reciprocity series P to v, which gives ũ; or with a `direction`, their slopes along it. */
export function withSeries(point: Vector, v: ReturnType<Probe>, direction?: Vector): Probe {
  return ({ series }) => {
    const terms = series.terms(point, direction ? 0 : 1, direction);
    return (solution) => v(solution).plus(sumSeries(terms, solution.factors));
  };
}

/**
 * The outward normal, and the gradients of the parameters u and v along the surface. A pole has
 * none, so they are taken about `clearance` of the element away from it.
 */
function surfaceBasis(
  element: FaceElement,
  u: number,
  v: number,
  clearance = 1e-4,
): { u: number; v: number; normal: Vector; byU: Vector; byV: Vector } {
  const [midU, midV] = [element.u, element.v].map(({ from, to }) => (from + to) / 2);
  const [{ du, dv }, centre] = [frameAt(element.face, u, v), frameAt(element.face, midU, midV)];
  const area = norm(cross(du, dv));
  if (area < clearance * norm(cross(centre.du, centre.dv))) {
    const step = 2 * clearance;
    return surfaceBasis(element, u + (midU - u) * step, v + (midV - v) * step, clearance);
  }
  const normal = unit(cross(du, dv));
  return {
    u,
    v,
    normal,
    byU: scaled(cross(dv, normal), 1 / area),
    byV: scaled(cross(normal, du), 1 / area),
  };
}

/** The transformed temperature at (u, v) on an element: as prescribed, or from its nodes. */
export function surfaceTemperature(
  { conditions }: SolvedModel,
  element: FaceElement,
  u: number,
  v: number,
): Probe {
  const point = element.face.point(u, v);
  const { transfer, given } = conditions.get(element.face.name)!;
  if (transfer(point) === Infinity) {
    const { normal } = surfaceBasis(element, u, v);
    const load = given(point, normal);
    return () => load;
  }
  const shapes = shapesAt(element, u, v);
  return withSeries(point, (solution) => nodal(shapes, element.nodes, solution.v));
}

/** Along the surface it is the slope of the interpolant; across it, the flux. */
export function surfaceGradient(
  model: SolvedModel,
  element: FaceElement,
  atU: number,
  atV: number,
): Probe[] {
  const { normal } = surfaceBasis(element, atU, atV);
  const { u, v, byU, byV } = surfaceBasis(element, atU, atV, 0.05);
  const point = element.face.point(atU, atV);
  const shapes = shapesAt(element, atU, atV);
  // A central difference is exact for quadratics. Higher orders need a short one.
  const step = element.orders ? 1e-4 : 1;
  const slopes = (du: number, dv: number): Float64Array => {
    const [before, after] = [-1, 1].map((way) => shapesAt(element, u + way * du, v + way * dv));
    return after.map((value, i) => (value - before[i]) / (2 * (du + dv)));
  };
  const alongU = slopes(step * (element.u.to - element.u.from), 0);
  const alongV = slopes(0, step * (element.v.to - element.v.from));
  const { transfer, given } = model.conditions.get(element.face.name)!;
  // A prescribed flux is known better than its interpolant, which then serves only along the face.
  const prescribed = transfer(point) === 0;
  const flux: ReturnType<Probe> = prescribed
    ? given(point, normal)
    : ({ q }) => nodal(shapes, element.nodes, q);
  return AXES.map((axis, k) => {
    const direction = prescribed ? along(axis, normal, -normal[k]) : axis;
    const [a, b] = [dot(byU, direction), dot(byV, direction)];
    const weights = alongU.map((slope, i) => a * slope + b * alongV[i]);
    const component: ReturnType<Probe> = (solution) =>
      nodal(weights, element.nodes, solution.v).plus(flux(solution).times(normal[k]));
    return withSeries(point, component, direction);
  });
}
