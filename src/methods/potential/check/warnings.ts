/** Puts an estimate into words: how far off, why, and what to do. */
import { describePoint } from "../../../geometry/plane/curves.js";
import { nearestPoint } from "../../../geometry/plane/element.js";
import { WARN_FROM, warnIfOff } from "../../../numerics/accuracy.js";
import { runSolver, type Monitor } from "../../../numerics/contract.js";
import type { SolverOptions, SolverResult } from "../../../numerics/contract.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import type { Reader } from "../field/field.js";
import { elementOf } from "../mesh/element.js";
import { chordOf, startsAtCorner, type Mesh } from "../mesh/mesh.js";
import type { Piece } from "../problem.js";
import type { MeshErrors } from "./errors.js";
import { LOCAL_FROM, type Estimate } from "./estimate.js";
import { hasFunctions } from "./samples.js";
import { turnBetween } from "./tips.js";

const OR_ACCURACY = "or ask for an `accuracy`, such as 1e-4.";
/** A twentieth of the domain's diameter, in the mapped plane. */
const SLENDER = 0.025;
const LOADS = { fixed: "potential", flux: "flux", convection: "convection" };

/** The nearest element that faces element e, across the domain or across a gap. */
function facing(mesh: Mesh, e: number): { other: number; gap: number } {
  const own = elementOf(mesh, e);
  let best = { other: e, gap: Infinity };
  for (let other = 0; other < mesh.count; other++) {
    const z = elementOf(mesh, other);
    const opposed = turnBetween(mesh, e, other) < -0.8;
    const least = Math.hypot(z.cx - own.cx, z.cy - own.cy) - chordOf(mesh, other);
    if (!opposed || least > best.gap) continue;
    const gap = nearestPoint(z, own.cx, own.cy).distance;
    if (gap < best.gap) best = { other, gap };
  }
  return best;
}

function causeAndCure(mesh: Mesh, errors: MeshErrors, estimate: Estimate): string {
  const worst = indexOfLargest(estimate.local);
  // Where small errors add up along a slender domain, its long elements are to blame.
  const longest = indexOfLargest(estimate.local.map((_, k) => chordOf(mesh, k)));
  const addsUp =
    estimate.widespread > 2 * estimate.onTheSpot || estimate.flux > 5 * estimate.onTheSpot;
  const slender = addsUp && facing(mesh, longest).gap < SLENDER;
  const e = slender && estimate.onTheSpot < LOCAL_FROM ? longest : worst;
  const { kind, curve } = mesh.pieces[mesh.pieceOf[e]];
  const piece = `boundary[${mesh.pieceOf[e]}]`;
  const place = (u: number): string => describePoint(curve.point(u).map((x) => +x.toPrecision(6)));
  const near = `near ${place(mesh.parameters.middle[e])}`;
  const leads = (error: Float64Array): boolean =>
    3 * error[e] >= Math.max(errors.load[e], errors.shape[e], errors.roughness[e]);
  const { other, gap } = facing(mesh, e);

  if (hasFunctions(mesh.pieces[mesh.pieceOf[e]]) && leads(errors.load) && e === worst) {
    return (
      `The ${LOADS[kind]} of ${piece} is too narrow for its elements ${near}, or jumps inside one. ` +
      `Use more elements there, end a piece at each jump, ${OR_ACCURACY}`
    );
  }
  const atTip = other === mesh.previous[e] || other === mesh.next[e];
  if (e !== worst || (gap < chordOf(mesh, e) / 2 && !atTip)) {
    const across =
      mesh.pieceOf[other] === mesh.pieceOf[e] ? "itself" : `boundary[${mesh.pieceOf[other]}]`;
    return (
      `The elements are too long for the thin wall or narrow gap between ${piece} and ${across}, ${near}. ` +
      `Use more${mesh.order < 2 ? " and quadratic" : ""} elements on both sides, ${OR_ACCURACY}`
    );
  }
  if (leads(errors.shape)) {
    return `The elements of ${piece} don't follow its curve ${near}. Use more, end one at each kink, ${OR_ACCURACY}`;
  }
  const corner = [e, mesh.next[e]].findIndex((k) => startsAtCorner(mesh, k));
  if (corner >= 0 && mesh.pieces[mesh.pieceOf[e]].cuts.length > 3) {
    const u = (corner ? mesh.parameters.end : mesh.parameters.start)[e];
    return (
      `The solution changes too fast for the elements of ${piece} at the corner or change of condition at ${place(u)}. ` +
      `Use more elements and \`grading: 3\` on the pieces that meet there, ${OR_ACCURACY}`
    );
  }
  return `The solution changes too fast for the elements of ${piece} ${near}. Use more elements, ${OR_ACCURACY}`;
}

/** Warns if a given mesh is too coarse, and names the place and the cause. */
export function warnOfMesh(
  monitor: Monitor,
  mesh: Mesh,
  errors: MeshErrors,
  estimate: Estimate,
): void {
  const { onTheSpot, atNodes, widespread, flux, fluxPiece } = estimate;
  const faults = [
    ...(Math.max(onTheSpot, atNodes) <= LOCAL_FROM && widespread <= WARN_FROM
      ? []
      : ["the potential"]),
    ...(flux <= WARN_FROM ? [] : [`the total flux of boundary[${fluxPiece}]`]),
  ];
  if (faults.length === 0) return;
  const what = faults.join(" and ").replace("t", "T");
  warnIfOff(monitor, what, estimate.error, causeAndCure(mesh, errors, estimate));
}

/** Warns of a function that seems to expect a time, and will get a coordinate. */
export function warnOfTime(monitor: Monitor, boundary: readonly Piece[]): void {
  const index = boundary.findIndex((piece) => piece.value.ofTime ?? piece.coefficient.ofTime);
  if (index < 0) return;
  const { value, coefficient } = boundary[index];
  monitor.warn(
    `A function of boundary[${index}] has an argument "${value.ofTime ?? coefficient.ofTime}", but the problem is steady, ` +
      "and functions get (x, y, nx, ny). For loads that change in time, use solveHeat. If it is no time, rename it.",
  );
}

/** What no mesh gets right is warned of when it is read, so that the rest of the field stays unblamed. */
export function warnOnReading(
  mesh: Mesh,
  { doubtful, reach, unbounded }: Estimate,
  { onWarning }: SolverOptions<never>,
  result: () => SolverResult,
): Reader {
  const warn = (message: string): void => {
    if (result().warnings.includes(message)) return;
    result().warnings.push(message);
    runSolver("solvePotential", { onWarning }, [], (monitor) => (monitor.warn(message), {}));
  };
  return {
    nearElement(e, beyond = 0) {
      if (!doubtful.has(e) || beyond > reach) return;
      warn(
        `A value was read right next to a jump in the potential or a sharp corner, on boundary[${mesh.pieceOf[e]}]. ` +
          "The solution is singular there, and `errorEstimate` does not hold. Read it further away.",
      );
    },
    totalFlux(piece) {
      if (!unbounded.has(piece)) return;
      warn(
        `The potential jumps at an end of boundary[${piece}], so its true total flux is infinite, and the number ` +
          "given depends on the mesh. Let the potential change over a short stretch, or use convection.",
      );
    },
  };
}
