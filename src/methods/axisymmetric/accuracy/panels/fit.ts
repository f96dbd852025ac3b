/** The polynomials' counterpart of Fα = f, Zhou & Chen (2019), eq. 36. */
import { factorReal } from "../../../../numerics/dense/lu.js";
import { matrixProduct, residentMatrix } from "../../../../numerics/dense/products.js";
import type { Basis, Sample } from "./basis.js";

/** Multiplies each sample's rows by the root of its share of the weights. */
function weigh(matrix: Float64Array, samples: Sample[], factor = 1): Float64Array {
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  const [block, weighed] = [matrix.length / samples.length, new Float64Array(matrix.length)];
  samples.forEach(({ weight }, p) => {
    const root = factor * Math.sqrt(weight / total);
    for (let i = p * block; i < (p + 1) * block; i++) weighed[i] = root * matrix[i];
  });
  return weighed;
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
  const gram = (a: Float64Array): Float64Array =>
    matrixProduct(a, a, size, a.length / size, size, { transposeA: true });
  const weighed = weigh(inside.force, inside.samples);
  const normal = gram(weighed);
  const penalty = gram(
    weigh(boundary.displacement, boundary.samples, (restraint * surface) / volume),
  );
  for (let i = 0; i < size * size; i += size + 1) penalty[i] += RIDGE * (normal[i] + penalty[i]);
  const lu = factorReal(
    normal.map((value, i) => value + penalty[i]),
    size,
    { allowSingular: true, illConditioned: true },
  );
  const rows = weighed.length / size;
  const transposed = new Float64Array(weighed.length);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < size; j++) transposed[j * rows + i] = weighed[i * size + j];
  }
  const [project, penalise] = [
    residentMatrix(transposed, size, rows),
    residentMatrix(penalty, size, size),
  ];
  return (force, columns) => {
    let step = lu.solve(project.times(weigh(force, inside.samples), columns), columns);
    const alpha = step.slice();
    for (let sweep = 1; sweep < SWEEPS; sweep++) {
      step = lu.solve(penalise.times(step, columns), columns);
      for (let i = 0; i < alpha.length; i++) alpha[i] += step[i];
    }
    return alpha;
  };
}
