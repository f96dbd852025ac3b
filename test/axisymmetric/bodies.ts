import { arc, cylinderModesByRitz, segment } from "greenbook";
import { expect } from "vitest";
import { largest } from "../geometry/largest.js";

/** The shear wave's speed is 1. */
export const material = { youngsModulus: 2.6, poissonRatio: 0.3, density: 1 };
export const CLAMPED = ["r", "theta", "z"];

/** Straight pieces from corner to corner. `extras` adds options to pieces, by their index. */
export const path = (corners, elements, extras = {}) =>
  corners.slice(1).map((to, i) => ({
    curve: segment(corners[i], to),
    elements: elements[i] ?? elements,
    ...extras[i],
  }));

/** A cylinder's section, with `across` and `up` elements. Piece 0 is its base. */
export function cylinder([inner, outer, height], [across, up], extras = {}) {
  // prettier-ignore
  const corners = [[inner, 0], [outer, 0], [outer, height], [inner, height], [inner, 0]];
  return path(corners.slice(0, inner > 0 ? 5 : 4), [across, up, across, up], extras);
}

export const meridian = (radius, elements, extra = {}) => ({
  curve: arc([0, 0], radius, -Math.PI / 2, Math.PI / 2),
  elements,
  ...extra,
});

/** The lowest `count` of both symmetries of a free cylinder. */
export const byRitz = ([innerRadius, outerRadius, height], options = {}) =>
  ["symmetric", "antisymmetric"]
    .flatMap((symmetry) => {
      const body = { material, innerRadius, outerRadius, height, symmetry };
      return cylinderModesByRitz({ ...body, tolerance: 1e-5, ...options }).frequencies;
    })
    .sort((a, b) => a - b)
    .slice(0, options.count ?? 5);

export function worstError(values, exact) {
  expect(values).toHaveLength(exact.length);
  return largest(values.map((value, i) => value / exact[i] - 1));
}
