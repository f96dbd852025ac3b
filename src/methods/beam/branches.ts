/** Load–frequency curves, each followed by its shape through crossings. */
import { dot } from "../../numerics/dense/entries.js";
import type { ComplexArray } from "../../numerics/dense/types.js";
import { readList, refuse, requireFinite } from "../../numerics/validate.js";
import { rigidMotions } from "./model.js";
import { readAxialLoad, readCount, solveBeam, type BeamBranchOptions } from "./problem.js";
import { solveToTolerance } from "./refine.js";
import { nearest, shiftBelow, vibrationPencil } from "./solution/spectrum.js";
import { assemble, type System } from "./equation/system.js";
import type { Beam, BeamResult } from "./types.js";

/** The error estimate is relative to the largest ω² at each load. */
export interface BeamBranches extends BeamResult {
  /** The parts of ω² at each load. A beam flutters where `im` is not zero. */
  branches: { re: number[]; im: number[] }[];
}

interface Mode {
  re: number;
  im: number;
  /** Of unit length. */
  vector: ComplexArray;
}

/** A step is halved, at most so often, until every shape is this like its successor. */
const MAX_HALVINGS = 5;
const ALIKE = 0.95;

function likeness({ vector: a }: Mode, { vector: b }: Mode): number {
  return Math.hypot(dot(a.re, b.re) + dot(a.im, b.im), dot(a.re, b.im) - dot(a.im, b.re));
}

/** A successor for each mode, the most alike pairs first. */
function successors(modes: Mode[], candidates: Mode[]): Mode[] {
  const pairs = modes.flatMap((mode, k) =>
    candidates.map((next) => ({ k, next, score: likeness(mode, next) })),
  );
  const chosen: Mode[] = [];
  for (const { k, next } of pairs.sort((a, b) => b.score - a.score)) {
    if (!chosen[k] && !chosen.includes(next)) chosen[k] = next;
  }
  return chosen;
}

/** The modes at each load, in the order of the branches. */
function track(system: System, loads: number[], follower: number, count: number): Mode[][] {
  const { model } = system;
  const pencilAt = vibrationPencil(system, rigidMotions(model, { load: 1, follower }));
  // A branch may rise above others that are not asked for.
  const spare = Math.max(count, Math.min(2 * count + 2, pencilAt(0).carried));
  function modesAt(load: number): Mode[] {
    const pencil = pencilAt(load);
    const { re, im, vectors } = nearest(pencil, shiftBelow(model, pencil, load), spare, true);
    return vectors!.map((vector, k) => ({ re: re[k], im: im[k], vector }));
  }
  function follow(modes: Mode[], from: number, to: number, halvings: number): Mode[] {
    const next = successors(modes, modesAt(to));
    const clear = modes.every((mode, k) => likeness(mode, next[k]) > ALIKE);
    if (clear || halvings === MAX_HALVINGS) return next;
    const middle = (from + to) / 2;
    return follow(follow(modes, from, middle, halvings + 1), middle, to, halvings + 1);
  }
  const steps = [modesAt(loads[0]).slice(0, count)];
  for (let k = 1; k < loads.length; k++) {
    steps.push(follow(steps[k - 1], loads[k - 1], loads[k], 0));
    model.monitor.progress("following the branches", (k + 1) / loads.length);
  }
  return steps;
}

/** ω² against the axial load, as in Elfelsoufi & Azrar (2005), Figs 7, 8, 10 and 11. */
export function beamBranches(beam: Beam, options: BeamBranchOptions): BeamBranches {
  return solveBeam<BeamBranches>("beamBranches", beam, options, (model) => {
    const { follower } = readAxialLoad(options);
    const count = readCount(options.count);
    const loads = readList("loads", options.loads, requireFinite);
    if (loads.length === 0) refuse("loads", "a list of one or more loads", options.loads);
    const load = loads.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const { steps, accuracy } = solveToTolerance(model, { modes: count, load }, (cells) => {
      const steps = track(assemble(model, cells, follower), loads, follower, count);
      // Two branches that have met have no order, so the grids are compared on sorted values.
      const values = steps.flatMap((modes) => [
        ...modes.map(({ re }) => re).sort((a, b) => a - b),
        ...modes.map(({ im }) => Math.abs(im)).sort((a, b) => a - b),
      ]);
      const least = (load || model.meanStiffness) / model.totalMass;
      const sizes = steps.flatMap((modes) =>
        Array(2 * count).fill(Math.max(least, ...modes.map(({ re, im }) => Math.hypot(re, im)))),
      );
      return { steps, values, sizes };
    });
    const branches = steps[0].map((_, k) => ({
      re: steps.map((modes) => modes[k].re),
      im: steps.map((modes) => modes[k].im),
    }));
    return { branches, ...accuracy };
  });
}
