/** The equations of motion and the options of `integrate`, and their checks. */
import { Matrix } from "ml-matrix";
import type { SolverOptions } from "../../numerics/contract.js";
import { flatMatrix, flatVector, squareSize, toMatrix } from "../../numerics/dense/input.js";
import type { MatrixInput } from "../../numerics/dense/input.js";
import { refuse, requireBetween, requireCallback, requireChoice } from "../../numerics/validate.js";
import { requireInteger, requireOptions, requirePositive } from "../../numerics/validate.js";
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
  for (const name of FUNCTIONS) requireCallback(name, system[name]);
  const { force, load, varyingMass } = system;
  const weights = Float64Array.from(mass.diag(), Math.sqrt);
  damping.add(gyroscopic);
  return { size, mass, damping, stiffness, weights, force, load, varyingMass };
}

export type DuhamelScheme = "a" | "b" | "c";
export type IntegrationMethod = "duhamel" | "collocation" | "newmark" | "hermite";

export interface IntegrationOptions extends SolverOptions {
  /** Default: zeros. */
  x0?: ArrayLike<number>;
  /** Default: zeros. */
  v0?: ArrayLike<number>;
  step: number;
  steps: number;
  /** Default: "duhamel". */
  method?: IntegrationMethod;
  /** Stores only every so many steps, and the last. Default: 1. */
  every?: number;
  /** The relative misfit of the force at which a step's iteration ends. Default: 1e-12. */
  tolerance?: number;
  /** duhamel: the path along which `force` is taken, eq. 20. Default: "b". */
  scheme?: DuhamelScheme;
  /** duhamel: linear terms that couple the modes are integrated exactly (default), or as a force, as in the paper. */
  coupling?: "exact" | "force";
  /** duhamel and collocation: how many of the lowest modes to integrate. Default: all. */
  modes?: number;
  /** duhamel and collocation: whether the other modes deflect statically. Default: true. */
  staticCorrection?: boolean;
  /** collocation: Gauss points per step, 2 to 5. The order is twice that. Default: 3. */
  stages?: number;
  /** newmark: default 1/4. */
  beta?: number;
  /** newmark: default 1/2. */
  gamma?: number;
}

const OWN_OPTIONS: Record<IntegrationMethod, (keyof IntegrationOptions)[]> = {
  duhamel: ["scheme", "coupling", "modes", "staticCorrection"],
  collocation: ["stages", "modes", "staticCorrection"],
  newmark: ["beta", "gamma"],
  hermite: [],
};
const METHODS = Object.keys(OWN_OPTIONS) as IntegrationMethod[];
const METHOD_OPTIONS = [...new Set(Object.values(OWN_OPTIONS).flat())];
export const OPTIONS = [
  "x0",
  "v0",
  "step",
  "steps",
  "method",
  "every",
  "tolerance",
  ...METHOD_OPTIONS,
];

/** A full JavaScript heap ends the process, and can't be caught. */
function requireRoom(stored: number, size: number): void {
  const bytesPerStep = 130 + 16 * size; // two lists with their headers
  const gigabytes = (stored * bytesPerStep) / 1e9;
  if (gigabytes <= 1.5) return;
  throw new RangeError(
    `Storing ${stored} steps would take ${gigabytes.toFixed(1)} GB; thin them with the option every.`,
  );
}

export interface Settings extends Required<Omit<IntegrationOptions, keyof SolverOptions>> {
  x0: Float64Array;
  v0: Float64Array;
}

export function readOptions(options: IntegrationOptions, size: number): Settings {
  const method = requireChoice("method", options.method ?? "duhamel", METHODS);
  for (const name of METHOD_OPTIONS) {
    if (options[name] === undefined || OWN_OPTIONS[method].includes(name)) continue;
    refuse(name, `left out for the method "${method}"`, options[name]);
  }
  const choice = <T>(name: keyof IntegrationOptions, ...defaultFirst: T[]): T =>
    requireChoice(name, options[name] ?? defaultFirst[0], defaultFirst);
  const step = requirePositive("step", options.step);
  const steps = requireInteger("steps", options.steps, 0);
  const every = requireInteger("every", options.every ?? 1);
  requireRoom(Math.ceil(steps / every), size);
  return {
    method,
    step,
    steps,
    every,
    tolerance: requireBetween("tolerance", options.tolerance ?? 1e-12, 0, 0.01),
    x0: flatVector("x0", options.x0 ?? new Float64Array(size), size),
    v0: flatVector("v0", options.v0 ?? new Float64Array(size), size),
    scheme: requireChoice<DuhamelScheme>("scheme", options.scheme ?? "b", ["a", "b", "c"]),
    coupling: choice("coupling", "exact", "force"),
    modes: requireInteger("modes", options.modes ?? size, 1, size),
    staticCorrection: choice("staticCorrection", true, false),
    stages: requireInteger("stages", options.stages ?? 3, 2, 5),
    beta: requirePositive("beta", options.beta ?? 1 / 4),
    gamma: requireBetween("gamma", options.gamma ?? 1 / 2, 0, 2),
  };
}
