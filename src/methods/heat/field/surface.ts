/** Values on the surface, from the nodes of the element that holds the point. */
import { shapeFunctions, type FaceElement } from "../../../geometry/faces/element.js";
import { frameAt } from "../../../geometry/faces/face.js";
import { along, cross, norm, scaled, unit, type Vector } from "../../../geometry/faces/vector.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { combine } from "../loads/reciprocity.js";
import type { SolvedModel, SolvedWindow, Transformed } from "../system/transformed.js";

/** Some quantity's transform, for each solution of a window. */
export type Probe<Value> = (window: SolvedWindow) => (solution: Transformed) => Value;

function shapesAt(element: FaceElement, u: number, v: number): Float64Array {
  const shapes = new Float64Array(8);
  shapeFunctions(element, u, v, shapes);
  return shapes;
}

function nodal({ nodes }: FaceElement, { re, im }: ComplexArray): ComplexNumber[] {
  return nodes.map((j) => new ComplexNumber(re[j], im[j]));
}

/** Adds the reciprocity series P to v, which gives ũ. */
export function withSeries(
  point: Vector,
  v: (solution: Transformed) => ComplexNumber,
): Probe<ComplexNumber> {
  return ({ series }) => {
    const values = series.map((term) => term.value(point));
    return (solution) => v(solution).plus(combine(values, solution.factors));
  };
}

/** Likewise for the three components of the gradient. */
export function withSeriesGradient(
  point: Vector,
  v: (solution: Transformed) => ComplexNumber[],
): Probe<ComplexNumber[]> {
  return ({ series }) => {
    const gradients = series.map((term) => term.gradient(point));
    const slopes = [0, 1, 2].map((k) => gradients.map((gradient) => gradient[k]));
    return (solution) =>
      v(solution).map((part, k) => part.plus(combine(slopes[k], solution.factors)));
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
    return surfaceBasis(
      element,
      u + (midU - u) * 2 * clearance,
      v + (midV - v) * 2 * clearance,
      clearance,
    );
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

export function surfaceTemperature(
  { conditions }: SolvedModel,
  element: FaceElement,
  u: number,
  v: number,
): Probe<ComplexNumber> {
  const point = element.face.point(u, v);
  const { transfer, given } = conditions.get(element.face.name)!;
  if (transfer(point) === Infinity) {
    const { normal } = surfaceBasis(element, u, v);
    return () =>
      ({ s }) =>
        given(s, point, normal);
  }
  const shapes = shapesAt(element, u, v);
  return withSeries(point, (solution) => combine(shapes, nodal(element, solution.v)));
}

/** Along the surface it is the slope of the interpolant; across it, the flux. */
export function surfaceGradient(
  model: SolvedModel,
  element: FaceElement,
  atU: number,
  atV: number,
): Probe<ComplexNumber[]> {
  const { normal } = surfaceBasis(element, atU, atV);
  const { u, v, byU, byV } = surfaceBasis(element, atU, atV, 0.05);
  const point = element.face.point(atU, atV);
  const shapes = shapesAt(element, atU, atV);
  // A central difference is exact for these quadratics.
  const [du, dv] = [element.u, element.v].map(({ from, to }) => to - from);
  const slopes = [
    [du, 0],
    [0, dv],
  ].map(([a, b]) => {
    const before = shapesAt(element, u - a, v - b);
    return shapesAt(element, u + a, v + b).map((value, i) => (value - before[i]) / (2 * (a + b)));
  });
  const gradients = Array.from(shapes, (_, i) =>
    along(scaled(byU, slopes[0][i]), byV, slopes[1][i]),
  );
  const weights = [0, 1, 2].map((k) => gradients.map((gradient) => gradient[k]));
  const interpolated = withSeriesGradient(point, (solution) => {
    const q = combine(shapes, nodal(element, solution.q));
    return normal.map((n, k) => combine(weights[k], nodal(element, solution.v)).plus(q.times(n)));
  });
  const { transfer, given } = model.conditions.get(element.face.name)!;
  if (transfer(point) !== 0) return interpolated;
  // A prescribed flux is known better than its interpolant.
  return (window) => {
    const gradientOf = interpolated(window);
    return (solution) => {
      const gradient = gradientOf(solution);
      const excess = combine(normal, gradient).minus(given(solution.s, point, normal));
      return gradient.map((part, k) => part.minus(excess.times(normal[k])));
    };
  };
}
