/** The first panels: cut at kinks and at the edges of loads, and short enough for a thin wall. */
import { cross, distance, dot, type Curve } from "../../../../geometry/plane/curves.js";
import { chebyshevSum } from "../../../../numerics/polynomials/chebyshev.js";
import { linspace } from "../../../../numerics/sequences.js";
import type { Section } from "../../mesh/section.js";
import { supportsDiffer } from "../../mesh/section.js";
import { bulgeSeries, makePanels, minus, nearestPanel, nextInChain } from "./panel.js";
import { normalAt, overChord, parameterAt, placeAt, type Panel, type Stretch } from "./panel.js";

/** Whether something is smooth on a piece between two values of u, the lower first. */
export type SmoothTest = (piece: number, from: number, to: number) => boolean;

/** Thrown when the panels would be too many. The message says why. */
export class OutOfRoom extends Error {}

/** The nodes of a panel that has not been refined. */
export const FIRST_ORDER = 6;
/** Towards a singular end, each panel ends at this share of the distance. */
export const SHRINK = 0.2;
/** Powers of the distance: at a change of support or an inward corner, and at any other break. */
const [STRONG, WEAK] = [0.6, 2];
/** In wall thicknesses. The nodes of longer panels lie too far from their ends to join them firmly. */
const MOST_SLENDERNESS = 12;

/** A polynomial follows the curve, which keeps within about 20° of its chord. */
function isGentle(
  { pieces, size, middle }: Section,
  piece: number,
  from: number,
  to: number,
): boolean {
  const { curve } = pieces[piece];
  const points = linspace(from, to, 33).map((u) => curve.point(u));
  const [start, end] = [points[0], points[32]];
  const noise = 1e-11 * size + 1e-14 * Math.abs(middle);
  if (points.every((point) => distance(point, start) < 100 * noise)) return true;
  const over = points.map((point) => overChord(start, end, point));
  const slack = (2 * noise) / distance(start, end);
  const steps = over.slice(1).map((point, i) => minus(point, over[i]));
  if (!steps.every(([run, rise]) => Math.abs(rise) <= 0.4 * run + slack)) return false;
  const series = bulgeSeries(curve, from, to, 17);
  return over.every(([xi, height]) => Math.abs(chebyshevSum(series, xi) - height) < slack);
}

/** Cuts a stretch of u at its breaks, which bisection finds, and halves it where it is only long. */
function findCuts(
  isSmooth: (from: number, to: number) => boolean,
  [from, to]: number[],
  cut: (u: number, isBreak: boolean) => void,
): void {
  if (to - from < 1e-9 || isSmooth(from, to)) return;
  let [low, high] = [from, to];
  const narrow = (width: number): void => {
    while (high - low > width) {
      const middle = (low + high) / 2;
      if (isSmooth(from, middle)) low = middle;
      else high = middle;
    }
  };
  narrow(Math.max(1e-14, (to - from) / 256));
  while (low === from && high - low > 1e-11) narrow((high - low) / 256);
  const margin = Math.max((low - from) / 16, 2 * (high - low));
  const suspect = !isSmooth(Math.max(from, low - margin), Math.min(to, high + margin));
  if (suspect) narrow(1e-14);
  const isBreak = suspect && low - from > 1e-10 && to - low > 1e-10;
  const at = isBreak ? low : (from + to) / 2;
  findCuts(isSmooth, [from, at], cut);
  cut(at, isBreak);
  findCuts(isSmooth, [at, to], cut);
}

function cutAtBreaks(
  stretches: Stretch[],
  isSmooth: SmoothTest,
  most: number,
  what: string,
): Stretch[] {
  let count = stretches.length;
  return stretches.flatMap((stretch) => {
    const { piece, from, to, powers } = stretch;
    const cuts: number[][] = [];
    const ends = [Math.min(from, to), Math.max(from, to)];
    findCuts(isSmooth.bind(null, piece), ends, (u, isBreak) => {
      cuts.push([u, isBreak ? WEAK : 0]);
      if (++count > most) throw new OutOfRoom(`${what} of section[${piece}] has too much detail.`);
    });
    const all = [[from, powers[0]], ...(from < to ? cuts : cuts.reverse()), [to, powers[1]]];
    return all.slice(1).map(([u, power], k): Stretch => {
      return { ...stretch, from: all[k][0], to: u, powers: [all[k][1], power] };
    });
  });
}

/** Cuts a stretch at ascending values of ξ. */
export function split(section: Section, stretch: Stretch, at: number[]): Stretch[] {
  const { from, to, powers, piece } = stretch;
  const curve: Curve = section.pieces[piece].curve;
  const u = [from, ...at.map((xi) => parameterAt(curve, from, to, xi)), to];
  return u.slice(1).map((end, k) => ({
    ...stretch,
    from: u[k],
    to: end,
    powers: [k === 0 ? powers[0] : 0, k === at.length ? powers[1] : 0],
  }));
}

/** The fewest panels that follow the section's curves. */
export function outline(section: Section, most: number): Panel[] {
  const whole = section.chains.flatMap(({ links }, chain) =>
    links.map(({ index: piece, reversed }): Stretch => {
      return { piece, chain, from: +reversed, to: +!reversed, order: 14, powers: [WEAK, WEAK] };
    }),
  );
  const gentle = cutAtBreaks(whole, isGentle.bind(null, section), most, "The curve");
  const panels = makePanels(section, gentle);
  panels.forEach((panel, i) => {
    const next = panels[nextInChain(section, panels, i)];
    if (!next) return;
    const [p, q] = [normalAt(panel, 1), normalAt(next, -1)];
    const inward = Math.atan2(cross(p, q), dot(p, q)) < -0.5;
    if (inward || supportsDiffer(section, panel.piece, next.piece)) {
      panel.powers[1] = next.powers[0] = STRONG;
    }
  });
  return panels;
}

/** Makes the two panels at each break about as long. A long one would hide what the short one shows. */
export function balance(section: Section, stretches: Stretch[]): Panel[] {
  const panels = makePanels(section, stretches);
  const beside = panels.map(() => [Infinity, Infinity]);
  panels.forEach(({ length }, i) => {
    const next = nextInChain(section, panels, i);
    if (next >= 0) [beside[i][1], beside[next][0]] = [panels[next].length, length];
  });
  const balanced = panels.flatMap((panel, i) => {
    const ends = [0, 1].filter((k) => panel.powers[k] > 0 && panel.length > 3.5 * beside[i][k]);
    return split(
      section,
      panel,
      ends.map((k) => (2 * k - 1) * (1 - 2 * SHRINK)),
    );
  });
  return balanced.length > panels.length ? balance(section, balanced) : panels;
}

/** From a panel's middle to the boundary that faces it, across a wall, a gap or the axis. */
function thicknessAt(panel: Panel, others: Panel[]): number {
  const [point, normal] = [placeAt(panel, 0), normalAt(panel, 0)];
  const facing = others.filter((other) => dot(normalAt(other, 0), normal) < -0.5);
  return Math.min(nearestPanel(facing, point).distance, normal[0] > 0.5 ? 2 * point[0] : Infinity);
}

/** What decides the first panels. */
export interface LayoutOptions {
  /** Whether the loads are smooth. */
  isSmooth?: SmoothTest;
  /** Whether to cut at the ends of the pieces' own elements. */
  keepMesh: boolean;
  /** Of panels. */
  most: number;
}

/** The parts of the curves that the first panels cover. */
export function firstStretches(
  section: Section,
  curves: Panel[],
  { isSmooth, keepMesh, most }: LayoutOptions,
): Stretch[] {
  let stretches = curves.flatMap((panel): Stretch[] => {
    const { elements, meshed } = section.pieces[panel.piece];
    const ends = keepMesh && meshed ? linspace(0, 1, elements + 1) : [];
    const { from, to } = panel;
    const [start, end] = [from, to].map((u) => section.pieces[panel.piece].curve.point(u));
    const at = ends
      .filter((u) => u > Math.min(from, to) && u < Math.max(from, to))
      .map((u) => overChord(start, end, section.pieces[panel.piece].curve.point(u))[0])
      .filter((xi) => Math.abs(xi) < 1 - 1e-6)
      .sort((a, b) => a - b);
    return split(section, { ...panel, order: FIRST_ORDER }, at);
  });
  if (isSmooth) stretches = cutAtBreaks(stretches, isSmooth, most, "The load");
  for (let before = 0; before < stretches.length;) {
    before = stretches.length;
    if (before > most) throw new OutOfRoom("The body is too thin for its length.");
    stretches = makePanels(section, stretches).flatMap((panel) => {
      // A sharp wedge is slender at every scale, so the halving has to stop somewhere.
      const limit = Math.max(1e-3, MOST_SLENDERNESS * thicknessAt(panel, curves));
      return panel.length > limit ? split(section, panel, [0]) : [panel];
    });
  }
  return stretches;
}
