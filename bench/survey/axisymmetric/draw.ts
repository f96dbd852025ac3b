// What the survey's families share: one case's random choices, and its shapes.
import { arc, segment } from "greenbook";
import type { Curve } from "greenbook";
import type { SurveyCase } from "../../harness/survey.js";

export interface Draw {
  random(): number;
  /** Evenly in the logarithm. */
  between(low: number, high: number): number;
  pick<T>(choices: T[]): T;
  material: { youngsModulus: number; poissonRatio: number; density: number };
  /** The unit of length, and the height of the origin. */
  length: number;
  level: number;
  /** From far too coarse to fine, where `fine` elements are enough. None with `accuracy`. */
  elements(fine: number): number | undefined;
  /** The solver's options. An accuracy is drawn between 1e-3 and `best`. */
  options(best: number): { accuracy?: number; onWarning(): void };
}

export type Family = (draw: Draw) => SurveyCase;

/** A curve, with the outward normal of the body. */
export interface Face {
  curve: Curve;
  normal(r: number, z: number): number[];
}

/** Straight faces from corner to corner, anticlockwise. */
export function polygon({ length, level }: Draw, corners: number[][]): Face[] {
  const placed = corners.map(([r, z]) => [length * r, length * z + level]);
  return placed.slice(1).map((to, i) => {
    const [run, rise] = to.map((x, k) => x - placed[i][k]);
    const normal = [rise, -run].map((x) => x / Math.hypot(run, rise));
    return { curve: segment(placed[i], to), normal: () => normal };
  });
}

export function cylinder(draw: Draw, inner: number, outer: number, height: number): Face[] {
  const corners = [[inner, 0], [outer, 0], [outer, height], [inner, height], [inner, 0]]; // prettier-ignore
  return polygon(draw, corners.slice(0, inner > 0 ? 5 : 4));
}

/** A sphere's meridian, or a torus's circle. `sign` is −1 for a cavity. */
export function round({ length, level }: Draw, centre: number[], radius: number, sign = 1): Face {
  const [a, b] = [length * centre[0], length * centre[1] + level];
  const turn = a > 0 ? Math.PI : Math.PI / 2;
  return {
    curve: arc([a, b], length * radius, -turn, turn),
    normal: (r, z) => [r - a, z - b].map((x) => (sign * x) / (length * radius)),
  };
}
