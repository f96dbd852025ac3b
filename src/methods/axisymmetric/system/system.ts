/**
 * Zhou & Chen (2019), eqs 35 and 36: H·(u − Ψα) = G·(t − Pα), with Fα = f. The paper multiplies
 * this out into a mass matrix. Applying the factors in turn gives the same answers for less work.
 */
import type { Monitor } from "../../../numerics/contract.js";
import { factorReal, type Lu } from "../../../numerics/dense/lu.js";
import { matrixProduct, type ResidentMatrix } from "../../../numerics/dense/products.js";
import { requireMemory } from "../../../numerics/kernel/memory-limit.js";
import { add, resident, rowsOf, sideBySide, subtract } from "./arrays.js";
import type { Matrices } from "./assembly.js";
import { interpolator } from "./interpolation.js";
import type { Model } from "../mesh/model.js";
import { matricesOf } from "./recent.js";
import { findReactions, freeMotions, type Reaction } from "./supports.js";
import type { MeridianPiece } from "../types.js";

/** Each array has one column for each load. */
export interface Response {
  displacement: Float64Array;
  /** α. */
  coefficients: Float64Array;
  /** u − Ψα and t − Pα, which belong to a field without body forces. */
  homogeneous: Float64Array;
  homogeneousTraction: Float64Array;
  /** For each rigid motion, the amount of it that was taken off the body force to balance the load. */
  acceleration: Float64Array;
}

/** One load on the boundary. */
export interface NodalLoad {
  traction: Float64Array;
  /** For each unknown. Only the held ones count. */
  displacement: Float64Array;
}

/** Factored equations, which give the response to any load. */
export interface ElasticSystem<Load = NodalLoad> {
  /** The rigid motions that the supports allow. A response is definite only up to these. */
  motions: Float64Array[];
  /** The unknowns that are not held, less those motions. */
  freedoms: number;
  respond(force: Float64Array, columns?: number, load?: Load): Response;
}

/** Refuses a mesh whose matrices would not fit in memory. */
export function requireRoomForSystem(size: number): void {
  requireMemory(`A mesh with ${size} unknowns`, 7 * size * size);
}

/** For a body force, finds α and the particular solution's displacements and tractions. */
function particularSolver(
  model: Model,
  matrices: Matrices,
): (force: Float64Array, columns: number) => Float64Array[] {
  const interpolate = interpolator(model, matrices.f);
  const psi = resident(matrices.psi, model.size, model.size);
  const p = resident(matrices.p, model.tractionSize, model.size);
  return (force, columns) => {
    const alpha = interpolate(force, columns);
    return [alpha, psi.times(alpha, columns), p.times(alpha, columns)];
  };
}

/** Some columns of a matrix whose rows have `length` entries. */
function columnsOf(matrix: Float64Array, columns: number[], length: number): Float64Array {
  const picked = new Float64Array((matrix.length / length) * columns.length);
  for (let row = 0, k = 0; row < matrix.length; row += length) {
    for (const j of columns) picked[k++] = matrix[row + j];
  }
  return picked;
}

/**
 * H with a reaction's column in place of each held unknown's (eq. 38), and a rigid motion in place
 * of each pin's: the factors of the boundary's rows, and the interior points' rows. H is large, so
 * it is changed where it lies, and then put back.
 */
function factorSupported({ model, matrices: { h, g }, reactions, motions, pins }: Equations): {
  boundary: Lu<Float64Array>;
  inward: ResidentMatrix;
} {
  const { size, boundarySize: b, tractionSize } = model;
  const changed = [...reactions.keys(), ...pins];
  const saved = columnsOf(h, changed, b);
  try {
    for (let i = 0; i < size; i++) {
      for (const [held, tractions] of reactions) {
        h[i * b + held] = 0;
        for (const { slot, share } of tractions)
          h[i * b + held] -= share * g[i * tractionSize + slot];
      }
      for (const [m, pin] of pins.entries()) h[i * b + pin] = i < b ? motions[m][i] : 0;
    }
    const options = { name: "The boundary element matrix", illConditioned: true };
    const boundary = factorReal(h.subarray(0, b * b), b, options);
    return { boundary, inward: resident(h.subarray(b * b), size - b, b) };
  } finally {
    for (let i = 0, k = 0; i < size; i++) for (const j of changed) h[i * b + j] = saved[k++];
  }
}

/**
 * Solves H·u = G·t for known tractions and known displacements of the held unknowns, whose places
 * in the answer hold their reactions. A free body is pinned, and each pin's place holds a measure
 * of the load that is out of balance.
 */
function boundarySolver(
  equations: Equations,
): (traction: Float64Array, held: Float64Array, columns: number) => Float64Array {
  const { model, matrices: { h, g }, reactions } = equations; // prettier-ignore
  const { size, boundarySize: b, tractionSize } = model;
  const { boundary, inward } = factorSupported(equations);
  const heldColumns = columnsOf(h, [...reactions.keys()], b);
  const fromTraction = resident(g, size, tractionSize);
  const fromHeld = resident(heldColumns, size, reactions.size);
  return (traction, held, columns) => {
    const x = fromTraction.times(traction, columns);
    subtract(x, fromHeld.times(held, columns));
    x.set(boundary.solve(x.subarray(0, b * columns), columns));
    subtract(x, inward.times(x.subarray(0, b * columns), columns), b * columns);
    return x;
  };
}

/** Plain data, so that another thread can solve them. */
export interface Equations extends ReturnType<typeof freeMotions> {
  model: Model;
  matrices: Matrices;
  reactions: Map<number, Reaction>;
}

/** A model's matrices, with its supports and its rigid motions. */
export async function assembleEquations(
  model: Model,
  pieces: readonly MeridianPiece[],
  monitor: Monitor,
): Promise<Equations> {
  requireRoomForSystem(model.size);
  const reactions = findReactions(model, pieces);
  const free = freeMotions(model, [...reactions.keys()]);
  return { model, reactions, ...free, matrices: await matricesOf(model, monitor) };
}

/** Factors F and the boundary's matrix. */
export function factorSystem(equations: Equations, progress: Monitor["progress"]): ElasticSystem {
  const { model, matrices, reactions, motions, pins } = equations;
  const held = [...reactions.keys()];
  progress("factoring", 0);
  const particular = particularSolver(model, matrices);
  progress("factoring", 0.5);
  const solve = boundarySolver(equations);
  progress("factoring", 1);

  /** Here `acceleration` holds only what the pins measure. */
  function pinned(force: Float64Array, columns = 1, load?: NodalLoad): Response {
    const [coefficients, up, tp] = particular(force, columns);
    const traction = load?.traction.slice() ?? new Float64Array(tp.length);
    const known = load?.displacement.slice() ?? new Float64Array(up.length);
    subtract(traction, tp);
    subtract(known, up);
    const u = solve(traction, rowsOf(known, held, columns), columns);
    const acceleration = rowsOf(u, pins, columns);
    for (const pin of pins) u.fill(0, pin * columns, (pin + 1) * columns);
    for (const [row, tractions] of reactions) {
      for (let j = 0, at = row * columns; j < columns; j++, at++) {
        for (const { slot, share } of tractions) traction[slot * columns + j] += share * u[at];
        u[at] = known[at];
      }
    }
    const displacement = u.slice();
    add(displacement, up);
    return {
      displacement,
      coefficients,
      homogeneous: u,
      homogeneousTraction: traction,
      acceleration,
    };
  }
  const freedoms = model.size - held.length - motions.length;
  return { motions, freedoms, respond: withInertiaRelief(pinned, motions) };
}

/** Rigid motions, taken as body forces, cancel what the pins measure. */
export function withInertiaRelief<Load>(
  pinned: ElasticSystem<Load>["respond"],
  motions: Float64Array[],
): ElasticSystem<Load>["respond"] {
  const count = motions.length;
  if (count === 0) return pinned;
  const relief = pinned(sideBySide(motions), count);
  const inertia = factorReal(relief.acceleration, count, { name: "The body's rigid inertia" });
  return (force, columns = 1, load) => {
    const response = pinned(force, columns, load);
    const acceleration = inertia.solve(response.acceleration, columns);
    for (const part of Object.keys(relief) as (keyof Response)[]) {
      const rows = relief[part].length / count;
      subtract(response[part], matrixProduct(relief[part], acceleration, rows, count, columns));
    }
    return { ...response, acceleration };
  };
}
