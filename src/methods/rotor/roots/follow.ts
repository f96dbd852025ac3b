/** Follows roots from one speed to another, by their shapes. */
import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { energy, overlap, times, type Entry } from "./forms.js";
import type { Pencil } from "./pencil.js";
import { findRoots, type Root } from "./roots.js";
import { weightsFor } from "./whirl.js";

/** The roots at one speed, of a modulus up to `limit`. */
export interface Stop {
  pencil: Pencil;
  limit: number;
  roots: Root[];
}

/** `reach` is the least limit that will do. */
export type StopAt = (speed: number, reach?: number) => Stop;

/** A step is halved, at most so often, until each root has one clear successor. */
const MAX_HALVINGS = 6;
const CLEAR = 0.2;

/** The distance of two roots, relative to their size. */
export const apart = ({ s: a }: Root, { s: b }: Root): number =>
  (2 * a.minus(b).abs()) / (a.abs() + b.abs());

/** For each pair: 0 for the same shape and root, and 1 or more for shapes with nothing in common. */
function unlikeness(modes: Root[], { pencil, roots }: Stop): number[][] {
  const known = new Map<Entry[], number[]>();
  return modes.map((mode) => {
    const weights = weightsFor(pencil, mode.shape);
    const norm = ({ shape }: Root): number => Math.sqrt(energy(weights, shape).re);
    const norms = known.get(weights) ?? known.set(weights, roots.map(norm)).get(weights)!;
    const momentum = { re: times(weights, mode.shape.re), im: times(weights, mode.shape.im) };
    const own = norm(mode);
    // A root that passes through the real axis comes back as its conjugate, whirling the other way.
    const mirrored = { re: momentum.re, im: momentum.im.map((part) => -part) };
    const mirror = { ...mode, s: new ComplexNumber(mode.s.re, -mode.s.im) };
    return roots.map((root, j) => {
      const likeness = (to: ComplexArray): number =>
        overlap(root.shape, to).abs() / (own * norms[j]) || 0;
      return Math.min(
        1 - likeness(momentum) + apart(mode, root),
        1 - likeness(mirrored) + apart(mirror, root),
      );
    });
  });
}

/** A successor for each mode, the most alike pairs first. */
function successors(modes: Root[], stop: Stop): { next: Root[]; clear: boolean } {
  const { roots } = stop;
  const costs = unlikeness(modes, stop);
  const pairs = costs.flatMap((row, k) => row.map((cost, j) => ({ k, root: roots[j], cost })));
  const next: Root[] = [];
  let clear = roots.length >= modes.length;
  for (const { k, root, cost } of pairs.sort((a, b) => a.cost - b.cost)) {
    if (next[k] || next.includes(root)) continue;
    next[k] = root;
    const rivalled = costs[k].some((other, j) => other < 2 * cost && apart(roots[j], root) > 1e-6);
    clear &&= apart(modes[k], root) < 1e-4 || (cost < CLEAR && !rivalled);
  }
  // Where two real roots have merged into one pair, they share their successor.
  const nearest = (k: number): Root => roots[costs[k].indexOf(Math.min(...costs[k]))] ?? modes[k];
  return { next: modes.map((_, k) => next[k] ?? nearest(k)), clear };
}

/** What `modes` at the speed `from` have become at `to`. `onJump` hears of a root that is lost. */
export function follow(
  stopAt: StopAt,
  modes: Root[],
  [from, to]: number[],
  onJump?: (speed: number) => void,
  halvings = 0,
): Root[] {
  if (modes.length === 0 || from === to) return modes;
  // Where short steps don't help, the successor may lie anywhere.
  const reach =
    halvings < MAX_HALVINGS ? 1.5 * Math.max(...modes.map(({ s }) => s.abs())) : Infinity;
  const { next, clear } = successors(modes, stopAt(to, reach));
  if (clear) return next;
  const leaps = modes.some((mode, k) => next[k] === mode || apart(mode, next[k]) > CLEAR);
  if (halvings >= (leaps ? 3 * MAX_HALVINGS : MAX_HALVINGS)) {
    if (leaps) onJump?.(to);
    return next;
  }
  const middle = (from + to) / 2;
  const halfway = follow(stopAt, modes, [from, middle], onJump, halvings + 1);
  return follow(stopAt, halfway, [middle, to], onJump, halvings + 1);
}

/**
 * Finds roots up to at least a multiple of the speed. It keeps the last few stops, since halving a
 * step comes back to its end.
 */
export function stops(pencilAt: (speed: number) => Pencil, timesSpeed: number): StopAt {
  const known = new Map<number, Stop>();
  return (speed, reach = 0) => {
    let stop = known.get(speed);
    if (!stop || stop.limit < reach) {
      const pencil = stop?.pencil ?? pencilAt(speed);
      const limit = Math.max(1.5 * reach, timesSpeed * Math.abs(speed));
      stop = { pencil, limit, roots: findRoots(pencil, { limit }) };
    }
    known.delete(speed);
    known.set(speed, stop);
    if (known.size > 32) known.delete(known.keys().next().value!);
    return stop;
  };
}
