/** The equations of motion and the options of `integrate`, and their checks. */
import { Matrix } from "ml-matrix";
import { readAccuracy } from "../../numerics/accuracy.js";
import type { SolverOptions } from "../../numerics/contract.js";
import {
  flatMatrix,
  flatVector,
  isList,
  squareSize,
  toMatrix,
} from "../../numerics/dense/input.js";
import type { MatrixInput } from "../../numerics/dense/input.js";
import { refuse, requireBetween, requireCallback, requireChoice } from "../../numerics/validate.js";
import { requireInteger, requireOptions, requirePositive } from "../../numerics/validate.js";
import { choleskyFactor } from "../../numerics/eigen/symmetric.js";
import { CheckedTable, type TimeTable } from "../../numerics/time-table.js";
import type { Break } from "./breaks.js";

/** M·ẍ + (damping + gyroscopic)·ẋ + stiffness·x = load(t) + force(t, x, ẋ). */
export interface DynamicSystem {
  /** Symmetric and positive definite, but for rows of zeros: coordinates without mass. */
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
  /** The times at which `load` or `force` jumps or turns. A step ends at each. */
  breaks?: ArrayLike<number>;
  /** Called once for each accepted step: the place for a spring's memory. */
  commit?: (t: number, x: number[], v: number[]) => void;
}

/** What `integrate` takes. The load may be a table, with a list of forces for each time. */
export interface LoadedSystem extends Omit<DynamicSystem, "load"> {
  load?: DynamicSystem["load"] | TimeTable<ArrayLike<number> | number>;
}

/** The constant matrices. The damping includes the gyroscopic one. */
export interface LinearPart {
  mass: Matrix;
  damping: Matrix;
  stiffness: Matrix;
}

/** A system whose input is checked, with what follows from it. */
export interface CheckedSystem
  extends LinearPart, Pick<DynamicSystem, "force" | "load" | "varyingMass" | "commit"> {
  size: number;
  /** The user's step. */
  step: number;
  /** √Mᵢᵢ. Displacements times these, and forces over them, have one unit for all coordinates. */
  weights: Float64Array;
  massless: boolean[];
  /** How far from the diagonal the matrices reach. */
  band: number;
  /** The largest √(Kᵢᵢ/Mᵢᵢ): about the highest frequency. */
  fastest: number;
  /** Whether there is neither a force nor a varying mass. */
  linear: boolean;
  /** Whether the load is a table. Its rows are then among the breaks. */
  tabulated: boolean;
  /** Ascending, and after t = 0. */
  breaks: Break[];
}

const MATRICES = ["mass", "damping", "gyroscopic", "stiffness"] as const;
const FUNCTIONS = ["force", "varyingMass", "commit"] as const;

/** A checked matrix of this size. */
export function readSquare(name: string, matrix: unknown, size: number): Matrix {
  return toMatrix(flatMatrix(name, matrix, size, size), size, size);
}

/** A mass that can be factored, with 1 for each coordinate that has none. */
export function withUnitMasses(mass: Matrix, massless: boolean[]): Matrix {
  return massless.includes(true) ? Matrix.diag(massless.map(Number)).add(mass) : mass;
}

function readBreaks(given: ArrayLike<number> = []): Break[] {
  if (!isList(given)) refuse("breaks", "a list of times", given);
  return Array.from(flatVector("breaks", given, given.length), (time) => ({ time, jump: true }));
}

function readLoad(
  { load }: LoadedSystem,
  size: number,
): Pick<CheckedSystem, "load" | "tabulated" | "breaks"> {
  if (load === undefined || typeof load === "function")
    return { load, tabulated: false, breaks: [] };
  if (typeof load !== "object" || isList(load))
    refuse("load", "a function of t, or a table { times, values }", load);
  const table = new CheckedTable("load", load, size);
  const breaks = Array.from(table.times, (time, i) => ({
    time,
    jump: time === table.times[i + 1],
  }));
  return { load: (t) => table.at(t), tabulated: true, breaks };
}

const withoutMass = (mass: Matrix): boolean[] =>
  mass.to2DArray().map((row) => row.every((entry) => entry === 0));

/** What follows from the matrices. */
export function traitsOf({
  mass,
  damping,
  stiffness,
  step,
}: LinearPart & { step: number }): LinearPart &
  Pick<CheckedSystem, "massless" | "weights" | "band" | "fastest"> {
  const [size, massless] = [mass.rows, withoutMass(mass)];
  let [band, fastest] = [0, 0];
  const weights = Float64Array.from(massless, (none, i) => {
    for (let j = 0; j < size; j++) {
      if (mass.get(i, j) || damping.get(i, j) || stiffness.get(i, j))
        band = Math.max(band, Math.abs(i - j));
    }
    const [m, c, k] = [mass, damping, stiffness].map((matrix) => Math.abs(matrix.get(i, i)));
    if (!none) fastest = Math.max(fastest, Math.sqrt(k / m));
    // Without mass, a coordinate weighs what resists it over a step.
    const weight = Math.sqrt(none ? step * (c + step * k) : m);
    if (weight > 0) return weight;
    throw new RangeError(
      `mass must be positive definite where nothing else resists, and coordinate ${i} has no mass, ` +
        "damping or stiffness. If force holds it, move the linear part of that into the matrices.",
    );
  });
  return { mass, damping, stiffness, massless, weights, band, fastest };
}

/** Checks a system, and gathers its breaks from the load, the system and the options. */
export function readSystem(system: LoadedSystem, options: IntegrationOptions): CheckedSystem {
  requireOptions("The system", system, [...MATRICES, ...FUNCTIONS, "load", "breaks"]);
  const size = squareSize("mass", system.mass);
  const [mass, damping, gyroscopic, stiffness] = MATRICES.map((name) =>
    system[name] === undefined ? Matrix.zeros(size, size) : readSquare(name, system[name], size),
  );
  choleskyFactor("mass", withUnitMasses(mass, withoutMass(mass)));
  for (const name of FUNCTIONS) requireCallback(name, system[name]);
  const { force, varyingMass, commit } = system;
  const step = requirePositive("step", options.step);
  damping.add(gyroscopic);

  const loading = readLoad(system, size);
  const breaks = [...loading.breaks, ...readBreaks(system.breaks), ...readBreaks(options.breaks)]
    .filter(({ time }) => time > 0)
    .sort((a, b) => a.time - b.time);
  const linear = !force && !varyingMass;
  const traits = traitsOf({ mass, damping, stiffness, step });
  return { size, step, ...traits, force, varyingMass, commit, linear, ...loading, breaks };
}

/** The path that is assumed within a step: eq. 20a, 20b or 20c of Holl et al. (1999). */
export type DuhamelScheme = "a" | "b" | "c";
/** How `integrate` takes a step. "duhamel" is the method of Holl et al. (1999). */
export type IntegrationMethod = "duhamel" | "collocation" | "newmark" | "hermite";

/** The start, the steps and the method of `integrate`. */
export interface IntegrationOptions extends SolverOptions {
  /** Default: zeros. */
  x0?: ArrayLike<number>;
  /** Default: zeros. */
  v0?: ArrayLike<number>;
  step: number;
  steps: number;
  /** The error wanted of x and of v, each against its largest value. The solver then picks its own steps. */
  accuracy?: number;
  /** As in the system. */
  breaks?: ArrayLike<number>;
  /** False leaves a run in given steps unchecked, with no estimate and no warning. Default: true. */
  estimate?: boolean;
  /** Default: "duhamel", and "collocation" with `accuracy`. */
  method?: IntegrationMethod;
  /** Stores only every so many steps, and the last. Default: 1. */
  every?: number;
  /** The relative misfit of the force at which a step's iteration ends. Default: 1e-12. */
  tolerance?: number;
  /** duhamel: the path along which `force` is taken, eq. 20. Default: "b". */
  scheme?: DuhamelScheme;
  /**
   * duhamel, scheme "b": what eq. 20b takes as linear in time. Either the motion, with `force`
   * evaluated along it (default), or `force` itself, between its values at the two ends of that path.
   */
  interpolate?: "motion" | "force";
  /** duhamel: linear terms that couple the modes are integrated exactly (default), or as a force, as in the paper. */
  coupling?: "exact" | "force";
  /** duhamel and collocation: how many of the lowest modes to integrate. Default: all. */
  modes?: number;
  /** duhamel and collocation: whether the other modes deflect statically. Default: true. */
  staticCorrection?: boolean;
  /** collocation: half the order, 2 to 5. Default: 3, and more with `accuracy`. */
  stages?: number;
  /** newmark: default 1/4. */
  beta?: number;
  /** newmark: default 1/2. */
  gamma?: number;
}

const OWN_OPTIONS: Record<IntegrationMethod, (keyof IntegrationOptions)[]> = {
  duhamel: ["scheme", "interpolate", "coupling", "modes", "staticCorrection"],
  collocation: ["stages", "modes", "staticCorrection"],
  newmark: ["beta", "gamma"],
  hermite: [],
};
const METHODS = Object.keys(OWN_OPTIONS) as IntegrationMethod[];
const METHOD_OPTIONS = [...new Set(Object.values(OWN_OPTIONS).flat())];
/** The options of `integrate`, besides those of every solver. */
export const OPTIONS = [
  "x0",
  "v0",
  "step",
  "steps",
  "method",
  "every",
  "tolerance",
  "accuracy",
  "breaks",
  "estimate",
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

/** The checked options, with their defaults filled in. */
export interface Settings extends Required<
  Omit<IntegrationOptions, keyof SolverOptions | "accuracy" | "breaks">
> {
  accuracy?: number;
  x0: Float64Array;
  v0: Float64Array;
}

/** Checks the options, and refuses those of another method. */
export function readOptions(
  options: IntegrationOptions,
  { size, step, massless }: CheckedSystem,
): Settings {
  const accuracy = readAccuracy(options.accuracy);
  const method = requireChoice(
    "method",
    options.method ?? (accuracy ? "collocation" : "duhamel"),
    METHODS,
  );
  if ((options.modes ?? size) !== size && (accuracy || massless.includes(true))) {
    const when = accuracy
      ? "with accuracy, which is that of the whole system"
      : "if a coordinate has no mass";
    refuse("modes", `left out ${when}`, options.modes);
  }
  for (const name of METHOD_OPTIONS) {
    if (options[name] === undefined || OWN_OPTIONS[method].includes(name)) continue;
    refuse(name, `left out for the method "${method}"`, options[name]);
  }
  const choice = <T>(name: keyof IntegrationOptions, ...defaultFirst: T[]): T =>
    requireChoice(name, options[name] ?? defaultFirst[0], defaultFirst);
  const scheme = requireChoice<DuhamelScheme>("scheme", options.scheme ?? "b", ["a", "b", "c"]);
  if (options.interpolate === "force" && scheme !== "b")
    refuse("scheme", '"b" if interpolate is "force"', scheme);
  const steps = requireInteger("steps", options.steps, 0);
  const every = requireInteger("every", options.every ?? 1);
  requireRoom(Math.ceil(steps / every), size);
  return {
    accuracy,
    estimate: choice("estimate", true, false),
    method,
    step,
    steps,
    every,
    tolerance: requireBetween("tolerance", options.tolerance ?? 1e-12, 0, 0.01),
    x0: flatVector("x0", options.x0 ?? new Float64Array(size), size),
    v0: flatVector("v0", options.v0 ?? new Float64Array(size), size),
    scheme,
    interpolate: choice("interpolate", "motion", "force"),
    coupling: choice("coupling", "exact", "force"),
    modes: requireInteger("modes", options.modes ?? size, 1, size),
    staticCorrection: choice("staticCorrection", true, false),
    stages: requireInteger(
      "stages",
      options.stages ?? (!accuracy ? 3 : accuracy > 1e-7 ? 4 : 5),
      2,
      5,
    ),
    beta: requirePositive("beta", options.beta ?? 1 / 4),
    gamma: requireBetween("gamma", options.gamma ?? 1 / 2, 0, 2),
  };
}
