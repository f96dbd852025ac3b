/** Deflection, slope, moment and shear anywhere, from the integral equation itself (eq. 14). */
import { lagrange } from "../../../numerics/polynomials/lagrange.js";
import { requireBetween } from "../../../numerics/validate.js";
import { lastAtOrBefore } from "../equation/grid.js";
import { carry, stretchesOf, type State, type Stretch } from "../equation/integral-equation.js";
import { integrate } from "../equation/quadrature.js";
import { DEFLECTION, FORCE, MOMENT, SLOPE } from "../equation/system.js";
import { nodalUnknowns, type System } from "../equation/system.js";
import type { BeamShape } from "../types.js";

/** The unknowns of a system, with the ω² and the load that they belong to. */
export interface Solution {
  system: System;
  unknowns: Float64Array;
  eigenvalue: number;
  load: number;
  /** Whether the model's distributed load acts. */
  forced?: boolean;
}

/** The deflection and its derivatives at any place, by the integral equation itself (eq. 14). */
export function shapeOf({ system, unknowns, eigenvalue, load, forced }: Solution): BeamShape {
  const { model, cells, joints } = system;
  const starts = cells.map((cell) => cell.from);
  const axial = load / model.meanStiffness;

  function stateAt(x: number): State {
    const c = lastAtOrBefore(starts, requireBetween("x", x, 0, 1));
    const cell = cells[c];
    const t = (x - cell.from) / (cell.to - cell.from);
    const nodal = nodalUnknowns(system, c).map((k) => unknowns[k]);
    const w = (s: Stretch, i: number): number =>
      nodal.reduce((sum, value, j) => sum + value * s.basis[j][i], 0);
    const start = [...unknowns.subarray(joints[c].first, joints[c].first + 4)] as State;
    const state = carry(start, stretchesOf(model, cell, 0, t), {
      lateral: (s, i) =>
        (eigenvalue * s.mass[i] - s.foundation[i]) * w(s, i) + (forced ? s.distributed[i] : 0),
      moment: (s, i) => axial * (nodal[0] - w(s, i)),
    });
    const here = nodal.reduce((sum, value, j) => sum + value * lagrange(cell.nodes, j, t), 0);
    state[MOMENT] += axial * (nodal[0] - here);
    state[FORCE] -= axial * state[SLOPE];
    return state;
  }

  return {
    deflection: (x) => stateAt(x)[DEFLECTION],
    slope: (x) => stateAt(x)[SLOPE],
    moment: (x) => stateAt(x)[MOMENT] * model.meanStiffness,
    shear: (x) => stateAt(x)[FORCE] * model.meanStiffness,
  };
}

/** The places between which a shape is smooth. */
export function shapeEdges({ model, cells }: System): number[] {
  return [...new Set([...model.edges, ...cells.map((cell) => cell.from)])].sort((a, b) => a - b);
}

/** A mode of unit modal mass, whose first sizeable lobe is positive. It is scaled when first used. */
export function normalisedShape(solution: Solution): BeamShape {
  const { system, unknowns } = solution;
  const shape = shapeOf(solution);
  let scale: number | undefined;
  function findScale(): number {
    const nodal = system.cells.flatMap((_, c) => nodalUnknowns(system, c).map((k) => unknowns[k]));
    const peak = nodal.reduce((most, w) => Math.max(most, Math.abs(w)), 0);
    const sign = Math.sign(nodal.find((w) => Math.abs(w) > 0.1 * peak)!);
    const density = (x: number): number => system.model.mass.at(x) * shape.deflection(x) ** 2;
    const modalMass = system.model.masses.reduce(
      (sum, { at, mass, inertia }) =>
        sum + mass * shape.deflection(at) ** 2 + inertia * shape.slope(at) ** 2,
      integrate(density, shapeEdges(system)),
    );
    return sign / Math.sqrt(modalMass);
  }
  const scaled = (field: (x: number) => number) => (x: number) =>
    field(x) * (scale ??= findScale());
  return {
    deflection: scaled(shape.deflection),
    slope: scaled(shape.slope),
    moment: scaled(shape.moment),
    shear: scaled(shape.shear),
  };
}
