/** Integrates over a mesh once, for every s: a row for each node, and for each point of the checks. */
import { shapesAt } from "../../../geometry/faces/element.js";
import type { FaceMesh } from "../../../geometry/faces/mesh.js";
import { areaOf } from "../../../geometry/faces/solid.js";
import { describePoint, distance, type Vector } from "../../../geometry/faces/vector.js";
import type { Monitor } from "../../../numerics/contract.js";
import { requireMemory } from "../../../numerics/kernel/memory-limit.js";
import { breathe } from "../../../numerics/pool/abort.js";
import type { DefectSetup } from "../checks/defects.js";
import { checkPoints, innerPoints, spreadOf, type CheckPoint } from "../checks/points.js";
import { samplesOn, type LoadMap, type Sample } from "../checks/samples.js";
import { LAYERS } from "../integrals/kernels.js";
import { MomentIntegrator } from "../integrals/moments.js";
import { radialPanels } from "../integrals/radial.js";
import { steadyIntegral, type MomentRow } from "../integrals/row.js";
import { isUniform } from "../loads/reciprocity.js";
import type { HeatModel } from "../problem.js";
import type { HeatPlan } from "./plan.js";
import type { BoundarySystem } from "./system.js";

/** A model with its mesh, and the integrals over it. */
export interface MeshedModel extends HeatModel {
  mesh: FaceMesh;
  system: BoundarySystem;
  panels: number[];
  decayLength: number;
  /** The points of `system.checks`: first those between the nodes, then those inside. */
  between: CheckPoint[];
  inside: Vector[];
  /** For each element. */
  samples: Sample[][];
}

/** The doubles that a pair of nodes takes: its moments, and a complex matrix with its factors. */
export const DOUBLES_PER_PAIR = { moments: 14, solve: 4 };

/** Refuses a mesh whose matrices would not fit in memory. */
export function requireRoom(nodes: number): void {
  const { moments, solve } = DOUBLES_PER_PAIR;
  requireMemory(`A mesh of ${nodes} nodes`, nodes ** 2 * (moments + solve));
}

function meanShapes(samples: Sample[], factor: (point: Vector) => number): Float64Array {
  const area = samples.reduce((sum, { weight }) => sum + weight, 0);
  const means = new Float64Array(samples[0].shapes.length);
  for (const { point, weight, shapes } of samples) {
    const share = (weight * factor(point)) / area;
    for (let a = 0; a < means.length; a++) means[a] += share * shapes[a];
  }
  return means;
}

/** The moments from which H and G of eq. 28 follow at any s. Without a `loadMap`, none for checks. */
export async function integrateGeometry(
  model: HeatModel,
  mesh: FaceMesh,
  { decayLength, layer }: HeatPlan,
  loadMap: LoadMap | undefined,
  monitor: Monitor,
): Promise<MeshedModel> {
  const { bounds, conditions, solid } = model;
  const thickness = model.accuracy ? solid.thickness : undefined;
  const panels = radialPanels(decayLength, 1.5 * distance(bounds.low, bounds.high), thickness);
  // Where P has no slope, ∂v/∂n is 0 on an insulated face, so its columns of G are never used.
  const level = model.loads.every(({ field }) => isUniform(field));
  const idle = solid.faces.filter(({ name }) => level && conditions.get(name)!.insulated);
  const integrator = new MomentIntegrator(mesh, panels, LAYERS, idle);
  const freeTermOf = (row: MomentRow): number => -steadyIntegral(row, 1);
  const between = loadMap
    ? checkPoints(mesh, { layer, thickness: solid.thickness, edges: loadMap.edges })
    : [];
  const inside = loadMap ? innerPoints(model, mesh) : [];
  const rows: MomentRow[] = [];
  const points: DefectSetup["points"] = [];
  async function pause(): Promise<void> {
    monitor.show("integrals", (rows.length + points.length) / (mesh.nodes.length + between.length));
    await breathe(monitor.signal);
  }

  const freeTerms: number[] = [];
  for (const [i, { face, point }] of mesh.nodes.entries()) {
    await pause();
    rows.push(integrator.atNode(i, decayLength));
    freeTerms.push(freeTermOf(rows[i]));
    // From a smooth point of a closed surface, the solid fills half of all directions.
    if (Math.abs(freeTerms[i] - 0.5) < 0.01) continue;
    const where = `"${face.name}" at ${describePoint(point)}`;
    throw new RangeError(
      Math.abs(freeTerms[i] - 0.5) < 0.25 && !model.accuracy
        ? `The elements of ${where} are too long or too curved to integrate over, or the face has ` +
            "a crease. Set accuracy and leave out divisions, so that the mesh is made to fit."
        : `The faces don't close a solid, as seen from ${where}: they cross, or one has a crease.`,
    );
  }
  for (const point of between) {
    const { element, u, v } = point;
    await pause();
    const cell = mesh.cells[element];
    const row = integrator.inElement(cell, u, v, decayLength);
    points.push({
      row,
      freeTerm: freeTermOf(row),
      element,
      shapes: shapesAt(cell.element, u, v),
      spread: spreadOf(point, mesh),
    });
  }
  for (const point of inside) {
    const row = integrator.atPoint(point, 1e-9 * bounds.size);
    points.push({ row, freeTerm: freeTermOf(row) });
  }

  const samples = mesh.cells.map((cell) => (loadMap ? samplesOn(cell, loadMap) : []));
  const elements = mesh.cells.map((cell, e) => {
    const { kind, transfer } = conditions.get(cell.element.face.name)!;
    const means =
      kind === "fixed" || samples[e].length === 0
        ? undefined
        : { shapes: meanShapes(samples[e], () => 1), transfer: meanShapes(samples[e], transfer) };
    return { nodes: cell.element.nodes, area: areaOf(cell), means };
  });
  const transfer = mesh.nodes.map(({ face, point }) => conditions.get(face.name)!.transfer(point));
  const faceStarts = [...mesh.nodes.keys()].filter(
    (j) => mesh.nodes[j].face !== mesh.nodes[j - 1]?.face,
  );
  const system = { panels, rows, freeTerms, transfer, faceStarts, checks: { points, elements } };
  return { ...model, mesh, system, panels, decayLength, between, inside, samples };
}
