/** The first load at which one of several margins of stability turns negative. */
import { findRoot } from "../../../numerics/roots.js";

/** How far the beam is from each kind of instability, at one load. */
export interface Probe {
  load: number;
  /** Each is positive while the beam is stable, and smooth in the load wherever it is small. */
  margins: number[];
}

/** A window of instability this narrow, relative to the load, is lost in rounding. */
const NARROWEST = 1e-9;

/** Whether a margin's three values show all that it does in between. */
function isPlain(start: number, middle: number, end: number): boolean {
  const bend = Math.abs(start - 2 * middle + end);
  return Math.min(start, middle, end) > 2 * bend || Math.abs(end - start) > 6 * bend;
}

function zeroOf(probe: (load: number) => Probe, margin: number, from: Probe, to: Probe): number {
  const slope = (from.margins[margin] - to.margins[margin]) / (to.load - from.load);
  function valueAt(load: number): number {
    const value = ([from, to].find((end) => end.load === load) ?? probe(load)).margins[margin];
    // The last digits are rounding, and not worth a search.
    return Math.abs(value) < 1e-13 * slope * load ? 0 : value;
  }
  return findRoot(valueAt, from.load, to.load);
}

/**
 * The first zero of a margin between a stable probe and a later one. An interval is halved until
 * every margin on it is either nearly straight or far above its own curvature. So a margin that
 * dips is followed to the bottom, however short its stay below zero.
 */
export function firstOnset(
  probe: (load: number) => Probe,
  start: Probe,
  end: Probe,
): { load: number; margin: number } | undefined {
  const middle = probe((start.load + end.load) / 2);
  const plain = start.margins.every((m, k) => isPlain(m, middle.margins[k], end.margins[k]));
  const isStable = ({ margins }: Probe): boolean => margins.every((margin) => margin > 0);
  if (!plain && end.load - start.load > NARROWEST * end.load) {
    return firstOnset(probe, start, middle) ?? firstOnset(probe, middle, end);
  }
  const [from, to] = isStable(middle) ? [middle, end] : [start, middle];
  const onsets = to.margins.flatMap((value, margin) =>
    value > 0 ? [] : [{ margin, load: zeroOf(probe, margin, from, to) }],
  );
  return onsets.sort((a, b) => a.load - b.load)[0];
}
