/** The lowest modes of one mesh, Zhou & Chen (2019), eq. 39, with ω² in units of μ / (ρ·size²). */
import type { Monitor } from "../../../numerics/contract.js";
import { copyBlock, view } from "../../../numerics/dense/copy.js";
import { runStoppable } from "../../../numerics/pool/abort.js";
import { dominantEigen } from "../../../numerics/eigen/krylov-schur.js";
import type { BoundaryMesh } from "../mesh/mesh.js";
import type { Model } from "../mesh/model.js";
import { sideBySide } from "./arrays.js";
import { addMotion } from "./field.js";
import { assembleEquations, factorSystem } from "./system.js";
import type { ElasticSystem, Equations, Response } from "./system.js";

/** A value of ω², which may be complex. */
export interface Eigenvalue {
  re: number;
  im: number;
}

/** The modes of one mesh, and what was left out of them. */
export interface MeshSpectrum {
  modes: Eigenvalue[];
  /** One for each mode, if the shapes were sought. */
  responses: Response[];
  spurious: Eigenvalue[];
  rigidModes: number;
}

/** What a search for modes is to find. */
export interface Sought {
  count: number;
  /** Without them, a search for many modes is quicker. */
  shapes: boolean;
  /** The eigenvectors' relative residual. Default: `RESIDUAL`. */
  residual?: number;
}

/** An eigenvalue whose imaginary part is a larger fraction of its real part is no mode at all. */
const NEARLY_REAL = 0.05;
/** Leaves the eigenvalues about ten digits. */
export const RESIDUAL = 1e-10;

function isMode({ re, im }: Eigenvalue): boolean {
  return Math.abs(im) < NEARLY_REAL * re;
}

function column(block: Response, j: number, columns: number): Response {
  function pick(values: Float64Array): Float64Array {
    const picked = new Float64Array(values.length / columns);
    copyBlock(picked.length, 1, view(values, j, columns), view(picked, 0, 1));
    return picked;
  }
  const parts = Object.entries(block).map(([name, values]) => [name, pick(values)]);
  return Object.fromEntries(parts) as Response;
}

/** The eigenvalues nearest to zero, each with a real vector if the shapes are sought. */
function search(
  size: number,
  { respond }: ElasticSystem<never>,
  { count, shapes, residual = RESIDUAL }: Sought,
  progress: Monitor["progress"],
): (Eigenvalue & { vector?: Float64Array })[] {
  // The response to a mode's own inertia is that mode over ω². Rigid modes have none, and drop out.
  const operator = (x: Float64Array, columns: number): Float64Array =>
    respond(x, columns).displacement;
  const { re, im, vectors } = dominantEigen(operator, size, {
    count,
    tolerance: residual,
    vectors: shapes,
    eager: true,
    onProgress: ({ converged }) => progress("eigenvalues", Math.min(1, converged / count)),
  });
  return Array.from(re, (x, k) => {
    const squared = x * x + im[k] * im[k];
    // The real and imaginary parts of a pair's vector span its two modes.
    return {
      re: x / squared,
      im: -im[k] / squared || 0,
      vector: vectors?.[k][im[k] < 0 ? "im" : "re"],
    };
  });
}

/**
 * The matrices are not symmetric, so eigenvalues may be negative or complex. Two close modes can
 * merge into a nearly real pair, and are kept. The rest are `spurious`. A coarse mesh may give
 * fewer than `count` modes.
 */
export function modesOf(
  system: ElasticSystem<never>,
  size: number,
  sought: Sought,
  progress: Monitor["progress"],
): MeshSpectrum {
  const { count } = sought;
  const { motions, freedoms, respond } = system;
  let found: ReturnType<typeof search> = [];
  for (const more of [count + (count >> 4), count + 4 + (count >> 2), 2 * count + 20]) {
    if (found.filter(isMode).length >= count || found.length >= freedoms) break;
    found = search(size, system, { ...sought, count: Math.min(more, freedoms) }, progress);
  }
  const kept = found
    .filter(isMode)
    .sort((a, b) => a.re - b.re)
    .slice(0, count);
  const top = kept[count - 1]?.re ?? Infinity;
  const spurious = found
    .filter((value) => !isMode(value) && value.re < top)
    .map(({ re, im }) => ({ re, im }));
  const rigidModes = motions.length;
  const modes = kept.map(({ re, im }) => ({ re, im }));
  if (kept.length === 0 || !sought.shapes) return { modes, responses: [], spurious, rigidModes };

  const n = kept.length;
  const block = respond(sideBySide(kept.map(({ vector }) => vector!)), n);
  const responses = kept.map(({ re }, j) => {
    const response = column(block, j, n);
    // The vector is the mode plus the rigid motion that the pins impose.
    motions.forEach((motion, m) => addMotion(response, motion, -response.acceleration[m] / re));
    return response;
  });
  return { modes, responses, spurious, rigidModes };
}

/** Factors the equations and finds their modes. This may run on a thread of its own. */
export function findModes(
  { sought, ...equations }: Equations & { sought: Sought },
  progress: Monitor["progress"],
): MeshSpectrum {
  return modesOf(factorSystem(equations, progress), equations.model.size, sought, progress);
}

/** Assembles a model, and finds its lowest modes. */
export async function lowestModes(
  mesh: BoundaryMesh,
  model: Model,
  sought: Sought,
  monitor: Monitor,
): Promise<MeshSpectrum> {
  const equations = await assembleEquations(model, mesh.section.pieces, monitor);
  const task = { module: import.meta.url, name: "findModes", run: findModes };
  return runStoppable(task, { ...equations, sought }, model.size, monitor);
}
