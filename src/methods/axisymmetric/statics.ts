/** Static loads on an axisymmetric body, Zhou & Chen (2019), eqs 32 and 35. */
import { runAbortable, type Monitor } from "../../numerics/contract.js";
import type { Solved, SolverResult } from "../../numerics/contract.js";
import { checkStatics } from "./accuracy/checks/statics.js";
import { describePanels } from "./accuracy/panels/field.js";
import { staticsToAccuracy } from "./accuracy/statics.js";
import { readLoads, requireWholeAxis, type Loads } from "./loads.js";
import { placeInterior, readInterior, spacingForMesh } from "./mesh/interior.js";
import { meshSection } from "./mesh/mesh.js";
import { describeMesh, makeModel, R, THETA, Z, type Settings } from "./mesh/model.js";
import type { Section } from "./mesh/section.js";
import { BODY_OPTIONS, MOST_UNKNOWNS, readBody } from "./problem.js";
import { displacementField, meshField, type Field } from "./system/field.js";
import { staticResponse } from "./system/response.js";
import { stressField } from "./system/stress.js";
import type { AxisymmetricBody, CylindricalField, CylindricalLoad } from "./types.js";
import type { CylindricalStress, LoadedMeridianOutline } from "./types.js";
import type { LoadedMeridianPiece, MeridianMesh } from "./types.js";

/** What `axisymmetricStatics` takes. */
export interface AxisymmetricStaticProblem extends AxisymmetricBody {
  section: readonly LoadedMeridianPiece[];
  /** Force per volume. */
  bodyForce?: CylindricalLoad;
}

/** The same, with pieces that may leave their `elements` to `accuracy`. */
export interface AxisymmetricStaticInput extends Omit<AxisymmetricStaticProblem, "section"> {
  section: readonly LoadedMeridianOutline[];
}

/** What `axisymmetricStatics` returns. */
export interface AxisymmetricStatics extends SolverResult {
  /** A body that is free to move does so by zero on average over its surface. */
  displacement: CylindricalField;
  /** At a point [r, z] inside the section or on its boundary. */
  stress(point: readonly number[]): CylindricalStress;
  /** The fraction of the load that the supports left unbalanced, and that was put down to the mesh. */
  imbalance: number;
  /** The fields vary as cos nθ, sin nθ and cos nθ with this n. */
  wavenumber: number;
  mesh: MeridianMesh;
}

type Solution = Pick<AxisymmetricStatics, "imbalance" | "mesh" | "errorEstimate"> & {
  field: Field;
};

/** With so large an A, in sizes of the body, the basis holds a weight almost exactly. */
const STATIC_CONSTANT = 1000;

async function onElements(
  section: Section,
  settings: Settings,
  loads: Loads,
  given: AxisymmetricBody["interior"],
  monitor: Monitor,
): Promise<Solution> {
  const mesh = meshSection(section);
  // Interior points serve only to interpolate a body force.
  const spacing = given === undefined && loads.bodyForce ? spacingForMesh(mesh) : undefined;
  const interior = spacing ? placeInterior(mesh, spacing) : readInterior(mesh, given ?? []);
  const model = makeModel(mesh, interior, settings);
  const solved = await staticResponse(mesh, model, loads, monitor);
  return {
    errorEstimate: await checkStatics({ mesh, model, spacing, ...solved }, loads, monitor),
    field: meshField(mesh, model, solved.response),
    imbalance: solved.imbalance,
    mesh: describeMesh(mesh, model),
  };
}

async function onPanels(
  section: Section,
  settings: Settings,
  loads: Loads,
  accuracy: number,
  monitor: Monitor,
): Promise<Solution> {
  const goal = { accuracy, maxUnknowns: MOST_UNKNOWNS, keepMesh: true };
  const solved = await staticsToAccuracy(section, settings, loads, goal, monitor);
  return { ...solved, mesh: describePanels(section, solved.model) };
}

const OPTIONS = [...BODY_OPTIONS, "bodyForce"];
const LOADS = ["traction", "pressure", "displacement"];

/** The displacement and stress of a body of revolution, under loads of one wavenumber. */
export function axisymmetricStatics(
  problem: AxisymmetricStaticInput,
): Promise<AxisymmetricStatics> {
  return runAbortable("axisymmetricStatics", problem, OPTIONS, (monitor) =>
    solve(problem, monitor),
  );
}

async function solve(
  problem: AxisymmetricStaticInput,
  monitor: Monitor,
): Promise<Solved<AxisymmetricStatics>> {
  const { section, accuracy, shearModulus, ...body } = readBody(problem, LOADS, STATIC_CONSTANT);
  const loads = readLoads(section, problem.section, problem.bodyForce, shearModulus, monitor.warn);
  const { wavenumber } = body.settings;
  requireWholeAxis(section, loads, wavenumber);
  const components = wavenumber > 0 || loads.twists ? [R, THETA, Z] : [R, Z];
  const settings = { ...body.settings, components };
  const { field, imbalance, mesh, errorEstimate } =
    accuracy === undefined
      ? await onElements(
          section,
          { ...settings, components: [R, THETA, Z] },
          loads,
          problem.interior,
          monitor,
        )
      : await onPanels(section, settings, loads, accuracy, monitor);
  return {
    displacement: displacementField(field, section.size / shearModulus),
    stress: stressField(field),
    imbalance,
    errorEstimate,
    wavenumber,
    mesh,
  };
}
