/** The response of one mesh to static loads, Zhou & Chen (2019), eqs 32 and 35. */
import { outwardNormal } from "../../../geometry/plane/element.js";
import type { Monitor } from "../../../numerics/contract.js";
import { runStoppable } from "../../../numerics/pool/abort.js";
import type { Loads } from "../loads.js";
import { measure, type BoundaryMesh } from "../mesh/mesh.js";
import { DIRECTIONS, sample, shareOf, slotOf, tractionSlot } from "../mesh/model.js";
import { vectorAt, type Model } from "../mesh/model.js";
import { centre } from "./field.js";
import { assembleEquations, factorSystem } from "./system.js";
import type { Equations, NodalLoad, Response } from "./system.js";

/** A node that two pieces hold at different values gets their mean. */
function nodalLoad({ section }: BoundaryMesh, model: Model, loads: Loads): NodalLoad {
  const traction = new Float64Array(model.tractionSize);
  const [sums, counts] = [0, 1].map(() => new Float64Array(model.size));
  model.elements.forEach((element, e) => {
    const { fixed } = section.pieces[element.piece];
    element.nodes.forEach((node, a) => {
      const known = loads.onPiece(element.piece, model.points[node], outwardNormal(element, a - 1));
      model.components.forEach((c, k) => {
        const slot = slotOf(model, node, c);
        if (!fixed?.includes(DIRECTIONS[c])) traction[tractionSlot(model, e, a, k)] = known[c];
        else if (slot >= 0) {
          sums[slot] += shareOf(model, node, c) * known[c];
          counts[slot]++;
        }
      });
    });
  });
  return { traction, displacement: sums.map((sum, i) => sum / (counts[i] || 1)) };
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

/** The response to one load. This may run on a thread of its own. */
export function respond(
  { force, load, ...equations }: Equations & { force: Float64Array; load: NodalLoad },
  progress: Monitor["progress"],
): Response {
  return factorSystem(equations, progress).respond(force, 1, load);
}

/** `imbalance` is the inertia that the mesh needed to balance the load, over the load. */
export async function staticResponse(
  mesh: BoundaryMesh,
  model: Model,
  loads: Loads,
  monitor: Monitor,
): Promise<{ response: Response; imbalance: number }> {
  const load = nodalLoad(mesh, model, loads);
  const force = sample(model, loads.bodyForce ?? (() => []));
  const equations = await assembleEquations(model, mesh.section.pieces, monitor);
  const task = { module: import.meta.url, name: "respond", run: respond };
  const response = await runStoppable(task, { ...equations, force, load }, model.size, monitor);

  const { motions } = equations;
  const inertia = force.map((_, i) =>
    motions.reduce((sum, u, m) => sum + u[i] * response.acceleration[m], 0),
  );
  const surfaceLoad = overSurface(model, (_, e, a) =>
    Math.hypot(...model.components.map((_, k) => load.traction[tractionSlot(model, e, a, k)])),
  );
  const whole = meanSize(model, force) + surfaceLoad / measure(mesh).volume;
  centre(response, motions, (u, v) =>
    overSurface(model, (node) => {
      const other = vectorAt(model, v, node);
      return vectorAt(model, u, node).reduce((sum, value, c) => sum + value * other[c], 0);
    }),
  );
  return { response, imbalance: whole && meanSize(model, inertia) / whole };
}
