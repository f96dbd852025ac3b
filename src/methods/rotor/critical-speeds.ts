/** The speeds at which a damped natural frequency equals the speed. */
import { runSolver, type SolverResult } from "../../numerics/contract.js";
import { findRoot } from "../../numerics/roots.js";
import { requirePositive } from "../../numerics/validate.js";
import { Audit } from "./accuracy/audit.js";
import { warnBeyondTables } from "./coefficients.js";
import type { RotorModel } from "./model.js";
import type { CriticalSpeedOptions } from "./problem.js";
import { follow, stops, type Stop, type StopAt } from "./roots/follow.js";
import { pencilsOf, type Pencil } from "./roots/pencil.js";
import { dampingRatio, type Root } from "./roots/roots.js";
import { whirlOf, type RotorWhirl } from "./roots/whirl.js";

/** The speeds that equal one of the rotor's frequencies. */
export interface CriticalSpeeds extends SolverResult {
  /** In rad/s, ascending. A speed that two modes share comes twice. */
  speeds: number[];
  /** On round bearings, unbalance excites only the forward ones. */
  whirl: RotorWhirl[];
  /** Negative for an unstable mode. Above about 0.7, the response shows no peak. */
  dampingRatios: number[];
}

interface Crossing {
  pencil: Pencil;
  root: Root;
  /** Of the frequency less the speed, against the speed. */
  slope: number;
}

/** Roots up to this multiple of the speed are watched: damping ratios up to 0.995 at a crossing. */
const WATCHED = 10;
const MAX_HALVINGS = 3;

/** The roots whose frequency is below the speed. */
function below({ pencil: { speed }, roots }: Stop): Root[] {
  return roots.filter(({ s }) => s.im < speed && s.abs() < WATCHED * speed);
}

/** The crossings of the modes that are below the speed at `from`, and no longer at `to`. */
function crossings(stopAt: StopAt, from: number, to: number): Crossing[] {
  const modes = below(stopAt(from));
  return follow(stopAt, modes, [from, to]).flatMap((end, k) => {
    if (end.s.im < to) return [];
    const rootAt = (speed: number): Root =>
      speed === to ? end : follow(stopAt, modes, [from, speed])[k];
    function gap(speed: number): number {
      const { s, rounding } = rootAt(speed);
      const share = s.im / speed - 1;
      return Math.abs(share) < 1e-12 + rounding && speed !== from ? 0 : share;
    }
    const speed = findRoot(gap, from, to);
    // A coefficient that jumps can take a frequency past the speed without meeting it.
    if (Math.abs(gap(speed)) > 1e-6) return [];
    const slope = (end.s.im - modes[k].s.im) / (to - from) - 1;
    return [{ pencil: stopAt(speed).pencil, root: rootAt(speed), slope }];
  });
}

/** Whether a mode runs so near the speed at both ends that it may cross it twice in between. */
function grazes(stopAt: StopAt, low: number, high: number): boolean {
  const isNear = (root: Root, speed: number): boolean =>
    Math.abs(root.s.im - speed) < (high - low) / 2 && dampingRatio(root) < 0.9;
  const modes = stopAt(high).roots.filter((root) => isNear(root, high));
  return follow(stopAt, modes, [high, low]).some(
    (root, k) => isNear(root, low) && root.s.im < low === modes[k].s.im < high,
  );
}

function search(stopAt: StopAt, low: number, high: number, halvings = 0): Crossing[] {
  if (halvings === MAX_HALVINGS || !grazes(stopAt, low, high)) {
    return [...crossings(stopAt, high, low), ...crossings(stopAt, low, high)];
  }
  const middle = (low + high) / 2;
  return [
    ...search(stopAt, middle, high, halvings + 1),
    ...search(stopAt, low, middle, halvings + 1),
  ];
}

/** Whether the search, on its way down, has left every crossing behind. */
function isDone({ pencil, roots }: Stop, upTo: number, varies: boolean): boolean {
  const { speed, rigid } = pencil;
  const slow = roots.filter(({ s }) => s.im > 0 && s.abs() < WATCHED * speed);
  if (slow.length === 0) return !varies || speed < 1e-3 * upTo;
  // Nutation, and the whirl of a fluid film, keep their ratio to the speed all the way to rest.
  return speed < (slow.length <= rigid.length ? 1e-4 : varies ? 1e-6 : 1e-12) * upTo;
}

/** Every crossing of a Campbell curve with the speed, from rest to `upTo`. */
export function criticalSpeeds(model: RotorModel, options: CriticalSpeedOptions): CriticalSpeeds {
  return runSolver<CriticalSpeeds>("criticalSpeeds", options, ["upTo"], (monitor) => {
    const upTo = requirePositive("upTo", options.upTo);
    const stopAt = stops(pencilsOf(model), 2 * WATCHED);
    const audit = new Audit(model, monitor);
    audit.addMissing(stopAt(upTo).pencil, stopAt(upTo).roots, upTo);
    const varying = model.varying ?? [];
    const rows = varying.flatMap((coefficient) => coefficient.rows);
    const longest = upTo / (varying.length > 0 ? 32 : 8);

    const found: Crossing[] = [];
    for (let high = upTo; !isDone(stopAt(high), upTo, varying.length > 0);) {
      const kink = rows.reduce((most, row) => (row < high ? Math.max(most, row) : most), 0);
      const low = Math.max(high - longest, high / Math.SQRT2, kink);
      found.push(...search(stopAt, low, high));
      monitor.progress("sweeping the speeds", 1 - low / upTo);
      high = low;
    }
    monitor.progress("sweeping the speeds", 1);
    found.sort((a, b) => a.pencil.speed - b.pencil.speed);
    for (const { pencil, root, slope } of found)
      audit.addRoots(pencil, [root], 1 / Math.abs(slope));
    const speeds = found.map(({ pencil }) => pencil.speed);
    warnBeyondTables(monitor, varying, [...speeds, upTo]);
    return {
      speeds,
      whirl: found.map(({ pencil, root }) => whirlOf(pencil, root)),
      dampingRatios: found.map(({ root }) => dampingRatio(root)),
      errorEstimate: audit.finish("The critical speeds"),
    };
  });
}
