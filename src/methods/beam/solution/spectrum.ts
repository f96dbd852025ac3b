/** Eigenvalues of the system, from the deflections alone, as in eqs 18, 20 and 21. */
import { Matrix } from "ml-matrix";
import { BandLu, type BandMatrix } from "../../../numerics/sparse/band-matrix.js";
import { dot } from "../../../numerics/dense/entries.js";
import { flatten } from "../../../numerics/dense/small.js";
import { dominantEigen } from "../../../numerics/eigen/krylov-schur.js";
import { nonsymmetricEigen } from "../../../numerics/eigen/nonsymmetric.js";
import { ascending, select, type Spectrum } from "../../../numerics/eigen/spectrum.js";
import { rigidMotions, type Model, type RigidMotion } from "../model.js";
import { SLOPE, nodalUnknowns, type System } from "../equation/system.js";

/** a·u = μ·b·u. */
export interface Pencil {
  a: BandMatrix;
  b: BandMatrix;
  /** The unknowns that b acts on. */
  active: number[];
  /** An orthonormal basis of the rigid motions, on the active unknowns. They have μ = 0. */
  rigid: Float64Array[];
  /** How many other eigenvalues are finite. */
  carried: number;
}

/** Eigenvalues, with a way to their full vectors. */
export interface Eigenpairs extends Spectrum {
  /** All the unknowns of a real eigenvector, from its active ones. */
  expand: (vector: Float64Array) => Float64Array;
}

/** Up to this size, finding all eigenvalues is quicker than iterating for a few. */
const SMALL = 90;

/** x for the index of each deflection that is free to move. */
function freeNodes(system: System): Map<number, number> {
  const nodes = new Map<number, number>();
  system.cells.forEach(({ from, to, nodes: fractions }, c) => {
    nodalUnknowns(system, c).forEach((k, j) => nodes.set(k, from + (to - from) * fractions[j]));
  });
  for (const joint of system.joints) if (joint.stiffness === Infinity) nodes.delete(joint.first);
  return nodes;
}

function removeAlong(basis: Float64Array[], vector: Float64Array): Float64Array {
  for (const unit of basis) {
    const along = dot(unit, vector);
    for (let i = 0; i < unit.length; i++) vector[i] -= along * unit[i];
  }
  return vector;
}

function rigidBasis(motions: RigidMotion[], places: number[], slopes: number): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const { offset, tilt } of motions) {
    const values = [...places.map((x) => offset + tilt * x), ...Array(slopes).fill(tilt)];
    const vector = removeAlong(basis, Float64Array.from(values));
    const norm = Math.sqrt(dot(vector, vector));
    basis.push(vector.map((value) => value / norm));
  }
  return basis;
}

/** Eq. 21 for ω², as a function of the axial load. */
export function vibrationPencil(system: System, motions: RigidMotion[]): (load: number) => Pencil {
  const nodes = freeNodes(system);
  const slopes = system.joints
    .filter(({ inertia, rotation }) => inertia > 0 && rotation < Infinity)
    .map(({ first }) => first + SLOPE);
  const rigid = rigidBasis(motions, [...nodes.values()], slopes.length);
  const fixed = { b: system.inertia, active: [...nodes.keys(), ...slopes], rigid };
  const carried = fixed.active.length - rigid.length;
  return (load) => ({ ...fixed, a: system.elastic.plus(-load, system.axial), carried });
}

/** Eq. 20 for λ. The beam must not be free to translate. */
export function bucklingPencil(system: System): Pencil {
  const { joints } = system;
  const nodes = freeNodes(system);
  const slopes = [joints[0], joints[joints.length - 1]].map(({ first }) => first + SLOPE);
  const rigid = rigidBasis(rigidMotions(system.model), [...nodes.values()], slopes.length);
  // A constant deflection takes no axial load.
  const constant = joints.some((joint) => joint.stiffness === Infinity) ? 0 : 1;
  const carried = nodes.size - rigid.length - constant;
  const active = [...nodes.keys(), ...slopes];
  return { a: system.elastic, b: system.axial, active, rigid, carried };
}

/** The size of ω² for a cantilever of this stiffness and mass. */
export function eigenvalueScale(model: Model): number {
  return (12 * model.meanStiffness) / model.totalMass;
}

/** The `count` eigenvalues nearest to `shift`, ascending, without the rigid motions. */
export function nearest(pencil: Pencil, shift: number, count: number, vectors = false): Eigenpairs {
  const { a, b, active, rigid, carried } = pencil;
  if (count > carried) {
    throw new RangeError(
      `count is ${count}, but this grid carries only ${carried} modes. Use more points.`,
    );
  }
  const n = active.length;
  const lu = new BandLu(a.plus(-shift, b));
  const [spread, product, scratch] = [0, 1, 2].map(() => new Float64Array(a.size));
  function respond(vector: Float64Array, into?: Float64Array): Float64Array {
    for (let i = 0; i < n; i++) spread[active[i]] = vector[i];
    return lu.refinedSolve(b.times(spread, product), into);
  }
  /** Its eigenvalues are 1/(μ − shift), and 0 for the rigid motions. */
  function operator(block: Float64Array, columns: number): Float64Array {
    const result = new Float64Array(n * columns);
    const column = new Float64Array(n);
    for (let j = 0; j < columns; j++) {
      for (let i = 0; i < n; i++) column[i] = block[i * columns + j];
      const response = respond(column, scratch);
      for (let i = 0; i < n; i++) column[i] = response[active[i]];
      removeAlong(rigid, column);
      for (let i = 0; i < n; i++) result[i * columns + j] = column[i];
    }
    return result;
  }
  function expand(vector: Float64Array): Float64Array {
    const response = respond(vector);
    if (rigid.length === 0) return response;
    // This restores the rigid part of the mode, which the operator removed.
    return respond(vector.map((value, i) => response[active[i]] + value / shift));
  }

  const found =
    n <= SMALL
      ? nonsymmetricEigen(operator(flatten(Matrix.eye(n)), n), n, { vectors })
      : dominantEigen(operator, n, { count, tolerance: 1e-13, vectors });
  const squares = found.re.map((x, k) => x * x + found.im[k] ** 2);
  const wanted = [...squares.keys()].sort((i, j) => squares[j] - squares[i]).slice(0, count);
  const re = found.re.map((x, k) => shift + x / squares[k]);
  const im = found.im.map((y, k) => 0 - y / squares[k]);
  return { ...ascending(select({ re, im, vectors: found.vectors }, wanted)), expand };
}

/** A number below every ω², and how far the load has lowered it. */
export function lowerBound(model: Model, load: number): { bound: number; drop: number } {
  const { foundation, mass, flexibility } = model;
  // Compression lowers ω² by at most about λ²/(K₁K₂) for short waves, and 12λ/K₂ for a rotation.
  const drop = load > 0 ? (load * (4 * load * flexibility.greatest + 30)) / mass.least : 0;
  const lift = model.masses.length > 0 ? 0 : foundation.least / mass.greatest;
  return { bound: lift - eigenvalueScale(model) - drop, drop };
}

/** A shift below every ω², and near enough to the lowest to tell the lowest ones apart. */
export function shiftBelow(model: Model, pencil: Pencil, load: number): number {
  const scale = eigenvalueScale(model);
  const { bound, drop } = lowerBound(model, load);
  if (drop < 1e3 * scale) return bound;
  const lowest = nearest(pencil, bound, 1).re[0];
  return lowest - Math.max(scale, 1e-3 * Math.abs(lowest), 1e-9 * drop);
}
