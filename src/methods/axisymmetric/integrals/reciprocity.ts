/** Rows of the matrices F, Ψ and P of dual reciprocity, Zhou & Chen (2019), eqs 4 and 6. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import type { Model } from "../mesh/model.js";
import { constantRing, distanceRing, type RingBlocks, type RingPair } from "./ring-kernels.js";

/** Three rows each, for the components r, θ and z, with a column for each basis function. */
export type BasisRows = Record<keyof RingBlocks, Float64Array>;

/** Room for the rows of one point. */
export function emptyBasisRows({ size }: Model): BasisRows {
  const [force, displacement, traction] = [0, 1, 2].map(() => new Float64Array(3 * size));
  return { force, displacement, traction };
}

/** The fields of every basis function at one point. */
export function basisRows(
  model: Model,
  [r, z]: PlanePoint,
  [nr, nz]: PlanePoint = [0, 0],
  rows = emptyBasisRows(model),
): BasisRows {
  const { size, slots, points, components } = model;
  const kernel = distanceRing(model.wavenumber, model.poissonRatio, model.polynomials);
  // A constant has no centre. With one particular solution for all, about the origin, the large
  // terms of a large A cancel as exactly in Ψ and P as they do in F.
  const fromOrigin = { radius: 0, dr: r, dz: z, nr, nz };
  const constant = constantRing(model.wavenumber, model.poissonRatio, model.constant)(fromOrigin);
  const { force, displacement, traction } = rows;
  const pair: RingPair = { radius: 0, dr: 0, dz: 0, nr, nz };
  for (let p = 0; p < points.length; p++) {
    pair.radius = points[p][0];
    pair.dr = r - points[p][0];
    pair.dz = z - points[p][1];
    const blocks = kernel(pair);
    for (let c = 0; c < components.length; c++) {
      const i = components[c];
      const slot = slots[p][i];
      if (slot < 0) continue;
      for (let d = 0; d < components.length; d++) {
        const j = components[d];
        const at = j * size + slot;
        const k = 3 * i + j;
        force[at] = constant.force[k] + blocks.force[k];
        displacement[at] = constant.displacement[k] + blocks.displacement[k];
        traction[at] = constant.traction[k] + blocks.traction[k];
      }
    }
  }
  return rows;
}
