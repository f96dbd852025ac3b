/** From the errors of the elements to those of the field and of the total fluxes. */
import { WARN_FROM } from "../../../numerics/accuracy.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import type { SolvedMesh } from "../field/field.js";
import { hasPotential, valueAt } from "../mesh/boundary-data.js";
import { chordOf, type Mesh } from "../mesh/mesh.js";
import { LEAST_STEP, leastLength } from "../mesh/shortest.js";
import type { MeshErrors } from "./errors.js";

/** All errors are relative. */
export interface Estimate {
  /** Of the potential and of the total fluxes together. */
  error: number;
  /** Of the potential: between the nodes, and at them. */
  onTheSpot: number;
  atNodes: number;
  /** The root mean square of the last, along the boundary. */
  widespread: number;
  /** Of a piece's total flux, and the piece. */
  flux: number;
  fluxPiece: number;
  /** The error on the spot that each element is itself to blame for, as far as it counts. */
  local: Float64Array;
  /** The elements next to a singular point whose error is large, and was not counted in full. */
  doubtful: Set<number>;
  /** On a refined mesh: how far from such an element, in the mapped plane, values inside are doubtful too. */
  reach: number;
  /** The element whose nodes are furthest off. */
  worstNode: number;
  /** The pieces at an end of which the potential jumps. */
  unbounded: Set<number>;
}

/** An error in one place is well known and soon fades, so a warning can wait until it is this large. */
export const LOCAL_FROM = 0.025;
/** A refined mesh's estimate is multiplied by this, since it is only good to a factor of a few. */
const SAFETY = 2;
/** A millionth and a thousandth of the diameter: the range of what is left out round a singular point. */
const [LEAST_REACH, MOST_REACH] = [5e-7, 5e-4];

/** The potential's range or, if that is smaller, its largest value. And that value. */
function potentialScales({ values, offset }: SolvedMesh): [range: number, largest: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values.potential) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  const largest = Math.max(Math.abs(low + offset), Math.abs(high + offset));
  return [Math.min(high - low, largest), largest];
}

/** Whether the given potential jumps where element e starts. */
function startsAtJump({ mesh, values, offset }: SolvedMesh, e: number, range: number): boolean {
  const [before, nodes] = [mesh.previous[e], mesh.order + 1];
  if (!hasPotential(mesh, e) || !hasPotential(mesh, before)) return false;
  if (mesh.order === 0) {
    if (mesh.pieceOf[before] === mesh.pieceOf[e]) return false;
    const { start, end } = mesh.parameters;
    const at = (k: number, u: number): number =>
      valueAt(mesh.pieces[mesh.pieceOf[k]].value, mesh, k, u + 1e-9 * (start[k] + end[k] - 2 * u));
    return Math.abs(at(e, start[e]) - at(before, end[before])) > 1e-3 * range;
  }
  if (values.potential[before * nodes + mesh.order] === values.potential[e * nodes]) return false;
  const [a, b] = [before, e].map((k) => values.potential[k * nodes]);
  const [c, d] = [before, e].map((k) => values.potential[k * nodes + mesh.order]);
  // A small jump must stand out from the change along the elements, and from rounding.
  const least = Math.abs(c - a) + Math.abs(d - b) + 1e-10 * (range + Math.abs(offset));
  return Math.abs(b - c) > Math.min(1e-3 * range, least) + 1e-13 * Math.abs(offset);
}

/** How much each element's error counts: less within `reach` of a singular point, from where it fades. */
function fading(mesh: Mesh, singular: readonly number[], reach: number): Float64Array {
  const weights = new Float64Array(mesh.count).fill(1);
  for (const start of singular) {
    for (const ahead of [mesh.next, mesh.previous]) {
      let e = ahead === mesh.next ? start : ahead[start];
      for (let far = 0, k = 0; k < mesh.count && (far += chordOf(mesh, e)) < reach; k++) {
        weights[e] = Math.min(weights[e], (far / reach) ** 2);
        e = ahead[e];
      }
    }
  }
  return weights;
}

function estimate(
  solved: SolvedMesh,
  errors: MeshErrors,
  weigh: (jumps: number[]) => Float64Array,
  { safety, doubtFrom, least, reach }: Record<"safety" | "doubtFrom" | "least" | "reach", number>,
): Estimate {
  const { mesh, values, weights: lengths } = solved;
  const [range, largest] = potentialScales(solved);
  const jumps: number[] = [];
  for (let e = 0; e < mesh.count; e++) if (startsAtJump(solved, e, range)) jumps.push(e);
  const weights = weigh(jumps);
  const unbounded = new Set(
    jumps
      .map((e) => [mesh.pieceOf[mesh.previous[e]], mesh.pieceOf[e]])
      .flatMap((pair) => (pair[0] === pair[1] ? [] : pair)),
  );

  const spot = errors.residual.map((own, e) => Math.max(own, errors.load[e], errors.shape[e]));
  // If the nodes miss a load altogether, the solution is no measure of its own error.
  const scale = spot.reduce((a, b) => Math.max(a, b), Math.max(range, least * largest)) || 1;
  const counted = (error: number, e: number): number => (safety * weights[e] * error) / scale;
  const local = errors.roughness.map((own, e) =>
    counted(Math.max(own, errors.load[e], errors.shape[e]), e),
  );
  const doubtful = new Set<number>();
  const [totals, lacks] = [0, 1].map(() => new Float64Array(mesh.pieces.length));
  let [low, high, gross, squares, length] = [Infinity, -Infinity, 0, 0, 0];
  for (let e = 0, slot = 0; e < mesh.count; e++, slot += mesh.order + 1) {
    const spread = reach > 0 ? 3 * Math.abs(errors.potential[e]) : 0;
    if (weights[e] < 1 && Math.max(spot[e], spread) > doubtFrom * scale) doubtful.add(e);
    low = Math.min(low, weights[e] * errors.potential[e]);
    high = Math.max(high, weights[e] * errors.potential[e]);
    squares += chordOf(mesh, e) * (weights[e] * errors.potential[e]) ** 2;
    length += chordOf(mesh, e);
    if (unbounded.has(mesh.pieceOf[e])) continue;
    lacks[mesh.pieceOf[e]] += errors.inflow[e];
    for (let j = slot; j <= slot + mesh.order; j++) {
      totals[mesh.pieceOf[e]] += lengths[j] * values.flux[j];
      gross += weights[e] * lengths[j] * Math.abs(values.flux[j]);
    }
  }
  // An error that is the same everywhere counts against the largest value, and not the range.
  const uniform = Math.max(-low, high);
  const atNodes =
    safety * Math.max(uniform / Math.max(largest, scale), Math.min(uniform, high - low) / scale);
  const widespread = (atNodes * Math.sqrt(squares / length)) / (uniform || 1);

  // The totals may all cancel, as on a single closed piece, or all be next to nothing.
  const floor = Math.max(gross / 10, (unbounded.size > 0 ? 0.1 : least) * scale);
  const fluxScale = totals.reduce((most, total) => Math.max(most, Math.abs(total)), floor);
  const fluxPiece = indexOfLargest(lacks);
  const flux = (safety * Math.abs(lacks[fluxPiece])) / fluxScale;
  const onTheSpot = spot.reduce((most, error, e) => Math.max(most, counted(error, e)), 0);
  const error = Math.max(onTheSpot, atNodes, flux);
  const worstNode = indexOfLargest(errors.potential.map((own, e) => weights[e] * own));
  const sizes = { error, onTheSpot, atNodes, widespread, flux };
  return { ...sizes, fluxPiece, local, doubtful, reach, worstNode, unbounded };
}

/** No mesh resolves a jump in the potential, so the two elements on either side of one don't count. */
export function estimateGivenMesh(solved: SolvedMesh, errors: MeshErrors): Estimate {
  const { mesh } = solved;
  const weigh = (jumps: number[]): Float64Array => {
    const weights = fading(mesh, jumps, 0.005);
    for (const e of jumps) {
      const before = mesh.previous[e];
      for (const near of [mesh.previous[before], before, e, mesh.next[e]]) weights[near] = 0;
    }
    return weights;
  };
  const found = estimate(solved, errors, weigh, {
    safety: 1,
    doubtFrom: LOCAL_FROM,
    least: 1e-9,
    reach: 0,
  });
  // A potential that hardly varies may be right to three digits, fluxes and all, with its range unresolved.
  const [range, largest] = potentialScales(solved);
  const sum = found.onTheSpot + found.atNodes;
  const fine = found.flux < 2e-3 && sum < 0.7 && sum * range < 3e-3 * largest;
  const share = fine && sum > WARN_FROM ? range / largest : 1;
  for (const key of ["onTheSpot", "atNodes", "widespread"] as const) found[key] *= share;
  return { ...found, error: Math.max(share * sum, found.flux) };
}

/** The estimate for a mesh that the solver chose. */
export interface RefinedEstimate extends Estimate {
  /** Whether the error is that of a corner whose elements can get no shorter. */
  pinned: boolean;
}

/** The singular points are the jumps, and those at which the elements can get no shorter. */
export function estimateRefinedMesh(
  solved: SolvedMesh,
  errors: MeshErrors,
  accuracy: number,
): RefinedEstimate {
  const { mesh } = solved;
  const { start, end } = mesh.parameters;
  const shortest = leastLength(mesh);
  const atLimit: number[] = [];
  for (let e = 0; e < mesh.count; e++) {
    if (chordOf(mesh, e) < 2 * shortest || Math.abs(end[e] - start[e]) <= LEAST_STEP)
      atLimit.push(e);
  }
  const limits = { safety: SAFETY, doubtFrom: 3 * accuracy, least: Math.min(1, 1e-14 / accuracy) };
  // What the last element misses of r^λ spreads as r^−λ. If that is all that is left, it is given more room to fade.
  for (let wanted = Math.max(LEAST_REACH, 6e9 * mesh.map.rounding); ; wanted *= 10) {
    const reach = Math.min(MOST_REACH, wanted);
    let corners = atLimit;
    const weigh = (jumps: number[]): Float64Array => {
      const nearJump = fading(mesh, jumps, reach);
      corners = atLimit.filter((e) => nearJump[e] === 1);
      return fading(mesh, [...jumps, ...atLimit], reach);
    };
    const found = estimate(solved, errors, weigh, { ...limits, reach });
    const pinned =
      found.atNodes > accuracy &&
      found.onTheSpot < Math.min(accuracy, found.atNodes / 3) &&
      fading(mesh, corners, 4 * reach)[found.worstNode] < 1;
    if (!pinned || reach === MOST_REACH) return { ...found, pinned };
  }
}
