/** The polynomials' counterpart of Fα = f, Zhou & Chen (2019), eq. 36. */
import { copyBlock, view } from "../../../../numerics/dense/copy.js";
import { factorReal } from "../../../../numerics/dense/lu.js";
import { matrixProduct } from "../../../../numerics/dense/products.js";
import { add, resident, residentZeros } from "../../system/arrays.js";
import type { Basis, Sample } from "./basis.js";

/** Aᵀ·W, where A has `size` columns, and W has each sample's weight times `factor`. */
function weighted(a: Float64Array, size: number, samples: Sample[], factor: number): Float64Array {
  const rows = a.length / size;
  const width = rows / samples.length;
  const result = residentZeros(size, rows);
  samples.forEach(({ weight }, p) => {
    const [from, to] = [view(a, p * width * size, 1, size), view(result, p * width, rows)];
    copyBlock(size, width, from, to, factor * weight);
  });
  return result;
}

/** Keeps the normal equations regular where the section fills little of its box. */
const RIDGE = 1e-13;
/** Each further sweep takes most of the penalty's bias out of the fit. */
const SWEEPS = 4;

/**
 * Finds the coefficients α for a body force, by least squares over the volume. An eigenvalue then
 * has only the square of the fit's error. Many ψ have the same force, so a penalty picks the one
 * that is smallest on the boundary, where the panels have to cancel it.
 */
export function forceFitter(
  { terms: { length: size }, restraint }: Basis,
  inside: { samples: Sample[]; force: Float64Array },
  boundary: { samples: Sample[]; displacement: Float64Array },
): (force: Float64Array, columns: number) => Float64Array {
  const [volume, surface] = [inside, boundary].map(({ samples }) =>
    samples.reduce((sum, { weight }) => sum + weight, 0),
  );
  const [{ force }, { displacement }] = [inside, boundary];
  const rows = force.length / size;
  const projection = weighted(force, size, inside.samples, 1 / volume);
  const normal = matrixProduct(projection, force, size, rows, size);
  const onSurface = weighted(
    displacement,
    size,
    boundary.samples,
    (restraint / volume) ** 2 * surface,
  );
  const penalty = matrixProduct(onSurface, displacement, size, displacement.length / size, size);
  for (let i = 0; i < size * size; i += size + 1) penalty[i] += RIDGE * (normal[i] + penalty[i]);
  add(normal, penalty);
  const lu = factorReal(normal, size, { allowSingular: true, illConditioned: true });
  const [project, penalise] = [resident(projection, size, rows), resident(penalty, size, size)];
  return (load, columns) => {
    let step = lu.solve(project.times(load, columns), columns);
    const alpha = step.slice();
    for (let sweep = 1; sweep < SWEEPS; sweep++) {
      step = lu.solve(penalise.times(step, columns), columns);
      add(alpha, step);
    }
    return alpha;
  };
}
