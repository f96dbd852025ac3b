/** Eigenvalues of K·x = λ·M·x near a shift. Neither matrix need be symmetric or regular. */
import { ComplexNumber } from "../complex-number.js";
import { largestFinite } from "../dense/entries.js";
import { requireRoomToFactor } from "../dense/lu.js";
import { SingularMatrixError, type ComplexArray } from "../dense/types.js";
import { requireMemory } from "../kernel/memory-limit.js";
import { normalize } from "./schur/eigenvectors.js";
import { dominantEigen, krylovSize, type KrylovProgress } from "./krylov-schur.js";
import { shiftInvert, type ShiftInverted } from "./shift-invert.js";
import { ascending, select, type Spectrum } from "./spectrum.js";

export interface SearchOptions {
  count: number;
  vectors?: boolean;
  /** For the relative residuals. The default is 1e-12. */
  tolerance?: number;
  onProgress?: (progress: KrylovProgress) => void;
}

export interface PencilOptions extends SearchOptions {
  /** The eigenvalues nearest to this number are found. The default is 0. */
  shift?: number;
}

interface Problem extends PencilOptions {
  k: Float64Array;
  m: Float64Array;
  n: number;
  shift: number;
  vectors: boolean;
  tolerance: number;
  seed?: number;
}

/** The far eigenvalues lose as many digits as their distance from the pole exceeds the nearest's. */
const MAX_SPREAD = 1e6;
const MAX_MOVES = 5;
export const DEFAULT_TOLERANCE = 1e-12;

/** Ends a search whose pole is too near an eigenvalue; `reach` is how far the wanted ones lie. */
class PoleTooNear extends Error {
  constructor(readonly reach: number) {
    super("The pole is too near an eigenvalue.");
  }
}

export function requireRoomForPencil(n: number, count: number): void {
  requireRoomToFactor(n);
  requireMemory(`A search for ${count} eigenvalues of ${n}`, krylovSize(n, count));
}

/** The least and the greatest size of a row of K over that of M, and the rows that have mass. */
function rowRatios({ k, m, n }: Problem): { least: number; greatest: number; withMass: number } {
  let [least, greatest, withMass] = [Infinity, 0, 0];
  for (let at = 0; at < n * n; at += n) {
    const mass = largestFinite("mass", m.subarray(at, at + n));
    const ratio = largestFinite("stiffness", k.subarray(at, at + n)) / mass;
    if (mass > 0) withMass++;
    if (ratio > 0 && ratio < Infinity)
      [least, greatest] = [Math.min(least, ratio), Math.max(greatest, ratio)];
  }
  return greatest > 0 ? { least, greatest, withMass } : { least: 1, greatest: 1, withMass };
}

function tooFewFinite(count: number, finite: number): RangeError {
  return new RangeError(
    `count is ${count}, but the mass matrix is singular and at most ${finite} eigenvalues are finite.`,
  );
}

/** The eigenvalues pole + 1/θ, and their distances from the shift. */
function undoInversion(
  { re, im }: ComplexArray,
  pole: number,
  shift: number,
): ComplexArray & { distances: Float64Array } {
  const inverses = Array.from(re, (x, j) =>
    x || im[j] ? new ComplexNumber(x, im[j]).inverse() : new ComplexNumber(Infinity),
  );
  // What is left when 1/θ cancels the pole's offset is rounding: the eigenvalue is the shift.
  const noise = 8 * Number.EPSILON * Math.abs(pole - shift);
  return {
    re: Float64Array.from(inverses, ({ re: x }) =>
      Math.abs(pole + x - shift) < noise ? shift : pole + x,
    ),
    im: Float64Array.from(inverses, (z) => z.im + 0),
    distances: Float64Array.from(inverses, (z) => z.plus(pole - shift).abs()),
  };
}

/** The `count` eigenvalues nearest to the shift, nearest first, from the operator at `pole`. */
function search(
  problem: Problem,
  pole: number,
  { operator, units }: ShiftInverted,
  mayMove: boolean,
): Spectrum {
  const { n, count, shift } = problem;
  const fromPole = ({ re, im }: ComplexArray): Float64Array =>
    re.map((x, j) => 1 / Math.hypot(x, im[j]));

  /** All that lie in a disc round the pole which covers the wanted disc round the shift. */
  function needed(estimates: ComplexArray): number {
    const radius = undoInversion(estimates, pole, shift).distances.sort()[count - 1];
    if (pole === shift || radius === Infinity) return count;
    return fromPole(estimates).filter((distance) => distance < radius + Math.abs(pole - shift))
      .length;
  }

  function inspect(estimates: ComplexArray): void {
    const distances = fromPole(estimates);
    const trusted = distances.length === n ? n : distances.length >> 1;
    const reach = distances[Math.min(count, trusted) - 1];
    if (reach > MAX_SPREAD * distances[0])
      throw new PoleTooNear(Math.min(reach, 1e15 * distances[0]));
  }

  const found = dominantEigen(operator, n, {
    ...problem,
    needed,
    inspect: mayMove ? inspect : undefined,
  });
  const { re, im, distances } = undoInversion(found, pole, shift);
  const order = [...re.keys()].sort((i, j) => distances[i] - distances[j] || im[j] - im[i]);
  const result = select({ re, im, vectors: found.vectors }, order.slice(0, count));
  for (const vector of result.vectors ?? []) {
    for (const part of [vector.re, vector.im]) part.forEach((x, i) => (part[i] = x * units[i]));
    normalize(vector);
  }
  return result;
}

/** The operator at the pole shift − offset, or further left if that is an eigenvalue. */
function factorNear(
  { k, m, n, shift }: Problem,
  offset: number,
  scale: number,
): { offset: number; inverted: ShiftInverted } {
  // The steps are no round numbers, which a user's eigenvalues may well be.
  for (let attempt = 0; attempt < 8; attempt++) {
    try {
      return { offset, inverted: shiftInvert(k, m, n, shift - offset) };
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
    }
    offset = Math.max(1.3e-13 * (scale + Math.abs(shift)), offset * (attempt < 3 ? 37 : 1370));
  }
  throw new SingularMatrixError(
    "stiffness − λ·mass is singular for every λ tried, so the pencil has no definite eigenvalues. " +
      "Look for an unknown or an equation with neither stiffness nor mass.",
  );
}

/** Rounding turns infinite eigenvalues into huge ones. Unlike true ones, they change with the pole. */
function requireFiniteValues(
  problem: Problem,
  { re, im }: Spectrum,
  offset: number,
  scale: number,
): void {
  const sizes = re.map((x, j) => Math.hypot(x, im[j]));
  if (sizes.every((size) => size < 1e4 * scale)) return;
  const near = factorNear(problem, 0.61 * (offset || scale), scale);
  const again = search(
    { ...problem, vectors: false, seed: 2 },
    problem.shift - near.offset,
    near.inverted,
    false,
  );
  const recurs = (j: number): boolean =>
    again.re.some((x, i) => Math.hypot(x - re[j], again.im[i] - im[j]) < 1e-5 * sizes[j]);
  const finite = sizes.filter((size, j) => size < 1e4 * scale || recurs(j)).length;
  if (finite < problem.count) throw tooFewFinite(problem.count, finite);
}

/** The eigenvalues, nearest first. `least` and `scale` bound the size of K over that of M. */
function nearest(problem: Problem, least: number, scale: number): Spectrum {
  const { shift } = problem;
  let offset = 0;
  let found: Spectrum | undefined;
  for (let moves = 0; !found; moves++) {
    const near = factorNear(problem, offset, least);
    offset = near.offset;
    try {
      found = search(problem, shift - offset, near.inverted, moves < MAX_MOVES && offset < scale);
    } catch (error) {
      if (!(error instanceof PoleTooNear)) throw error;
      offset = Math.min(scale, Math.max(2.3 * offset, 1.1e-3 * error.reach));
    }
  }
  requireFiniteValues(problem, found, offset, scale);
  if (offset < 10 * (least + Math.abs(shift))) return found;

  // A pole this far off has blurred the nearest eigenvalues, so those up to a gap are found anew.
  const { re, im, vectors } = found;
  const distances = re.map((x, j) => Math.hypot(x - shift, im[j]));
  const blurred = distances.findIndex(
    (d, j) => d > 1e-2 * offset && !(d < 1.001 * distances[j - 1]),
  );
  if (blurred <= 0) return found;
  const sharp = nearest({ ...problem, count: blurred }, least, scale);
  re.set(sharp.re);
  im.set(sharp.im);
  vectors?.splice(0, blurred, ...(sharp.vectors ?? []));
  return found;
}

/**
 * The `count` eigenvalues nearest to `shift`, ascending by real part, for flat row-major matrices.
 * The shift may be an eigenvalue, as 0 is for a free body: the pole then moves off it.
 */
export function pencilEigen(
  k: Float64Array,
  m: Float64Array,
  n: number,
  options: PencilOptions,
): Spectrum {
  const { count, shift = 0, tolerance = DEFAULT_TOLERANCE, vectors = false } = options;
  const problem = { ...options, k, m, n, shift, tolerance, vectors };
  const ratios = rowRatios(problem);
  if (count > ratios.withMass) throw tooFewFinite(count, ratios.withMass);
  return ascending(nearest(problem, ratios.least, ratios.greatest + Math.abs(shift)));
}
