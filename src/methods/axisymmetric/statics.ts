/** Static loads on an axisymmetric body, Zhou & Chen (2019), eqs 32 and 35. */
import { readDatum } from "../../geometry/conditions.js";
import type { PlanePoint } from "../../geometry/plane/curves.js";
import { runAbortable, type Monitor } from "../../numerics/contract.js";
import type { Solved, SolverResult } from "../../numerics/contract.js";
import { runStoppable } from "../../numerics/pool/abort.js";
import { factorReal } from "../../numerics/dense/lu.js";
import { requireOptions } from "../../numerics/validate.js";
import { BODY_OPTIONS, readBody } from "./problem.js";
import { outwardNormal } from "../../geometry/plane/element.js";
import { addMotion, displacementField } from "./system/field.js";
import { placeInterior, readInterior, spacingForMesh } from "./mesh/interior.js";
import { fromScaled, measure, meshSection, type BoundaryMesh } from "./mesh/mesh.js";
import { describeMesh, DIRECTIONS, makeModel, R, sample, THETA } from "./mesh/model.js";
import { tractionSlot, vectorAt, Z, type Model } from "./mesh/model.js";
import { assembleEquations, factorSystem, type Equations, type Response } from "./system/system.js";
import type { AxisymmetricBody, CylindricalField, CylindricalLoad } from "./types.js";
import type { LoadedMeridianPiece, MeridianMesh } from "./types.js";

export interface AxisymmetricStaticProblem extends AxisymmetricBody {
  section: readonly LoadedMeridianPiece[];
  /** Force per volume. */
  bodyForce?: CylindricalLoad;
}

export interface AxisymmetricStatics extends SolverResult {
  /** A body that is free to move does so by zero on average over its surface. */
  displacement: CylindricalField;
  /** The fraction of the load that the supports left unbalanced, and that was put down to the mesh. */
  imbalance: number;
  /** The fields vary as cos nθ, sin nθ and cos nθ with this n. */
  wavenumber: number;
  mesh: MeridianMesh;
}

/** A balanced load seems out of balance by the mesh's error, which we take to be below this. */
const MOST_IMBALANCE = 0.005;

/** With so large an A, in sizes of the body, the basis holds a weight almost exactly. */
const STATIC_CONSTANT = 1000;

function readLoad(name: string, load: CylindricalLoad = {}): (point: PlanePoint) => number[] {
  requireOptions(name, load, DIRECTIONS);
  const parts = DIRECTIONS.map((direction) =>
    readDatum(`${name}.${direction}`, load[direction] ?? 0),
  );
  return (point) => parts.map((part) => part(point));
}

function nodalTractions(
  mesh: BoundaryMesh,
  model: Model,
  pieces: readonly LoadedMeridianPiece[],
): Float64Array {
  const values = new Float64Array(model.tractionSize);
  model.elements.forEach((element, e) => {
    const { traction, pressure, fixed } = pieces[element.piece];
    const name = `section[${element.piece}]`;
    element.nodes.forEach((node, a) => {
      const point = fromScaled(mesh.section, model.points[node]);
      const [nr, nz] = outwardNormal(element, a - 1);
      const p = readDatum(`${name}.pressure`, pressure ?? 0)(point);
      readLoad(
        `${name}.traction`,
        traction,
      )(point).forEach((t, c) => {
        // A support takes up what is applied in its own direction.
        if (!fixed?.includes(DIRECTIONS[c]))
          values[tractionSlot(model, e, a, c)] = t - p * [nr, 0, nz][c];
      });
    });
  });
  return values;
}

/** ∮ f·r ds by Simpson's rule, where f is given at node a of element e. */
function overSurface(model: Model, f: (node: number, e: number, a: number) => number): number {
  let sum = 0;
  model.elements.forEach(({ nodes, reach }, e) =>
    nodes.forEach(
      (node, a) => (sum += (reach * (a === 1 ? 4 : 1) * model.points[node][0] * f(node, e, a)) / 3),
    ),
  );
  return sum;
}

function meanSize(model: Model, field: Float64Array): number {
  const sizes = model.points.map(([r], p) => r * Math.hypot(...vectorAt(model, field, p)));
  return sizes.reduce((a, b) => a + b) / model.points.reduce((sum, [r]) => sum + r, 0);
}

/** Takes from the displacement the rigid motion that fits it best over the surface. */
function centre(model: Model, response: Response, motions: Float64Array[]): void {
  const product = (u: Float64Array, v: Float64Array): number =>
    overSurface(model, (node) => {
      const other = vectorAt(model, v, node);
      return vectorAt(model, u, node).reduce((sum, value, c) => sum + value * other[c], 0);
    });
  const gram = Float64Array.from(motions.flatMap((u) => motions.map((v) => product(u, v))));
  const amounts = factorReal(gram, motions.length).solve(
    Float64Array.from(motions, (u) => product(u, response.displacement)),
  );
  motions.forEach((motion, m) => addMotion(response, motion, -amounts[m]));
}

export function respond(
  { force, traction, ...equations }: Equations & Record<"force" | "traction", Float64Array>,
  progress: Monitor["progress"],
): Response {
  return factorSystem(equations, progress).respond(force, 1, traction);
}

const OPTIONS = [...BODY_OPTIONS, "bodyForce"];

export function axisymmetricStatics(
  problem: AxisymmetricStaticProblem,
): Promise<AxisymmetricStatics> {
  return runAbortable("axisymmetricStatics", problem, OPTIONS, (monitor) =>
    solve(problem, monitor),
  );
}

async function solve(
  problem: AxisymmetricStaticProblem,
  monitor: Monitor,
): Promise<Solved<AxisymmetricStatics>> {
  const loads = ["traction", "pressure"];
  const { section, shearModulus, settings } = readBody(problem, loads, STATIC_CONSTANT);
  const mesh = meshSection(section);
  // Interior points serve only to interpolate a body force.
  const interior =
    problem.interior === undefined && problem.bodyForce
      ? placeInterior(mesh, spacingForMesh(mesh))
      : readInterior(mesh, problem.interior ?? []);
  const model = makeModel(mesh, interior, { ...settings, components: [R, THETA, Z] });
  const traction = nodalTractions(mesh, model, problem.section);
  const bodyForce = readLoad("bodyForce", problem.bodyForce);
  const force = sample(model, (point) =>
    bodyForce(fromScaled(section, point)).map((f) => f * section.size),
  );

  const equations = await assembleEquations(model, section.pieces, monitor);
  const task = { module: import.meta.url, name: "respond", run: respond };
  const response = await runStoppable(task, { ...equations, force, traction }, model.size, monitor);
  const { motions } = equations;
  const inertia = force.map((_, i) =>
    motions.reduce((sum, u, m) => sum + u[i] * response.acceleration[m], 0),
  );
  const surfaceLoad = overSurface(model, (_, e, a) =>
    Math.hypot(...[R, THETA, Z].map((c) => traction[tractionSlot(model, e, a, c)])),
  );
  const imbalance =
    meanSize(model, inertia) / (meanSize(model, force) + surfaceLoad / measure(mesh).volume || 1);
  if (imbalance > MOST_IMBALANCE) {
    throw new RangeError(
      `The body is unrestrained: it is free to move, and ${(100 * imbalance).toPrecision(3)} % of ` +
        "its load is out of balance. Make a piece fixed. If the load should balance, use more elements.",
    );
  }
  if (motions.length > 0) centre(model, response, motions);
  return {
    displacement: displacementField(mesh, model, response, section.size / shearModulus),
    imbalance,
    wavenumber: settings.wavenumber,
    mesh: describeMesh(mesh, model),
  };
}
