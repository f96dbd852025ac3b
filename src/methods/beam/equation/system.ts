/**
 * The algebraic system, Elfelsoufi & Azrar (2005), eq. 16: (elastic − ω²·inertia − λ·axial) u = forces.
 *
 * The paper writes W = Σ αⱼ(1 + |x − xⱼ|) and finds the αⱼ from the nodal values (eq. 9). That sum
 * is the broken line through those values, so we use its cardinal functions, the hats, and have
 * no matrix F to invert. radial.ts is the same scheme as printed. Refined grids raise the degree.
 *
 * Each cell's unknowns are the state at its start, then the deflections at its inner nodes.
 * The deflection and slope at x = 1 come last.
 */
import { BandMatrix } from "../../../numerics/sparse/band-matrix.js";
import { lastAtOrBefore, type Cell } from "./grid.js";
import { carry, stretchesOf, type Action, type State } from "./integral-equation.js";
import type { Model } from "../model.js";
import { SAME_PLACE } from "./pieces.js";

/** The places of the four quantities in a state. */
export const [DEFLECTION, SLOPE, MOMENT, FORCE] = [0, 1, 2, 3];

/** The place where two cells meet, or an end. */
interface Joint {
  /** The index of its first unknown. */
  first: number;
  stiffness: number;
  rotation: number;
  force: number;
  mass: number;
  inertia: number;
}

/** The matrices and forces of eq. 16 on one grid. */
export interface System {
  model: Model;
  cells: Cell[];
  joints: Joint[];
  elastic: BandMatrix;
  inertia: BandMatrix;
  axial: BandMatrix;
  forces: Float64Array;
}

/** The indices of the deflections at the nodes of cell c. */
export function nodalUnknowns({ cells, joints }: System, c: number): number[] {
  const { first } = joints[c];
  return cells[c].nodes.map((t, j) =>
    t === 0 ? first : t === 1 ? joints[c + 1].first : first + FORCE + j,
  );
}

function jointsOf(model: Model, cells: Cell[]): Joint[] {
  const places = [...cells.map((cell) => cell.from), 1];
  const joints = places.map(() => ({
    first: 0,
    stiffness: 0,
    rotation: 0,
    force: 0,
    mass: 0,
    inertia: 0,
  }));
  cells.forEach((cell, c) => (joints[c + 1].first = joints[c].first + cell.nodes.length + 2));
  const jointAt = (x: number): Joint => joints[lastAtOrBefore(places, x + 2 * SAME_PLACE)];
  for (const { at, stiffness, rotation } of model.springs) {
    jointAt(at).stiffness += stiffness / model.meanStiffness;
    jointAt(at).rotation += rotation / model.meanStiffness;
  }
  for (const { at, amplitude } of model.forces) {
    jointAt(at).force += amplitude / model.meanStiffness;
  }
  for (const { at, mass, inertia } of model.masses) {
    jointAt(at).mass += mass / model.meanStiffness;
    jointAt(at).inertia += inertia / model.meanStiffness;
  }
  return joints;
}

/** A joint's balance is divided by a stiff spring's stiffness, so that it may be infinite. */
const weight = (stiffness: number): number => 1 / Math.max(1, stiffness);

/** A joint's rows have the indices of its deflection (for moments) and of its slope (for forces). */
function balanceJoint({ joints, elastic, inertia, forces }: System, k: number): void {
  const { first, stiffness, rotation, force } = joints[k];
  elastic.add(first, first + SLOPE, -Math.min(1, rotation));
  elastic.add(first + 1, first + DEFLECTION, Math.min(1, stiffness));
  // A point mass acts as a spring of stiffness −ω² times it.
  inertia.add(first, first + SLOPE, -weight(rotation) * joints[k].inertia);
  inertia.add(first + 1, first + DEFLECTION, weight(stiffness) * joints[k].mass);
  forces[first + 1] += weight(stiffness) * force;
  if (k === joints.length - 1) return;
  elastic.add(first, first + MOMENT, weight(rotation));
  elastic.add(first + 1, first + FORCE, weight(stiffness));
}

/** Eq. 15a at each node after the cell's first, and eqs 15b to 15d at its last. */
function collocate(system: System, c: number): void {
  const { model, cells, joints, elastic, inertia, axial, forces } = system;
  const { nodes } = cells[c];
  const [{ first }, next] = [joints[c], joints[c + 1]];
  const columns = nodalUnknowns(system, c);
  const gaps = nodes.slice(1).map((t, j) => stretchesOf(model, cells[c], nodes[j], t));

  /** Carries a state through the cell, and hands over its share in each equation. */
  function enter(start: State, action: Action, add: (row: number, value: number) => void): void {
    let state = start;
    gaps.forEach((stretches, j) => {
      state = carry(state, stretches, action);
      add(first + 2 + j, state[DEFLECTION]);
    });
    add(next.first - 1, state[SLOPE]);
    add(next.first, state[MOMENT] * weight(next.rotation));
    add(next.first + 1, state[FORCE] * weight(next.stiffness));
  }

  const rest: State = [0, 0, 0, 0];
  for (const part of [DEFLECTION, SLOPE, MOMENT, FORCE]) {
    enter(rest.with(part, 1) as State, {}, (row, v) => elastic.add(row, first + part, -v));
  }
  columns.forEach((column, j) => {
    if (j > 0) elastic.add(first + 1 + j, column, 1);
    // The domain integrals B, D and C of eq. 11.
    const mass: Action = { lateral: (s, i) => s.mass[i] * s.basis[j][i] };
    enter(rest, mass, (row, v) => inertia.add(row, column, v));
    const bed: Action = { lateral: (s, i) => s.foundation[i] * s.basis[j][i] };
    enter(rest, bed, (row, v) => elastic.add(row, column, v));
    const lever: Action = { moment: (s, i) => (j === 0 ? 1 : 0) - s.basis[j][i] };
    enter(rest, lever, (row, v) => axial.add(row, column, v / model.meanStiffness));
  });
  elastic.add(next.first - 1, next.first + SLOPE, 1);
  axial.add(next.first, first, weight(next.rotation) / model.meanStiffness);
  axial.add(next.first, next.first, -weight(next.rotation) / model.meanStiffness);
  enter(rest, { lateral: (s, i) => s.distributed[i] }, (row, v) => (forces[row] += v));
}

/** The transverse part of the load on an end that it follows: V = follower·λθ. */
function loadEnd(system: System, atStart: boolean, follower: number): void {
  const { model, cells, joints, axial } = system;
  const c = atStart ? 0 : cells.length - 1;
  const { first, stiffness, rotation, inertia } = joints[atStart ? 0 : c + 1];
  const scale = ((atStart ? 1 : -1) * weight(stiffness)) / model.meanStiffness;
  axial.add(first + 1, first + SLOPE, scale * follower);
  // The paper's Appendix B leaves out the kink between the last chord and the end's slope. That
  // keeps second order only where the end carries no moment, so we follow it only there.
  if (cells[c].nodes.length > 2 || rotation > 0 || inertia > 0) return;
  const chord = scale / (cells[c].to - cells[c].from);
  axial.add(first + 1, joints[c + 1].first, chord);
  axial.add(first + 1, joints[c].first, -chord);
  axial.add(first + 1, first + SLOPE, -scale);
}

/** Builds eq. 16: each joint's balance, each cell's integral equation, and the load on the ends. */
export function assemble(model: Model, cells: Cell[], follower: number): System {
  const joints = jointsOf(model, cells);
  const size = joints[cells.length].first + 2;
  const degree = cells.reduce((most, cell) => Math.max(most, cell.nodes.length - 1), 1);
  const [elastic, inertia, axial] = [0, 1, 2].map(
    () => new BandMatrix(size, degree + 4, degree + 2),
  );
  const system = { model, cells, joints, elastic, inertia, axial, forces: new Float64Array(size) };
  joints.forEach((_, k) => balanceJoint(system, k));
  cells.forEach((_, c) => collocate(system, c));
  loadEnd(system, true, follower);
  loadEnd(system, false, follower);
  return system;
}
