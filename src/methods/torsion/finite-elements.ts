/** Static and dynamic finite elements: K₀u = λM₀u (eq. 39), and K₀u = λ(M₀ + λC)u (eq. 38). */
import type { Monitor } from "../../numerics/contract.js";
import { dot } from "../../numerics/dense/entries.js";
import { vectorSum } from "../../numerics/dense/small.js";
import { normalModes } from "../../numerics/eigen/symmetric.js";
import { bisectOnCount, Chain, type ChainMode } from "./chain.js";
import { unitElement, type UnitElement } from "./element.js";
import { rigidMotions, type Settings } from "./problem.js";

/** A chain of equal elements, with the matrices that they share. */
export interface Mesh {
  chain: Chain;
  element: UnitElement;
  /** C = M₂ − K₄ (Zhang & Chen 1991, eq. 38b). */
  correction: number[][];
  rigid: Float64Array[];
  dense?: boolean;
  monitor: Monitor;
}

const add = (a: number[][], factor: number, b: number[][]): number[][] =>
  a.map((row, i) => vectorSum(1, row, factor, b[i]));

/** The chain, its element and its rigid motions. */
export function buildMesh({ kl, ends, elements, dense }: Settings, monitor: Monitor): Mesh {
  const chain = new Chain(elements, ends);
  const element = unitElement(kl / (2 * elements));
  const rigid = rigidMotions(ends, kl).map(([a, b]) =>
    Float64Array.from({ length: chain.size }, (_, i) =>
      i % 2 === 0 ? a + b * (i / (2 * elements)) : b / (2 * elements),
    ),
  );
  return { chain, element, correction: add(element.m2, -1, element.k4), rigid, dense, monitor };
}

/** The lowest `count` modes of eq. 39, rigid ones first, with uᵀM₀u = 1. */
export function staticModes(mesh: Mesh, count: number): ChainMode[] {
  const { chain, element } = mesh;
  if (!mesh.dense) return modesByCount(mesh, count, 0);
  // Solving for 1/λ keeps the digits of the lowest eigenvalues.
  const inverse = normalModes(chain.dense(element.k0), chain.dense(element.m0), {
    polished: false,
  });
  mesh.monitor.progress("finding modes", 1);
  return Array.from({ length: count }, (_, index) => {
    const k = chain.free.length - 1 - index;
    const eigenvalue = 1 / inverse.eigenvalues[k];
    const vector = new Float64Array(chain.size);
    chain.free.forEach((at, i) => (vector[at] = inverse.shapes.get(i, k) * Math.sqrt(eigenvalue)));
    return { eigenvalue, vector, chain, shapes: element.shapes(0) };
  });
}

/** The lowest `count` roots of eq. 38, rigid ones first, solved directly. */
export function dynamicModes(mesh: Mesh, count: number): ChainMode[] {
  return modesByCount(mesh, count, 1);
}

/**
 * K₀ − λM₀ − λ²·dynamic·C only falls as λ grows, so its negative pivots count the roots below λ,
 * just as for a linear problem.
 */
function modesByCount(mesh: Mesh, count: number, dynamic: 0 | 1): ChainMode[] {
  const { chain, element, correction, rigid } = mesh;
  const mass = (lambda: number): number[][] => add(element.m0, dynamic * lambda, correction);
  const pencil = (lambda: number): number[][] => add(element.k0, -lambda, mass(lambda));
  const countBelow = (lambda: number): number => chain.countNegative(pencil(lambda));

  const modes: ChainMode[] = [];
  // Two modes are orthogonal in M₀ + (λ + λ′)C. Enforcing it tells apart those of a cluster.
  const purify = (u: Float64Array, lambda: number): void => {
    for (const { eigenvalue, vector } of modes) {
      const weighted = chain.multiply(mass(lambda + eigenvalue), vector);
      const share = dot(weighted, u) / dot(weighted, vector);
      for (let i = 0; i < u.length; i++) u[i] -= share * vector[i];
    }
  };

  let upper = chain.elements ** -4;
  for (let index = 0; index < count; index++) {
    let u: Float64Array;
    if (index < rigid.length) {
      purify((u = rigid[index].slice()), 0);
    } else {
      while (upper < 1e100 && countBelow(upper) <= index) upper *= 4;
      const root = bisectOnCount(countBelow, index, upper);
      u = chain.nullVector(pencil(root), index, (trial) => purify(trial, root));
    }
    const norm = Math.sqrt(dot(u, chain.multiply(element.m0, u)));
    const vector = u.map((value) => value / norm);
    // Rayleigh's principle, k = λ + cλ², restores the digits that the pivots lose on a fine mesh.
    const k = index < rigid.length ? 0 : chain.sum(vector, element.strainEnergy);
    const c = dynamic * dot(vector, chain.multiply(correction, vector));
    const eigenvalue = (2 * k) / (1 + Math.sqrt(1 + 4 * k * c));
    modes.push({ eigenvalue, vector, chain, shapes: element.shapes(dynamic * eigenvalue) });
    mesh.monitor.progress("finding modes", (index + 1) / count);
  }
  return modes.sort((a, b) => a.eigenvalue - b.eigenvalue);
}
