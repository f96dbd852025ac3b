/** Solves, estimates and refines, until the estimate meets the accuracy. */
import { describePoint } from "../../../geometry/plane/curves.js";
import type { PlaneRegion } from "../../../geometry/plane/region.js";
import { notReached } from "../../../numerics/accuracy.js";
import { ConvergenceError, type Monitor } from "../../../numerics/contract.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import { breathe } from "../../../numerics/pool/abort.js";
import { estimateRefinedMesh } from "../check/estimate.js";
import { PlaneMap } from "../mesh/plane-map.js";
import type { Piece, Settings } from "../problem.js";
import { solveMesh, type CheckedMesh } from "../solve-mesh.js";
import { CrossingError } from "../system/system.js";
import { closeJoints, firstMesh, followsCurve, halveUntil } from "./first-mesh.js";
import { refine } from "./refine.js";

/** The elements that fit in 4 GiB, with two unknowns each. */
const MOST_ELEMENTS = { fast: 500_000, dense: 8000 };
/** One step aims to divide the error by this at most, so that the worst places catch up on small meshes. */
const STRIDE = 500;
/** The last step aims at this part of the accuracy, so that it is the last. */
const MARGIN = 0.4;
/** The steps in a row that may fail to halve the estimate. */
const PATIENCE = 4;
/** Where the iteration fails, the dense method takes over up to this many elements. */
const RESCUE = 5000;

const countOf = (boundary: readonly Piece[]): number =>
  boundary.reduce((sum, { cuts }) => sum + cuts.length - 1, 0);

/** Solves, checks and refines until the estimate meets the accuracy, or throws. */
export async function solveToAccuracy(
  settings: Settings,
  accuracy: number,
  region: PlaneRegion,
  monitor: Monitor,
): Promise<CheckedMesh> {
  const map = new PlaneMap(region.bounds, settings.conductivity);
  let boundary = closeJoints(settings.boundary, region);
  for (const { index, reversed } of region.loops.flat()) {
    boundary[index] = firstMesh(boundary[index], reversed, region, map);
    await breathe(monitor.signal);
  }
  const most = MOST_ELEMENTS[settings.method === "dense" ? "dense" : "fast"];
  let { method } = settings;
  let [best, expected, sag] = [Infinity, Math.max(accuracy, 1e-4), 1e-3];
  let gain = { error: Infinity, count: 0, stepsSince: 0 };

  for (;;) {
    const tolerance = Math.max(1e-12, Math.min(1e-7, expected / 1000));
    let solved: CheckedMesh;
    try {
      if (countOf(boundary) > RESCUE) method = settings.method;
      solved = await solveMesh(
        { ...settings, boundary, order: 2, method, tolerance, accuracy: expected },
        region,
        monitor,
      );
    } catch (error) {
      if (error instanceof CrossingError && (sag /= 16) > 1e-12) {
        boundary = boundary.map((piece) => ({
          ...piece,
          cuts: halveUntil(piece.cuts, (from, to) => followsCurve(piece.curve, map, from, to, sag)),
        }));
      } else if (error instanceof CrossingError) {
        throw notReached(
          accuracy,
          best,
          "Two parts of the boundary come too near for double precision.",
        );
      } else if (!(error instanceof ConvergenceError)) throw error;
      else if (method === "auto" && countOf(boundary) <= RESCUE) method = "dense";
      else throw notReached(accuracy, best, error.message);
      continue;
    }
    const estimate = estimateRefinedMesh(solved, solved.errors, accuracy);
    const { error, local, pinned, worstNode, flux, fluxPiece } = estimate;

    if (error <= accuracy) return solved;
    best = Math.min(best, error);
    const { mesh } = solved;
    if (error < gain.error / 2) gain = { error, count: mesh.count, stepsSince: 0 };
    else gain.stepsSince++;

    // Where small errors add up to a large one, they must be that much smaller.
    const worst = indexOfLargest(local);
    const blamed = pinned ? worstNode : worst;
    const goal = (MARGIN * accuracy * local[worst]) / error;
    const place = describePoint(
      mesh.pieces[mesh.pieceOf[blamed]].curve.point(mesh.parameters.middle[blamed]),
    );
    const where =
      flux === error && flux > 10 * estimate.onTheSpot
        ? `The error is largest in the total flux of boundary[${fluxPiece}].`
        : `The error is largest on boundary[${mesh.pieceOf[blamed]}], at ${place}.`;
    boundary = refine(mesh, local, Math.max(goal, local[worst] / STRIDE));
    expected = Math.max(accuracy, error / STRIDE);
    // Until the error is small, it tells little of the mesh that will be needed.
    const needed = local.reduce((sum, own) => sum + Math.max(1, Math.cbrt(own / goal)), 0);
    if (countOf(boundary) > most || (error < 1e-3 && needed > 2 * most)) {
      const elements = Math.max(needed, countOf(boundary)).toExponential(0);
      throw notReached(
        accuracy,
        best,
        `It would take about ${elements} elements, and memory allows ${most}. ${where} Ask for less.`,
      );
    }
    // A large error may stay large until the elements get down to a narrow gap or load.
    const futile = gain.stepsSince > 0 && countOf(boundary) > Math.max(5000, 12 * gain.count);
    const stalled =
      best < 1e-2 ? futile || gain.stepsSince >= PATIENCE : gain.stepsSince >= 3 * PATIENCE;
    // Finer elements round a corner still lessen its pinned error, but by a small factor only.
    if (stalled || countOf(boundary) === mesh.count || (pinned && error > 5 * accuracy)) {
      const cause = pinned
        ? "A corner or change of condition is too singular for double precision."
        : "Refining no longer helps: rounding, a singular point or a rough load sets the limit.";
      throw notReached(accuracy, best, `${cause} ${where} Ask for less.`);
    }
  }
}
