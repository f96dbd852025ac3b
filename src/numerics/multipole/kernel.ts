/**
 * The loops of the fast multipole method (Greengard and Rokhlin 1987). With points as complex
 * numbers, a charge q and a dipole d at s give the real part of q·ln(z − s) + d/(z − s) at z.
 *
 * A cell with centre c and radius R sums its sources up as moments Σ q·wᵏ − k·(d/R)·wᵏ⁻¹, where
 * w = (s − c)/R. It holds the field of far sources as a local expansion Σ Lₗ·vˡ, where
 * v = (z − c)/R. Dividing by R keeps all terms of a size, whatever the units.
 */
import type { Workspace } from "../kernel/workspace.js";

/** A source is five numbers: x, y, the charge and the two parts of the dipole. */
export const SOURCE = 5;
const [CHARGE, DIPOLE] = [2, 3];
/** An element gives a target six integrals: three with ln|ω|, and then three with Im(ω′/ω). */
export const LAYERS = 6;
/** Where the double layer's integrals start, after the single layer's three. */
export const DOUBLE = 3;
/** A point of an element's rule is ten numbers: z, dz/dξ, and a weight for each of the integrals. */
export const RULE_POINT = 10;
/** Where dz/dξ and the weights start among them. */
export const [TANGENT, WEIGHTS] = [2, 4];

/** The loops in assembly/ where the engine has SIMD, and otherwise the plain ones below. */
export function multipoleKernel(space: Workspace): MultipoleKernel {
  return space.backend === "simd"
    ? (space.kernel as unknown as MultipoleKernel)
    : new MultipoleKernel(space.heap);
}

/**
 * Lists are offsets into a workspace's heap. A term or a target is two numbers. `work` has room for
 * two expansions, and `values` and `integrals` for an even count.
 */
export class MultipoleKernel {
  constructor(private readonly heap: Float64Array) {}

  /** The moments of some sources about (x, y). */
  formMoments(
    terms: number,
    count: number,
    sources: number,
    x: number,
    y: number,
    radius: number,
    _work: number,
    moments: number,
  ): void {
    const { heap } = this;
    heap.fill(0, moments, moments + 2 * terms);
    for (let at = sources; at < sources + SOURCE * count; at += SOURCE) {
      const [wx, wy] = [(heap[at] - x) / radius, (heap[at + 1] - y) / radius];
      heap[moments] += heap[at + CHARGE];
      for (let k = 1, re = 1, im = 0; k < terms; k++) {
        const ux = heap[at + CHARGE] * wx - (k * heap[at + DIPOLE]) / radius;
        const uy = heap[at + CHARGE] * wy - (k * heap[at + DIPOLE + 1]) / radius;
        heap[moments + 2 * k] += re * ux - im * uy;
        heap[moments + 2 * k + 1] += re * uy + im * ux;
        [re, im] = [re * wx - im * wy, re * wy + im * wx];
      }
    }
  }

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
  ): void {
    const { heap } = this;
    // Both shifts build the binomial coefficients as Pascal's triangle does, row by row.
    scaleTerms(heap, terms, child, ratio, 0);
    for (let row = 0; row < terms - 1; row++) {
      for (let k = terms - 1; k > row; k--)
        addProduct(heap, child + 2 * k, child + 2 * k - 2, x, y);
    }
    for (let i = 0; i < 2 * terms; i++) heap[parent + i] += heap[child + i];
  }

  /** A child's local expansion from its parent's, with x, y and `ratio` as above. */
  shiftLocal(
    terms: number,
    parent: number,
    x: number,
    y: number,
    ratio: number,
    child: number,
  ): void {
    const { heap } = this;
    heap.copyWithin(child, parent, parent + 2 * terms);
    for (let row = terms - 2; row >= 0; row--) {
      for (let k = row; k < terms - 1; k++)
        addProduct(heap, child + 2 * k, child + 2 * k + 2, x, y);
    }
    scaleTerms(heap, terms, child, ratio, 0);
  }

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
  ): void {
    const { heap } = this;
    const sums = work + 2 * sourceTerms;
    heap.copyWithin(work, moments, moments + 2 * sourceTerms);
    scaleTerms(heap, sourceTerms, work, alphaX, alphaY);
    heap.fill(0, sums, sums + 2 * targetTerms);
    for (let k = 0; k < sourceTerms; k++) {
      for (let l = 0; l < targetTerms; l++) {
        addProduct(heap, sums + 2 * l, work + 2 * k, heap[table + k * tableRow + l], 0);
      }
    }
    scaleTerms(heap, targetTerms, sums, betaX, betaY);
    for (let i = 0; i < 2 * targetTerms; i++) heap[local + i] += heap[sums + i];
  }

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
  ): void {
    const { heap } = this;
    for (let i = 0; i < count; i++) {
      const vx = (heap[targets + 2 * i] - x) / radius;
      const vy = (heap[targets + 2 * i + 1] - y) / radius;
      let [re, im] = [0, 0];
      for (let at = local + 2 * terms - 2; at >= local; at -= 2) {
        [re, im] = [heap[at] + re * vx - im * vy, heap[at + 1] + re * vy + im * vx];
      }
      heap[values + i] = re;
    }
  }

  /** Adds the sources' fields one by one. A source adds nothing at its own place. */
  addDirect(
    sourceCount: number,
    sources: number,
    count: number,
    targets: number,
    values: number,
  ): void {
    const { heap } = this;
    for (let i = 0; i < count; i++) {
      for (let at = sources; at < sources + SOURCE * sourceCount; at += SOURCE) {
        const dx = heap[targets + 2 * i] - heap[at];
        const dy = heap[targets + 2 * i + 1] - heap[at + 1];
        const square = dx * dx + dy * dy;
        if (square === 0) continue;
        const along = dx * heap[at + DIPOLE] + dy * heap[at + DIPOLE + 1];
        heap[values + i] += (heap[at + CHARGE] * Math.log(square)) / 2 + along / square;
      }
    }
  }

  /**
   * Gauss's rule on one element, whose points are measured from (x, y), for many targets. Each of
   * the `LAYERS` is a list over the targets, and the lists are `stride` apart.
   */
  integrateLayers(
    pointCount: number,
    points: number,
    x: number,
    y: number,
    count: number,
    targets: number,
    integrals: number,
    stride: number,
  ): void {
    const { heap } = this;
    heap.fill(0, integrals, integrals + LAYERS * stride);
    for (let i = 0; i < count; i++) {
      for (let at = points; at < points + RULE_POINT * pointCount; at += RULE_POINT) {
        const dx = heap[at] - (heap[targets + 2 * i] - x);
        const dy = heap[at + 1] - (heap[targets + 2 * i + 1] - y);
        const square = dx * dx + dy * dy;
        const log = Math.log(square) / 2;
        const angle = (dx * heap[at + TANGENT + 1] - dy * heap[at + TANGENT]) / square;
        for (let j = 0; j < LAYERS; j++)
          heap[integrals + stride * j + i] += heap[at + WEIGHTS + j] * (j < DOUBLE ? log : angle);
      }
    }
  }
}

/** The complex number at `to` gains that at `from` times x + iy. */
function addProduct(heap: Float64Array, to: number, from: number, x: number, y: number): void {
  heap[to] += heap[from] * x - heap[from + 1] * y;
  heap[to + 1] += heap[from] * y + heap[from + 1] * x;
}

/** Term k is multiplied by (x + iy)ᵏ. */
function scaleTerms(heap: Float64Array, terms: number, at: number, x: number, y: number): void {
  for (let k = 0, re = 1, im = 0; k < terms; k++, at += 2) {
    [heap[at], heap[at + 1]] = [
      heap[at] * re - heap[at + 1] * im,
      heap[at] * im + heap[at + 1] * re,
    ];
    [re, im] = [re * x - im * y, re * y + im * x];
  }
}
