/**
 * A penalty spring leaves a soft mode's ω² as the small difference of huge terms, which rounding
 * wipes out. Such modes are found again, from sums that keep twice the digits.
 */
import { Matrix } from "ml-matrix";
import { product } from "../../../numerics/dense/small.js";
import { normalModes, termSizes, type NormalModes } from "../../../numerics/eigen/symmetric.js";
import type { LinearPart } from "../problem.js";

/** A system's undamped modes, and how far its rigid ones are in doubt. */
export interface SystemModes extends NormalModes {
  /** The largest ω² that was taken as 0, because rounding the stiffness could account for it. */
  doubt: number;
}

/** An ω² below this share of its terms has lost half of its digits. */
const SOFT = 1e-8;

/** The upper half of a number's digits, by Veltkamp's rule. Products of halves are exact. */
function upperHalf(value: number): number {
  const shifted = value * (2 ** 27 + 1);
  return shifted - (shifted - value);
}

/** Σ a[i]·b[i], with the rounding error of every product and sum carried along. */
function carefulDot(a: number[], b: number[]): number {
  let [sum, lost] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    if (a[i] === 0) continue;
    const [p, q, term] = [upperHalf(a[i]), upperHalf(b[i]), a[i] * b[i]];
    lost += p * q - term + p * (b[i] - q) + (a[i] - p) * q + (a[i] - p) * (b[i] - q);
    const next = sum + term;
    lost += Math.abs(sum) > Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }
  return sum + lost;
}

function findModes({ mass, stiffness }: LinearPart): SystemModes {
  const { shapes, eigenvalues } = normalModes(mass, stiffness);
  const sizes = termSizes(stiffness, shapes);
  const soft = [...sizes.keys()].filter((k) => Math.abs(eigenvalues[k]) < SOFT * sizes[k]);
  if (soft.length === 0) return { shapes, eigenvalues, doubt: 0 };

  const basis = shapes.subMatrixColumn(soft);
  const columns = basis.transpose().to2DArray();
  const forces = new Matrix(
    stiffness.to2DArray().map((row) => columns.map((u) => carefulDot(row, u))),
  );
  const within = normalModes(Matrix.eye(soft.length), product(basis.transpose(), forces));
  const better = product(basis, within.shapes);
  let doubt = 0;
  termSizes(stiffness, better).forEach((size, j) => {
    const value = within.eigenvalues[j];
    const rigid = Math.abs(value) <= (Number.EPSILON / 2) * size;
    if (rigid) doubt = Math.max(doubt, Math.abs(value));
    eigenvalues[soft[j]] = rigid ? 0 : value;
    shapes.setColumn(soft[j], better.getColumn(j));
  });
  const order = [...eigenvalues.keys()].sort((i, j) => eigenvalues[i] - eigenvalues[j]);
  return {
    shapes: shapes.subMatrixColumn(order),
    eigenvalues: order.map((k) => eigenvalues[k]),
    doubt,
  };
}

const found = new WeakMap<Matrix, SystemModes>();

/** A run and its checks share the modes. */
export function modesOf(system: LinearPart): SystemModes {
  if (!found.has(system.stiffness)) found.set(system.stiffness, findModes(system));
  return found.get(system.stiffness)!;
}
