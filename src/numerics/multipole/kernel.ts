/**
 * The loops of the fast multipole method (Greengard and Rokhlin 1987). With points as complex
 * numbers, a charge q and a dipole d at s give the real part of q·ln(z − s) + d/(z − s) at z.
 *
 * A cell with centre c and radius R sums its sources up as moments Σ q·wᵏ − k·(d/R)·wᵏ⁻¹, where
 * w = (s − c)/R. It holds the field of far sources as a local expansion Σ Lₗ·vˡ, where
 * v = (z − c)/R. Dividing by R keeps all terms of a size, whatever the units.
 */
import type { Workspace } from "../kernel/workspace.js";
import { plainMultipoleKernel } from "./plain-kernel.js";

/** A source is five numbers: x, y, the charge and the two parts of the dipole. */
export const SOURCE = 5;

/**
 * Lists are offsets into a workspace's heap. A term or a target is two numbers. `work` has room for
 * two expansions, and `values` and `integrals` for an even count.
 */
export interface MultipoleKernel {
  /** The moments of some sources about (x, y). */
  formMoments(
    terms: number,
    count: number,
    sources: number,
    x: number,
    y: number,
    radius: number,
    work: number,
    moments: number,
  ): void;
  /**
   * Adds a child's moments, which it overwrites, to its parent's. The child's centre is (x, y) and
   * its radius `ratio`, in the parent's w.
   */
  shiftMoments(
    terms: number,
    child: number,
    x: number,
    y: number,
    ratio: number,
    parent: number,
  ): void;
  /** A child's local expansion from its parent's, with x, y and `ratio` as above. */
  shiftLocal(
    terms: number,
    parent: number,
    x: number,
    y: number,
    ratio: number,
    child: number,
  ): void;
  /** Lₗ += βˡ·Σₖ table[k][l]·αᵏ·momentₖ. `targetTerms` is a multiple of four. */
  momentsToLocal(
    sourceTerms: number,
    targetTerms: number,
    moments: number,
    table: number,
    tableRow: number,
    alphaX: number,
    alphaY: number,
    betaX: number,
    betaY: number,
    work: number,
    local: number,
  ): void;
  /** The real part of a local expansion about (x, y), at each target. */
  evaluateLocal(
    terms: number,
    local: number,
    x: number,
    y: number,
    radius: number,
    count: number,
    targets: number,
    values: number,
  ): void;
  /** Adds the sources' fields one by one. A source adds nothing at its own place. */
  addDirect(
    sourceCount: number,
    sources: number,
    count: number,
    targets: number,
    values: number,
  ): void;
  /**
   * Gauss's rule on one element, for many targets. A point of the rule is ten numbers: z − (x, y),
   * dz/dξ, three weights for ln|ω| and three for Im(ω′/ω). Each target gets those six sums.
   */
  integrateLayers(
    pointCount: number,
    points: number,
    x: number,
    y: number,
    count: number,
    targets: number,
    integrals: number,
  ): void;
}

export function multipoleKernel(space: Workspace): MultipoleKernel {
  return space.backend === "simd"
    ? (space.kernel as unknown as MultipoleKernel)
    : plainMultipoleKernel(space.heap);
}
