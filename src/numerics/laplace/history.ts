/** A load's course in time, from a table or a function, as polynomials piece by piece. */
import { ConvergenceError } from "../contract.js";
import { lagrangeBasis } from "../polynomials/lagrange.js";
import { geomspace, linspace, seededRandom } from "../sequences.js";
import { CheckedTable, type TimeTable } from "../time-table.js";
import { refuse, requireFinite } from "../validate.js";

/** A stretch of time on which a history is one polynomial. */
export interface Piece {
  from: number;
  to: number;
  /** Of 1, x, x², …, where x runs from 0 to 1 across the piece. */
  coefficients: number[];
}

/** Pieces that cover the times from 0 on, in order. */
export class History {
  /** The largest |f|. */
  readonly size: number;
  /** What its changes are judged against: `size`, or twice its range if it rides on an offset. */
  readonly swing: number;

  constructor(
    readonly pieces: Piece[],
    readonly isTable = false,
  ) {
    let [low, high] = [Infinity, -Infinity];
    for (const piece of pieces) {
      const values = [0, 0.5, 1].map((x) => valueIn(piece, x));
      [low, high] = [Math.min(low, ...values), Math.max(high, ...values)];
    }
    this.size = Math.max(0, -low, high);
    this.swing = Math.min(this.size, Math.max(2 * (high - low), 1e-3 * this.size));
  }

  /** The first piece that ends at t or later. */
  indexAt(t: number): number {
    let [low, high] = [-1, this.pieces.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.pieces[middle].to < t) low = middle;
      else high = middle;
    }
    return high;
  }

  /** At a jump, the value before it. */
  at(t: number): number {
    const piece = this.pieces[this.indexAt(t)];
    return t <= 0 ? 0 : valueIn(piece, (t - piece.from) / (piece.to - piece.from));
  }

  /** The pieces between two times, cut to fit. */
  between(from: number, to: number): Piece[] {
    return this.pieces
      .slice(this.indexAt(from), this.indexAt(to) + 1)
      .map((piece) => cut(piece, Math.max(from, piece.from), Math.min(to, piece.to)))
      .filter((piece) => piece.to > piece.from);
  }
}

/** A piece's value at x, from 0 at its start to 1 at its end. */
export const valueIn = ({ coefficients }: Piece, x: number): number =>
  coefficients.reduceRight((sum, c) => sum * x + c);

function cut(piece: Piece, from: number, to: number): Piece {
  if (from === piece.from && to === piece.to) return piece;
  const length = piece.to - piece.from;
  const c = [...piece.coefficients];
  // Horner's scheme, repeated, moves the origin.
  for (let i = 0; i < c.length; i++) {
    for (let j = c.length - 2; j >= i; j--) c[j] += (c[j + 1] * (from - piece.from)) / length;
  }
  return { from, to, coefficients: c.map((value, j) => value * ((to - from) / length) ** j) };
}

function fromTable({ times, rows }: CheckedTable, end: number): Piece[] {
  const knots = [Math.min(0, times[0]), ...times, Math.max(end, times[times.length - 1])];
  const values = [rows[0], ...rows, rows[rows.length - 1]].map(([value]) => value);
  const pieces = knots.slice(1).map((to, i) => ({
    from: knots[i],
    to,
    coefficients: [values[i], values[i + 1] - values[i]],
  }));
  return new History(pieces.filter(({ from, to }) => to > from)).between(0, end);
}

/** Chebyshev's points include both ends, so that no jump hides between two pieces. */
const NODES = [0, 1, 2, 3, 4].map((k) => (1 - Math.cos((k * Math.PI) / 4)) / 2);
const BASIS = lagrangeBasis(NODES);
/** A function is first read on this many pieces. */
const FIRST_PIECES = 4096;
const MAX_PIECES = 400_000;
/** The pieces are then tried at this many times, and at more for as long as that finds pulses. */
const TRIALS = { first: 200_000, most: 20_000_000 };

/** Halves each piece until its last Chebyshev term is negligible, or it pins a jump down. */
function fromFunction(name: string, f: (t: number) => number, end: number): Piece[] {
  let size = 0;
  function read(t: number): number {
    const value = f(t);
    return Number.isFinite(value) ? value : requireFinite(`${name} at t = ${t}`, value);
  }
  function fit(from: number, to: number): Piece {
    const values = NODES.map((x) => read(x === 1 ? to : from + x * (to - from)));
    size = Math.max(size, ...values.map(Math.abs));
    const rise = (j: number): number =>
      values.reduce((sum, value, i) => sum + (value - values[0]) * BASIS[i][j], 0);
    return { from, to, coefficients: [values[0], ...[1, 2, 3, 4].map(rise)] };
  }
  // The start is read more closely, since that is where short pulses are put.
  const early = geomspace(1e-12 * end, end / 64, 1024);
  const knots = [0, ...early, ...linspace(0, end, FIRST_PIECES + 1).slice(FIRST_PIECES / 64 + 1)];
  const isNarrow = ({ from, to }: Piece): boolean => to - from < 1e-12 * Math.max(to, 1e-6 * end);
  const tooRough = (): Error =>
    new ConvergenceError(
      `${name} has too many cycles or pulses to follow up to t = ${end}. Give it as a table.`,
    );
  function halve(waiting: Piece[]): Piece[] {
    const done: Piece[] = [];
    for (waiting.reverse(); waiting.length > 0;) {
      const piece = waiting.pop()!;
      const { from, to, coefficients } = piece;
      const middle = (from + to) / 2;
      if (isNarrow(piece) || Math.abs(coefficients[4]) / 128 <= 1e-7 * size) done.push(piece);
      else waiting.push(fit(middle, to), fit(from, middle));
      if (done.length >= MAX_PIECES) throw tooRough();
    }
    return done;
  }
  // Random times, since a train of pulses can keep step with any regular ones.
  const random = seededRandom(1);
  function cutAtMisses(piece: Piece, trials: number): Piece[] {
    const { from, to } = piece;
    const count = isNarrow(piece) ? 0 : Math.ceil((trials * (to - from)) / end);
    const cuts = [from];
    for (let k = 0; k < count; k++) {
      const t = from + ((k + random()) / count) * (to - from);
      const miss = Math.abs(read(t) - valueIn(piece, (t - from) / (to - from)));
      if (miss > 1e-5 * size && t > cuts.at(-1)! && t < to) cuts.push(t);
    }
    return cuts.length > 1 ? cuts.map((t, i) => fit(t, cuts[i + 1] ?? to)) : [piece];
  }
  let pieces = halve(knots.slice(1).map((to, i) => fit(knots[i], to)));
  for (let trials = TRIALS.first; trials <= TRIALS.most; trials *= 3) {
    const tried = pieces.flatMap((piece) => cutAtMisses(piece, trials));
    if (tried.length === pieces.length) return pieces;
    pieces = halve(tried);
  }
  throw tooRough();
}

/** Reads what a user gave, from t = 0 to `end`. */
export function readHistory(
  name: string,
  given: TimeTable | ((t: number) => number),
  end: number,
): History {
  if (typeof given !== "function") {
    if (typeof given !== "object") refuse(name, "{ times, values } or a function of t", given);
    return new History(fromTable(new CheckedTable(name, given), end), true);
  }
  if (given.length > 1) refuse(name, "a function of t alone, with position in shape", given);
  return new History(fromFunction(name, given, end));
}
