/** The boundary conditions of v = ũ − P, for all of a plan's cases at once. */
import type { FaceNode } from "../../../geometry/faces/mesh.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import type { ComplexNumber } from "../../../numerics/complex-number.js";
import { sumSeries, type Series } from "../loads/reciprocity.js";
import type { HeatModel } from "../problem.js";
import type { PlannedCase } from "./plan.js";

/** `weight`·P plus its slope along `direction`. */
export function seriesAt(
  cases: readonly PlannedCase[],
  point: Vector,
  weight: number,
  direction?: Vector,
): ComplexNumber[] {
  const terms = new Map<Series, Float64Array>();
  return cases.map(({ series, factors }) => {
    if (!terms.has(series)) terms.set(series, series.terms(point, weight, direction));
    return sumSeries(terms.get(series)!, factors);
  });
}

/** What v, or ∂v/∂n + β·v, must be at a point of the surface. */
export function boundaryData(
  { conditions }: HeatModel,
  cases: readonly PlannedCase[],
  { face, point, normal }: FaceNode,
): ComplexNumber[] {
  const { transfer, given } = conditions.get(face.name)!;
  const [beta, load] = [transfer(point), given(point, normal)];
  const series =
    beta === Infinity ? seriesAt(cases, point, 1) : seriesAt(cases, point, beta, normal);
  return cases.map((one, c) => load(one).minus(series[c]));
}
