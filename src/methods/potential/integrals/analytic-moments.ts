/**
 * The integrals T_k of Li et al. (2021), eqs 30 to 32 and 55 to 57, over a gently curved element
 * near its source. With ω = z(ξ) − z_s = (ξ − ξ₁)(a·ξ + β), partial fractions split each into one
 * for the near root ξ₁ and one for the far root −β/a. The first recurrence is stable upwards and the
 * second downwards, and neither divides by a. So straight elements are no special case.
 */
import type { Parabola } from "../../../geometry/plane/element.js";

/** The largest k that can be asked for. */
export const HIGHEST_POWER = 24;

/** ω on a part of an element. Its ends keep their digits when the source is next to one. */
export class ElementView implements Parabola {
  ax = 0;
  ay = 0;
  bx = 0;
  by = 0;
  cx = 0;
  cy = 0;
  startX = 0;
  startY = 0;
  endX = 0;
  endY = 0;
  /** ξ of the source if it lies on this part, and otherwise NaN. */
  onElement = NaN;
}

/** For each k: ∫ ξᵏ ln|ω| dξ, Im ∫ ξᵏ ω′/ω dξ, and the two parts of ∫ ξᵏ/ω dξ. */
export class Moments {
  readonly log = new Float64Array(HIGHEST_POWER + 1);
  readonly angle = new Float64Array(HIGHEST_POWER + 1);
  readonly inverseX = new Float64Array(HIGHEST_POWER + 1);
  readonly inverseY = new Float64Array(HIGHEST_POWER + 1);
}

/** The far root's integrals ∫ ξᵏ·a/(a·ξ + β) dξ. */
const farX = new Float64Array(HIGHEST_POWER + 2);
const farY = new Float64Array(HIGHEST_POWER + 2);

/** ∫ ξᵏ dξ. */
const POWER_INTEGRALS = Float64Array.from({ length: 64 }, (_, k) => (k % 2 ? 0 : 2 / (k + 1)));

/** Fills in `moments` for k up to `highest`. The far root must lie beyond |ξ| = 8. */
export function analyticMoments(view: ElementView, highest: number, moments: Moments): void {
  const { ax, ay, bx, by, cx, cy, startX, startY, endX, endY, onElement } = view;
  const singular = !Number.isNaN(onElement);

  // d = ω′(ξ₁) = √(b² − 4ac), with the sign that makes β = (b + d)/2 free of cancellation.
  let dx = bx + 2 * ax * onElement,
    dy = by + 2 * ay * onElement;
  if (!singular) {
    const re = bx * bx - by * by - 4 * (ax * cx - ay * cy);
    const im = 2 * bx * by - 4 * (ax * cy + ay * cx);
    const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
    dx = re >= 0 ? larger : im / (2 * larger);
    dy = re >= 0 ? im / (2 * larger) : larger;
    if (dx * bx + dy * by < 0) {
      dx = -dx;
      dy = -dy;
    }
  }
  const betaX = (bx + dx) / 2,
    betaY = (by + dy) / 2,
    beta2 = betaX * betaX + betaY * betaY;
  const rootX = singular ? onElement : -(cx * betaX + cy * betaY) / beta2;
  const rootY = singular ? 0 : -(cy * betaX - cx * betaY) / beta2;

  const tx = (ax * betaX + ay * betaY) / beta2,
    ty = (ay * betaX - ax * betaY) / beta2;
  const t2 = tx * tx + ty * ty;
  // Each step down forgets the unknown start by the factor |a/β|.
  const runUp = t2 < 1e-12 ? 2 : t2 < 1e-4 ? 7 : 16;
  for (let k = highest + 1 + runUp, x = 0, y = 0; k >= 0; k--) {
    const rest = POWER_INTEGRALS[k] - x;
    x = tx * rest + ty * y;
    y = ty * rest - tx * y;
    if (k > highest + 1) continue;
    farX[k] = x;
    farY[k] = y;
  }

  // 1 − ξ₁ = ω(1)/(β + a) and −1 − ξ₁ = ω(−1)/(β − a). Where one is zero, its logarithm cancels
  // between the two terms of eq. 57, so any finite value will do in its place.
  const px = betaX + ax,
    py = betaY + ay,
    mx = betaX - ax,
    my = betaY - ay;
  const p2 = px * px + py * py,
    m2 = mx * mx + my * my;
  const logEnd = Math.log(endX * endX + endY * endY || p2) / 2;
  const logStart = Math.log(startX * startX + startY * startY || m2) / 2;
  let nearX = logEnd - logStart - (t2 === 0 ? 0 : Math.log(p2 / m2) / 2);
  let nearY = 0;
  if (!singular) {
    // A straight path subtends less than π at ξ₁, so the principal value is the right branch.
    const ux = endX * px + endY * py,
      uy = endY * px - endX * py;
    const vx = startX * mx + startY * my,
      vy = startY * mx - startX * my;
    nearY = Math.atan2(uy * vx - ux * vy, ux * vx + uy * vy);
  }

  const d2 = dx * dx + dy * dy;
  for (let k = 0; k <= highest; k++) {
    const gapX = nearX - farX[k],
      gapY = nearY - farY[k];
    moments.inverseX[k] = (gapX * dx + gapY * dy) / d2;
    moments.inverseY[k] = (gapY * dx - gapX * dy) / d2;
    moments.angle[k] = nearY + farY[k];
    // Eq. 30, whose first term needs the factor 1/k that ∫ ξᵏ⁻¹ dξ brings.
    const next = POWER_INTEGRALS[k] + rootX * nearX - rootY * nearY;
    nearY = rootX * nearY + rootY * nearX;
    nearX = next;
    const ends = k % 2 ? logEnd - logStart : logEnd + logStart;
    moments.log[k] = (ends - nearX - farX[k + 1]) / (k + 1); // eq. 57
  }
}
