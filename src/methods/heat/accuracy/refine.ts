/** Solves, measures and refines, until the estimate meets `accuracy`. */
import { meshPatches, type Patch } from "../../../geometry/faces/mesh.js";
import { notReached } from "../../../numerics/accuracy.js";
import type { Monitor } from "../../../numerics/contract.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import { measureErrors, type Errors } from "../checks/estimate.js";
import { largestIn } from "../checks/in-time.js";
import { near, otherCauses, worstOf } from "../checks/report.js";
import type { LoadMap } from "../checks/samples.js";
import type { HeatModel } from "../problem.js";
import { integrateGeometry, requireRoom } from "../system/geometry.js";
import { planSolves, type HeatPlan } from "../system/plan.js";
import { solveTransformed, type Solve } from "../system/transformed.js";
import { elementErrors, needsOf, worstIn } from "./needs.js";
import { nodesOf, refinePatch } from "./patches.js";

/** The error that the quadrature and the single-precision moments leave. */
const FLOOR = 2e-6;
/** To see where to refine, an inversion of three digits will do. */
const ROUGH_EFFORT = 0.45;
const MAX_ROUNDS = 40;

function fits(nodes: number): boolean {
  try {
    // Check points add about half as many rows again.
    requireRoom(Math.ceil(1.2 * nodes));
    return true;
  } catch {
    return false;
  }
}

/** The nodes that `wanted` would take, if the error went on falling as it has since a third of them. */
function forecast(rounds: { nodes: number; error: number }[], wanted: number): number {
  const now = rounds.at(-1)!;
  const then = rounds.findLast(({ nodes }) => nodes <= now.nodes / 2.5);
  if (!then || now.nodes < 1200) return now.nodes;
  // Higher orders make the rate rise, so it is taken generously.
  const rate =
    1.5 * Math.max(2, Math.log(then.error / now.error) / Math.log(now.nodes / then.nodes));
  return now.nodes * (now.error / wanted) ** (1 / rate);
}

/** Solves and refines until the estimate meets `accuracy`, or throws a `ConvergenceError`. */
export async function solveToAccuracy(
  model: HeatModel,
  plan: HeatPlan,
  map: LoadMap,
  patches: Patch[],
  monitor: Monitor,
): Promise<{ solve: Solve; errors: Errors; estimate: number }> {
  const accuracy = model.accuracy!;
  const rough = planSolves(model, ROUGH_EFFORT);
  const rounds: { nodes: number; error: number }[] = [];
  const refusal = (cause: string, rest = 0): Error =>
    notReached(accuracy, Math.min(...rounds.map(({ error }) => error)) + FLOOR + rest, cause);
  const scales = { layer: plan.layer, thickness: model.solid.thickness, map };
  let others = FLOOR;
  requireRoom(nodesOf(patches));
  for (;;) {
    const mesh = meshPatches(patches);
    const meshed = await integrateGeometry(model, mesh, plan, map, monitor);
    const attempt = async (
      using: HeatPlan,
    ): Promise<[Solve, Errors, ReturnType<typeof elementErrors>, number]> => {
      const solve = await solveTransformed(meshed, using, monitor);
      const errors = measureErrors(solve);
      const local = elementErrors(solve, errors, map);
      return [solve, errors, local, largestIn(local.map(worstIn))];
    };
    let [solve, errors, local, error] = await attempt(rough);
    const final = error + others <= accuracy;
    if (final) [solve, errors, local, error] = await attempt(plan);
    rounds.push({ nodes: mesh.nodes.length, error });

    const causes = otherCauses(solve, final ? errors : { ...errors, inversion: 0 });
    others = causes.reduce((sum, cause) => sum + cause.error, FLOOR);
    if (final && error + others <= accuracy) {
      const { share, inversion } = errors;
      return { solve, errors, estimate: inversion + share * (error + others - inversion) };
    }
    if (others > 0.9 * accuracy && (error < 10 * others || mesh.nodes.length > 400)) {
      const cause = worstOf([
        { error: FLOOR, text: "The integrals have no more digits." },
        ...causes,
      ]);
      throw refusal(cause.text, others - FLOOR);
    }

    const wanted = Math.max(accuracy - others, 0.1 * accuracy);
    // The largest errors go first, since they spoil the measure of the others.
    const target = Math.max(0.8 * wanted, 0.12 * error);
    patches = patches.flatMap((patch, e) =>
      refinePatch(patch, needsOf(mesh.cells[e], local[e], errors.misfits[e].axis, target, scales)),
    );
    const needed = Math.max(nodesOf(patches), forecast(rounds, wanted));
    if (fits(needed) && rounds.length < MAX_ROUNDS) continue;
    const { element, centre } = mesh.cells[indexOfLargest(local.map(worstIn))];
    throw refusal(
      (fits(needed)
        ? "Refining no longer helps. "
        : "It would take more nodes than the memory holds. ") +
        `The error is largest on "${element.face.name}" ${near(centre)}. Ask for less; or if a load ` +
        "jumps there, give it a face of its own.",
      others - FLOOR,
    );
  }
}
