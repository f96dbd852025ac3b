/**
 * The iterative perturbation of Zhang & Chen (1991), eqs 45 to 53. Each step adds the change of
 * λC to the mass and corrects the mode to first order. No step looks back at eq. 38, so the
 * second-order error of the first one stays: the limit is near a root of eq. 38, but is not one.
 */
import { ConvergenceError } from "../../numerics/contract.js";
import { dot } from "../../numerics/dense/entries.js";
import { staticModes, type Mesh } from "./finite-elements.js";
import type { ChainMode } from "./chain.js";

const TOLERANCE = 1e-12;
const MOST_STEPS = 200;

/** The lowest `count` modes, after `steps` steps or, without that number, at convergence. */
export function perturbedModes(mesh: Mesh, count: number, steps?: number): ChainMode[] {
  const { chain, element, rigid } = mesh;
  // The static modes beyond these change no result by as much as the method's own error.
  const basis = staticModes(mesh, Math.min(chain.free.length, 2 * count + 20));
  const correction = basis.map(({ vector }) => {
    const weighted = chain.multiply(mesh.correction, vector);
    return basis.map((other) => dot(other.vector, weighted));
  });
  const start = basis.map((mode) => mode.eigenvalue);

  const modes = basis.slice(0, count).map((mode, i) => {
    if (i < rigid.length) return mode;
    const result = iterate(start, correction, i, steps);
    if (!result) throw breakdown(i - rigid.length, "does not converge");
    const vector = new Float64Array(chain.size);
    basis.forEach((other, s) => {
      for (let k = 0; k < chain.size; k++) vector[k] += result.shares[s] * other.vector[k];
    });
    return { eigenvalue: result.lambda, vector, chain, shapes: element.shapes(result.lambda) };
  });
  const fallen = modes.findIndex((mode, i) => i > 0 && mode.eigenvalue < modes[i - 1].eigenvalue);
  if (fallen >= 0) throw breakdown(fallen - rigid.length, "falls below the mode before it");
  return modes;
}

/** Follows mode i in the coordinates of the static modes, whose eigenvalues are `start`. */
function iterate(
  start: number[],
  correction: number[][],
  i: number,
  steps?: number,
): { lambda: number; shares: number[] } | undefined {
  let shares: number[] = start.map((_, s) => (s === i ? 1 : 0));
  let [lambda, previous] = [start[i], 0];
  for (let step = 1; step <= (steps ?? MOST_STEPS); step++) {
    const load = correction.map((row) => (lambda - previous) * dot(row, shares)); // ΔM·u, eq. 45
    const own = dot(shares, load);
    shares = shares.map((share, s) => {
      const fromOthers = s === i ? 0 : (lambda * load[s]) / (start[s] - lambda); // eq. 48
      return share - (own / 2) * share + fromOthers; // eqs 47, 51
    });
    [previous, lambda] = [lambda, lambda - lambda * own]; // eqs 46, 50
    if (!(lambda > 0 && lambda <= start[i] * (1 + TOLERANCE))) return undefined;
    const done = steps ? step === steps : Math.abs(own) < TOLERANCE; // eq. 52
    if (done) return { lambda, shares };
  }
  return undefined;
}

function breakdown(index: number, what: string): Error {
  return new ConvergenceError(
    `The perturbation of mode ${index + 1} ${what}: the mesh is too coarse for it. ` +
      `Use more elements, a smaller count, or method "dynamic".`,
  );
}
