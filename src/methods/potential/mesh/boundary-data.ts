/** The user's conditions, read at the nodes of the true curves. */
import type { Datum } from "../../../geometry/conditions.js";
import { NODES } from "../../../geometry/plane/element.js";
import { sharedFloat64 } from "../../../numerics/pool/shared.js";
import { elementRule, RULE_ROW } from "../integrals/gauss-rules.js";
import { elementOf, jacobian, type NodalValues } from "./element.js";
import { chordOf, trueTangent, type Mesh } from "./mesh.js";

/** The boundary conditions at the nodes, in the units of the mapped plane. */
export interface BoundaryData {
  /** At each slot, φ = known + share·x and flux = known + share·x, where x is its unknown. */
  known: NodalValues;
  shares: NodalValues;
  /** A constant that is taken out of the potential, so that it costs no digits. */
  offset: number;
  /** ∫ Nⱼ dΓ of each slot. */
  weights: Float64Array;
  /** Whether nothing but the flux is given, which leaves a constant in the potential open. */
  floating: boolean;
}

/** Zeros for every slot, in memory that the threads share. */
export function emptyValues(mesh: Mesh): NodalValues {
  const slots = mesh.count * (mesh.order + 1);
  return { potential: sharedFloat64(slots), flux: sharedFloat64(slots) };
}

/** Whether the potential is given on element e. */
export function hasPotential(mesh: Mesh, e: number): boolean {
  return mesh.pieces[mesh.pieceOf[e]].kind === "fixed";
}

/** The curve's u at a node of element e. */
export function nodeParameter(mesh: Mesh, e: number, node: number): number {
  const [{ start, middle, end }, xi] = [mesh.parameters, NODES[mesh.order][node]];
  return (xi < 0 ? start : xi > 0 ? end : middle)[e];
}

/** A datum at the point u of element e's curve. */
export function valueAt(datum: Datum, mesh: Mesh, e: number, u: number): number {
  if (datum.constant !== undefined) return datum.constant;
  if (mesh.pieces[mesh.pieceOf[e]].breaks?.has(u)) {
    // Just inside the element, the datum is on the element's own side of a jump.
    const share = Math.min(0.25, (8 * mesh.map.rounding) / chordOf(mesh, e));
    const inwards = mesh.parameters.middle[e] - u;
    u += Math.sign(inwards) * Math.max(2 * share * Math.abs(inwards), 4 * Number.EPSILON);
  }
  const [dx, dy] = trueTangent(mesh, e, u);
  const speed = Math.sqrt(dx ** 2 + dy ** 2);
  return datum(mesh.pieces[mesh.pieceOf[e]].curve.point(u), [dy / speed, -dx / speed]);
}

/** Where a potential starts as √r, even that step inside costs half the digits. Only a jump needs it. */
function potentialAt(datum: Datum, mesh: Mesh, e: number, u: number): number {
  const inside = valueAt(datum, mesh, e, u);
  const { curve, breaks } = mesh.pieces[mesh.pieceOf[e]];
  if (datum.constant !== undefined || !breaks || (u !== 0 && u !== 1)) return inside;
  const [dx, dy] = trueTangent(mesh, e, u);
  const speed = Math.hypot(dx, dy);
  const atEnd = datum(curve.point(u), [dy / speed, -dx / speed]);
  const along = valueAt(datum, mesh, e, mesh.parameters.middle[e]) - inside;
  return Math.abs(atEnd - inside) < 3 * Math.abs(along) ? atEnd : inside;
}

function slotWeights(mesh: Mesh): Float64Array {
  const { order } = mesh;
  const weights = new Float64Array(mesh.count * (order + 1));
  const rule = elementRule(order, order === 2 ? 8 : 1);
  for (let e = 0; e < mesh.count; e++) {
    const element = elementOf(mesh, e);
    for (let g = 0; g < rule.length; g += RULE_ROW) {
      const length = jacobian(element, rule[g], mesh.stretch);
      for (let j = 0; j <= order; j++) weights[e * (order + 1) + j] += length * rule[g + 1 + j];
    }
  }
  return weights;
}

/** Evaluates each piece's condition at its nodes. */
export function readBoundaryData(mesh: Mesh): BoundaryData {
  const [known, shares, weights] = [emptyValues(mesh), emptyValues(mesh), slotWeights(mesh)];
  const { fluxUnit } = mesh.map;
  let [fixedLength, fixedSum, exchange, inflow] = [0, 0, 0, 0];
  for (let e = 0, slot = 0; e < mesh.count; e++) {
    const { kind, value, coefficient } = mesh.pieces[mesh.pieceOf[e]];
    for (let j = 0; j <= mesh.order; j++, slot++) {
      const u = nodeParameter(mesh, e, j);
      const given = (kind === "fixed" ? potentialAt : valueAt)(value, mesh, e, u);
      if (kind === "fixed") {
        known.potential[slot] = given;
        shares.flux[slot] = 1;
        fixedLength += weights[slot];
        fixedSum += weights[slot] * known.potential[slot];
        continue;
      }
      const h = valueAt(coefficient, mesh, e, u) / fluxUnit;
      known.flux[slot] = kind === "flux" ? given / fluxUnit : h * given;
      shares.potential[slot] = 1;
      shares.flux[slot] = -h;
      exchange += weights[slot] * h;
      inflow += weights[slot] * known.flux[slot];
    }
  }
  const floating = fixedLength === 0 && exchange === 0;
  // The mean of the given potential, or else the uniform one at which the heat balances.
  const offset = floating ? 0 : fixedLength > 0 ? fixedSum / fixedLength : inflow / exchange;
  for (let slot = 0; slot < weights.length; slot++) {
    if (shares.potential[slot] === 0) known.potential[slot] -= offset;
    else if (shares.flux[slot] > -1) known.flux[slot] += shares.flux[slot] * offset;
    else {
      // Strong convection holds φ near the ambient value. The unknown is the small difference.
      known.potential[slot] = -known.flux[slot] / shares.flux[slot] - offset;
      known.flux[slot] = 0;
    }
  }
  return { known, shares, offset, weights, floating };
}
