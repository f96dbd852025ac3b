/** Free vibration of an axisymmetric body by dual reciprocity, Zhou & Chen (2019). */
import { WARN_FROM } from "../../numerics/accuracy.js";
import { runAbortable, type Monitor } from "../../numerics/contract.js";
import type { Solved, SolverResult } from "../../numerics/contract.js";
import { refuse, requireBetween, requireChoice } from "../../numerics/validate.js";
import { requireInteger, requirePositive } from "../../numerics/validate.js";
import { checkModes, spectrumWarnings } from "./accuracy/checks/modes.js";
import { modesToAccuracy } from "./accuracy/modes.js";
import { describePanels, panelField } from "./accuracy/panels/field.js";
import { refinedBreaks, subdivisions } from "./accuracy/subdivide.js";
import { solveToTolerance, type Discretised } from "./accuracy/tolerance.js";
import { placeInterior, readInterior, spacingForMesh } from "./mesh/interior.js";
import { meshSection } from "./mesh/mesh.js";
import { describeMesh, makeModel, R, THETA, Z, type Settings } from "./mesh/model.js";
import type { Section } from "./mesh/section.js";
import { BODY_OPTIONS, MOST_UNKNOWNS, readBody } from "./problem.js";
import { displacementField, meshField, type Field } from "./system/field.js";
import { lowestModes, type MeshSpectrum } from "./system/spectrum.js";
import type { AxisymmetricBody, AxisymmetricMaterial, CylindricalField } from "./types.js";
import type { MeridianMesh, MeridianOutline } from "./types.js";

/** What `axisymmetricModes` takes. */
export interface AxisymmetricModeProblem extends AxisymmetricBody {
  material: Required<AxisymmetricMaterial>;
  /** Default: 5. */
  count?: number;
  /** At wavenumber 0: the torsional modes in place of the others. Default: false. */
  torsional?: boolean;
  /** Refines the mesh and the interior points until each frequency has this relative error. */
  tolerance?: number;
  /** Where `tolerance` and `accuracy` give up. Default: 5,000. */
  maxUnknowns?: number;
  /** False leaves out the second solve that checks a given mesh. Default: true. */
  estimate?: boolean;
  /** False leaves the list of `shapes` empty, which is quicker for many modes. Default: true. */
  shapes?: boolean;
}

/** The same, with pieces that may leave their `elements` to `accuracy`. */
export interface AxisymmetricModeInput extends Omit<AxisymmetricModeProblem, "section"> {
  section: readonly MeridianOutline[];
}

/** What `axisymmetricModes` returns. */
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
  fields: Field[];
  mesh: MeridianMesh;
  errorEstimate: number | null;
}

interface Search {
  section: Section;
  settings: Settings;
  count: number;
  shapes: boolean;
  maxUnknowns: number;
}

async function onElements(
  { section, settings, count, shapes, maxUnknowns }: Search,
  { tolerance, interior, estimate = true }: AxisymmetricModeInput,
  monitor: Monitor,
): Promise<Solution> {
  function discretise(level: number): Discretised & { spacing?: number } {
    const mesh = meshSection(section, refinedBreaks(section, level));
    if (interior !== undefined)
      return { mesh, model: makeModel(mesh, readInterior(mesh, interior), settings) };
    // Eight points for each mode give the last one about five to a wavelength.
    const least = ((24 * count) / (1 + settings.components.length)) * subdivisions(level);
    const spacing = spacingForMesh(mesh, least, subdivisions(level));
    return { mesh, model: makeModel(mesh, placeInterior(mesh, spacing), settings), spacing };
  }
  async function solveOnce(): Promise<Discretised & MeshSpectrum & { error: number | null }> {
    const { mesh, model, spacing } = discretise(0);
    const spectrum = await lowestModes(mesh, model, { count, shapes }, monitor);
    if (spectrum.modes.length < count) {
      throw new RangeError(
        `count is ${count}, but this mesh has only ${spectrum.modes.length} usable modes. ` +
          "Use more elements or interior points, or set accuracy.",
      );
    }
    if (!estimate) spectrumWarnings(spectrum, WARN_FROM).forEach(monitor.warn);
    const error = estimate ? await checkModes(mesh, model, spacing, spectrum, monitor) : null;
    return { ...spectrum, mesh, model, error };
  }
  const { mesh, model, error, ...spectrum } =
    tolerance === undefined
      ? await solveOnce()
      : await solveToTolerance(
          discretise,
          count,
          requireBetween("tolerance", tolerance, 1e-8, 0.1),
          maxUnknowns,
          monitor,
        );
  const fields = spectrum.responses.map((response) => meshField(mesh, model, response));
  return { ...spectrum, fields, mesh: describeMesh(mesh, model), errorEstimate: error };
}

async function onPanels(
  { section, settings, count, maxUnknowns }: Search,
  accuracy: number,
  monitor: Monitor,
): Promise<Solution> {
  const goal = { accuracy, maxUnknowns, keepMesh: true };
  const { model, ...found } = await modesToAccuracy(section, settings, count, goal, monitor);
  const fields = found.responses.map((response) => panelField(section, model, response));
  return { ...found, fields, mesh: describePanels(section, model) };
}

/** The signed value of largest size. */
function peak(values: number[]): number {
  return values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
}

/** Scaled to a peak of 1, which is looked for only if the shape is used. */
function shapeOf(field: Field): CylindricalField {
  let shape: CylindricalField | undefined;
  return (point) => (shape ??= displacementField(field, 1 / peak(field.atMesh())))(point);
}

const OPTIONS = [
  ...BODY_OPTIONS,
  "count",
  "torsional",
  "tolerance",
  "maxUnknowns",
  "estimate",
  "shapes",
];

/** The lowest natural frequencies and modes of a body of revolution, at one wavenumber. */
export function axisymmetricModes(problem: AxisymmetricModeInput): Promise<AxisymmetricModes> {
  return runAbortable("axisymmetricModes", problem, OPTIONS, (monitor) => solve(problem, monitor));
}

async function solve(
  problem: AxisymmetricModeInput,
  monitor: Monitor,
): Promise<Solved<AxisymmetricModes>> {
  const { section, accuracy, shearModulus, settings } = readBody(problem);
  const { wavenumber } = settings;
  const density = requirePositive("material.density", problem.material.density);
  const count = requireInteger("count", problem.count ?? 5, 1, 2000);
  const maxUnknowns = requireInteger("maxUnknowns", problem.maxUnknowns ?? MOST_UNKNOWNS);
  const torsional = requireChoice("torsional", problem.torsional ?? false, [true, false]);
  if (torsional && wavenumber > 0) refuse("wavenumber", "0 for torsional modes", wavenumber);
  if (problem.tolerance !== undefined && problem.interior !== undefined) {
    throw new RangeError(
      "tolerance can't be used with interior: on fixed points the frequencies settle on wrong values.",
    );
  }
  const estimate = requireChoice("estimate", problem.estimate ?? true, [true, false]);
  if (!estimate && (accuracy ?? problem.tolerance) !== undefined)
    refuse("estimate", "true where accuracy or tolerance is set", estimate);
  const shapes = requireChoice("shapes", problem.shapes ?? true, [true, false]);
  const components = wavenumber > 0 ? [R, THETA, Z] : torsional ? [THETA] : [R, Z];
  const search = { section, settings: { ...settings, components }, count, shapes, maxUnknowns };
  const { modes, fields, spurious, rigidModes, mesh, errorEstimate } =
    accuracy === undefined
      ? await onElements(search, problem, monitor)
      : await onPanels(search, accuracy, monitor);

  const unit = Math.sqrt(shearModulus / density) / section.size;
  return {
    frequencies: modes.map(({ re }) => unit * Math.sqrt(re)),
    shapes: shapes ? fields.map(shapeOf) : [],
    rigidModes,
    spurious: spurious.map(({ re, im }) => ({ re: re * unit ** 2, im: im * unit ** 2 })),
    ...(problem.tolerance === undefined ? {} : { error: errorEstimate! }),
    errorEstimate,
    wavenumber,
    mesh,
  };
}
