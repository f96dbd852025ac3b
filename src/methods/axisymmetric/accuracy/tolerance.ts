/** `tolerance`: the paper's scheme on ever finer meshes, until the frequencies settle. */
import { ConvergenceError, type Monitor } from "../../../numerics/contract.js";
import type { BoundaryMesh } from "../mesh/mesh.js";
import type { Model } from "../mesh/model.js";
import { lowestModes, type MeshSpectrum } from "../system/spectrum.js";
import { quietly, unlessRefused } from "./checks/estimate.js";
import { differences, spectrumWarnings } from "./checks/modes.js";
import { modesToAccuracy } from "./modes.js";
import { subdivisions } from "./subdivide.js";

/** A mesh, with the model on it. */
export interface Discretised {
  mesh: BoundaryMesh;
  model: Model;
}

/** Refines the paper's scheme until the frequencies settle to `tolerance`. */
export async function solveToTolerance(
  discretise: (level: number) => Discretised,
  count: number,
  tolerance: number,
  maxUnknowns: number,
  monitor: Monitor,
): Promise<Discretised & MeshSpectrum & { error: number }> {
  let previous: number[] = [];
  let earlier = 0;
  let state = "No two meshes could be compared.";
  let right: Awaited<ReturnType<typeof modesToAccuracy>> | null | undefined;
  for (let level = 0; ; level++) {
    const { mesh, model } = discretise(level);
    if (model.size > maxUnknowns) {
      throw new ConvergenceError(
        `The frequencies have not settled to ${tolerance}, and the next mesh has ${model.size} ` +
          `unknowns. ${state} Set accuracy in place of tolerance, which needs far fewer, or ` +
          `raise maxUnknowns, which is ${maxUnknowns}.`,
      );
    }
    const spectrum = await lowestModes(mesh, model, { count, shapes: true }, monitor);
    const values = spectrum.modes.map(({ re }) => Math.sqrt(re));
    const faults = spectrumWarnings(spectrum, tolerance);
    if (values.length === count && previous.length === count) {
      // Cautiously, the error is taken to fall only in proportion to the elements' length.
      const change = Math.max(...values.map((value, k) => Math.abs(previous[k] / value - 1)));
      const ratio = subdivisions(level) / subdivisions(level - 1);
      // Two meshes may agree by chance, so a fall faster than the fifth power is not believed.
      let error = Math.max(change / (ratio - 1), earlier / ratio ** 5);
      const firstComparison = earlier === 0;
      earlier = change / (ratio - 1);
      if (error <= tolerance && faults.length === 0) {
        // On a slender body, meshes can agree for a while on a wrong value. Panels tell.
        const goal = {
          accuracy: tolerance / 4,
          maxUnknowns: Math.max(2500, model.size),
          keepMesh: false,
        };
        const onPanels = (): ReturnType<typeof modesToAccuracy> =>
          modesToAccuracy(mesh.section, model, count, goal, quietly(monitor));
        if (right === undefined) right = await unlessRefused(onPanels, monitor);
        if (right)
          error = Math.max(error, Math.max(...differences(spectrum, right)) + right.errorEstimate);
        if (error <= tolerance && (right || !firstComparison))
          return { ...spectrum, mesh, model, error };
      }
      state = [`The error is about ${error.toExponential(1)}.`, ...faults].join(" ");
    }
    previous = values;
  }
}
