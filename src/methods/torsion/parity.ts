/**
 * An element spans −1 ≤ s ≤ 1, and its end values are u = (θ, θ′ at −1, θ, θ′ at 1). It is
 * symmetric about s = 0, so every field is an even plus an odd one, each fixed by its twist and
 * slope at s = 1. That turns the 4 × 4 end conditions into two 2 × 2 ones.
 */
import { dot } from "../../numerics/dense/entries.js";
import { vectorSum } from "../../numerics/dense/small.js";
import { gaussPanels } from "../../numerics/quadrature/panels.js";

/** A function's value and its derivatives at one point: [θ, θ′, θ″, …]. */
export type Derivatives = number[];

/** Two even functions, then two odd ones, at the distance d = 1 − s from the end. */
export type Basis = (distance: number) => Derivatives[];

/** Rows: twist and slope of the even part at s = 1, then of the odd part, in terms of u. */
const SPLIT = [
  [0.5, 0, 0.5, 0],
  [0, -0.5, 0, 0.5],
  [-0.5, 0, 0.5, 0],
  [0, 0.5, 0, 0.5],
];

/**
 * The linear map that turns functions with the end values `atEnd` into ones with unit twist or
 * unit slope at s = 1 (and zero for the other).
 */
export function unitEndValues(atEnd: Derivatives[]): (functions: Derivatives[]) => Derivatives[] {
  const pair = (functions: Derivatives[], first: number): Derivatives[] => {
    const [f, g] = [atEnd[first], atEnd[first + 1]];
    const determinant = f[0] * g[1] - g[0] * f[1];
    return [
      vectorSum(g[1] / determinant, functions[first], -f[1] / determinant, functions[first + 1]),
      vectorSum(-g[0] / determinant, functions[first], f[0] / determinant, functions[first + 1]),
    ];
  };
  return (functions) => [...pair(functions, 0), ...pair(functions, 2)];
}

/** The matrix in terms of u, from its entries between unit functions i and j on the right half. */
export function joinHalves(entry: (i: number, j: number) => number): number[][] {
  const matrix = SPLIT.map(() => [0, 0, 0, 0]);
  for (let i = 0; i < 4; i++) {
    for (const j of i < 2 ? [0, 1] : [2, 3]) {
      const value = 2 * entry(i, j);
      for (let a = 0; a < 4; a++) {
        for (let b = 0; b < 4; b++) matrix[a][b] += SPLIT[i][a] * value * SPLIT[j][b];
      }
    }
  }
  return matrix;
}

/** The even and the odd part of the field with end values u, from unit functions at one point. */
export function splitField(unit: Derivatives[], u: ArrayLike<number>): [Derivatives, Derivatives] {
  const [evenTwist, evenSlope, oddTwist, oddSlope] = SPLIT.map((row) => dot(row, u));
  return [
    vectorSum(evenTwist, unit[0], evenSlope, unit[1]),
    vectorSum(oddTwist, unit[2], oddSlope, unit[3]),
  ];
}

/** The twist at −1 ≤ s ≤ 1 of an element with the end values u (eq. 2). */
export function twistAt(unit: Basis, u: ArrayLike<number>, s: number): number {
  const [even, odd] = splitField(unit(1 - Math.abs(s)), u);
  return even[0] + Math.sign(s) * odd[0];
}

/** cosh(as) and sinh(as) over cosh(a), written so that nothing overflows. */
export function scaledHyperbolics(a: number, distance: number): [number, number] {
  const [near, far] = [Math.exp(-a * distance), Math.exp(-a * (2 - distance))];
  const scale = 1 + Math.exp(-2 * a);
  return [(near + far) / scale, (near - far) / scale];
}

/** Gauss points for the right half, graded to resolve a layer exp(−decay·d) at the end. */
export function halfElementRule(decay: number): { distance: number; weight: number }[] {
  const edges = [0, ...[4, 8, 16, 32, 64].map((k) => k / decay).filter((d) => d < 1), 1];
  const { nodes, weights } = gaussPanels(12, edges);
  return nodes.map((distance, i) => ({ distance, weight: weights[i] }));
}
