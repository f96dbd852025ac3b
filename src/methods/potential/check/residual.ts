/** The integral equation between its collocation points: at two Gauss points of each element. */
import { pointAt } from "../../../geometry/plane/element.js";
import { withWorkspace } from "../../../numerics/kernel/workspace.js";
import { nearItems, planMultipoles } from "../../../numerics/multipole/plan.js";
import { branchesOf, buildQuadtree, leavesOf } from "../../../numerics/multipole/quadtree.js";
import { parallelInPlace, sharedFloat64, sharedInt32 } from "../../../numerics/pool/pool.js";
import { buildElementTree, findClearances } from "../fast/element-sources.js";
import { addFarField, threadsFor, type FastWork } from "../fast/fast-tasks.js";
import type { SolvedMesh } from "../field/field.js";
import { RowIntegrator, type Collocation } from "../integrals/row-integrals.js";
import { elementOf, interpolate, type ElementOrder, type NodalValues } from "../mesh/element.js";
import { chordOf } from "../mesh/mesh.js";

/** ξ of the two points. */
export const PROBES = [-Math.sqrt(1 / 3), Math.sqrt(1 / 3)];
/** The near field is used only once, so it is kept smaller than the solver's. */
const [ELEMENTS_IN_A_LEAF, POINTS_IN_A_LEAF] = [10, 32];

interface ProbeWork extends FastWork<Collocation> {
  /** At each point: the two integrals of the equation, and the angle θ. */
  sums: Float64Array;
  angles: Float64Array;
}

/** A task for the pool. Unlike the solver's near field, it keeps no matrix. */
export function addNearField(branch: number, work: ProbeWork): void {
  const { elements, plan, values, sums, angles } = work;
  const { targets } = plan;
  const integrator = new RowIntegrator(elements, plan.tolerance);
  for (const leaf of leavesOf(targets, branch)) {
    const rows = targets.items.subarray(targets.from[leaf], targets.to[leaf]);
    withWorkspace("The residual", RowIntegrator.room(rows.length) + 2 * rows.length, (space) => {
      const [sum, angle] = [space.zeros(rows.length), space.zeros(rows.length)];
      integrator.prepare(space, rows);
      for (const e of nearItems(plan, leaf)) {
        integrator.integrate(e);
        integrator.addSums(e, values, sum, angle);
      }
      for (let r = 0; r < rows.length; r++) {
        sums[rows[r]] = space.heap[sum + r];
        angles[rows[r]] = space.heap[angle + r];
      }
    });
  }
}

/** The left-hand side of the equation in system.ts, for `values` of an order that may exceed the mesh's. */
export async function residualBetweenNodes(
  { mesh, constant }: SolvedMesh,
  order: ElementOrder,
  values: NodalValues,
  tolerance: number,
  signal?: AbortSignal,
): Promise<Float64Array> {
  const size = 2 * mesh.count;
  const [points, homes, xis] = [sharedFloat64(2 * size), sharedInt32(size), sharedFloat64(size)];
  for (let i = 0; i < size; i++) {
    homes[i] = i >> 1;
    xis[i] = PROBES[i & 1];
    points.set(pointAt(elementOf(mesh, homes[i]), xis[i]), 2 * i);
  }
  const elements = { order, shapes: mesh.shapes, stretch: mesh.stretch, points, homes, xis };
  const [result, sums, angles] = [0, 1, 2].map(() => sharedFloat64(size));
  const tree = buildElementTree(mesh, ELEMENTS_IN_A_LEAF);
  const plan = planMultipoles(tree, buildQuadtree(points, POINTS_IN_A_LEAF), tolerance);
  const clearances = findClearances(elements, tree);
  const work: ProbeWork = { elements, plan, clearances, values, result, sums, angles };
  const threads = threadsFor(size, signal);
  await parallelInPlace(
    { module: import.meta.url, name: "addNearField", run: addNearField },
    branchesOf(plan.targets),
    { ...threads, context: work },
  );
  await addFarField(work, sums, threads);

  // θ is π, but rounding moves a point off a very short element, and the sums are those of that point.
  if (homes.some((e) => tolerance * chordOf(mesh, e) < mesh.map.rounding / 1e3)) {
    const slots = values.flux.length;
    const uniform = { potential: sharedFloat64(slots).fill(-1), flux: sharedFloat64(slots) };
    await addFarField({ ...work, values: uniform }, angles, threads);
  } else angles.fill(Math.PI);
  return sums.map(
    (sum, i) => sum + angles[i] * interpolate(order, values.potential, homes[i], xis[i]) + constant,
  );
}
