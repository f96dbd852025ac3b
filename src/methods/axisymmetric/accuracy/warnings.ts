/** Says where a mesh's modes can't be trusted. Eigenvalues are squared shear wavenumbers. */
import { placeInterior } from "../mesh/interior.js";
import { measure, type BoundaryMesh } from "../mesh/mesh.js";
import { vectorAt, type Model } from "../mesh/model.js";
import type { MeshSpectrum } from "../system/spectrum.js";

/** About four elements to a wave. */
const MOST_RIPPLE = 0.3;
/** Quadratic elements that are longer than this many wall thicknesses are too stiff in bending. */
const MOST_SLENDERNESS = 4;
/** About how many points look for gaps: a prime, to keep them off the grid of interior points. */
const PROBES = 997;

/** The furthest that the inside of the section gets from every node and interior point. */
function largestGap(mesh: BoundaryMesh, { points }: Model): number {
  const { area, perimeter } = measure(mesh);
  const probes = placeInterior(mesh, Math.max(Math.sqrt(area / PROBES), perimeter / PROBES));
  const gap = ([r, z]: number[]): number =>
    points.reduce((least, p) => Math.min(least, (p[0] - r) ** 2 + (p[1] - z) ** 2), Infinity);
  return Math.sqrt(probes.reduce((most, probe) => Math.max(most, gap(probe)), 0));
}

/** How far a mode's middle nodes stand out from the means of their neighbours, relative to it. */
function ripple(model: Model, displacement: Float64Array): number {
  let [departure, whole] = [0, 0];
  for (const { nodes, reach } of model.elements) {
    const [start, middle, end] = nodes.map((node) => vectorAt(model, displacement, node));
    for (const c of model.components) {
      departure += reach * (middle[c] - (start[c] + end[c]) / 2) ** 2;
      whole += (reach * (middle[c] ** 2 + (start[c] ** 2 + end[c] ** 2) / 2)) / 2;
    }
  }
  return Math.sqrt(departure / whole); // NaN, and so no warning, if all the boundary is fixed
}

/** The faults that show in the eigenvalues themselves. Pairs merged within `tolerance` pass. */
export function spectrumWarnings({ modes, spurious }: MeshSpectrum, tolerance = 0): string[] {
  const merged = modes.flatMap(({ re, im }, k) =>
    Math.abs(im) > 2 * tolerance * re ? [k + 1] : [],
  );
  const warnings: string[] = [];
  if (spurious.length > 0) {
    warnings.push(
      `Negative or complex eigenvalues were left out, ${spurious.length} in all, and true modes ` +
        "may be missing in their place. Refine the mesh.",
    );
  }
  if (merged.length > 0) {
    const listed = merged.slice(0, 10).join(", ") + (merged.length > 10 ? " and more" : "");
    warnings.push(`Modes ${listed} come from complex pairs, which a finer mesh would part.`);
  }
  return warnings;
}

/** Signs that the mesh is too coarse for the modes: errors of 1 % or more, or modes missed. */
export function resolutionWarnings(
  mesh: BoundaryMesh,
  model: Model,
  { modes }: MeshSpectrum,
): string[] {
  const warnings: string[] = [];
  const gap = largestGap(mesh, model);
  const sparse = modes.findIndex(({ re }) => Math.sqrt(re) * gap > 1);
  if (sparse >= 0) {
    warnings.push(`From mode ${sparse + 1} on, modes may be missing: use more interior points.`);
  }
  const rough = modes.findIndex(
    ({ response }) => ripple(model, response.displacement) > MOST_RIPPLE,
  );
  if (rough >= 0) {
    warnings.push(
      `From mode ${rough + 1} on, modes may be missing or spurious: use more elements.`,
    );
  }
  const { area, perimeter } = measure(mesh);
  const length = mesh.elements.reduce((sum, { reach }) => sum + 4 * reach * reach, 0) / perimeter;
  const slenderness = length / ((2 * area) / perimeter);
  if (slenderness > MOST_SLENDERNESS && model.components.length > 1) {
    warnings.push(
      `The elements are ${Math.round(slenderness)} times as long as the wall is thick, so modes ` +
        "that bend it may be far off or missing. Use more elements, or set a tolerance.",
    );
  }
  return warnings;
}
