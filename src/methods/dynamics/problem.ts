/** The equations of motion as users give them, and as the integrators take them. */
import { Matrix } from "ml-matrix";
import { flatMatrix, squareSize, toMatrix, type MatrixInput } from "../../numerics/dense/input.js";
import { refuse, requireOptions } from "../../numerics/validate.js";
import { choleskyFactor } from "../../numerics/eigen/symmetric.js";

/** M·ẍ + (damping + gyroscopic)·ẋ + stiffness·x = load(t) + force(t, x, ẋ). */
export interface DynamicSystem {
  /** Symmetric and positive definite. */
  mass: MatrixInput;
  /** It need not be symmetric or proportional. Default: zero. */
  damping?: MatrixInput;
  /** It is added to the damping, so it includes the speed of rotation. Default: zero. */
  gyroscopic?: MatrixInput;
  /** It need not be symmetric or definite. Default: zero. */
  stiffness?: MatrixInput;
  /** Any force. `x` and `v` are reused between calls, and may be trial states. */
  force?: (t: number, x: number[], v: number[]) => ArrayLike<number>;
  /** A force that depends on time alone. It needs no iteration. */
  load?: (t: number) => ArrayLike<number>;
  /** M at time t, as a matrix or as a factor on `mass`. A term Ṁ·ẋ belongs in `force`. */
  varyingMass?: (t: number) => number | MatrixInput;
}

export interface LinearPart {
  mass: Matrix;
  damping: Matrix;
  stiffness: Matrix;
}

export interface CheckedSystem
  extends LinearPart, Pick<DynamicSystem, "force" | "load" | "varyingMass"> {
  size: number;
  /** √Mᵢᵢ. Displacements times these, and forces over them, have one unit for all coordinates. */
  weights: Float64Array;
}

const MATRICES = ["mass", "damping", "gyroscopic", "stiffness"] as const;
const FUNCTIONS = ["force", "load", "varyingMass"] as const;

export function readSquare(name: string, matrix: unknown, size: number): Matrix {
  return toMatrix(flatMatrix(name, matrix, size, size), size, size);
}

export function readSystem(system: DynamicSystem): CheckedSystem {
  requireOptions("The system", system, [...MATRICES, ...FUNCTIONS]);
  const size = squareSize("mass", system.mass);
  const [mass, damping, gyroscopic, stiffness] = MATRICES.map((name) =>
    system[name] === undefined ? Matrix.zeros(size, size) : readSquare(name, system[name], size),
  );
  choleskyFactor("mass", mass);
  for (const name of FUNCTIONS) {
    const given = system[name];
    if (given !== undefined && typeof given !== "function") refuse(name, "a function", given);
  }
  const { force, load, varyingMass } = system;
  const weights = Float64Array.from(mass.diag(), Math.sqrt);
  damping.add(gyroscopic);
  return { size, mass, damping, stiffness, weights, force, load, varyingMass };
}
