/** Says where a mesh's modes can't be trusted. Eigenvalues are squared shear wavenumbers. */
import { describeError, WARN_FROM } from "../../../../numerics/accuracy.js";
import type { Monitor } from "../../../../numerics/contract.js";
import { placeInterior } from "../../mesh/interior.js";
import { measure, type BoundaryMesh } from "../../mesh/mesh.js";
import type { Model } from "../../mesh/model.js";
import { lowestModes, type MeshSpectrum } from "../../system/spectrum.js";
import { modesToAccuracy } from "../modes.js";
import { cure, meshCause, unchecked } from "./causes.js";
import { coarserModel, estimateErrors, type Comparisons } from "./estimate.js";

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

/** The faults that show in the eigenvalues themselves. Pairs merged within `tolerance` pass. */
export function spectrumWarnings({ modes, spurious }: MeshSpectrum, tolerance: number): string[] {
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

/** The relative errors of a mesh's frequencies, against others. Infinite where those run out. */
export function differences({ modes }: MeshSpectrum, others: MeshSpectrum): number[] {
  return modes.map(({ re }, k) =>
    k < others.modes.length
      ? Math.expm1(Math.abs(Math.log(re / others.modes[k].re)) / 2)
      : Infinity,
  );
}

/** Warns, and returns the estimate. `spacing` is that of the interior points, unless they were given. */
export async function checkModes(
  mesh: BoundaryMesh,
  model: Model,
  spacing: number | undefined,
  spectrum: MeshSpectrum,
  monitor: Monitor,
): Promise<number | null> {
  const { modes } = spectrum;
  const comparisons: Comparisons = {
    async withCoarser(coarse, factor, quiet) {
      const coarser = coarserModel(model, mesh, coarse, factor, spacing);
      const sought = { count: modes.length, shapes: false };
      return differences(spectrum, await lowestModes(coarse, coarser, sought, quiet));
    },
    async withPanels(goal, quiet) {
      const right = await modesToAccuracy(mesh.section, model, modes.length, goal, quiet);
      return differences(spectrum, right).map((error) => error + right.errorEstimate);
    },
  };
  // The phase of a wave across the widest gap. Both meshes miss what happens in a gap that they share.
  const gap = spacing === undefined ? largestGap(mesh, model) : 0;
  const phase = (k: number): number => Math.sqrt(modes[k].re) * gap;
  const last = modes.length - 1;
  const doubt = phase(last) > 0.5 && model.points.length - mesh.nodes.length < 9;
  const estimate = await estimateErrors(mesh, model.size, doubt, comparisons, monitor);
  const first = estimate?.errors.findIndex((error) => error > estimate.limit) ?? 0;
  // Where the frequencies are right, what was left out was no mode.
  const faults =
    first < 0
      ? spectrumWarnings({ ...spectrum, spurious: [] }, WARN_FROM)
      : spectrumWarnings(spectrum, 0);
  faults.forEach(monitor.warn);
  if (!estimate) {
    monitor.warn(unchecked("The frequencies"));
    return null;
  }
  const worst = Math.max(...estimate.errors);
  if (first >= 0) {
    const cause =
      phase(last) > 0.7
        ? `The interior points are too far apart. ${cure("more interior points and more elements")}`
        : `${meshCause(mesh)}. ${cure()}`;
    const which = first === 0 ? "The frequencies" : `From mode ${first + 1} on, the frequencies`;
    monitor.warn(
      `${which} may be off by ${describeError(worst)}, and modes may be missing. ${cause}`,
    );
  }
  return Math.min(worst, Math.max(1, ...estimate.errors.filter(Number.isFinite)));
}
