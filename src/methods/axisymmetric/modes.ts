/** Free vibration of an axisymmetric body by dual reciprocity, Zhou & Chen (2019). */
import { ConvergenceError, runAbortable, type Monitor } from "../../numerics/contract.js";
import type { Solved, SolverResult } from "../../numerics/contract.js";
import { refuse, requireBetween, requireChoice } from "../../numerics/validate.js";
import { requireInteger, requirePositive } from "../../numerics/validate.js";
import { BODY_OPTIONS, readBody } from "./problem.js";
import { displacementField } from "./system/field.js";
import { placeInterior, readInterior, spacingForMesh } from "./mesh/interior.js";
import { meshSection, type BoundaryMesh } from "./mesh/mesh.js";
import { describeMesh, makeModel, R, THETA, vectorAt, Z, type Model } from "./mesh/model.js";
import { refinedBreaks, subdivisions } from "./accuracy/refine.js";
import { lowestModes, type MeshSpectrum } from "./system/spectrum.js";
import { assembleEquations } from "./system/system.js";
import type { AxisymmetricBody, AxisymmetricMaterial } from "./types.js";
import type { CylindricalField, MeridianMesh } from "./types.js";
import { resolutionWarnings, spectrumWarnings } from "./accuracy/warnings.js";

export interface AxisymmetricModeProblem extends AxisymmetricBody {
  material: Required<AxisymmetricMaterial>;
  /** Default: 5. */
  count?: number;
  /** At wavenumber 0: the torsional modes in place of the others. Default: false. */
  torsional?: boolean;
  /** Refines the mesh and the interior points until each frequency has this relative error. */
  tolerance?: number;
  /** Where `tolerance` gives up. Default: 5,000. */
  maxUnknowns?: number;
}

export interface AxisymmetricModes extends SolverResult {
  /** In rad/s, ascending. */
  frequencies: number[];
  /** Each is scaled so that its largest component at a node or an interior point is 1. */
  shapes: CylindricalField[];
  /** The number of modes at zero frequency, which are not in the lists. */
  rigidModes: number;
  /** The values of ω² up to the last mode's that are negative or far from real, and were left out. */
  spurious: { re: number; im: number }[];
  /** With `tolerance`, the same as `errorEstimate`. */
  error?: number;
  /** The shapes vary as cos nθ, sin nθ and cos nθ with this n. */
  wavenumber: number;
  mesh: MeridianMesh;
}

interface Solution extends MeshSpectrum {
  mesh: BoundaryMesh;
  model: Model;
  warnings: string[];
  error?: number;
}

type Discretise = (level: number) => { mesh: BoundaryMesh; model: Model };

async function spectrumOf(
  mesh: BoundaryMesh,
  model: Model,
  count: number,
  monitor: Monitor,
): Promise<MeshSpectrum> {
  return lowestModes(await assembleEquations(model, mesh.section.pieces, monitor), count, monitor);
}

async function solveOnce(
  discretise: Discretise,
  count: number,
  monitor: Monitor,
): Promise<Solution> {
  const { mesh, model } = discretise(0);
  const spectrum = await spectrumOf(mesh, model, count, monitor);
  if (spectrum.modes.length < count) {
    throw new RangeError(
      `count is ${count}, but this mesh has only ${spectrum.modes.length} usable modes. ` +
        "Use more elements or interior points.",
    );
  }
  const warnings = [...spectrumWarnings(spectrum), ...resolutionWarnings(mesh, model, spectrum)];
  return { ...spectrum, mesh, model, warnings };
}

async function solveToTolerance(
  discretise: Discretise,
  count: number,
  tolerance: number,
  maxUnknowns: number,
  monitor: Monitor,
): Promise<Solution> {
  let previous: number[] = [];
  let earlier = 0;
  let state = "No two meshes could be compared.";
  for (let level = 0; ; level++) {
    const { mesh, model } = discretise(level);
    if (model.size > maxUnknowns) {
      throw new ConvergenceError(
        `The frequencies have not settled to ${tolerance}, and the next mesh has ${model.size} ` +
          `unknowns. ${state} Raise tolerance or maxUnknowns, which is ${maxUnknowns}.`,
      );
    }
    const spectrum = await spectrumOf(mesh, model, count, monitor);
    const values = spectrum.modes.map(({ re }) => Math.sqrt(re));
    const faults = spectrumWarnings(spectrum, tolerance);
    if (values.length === count && previous.length === count) {
      // Cautiously, the error is taken to fall only in proportion to the elements' length.
      const change = Math.max(...values.map((value, k) => Math.abs(previous[k] / value - 1)));
      const ratio = subdivisions(level) / subdivisions(level - 1);
      // Two meshes may agree by chance, so a fall faster than the fifth power is not believed.
      const error = Math.max(change / (ratio - 1), earlier / ratio ** 5);
      earlier = change / (ratio - 1);
      if (error <= tolerance && faults.length === 0) {
        return { ...spectrum, mesh, model, warnings: [], error };
      }
      state = [`The error is about ${error.toExponential(1)}.`, ...faults].join(" ");
    }
    previous = values;
  }
}

/** The signed component of largest size. */
function peak(model: Model, displacement: Float64Array): number {
  const values = model.points.flatMap((_, p) => vectorAt(model, displacement, p));
  return values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
}

const OPTIONS = [...BODY_OPTIONS, "count", "torsional", "tolerance", "maxUnknowns"];

export function axisymmetricModes(problem: AxisymmetricModeProblem): Promise<AxisymmetricModes> {
  return runAbortable("axisymmetricModes", problem, OPTIONS, (monitor) => solve(problem, monitor));
}

async function solve(
  problem: AxisymmetricModeProblem,
  monitor: Monitor,
): Promise<Solved<AxisymmetricModes>> {
  const { section, shearModulus, settings } = readBody(problem);
  const density = requirePositive("material.density", problem.material.density);
  const count = requireInteger("count", problem.count ?? 5, 1, 2000);
  const maxUnknowns = requireInteger("maxUnknowns", problem.maxUnknowns ?? 5000);
  const torsional = requireChoice("torsional", problem.torsional ?? false, [true, false]);
  const { tolerance, interior } = problem;
  if (torsional && settings.wavenumber > 0) {
    refuse("wavenumber", "0 for torsional modes", settings.wavenumber);
  }
  if (tolerance !== undefined && interior !== undefined) {
    throw new RangeError(
      "tolerance can't be used with interior: on fixed points the frequencies settle on wrong values.",
    );
  }
  const components = settings.wavenumber > 0 ? [R, THETA, Z] : torsional ? [THETA] : [R, Z];

  const discretise: Discretise = (level) => {
    const mesh = meshSection(section, refinedBreaks(section, level));
    // Eight points for each mode give the last one about five to a wavelength.
    const least = ((24 * count) / (1 + components.length)) * subdivisions(level);
    const points =
      interior === undefined
        ? placeInterior(mesh, spacingForMesh(mesh, least, subdivisions(level)))
        : readInterior(mesh, interior);
    return { mesh, model: makeModel(mesh, points, { ...settings, components }) };
  };
  const { mesh, model, modes, spurious, rigidModes, warnings, error } =
    tolerance === undefined
      ? await solveOnce(discretise, count, monitor)
      : await solveToTolerance(
          discretise,
          count,
          requireBetween("tolerance", tolerance, 1e-8, 0.1),
          maxUnknowns,
          monitor,
        );
  warnings.forEach(monitor.warn);

  const unit = Math.sqrt(shearModulus / density) / section.size;
  return {
    frequencies: modes.map(({ re }) => unit * Math.sqrt(re)),
    shapes: modes.map(({ response }) =>
      displacementField(mesh, model, response, 1 / peak(model, response.displacement)),
    ),
    rigidModes,
    spurious: spurious.map(({ re, im }) => ({ re: re * unit ** 2, im: im * unit ** 2 })),
    ...(error === undefined ? {} : { error, errorEstimate: error }),
    wavenumber: settings.wavenumber,
    mesh: describeMesh(mesh, model),
  };
}
