/** How far an element's interpolant is from what is given on it, as an error in the temperature. */
import { distance, type Vector } from "../../../geometry/faces/vector.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import { nodal } from "../integrals/row.js";
import type { Solve } from "../system/transformed.js";
import { largestIn, type InTime } from "./in-time.js";
import type { Sample } from "./samples.js";

/** How far an element's interpolant is from the boundary's data, as an error in temperature. */
export interface Misfit {
  error: number;
  /** Where it is largest. */
  point: Vector;
  /** The one direction in which the data need more nodes, 0 for u and 1 for v; or else −1. */
  axis: number;
}

/** The direction along which a misfit varies, if it is much the same across it. */
function directionOf(samples: Sample[], misfits: number[]): number {
  const total = samples.reduce((sum, { weight }, i) => sum + weight * misfits[i] ** 2, 0);
  const explained = (["u", "v"] as const).map((key) => {
    // Lines of one u, or one v, each with its length across.
    const lines = new Map<number, number[]>();
    samples.forEach((sample, i) => {
      const [sum, weight] = lines.get(sample[key]) ?? [0, 0];
      lines.set(sample[key], [sum + sample.weight * misfits[i], weight + sample.weight]);
    });
    return [...lines.values()].reduce((all, [sum, weight]) => all + sum ** 2 / weight, 0) / total;
  });
  const [u, v] = explained.map((part) => 1 - part);
  return u < 0.2 * v ? 0 : v < 0.2 * u ? 1 : -1;
}

/** The misfit of element number `e`. */
export function misfitOn(e: number, { meshed, solutions, sampled }: Solve, inTime: InTime): Misfit {
  const [cell, samples] = [meshed.mesh.cells[e], meshed.samples[e]];
  if (samples.length === 0) return { error: 0, point: cell.centre, axis: -1 };
  const { face, nodes } = cell.element;
  const { transfer } = meshed.conditions.get(face.name)!;
  const misfits = samples.map(({ point, shapes }, i) => {
    const beta = transfer(point);
    return solutions.map(({ v, q }, c) => {
      const given = sampled[e][i][c];
      if (beta === Infinity) return given.minus(nodal(shapes, nodes, v));
      const rest = given.minus(nodal(shapes, nodes, q));
      return beta ? rest.minus(nodal(shapes, nodes, v).times(beta)) : rest;
    });
  });
  const sizes = inTime.largest(misfits);
  const worst = indexOfLargest(sizes);
  const { point } = samples[worst];
  const [beta, c] = [transfer(point), indexOfLargest(misfits[worst].map(({ re }) => Math.abs(re)))];
  const axis = directionOf(
    samples,
    misfits.map((misfit) => misfit[c].re),
  );
  // The skin takes this miss off at the surface, and about half is left below it.
  if (beta === Infinity) return { error: sizes[worst] / 2, point, axis };

  // A flux q on a half-space gives ∫ q·exp(−κr)/(2πr). The point's own sample counts as a disc.
  const { radius } = samples[worst];
  const distances = samples.map((sample) =>
    Math.max(distance(sample.point, point), sample.weight / (2 * Math.PI * sample.radius)),
  );
  const response = solutions.map(({ kappa }, c) => {
    const disc = new ComplexNumber(1).minus(kappa.times(-radius).exp()).over(kappa);
    return samples.reduce((sum, { weight }, i) => {
      const r = distances[i];
      const kernel =
        i === worst
          ? disc
          : kappa
              .times(-r)
              .exp()
              .times(weight / (2 * Math.PI * r));
      return sum.plus(kernel.times(misfits[i][c]));
    }, new ComplexNumber(0));
  });
  const error = largestIn(inTime.largest([response]));
  return { error: beta ? Math.min(error, sizes[worst] / beta) : error, point, axis };
}
