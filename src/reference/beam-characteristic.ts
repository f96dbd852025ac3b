/**
 * A beam's characteristic equation, by transfer matrices. It is exact where the coefficients are
 * piecewise constant. Otherwise each step is a fourth-order Magnus step.
 */
import { ConvergenceError } from "../numerics/contract.js";
import { dot } from "../numerics/dense/entries.js";
import { vectorSum as mix } from "../numerics/dense/small.js";
import { requireFinite, requireInteger } from "../numerics/validate.js";
import { coefficientsAt, stationsOf, type ReferenceBeam } from "./beam-description.js";
import { requireKeys } from "./input.js";

/** Where the characteristic function is evaluated, and how finely. */
export interface BeamCharacteristicOptions {
  /** ω². Default: 0. */
  eigenvalue?: number;
  /** Default: 0. */
  load?: number;
  /** Default: 0. */
  follower?: number;
  /** Steps between two springs or breaks. Each should span under a wavelength. Default: 8. */
  steps?: number;
}

const OPTIONS = ["eigenvalue", "load", "follower", "steps"];
/** The other keys of the options of `beamModes`, and of a result of `beamStability`. */
const PASSED_ON = [
  "count",
  "accuracy",
  "kind",
  "rigidModes",
  "points",
  "errorEstimate",
  "warnings",
];
const [DEFLECTION, SLOPE, MOMENT, FORCE] = [0, 1, 2, 3];

/** Two solutions (W, θ, M, V), which span all that meet the conditions so far. */
type Pair = number[][];

/** Keeps the growing solution from swamping the other. It changes no sign of the determinant. */
function orthonormal([u, v]: Pair): Pair {
  const first = mix(1 / Math.hypot(...u), u, 0, v);
  const second = mix(1, v, -dot(first, v), first);
  return [first, mix(1 / Math.hypot(...second), second, 0, first)];
}

/** Passes a spring, whose reaction adds k·y[moved] to y[reaction]. k may be infinite. */
function passSpring([u, v]: Pair, moved: number, reaction: number, k: number): Pair {
  const size = Math.hypot(u[moved], v[moved]);
  if (k === 0 || size === 0) return [u, v];
  // Turn the pair so that only its first member moves the spring.
  const [c, s] = [u[moved] / size, v[moved] / size];
  const pushed = mix(c / (1 + Math.abs(k)), u, s / (1 + Math.abs(k)), v);
  pushed[reaction] += size / (1 / k + Math.sign(k));
  return [pushed, mix(-s, u, c, v).with(moved, 0)];
}

/** exp(generator)·y, by its series. */
function exponential(generator: (y: number[]) => number[], y: number[]): number[] {
  let [sum, term] = [y, y];
  for (let n = 1; n < 80; n++) {
    term = generator(term).map((value) => value / n);
    sum = mix(1, sum, 1, term);
    if (term.every((value, i) => Math.abs(value) <= 1e-17 * Math.abs(sum[i]))) return sum;
  }
  throw new ConvergenceError("A step spans too many waves: raise steps.");
}

/** A smooth function that vanishes where ω² and the load belong to a mode. */
export function beamCharacteristic(
  beam: ReferenceBeam,
  options: BeamCharacteristicOptions,
): number {
  requireKeys("beamCharacteristic", options, OPTIONS, PASSED_ON);
  const { eigenvalue = 0, load = 0, follower = 0, steps = 8 } = options;
  requireFinite("eigenvalue + load + follower", eigenvalue + load + follower);
  const stations = stationsOf(beam, requireInteger("steps", steps));
  const derivativeAt = (x: number): ((y: number[]) => number[]) => {
    const [stiffness, mass, foundation] = coefficientsAt(beam, x);
    const push = eigenvalue * mass - foundation;
    return (y) => [
      y[SLOPE],
      y[MOMENT] / stiffness,
      y[FORCE] - load * y[SLOPE],
      push * y[DEFLECTION],
    ];
  };
  let pair = [
    [1, 0, 0, 0],
    [0, 1, 0, follower * load],
  ];
  stations.forEach(({ x, translation, rotation, mass, inertia }, k) => {
    pair = passSpring(pair, DEFLECTION, FORCE, eigenvalue * mass - translation);
    pair = passSpring(pair, SLOPE, MOMENT, rotation - eigenvalue * inertia);
    if (x === 1) return;
    const h = stations[k + 1].x - x;
    const [a, b] = [-1, 1].map((side) => derivativeAt(x + h * (0.5 + side / Math.sqrt(12))));
    const magnus = (y: number[]): number[] =>
      mix(h / 2, mix(1, a(y), 1, b(y)), (h * h) / Math.sqrt(48), mix(1, b(a(y)), -1, a(b(y))));
    pair = orthonormal(pair.map((y) => exponential(magnus, y)));
  });
  const [u, v] = pair.map((y) => [y[MOMENT], y[FORCE] - follower * load * y[SLOPE]]);
  return u[0] * v[1] - u[1] * v[0];
}

/** The double root in ω² that is nearest to a guess, by Newton's method: the onset of flutter. */
export function beamDoubleRoot(
  beam: ReferenceBeam,
  guess: BeamCharacteristicOptions & { load: number; eigenvalue: number },
): { load: number; eigenvalue: number } {
  requireKeys("beamDoubleRoot", guess, OPTIONS, PASSED_ON);
  let { load, eigenvalue } = guess;
  for (let step = 0; step < 40; step++) {
    const [de, dl] = [1e-5 * eigenvalue, 1e-5 * load];
    const f = (i: number, j: number): number =>
      beamCharacteristic(beam, {
        follower: 1,
        ...guess,
        eigenvalue: eigenvalue + i * de,
        load: load + j * dl,
      });
    const [value, above, below] = [f(0, 0), f(1, 0), f(-1, 0)];
    const [fe, fee] = [(above - below) / 2, above - 2 * value + below];
    const fl = (f(0, 1) - f(0, -1)) / 2;
    const fel = (f(1, 1) - f(-1, 1) - f(1, -1) + f(-1, -1)) / 4;
    const determinant = fe * fel - fl * fee;
    const [i, j] = [(fl * fe - value * fel) / determinant, (value * fee - fe * fe) / determinant];
    // Steps of at most 2 % keep the search near the guess.
    const damping = Math.min(1, 2000 / Math.hypot(i, j));
    [eigenvalue, load] = [eigenvalue + damping * i * de, load + damping * j * dl];
    if (Math.abs(j) < 1e-6 && Math.abs(i) < 1e-2) return { load, eigenvalue };
  }
  throw new ConvergenceError(`No double root lies near the load ${guess.load}.`);
}
