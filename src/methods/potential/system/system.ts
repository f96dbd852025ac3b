/**
 * The unknowns, and the points at which eq. 2 of Li et al. (2021) is collocated. Times 2π, it reads
 *
 *     θ·φ(z_s) + Σ singleⱼ·fluxⱼ − Σ doubleⱼ·φⱼ + C = 0,
 *
 * where the angle θ is Σ doubleⱼ, since a constant potential must be a solution. C is zero in the
 * paper. We let it be one more unknown, which buys the equation that the net flux is zero; without
 * that, weak convection would magnify the mesh's error in the heat balance.
 */
import { describePoint } from "../../../geometry/plane/curves.js";
import { NODES, pointAt } from "../../../geometry/plane/element.js";
import { sharedFloat64, sharedInt32 } from "../../../numerics/pool/shared.js";
import { hasPotential, type BoundaryData } from "../mesh/boundary-data.js";
import { elementOf, interpolate, type Elements, type NodalValues } from "../mesh/element.js";
import { startsAtCorner, type Mesh } from "../mesh/mesh.js";

/** Plain data that the pool's threads share. There is one collocation point for each unknown. */
export interface System extends Elements {
  size: number;
  previous: Int32Array;
  known: NodalValues;
  shares: NodalValues;
  /** By slot. */
  unknownOf: Int32Array;
  /** By unknown: the element of its point, ξ there, and x and y. */
  homes: Int32Array;
  xis: Float64Array;
  points: Float64Array;
  /** By unknown, for the assembly to fill in: θ, and the two sums over the known values. */
  angles: Float64Array;
  knownSums: Float64Array;
}

/** A corner with two unknown fluxes needs two equations. They move to the nearest Gauss points. */
const INSIDE = [0, Math.sqrt(1 / 3), Math.sqrt(3 / 5)];

/** Gives each slot its unknown, and each unknown its collocation point. */
export function numberUnknowns(mesh: Mesh, { known, shares }: BoundaryData): System {
  const { order, count, previous } = mesh;
  const unknownOf = sharedInt32(count * (order + 1));
  const [homes, xis]: number[][] = [[], []];
  const addUnknown = (e: number, xi: number): number => (xis.push(xi), homes.push(e) - 1);
  const spread = known.potential.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

  /** Joins the last slot of the element before e to the first slot of e. */
  function join(e: number): void {
    const [last, first] = [previous[e] * (order + 1) + order, e * (order + 1)];
    const [fixedBefore, fixedAfter] = [hasPotential(mesh, previous[e]), hasPotential(mesh, e)];
    const jump = Math.abs(known.potential[last] - known.potential[first]) > 1e-6 * spread;
    if (fixedBefore && fixedAfter && (jump || startsAtCorner(mesh, e))) {
      unknownOf[last] = addUnknown(previous[e], INSIDE[order]);
      unknownOf[first] = addUnknown(e, -INSIDE[order]);
      return;
    }
    unknownOf[last] = unknownOf[first] = addUnknown(e, -1);
    if (fixedBefore && fixedAfter) return;
    // The potential is continuous, so one side follows the other, which holds it more firmly.
    const leads = fixedBefore || (!fixedAfter && shares.flux[last] < shares.flux[first]);
    const [leader, follower] = leads ? [last, first] : [first, last];
    known.flux[follower] +=
      shares.flux[follower] * (known.potential[leader] - known.potential[follower]);
    known.potential[follower] = known.potential[leader];
    if (fixedBefore || fixedAfter) shares.potential[follower] = shares.flux[follower] = 0;
  }

  for (let e = 0; e < count; e++) {
    if (order > 0) join(e);
    const middle = NODES[order].indexOf(0);
    if (middle >= 0) unknownOf[e * (order + 1) + middle] = addUnknown(e, 0);
  }
  const size = homes.length;
  const points = sharedFloat64(2 * size);
  homes.forEach((e, i) => {
    [points[2 * i], points[2 * i + 1]] = pointAt(elementOf(mesh, e), xis[i]);
  });
  return {
    order,
    shapes: mesh.shapes,
    stretch: mesh.stretch,
    size,
    previous,
    known,
    shares,
    unknownOf,
    points,
    homes: sharedInt32(homes),
    xis: sharedFloat64(xis),
    angles: sharedFloat64(size),
    knownSums: sharedFloat64(size),
  };
}

/** What θ·φ(z_s) adds to the diagonal of row i. */
export function freeTerm(system: System, i: number): number {
  return (
    system.angles[i] *
    interpolate(system.order, system.shares.potential, system.homes[i], system.xis[i])
  );
}

/** The nodal values that the unknowns `x` contribute. */
export function spreadUnknowns(
  { shares, unknownOf }: System,
  x: Float64Array,
  values: NodalValues,
): void {
  for (let slot = 0; slot < unknownOf.length; slot++) {
    values.potential[slot] = shares.potential[slot] * x[unknownOf[slot]];
    values.flux[slot] = shares.flux[slot] * x[unknownOf[slot]];
  }
}

/** The last equation: no net flux or, if only fluxes are given, a mean potential of zero. */
export interface Constraint {
  row: Float64Array;
  value: number;
  /** What a net flux of 1 adds to the left-hand side. */
  perFlux: number;
}

/** The last equation of a system. */
export function constraintOf(
  system: System,
  { known, shares, weights, floating }: BoundaryData,
): Constraint {
  const row = new Float64Array(system.size);
  const kind = floating ? "potential" : "flux";
  let [value, total, length] = [0, 0, 0];
  weights.forEach((weight, slot) => {
    row[system.unknownOf[slot]] += weight * shares[kind][slot];
    value -= weight * known[kind][slot];
    total += Math.abs(weight * shares[kind][slot]);
    length += weight;
  });
  // However weak the convection, the row must count in the residual.
  const scale = Math.max(1, length / total);
  return {
    row: row.map((entry) => entry * scale),
    value: value * scale,
    perFlux: floating ? 0 : scale,
  };
}

/** Elements cross each other, though their curves don't. */
export class CrossingError extends RangeError {}

/** The right-hand side, once the assembly has filled in the angles and the known sums. */
export function rightHandSide(system: System, mesh: Mesh, constraint: Constraint): Float64Array {
  const { size, angles, knownSums, homes, xis, points } = system;
  const b = new Float64Array(size + 1).fill(constraint.value, size);
  for (let i = 0; i < size; i++) {
    // A point on the wrong side of another part of the mesh has its angle off by a whole turn.
    if (!(Math.abs(angles[i] - Math.PI) < Math.PI + 0.5)) {
      throw new CrossingError(
        `The elements of boundary[${mesh.pieceOf[homes[i]]}] cross others at ` +
          `${describePoint(mesh.map.back(points[2 * i], points[2 * i + 1]))}, though the curves don't. ` +
          "The gap there needs more elements, or quadratic ones; `accuracy` chooses them for you.",
      );
    }
    b[i] =
      -knownSums[i] -
      angles[i] * interpolate(system.order, system.known.potential, homes[i], xis[i]);
  }
  return b;
}

/** What the dense and the fast method both return. */
export interface Solution {
  /** The unknowns, and then C. */
  x: Float64Array;
  iterations: number;
  residual: number;
  /** Solves for another right-hand side, with the factors at hand, to this relative residual at least. */
  solveAgain(b: Float64Array, tolerance: number): Promise<Float64Array>;
}
