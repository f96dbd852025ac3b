/** The matrices H and G of Zhou & Chen (2019), eq. 35, one source point at a time. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import { coordinateAt, shapeFunction } from "../../../geometry/plane/element.js";
import { R, shareOf, slotOf, THETA, tractionSlot, Z, type Model } from "../mesh/model.js";
import { regularRule, singularRule } from "./quadrature.js";
import { kelvinRing, type RingBlocks, type RingPair } from "./ring-kernels.js";

/** Three rows each, for a source in the directions r, θ and z. */
export interface InfluenceRows {
  h: Float64Array;
  g: Float64Array;
}

/** In a 3 × 3 block: where the rows of r and z start, and the entry θθ. */
const IN_PLANE_ROWS = [3 * R, 3 * Z];
const TWIST = 3 * THETA + THETA;

/**
 * Eqs 44 and 45: the diagonal block of H is whatever makes simple solutions satisfy the equation.
 * This adds one quadrature point's part. The solutions are a shift along z, the stretch
 * (r, 0, −2z), and a turn about the axis. The strong singularity is the same at every wavenumber,
 * so what completes the block at n = 0 completes it at any n.
 */
function addSimpleSolutions(
  diagonal: Float64Array,
  { displacement: U, traction: T }: RingBlocks,
  { radius, dr, dz, nr, nz }: RingPair,
  weight: number,
): void {
  for (const i of IN_PLANE_ROWS) diagonal[i + Z] -= weight * T[i + Z];
  if (radius === 0) {
    diagonal[R] -= weight * (T[R] - T[THETA]); // a sideways shift, at n = 1
    return;
  }
  const r = radius + dr;
  for (const i of IN_PLANE_ROWS) {
    const misfit = r * T[i + R] - 2 * dz * T[i + Z] - 2 * nr * U[i + R] + 4 * nz * U[i + Z];
    diagonal[i + R] -= (weight * misfit) / radius;
  }
  diagonal[TWIST] -= (weight * r * T[TWIST]) / radius;
}

/** Adds the 3 × 3 block from `at` on to the columns of a node. */
function addToNode(
  model: Model,
  h: Float64Array,
  node: number,
  block: Float64Array,
  at: number,
): void {
  for (const c of model.components) {
    const slot = slotOf(model, node, c);
    if (slot < 0) continue;
    const share = shareOf(model, node, c);
    for (let i = 0; i < 3; i++) h[i * model.boundarySize + slot] += share * block[at + 3 * i + c];
  }
}

/** The rows for a boundary node, if its number is given, or else for a point inside. */
export function influenceRows(model: Model, source: PlanePoint, node = -1): InfluenceRows {
  const { wavenumber, poissonRatio, components, tractionSize, polynomials } = model;
  const h = new Float64Array(3 * model.boundarySize);
  const g = new Float64Array(3 * tractionSize);
  const kelvin = kelvinRing(wavenumber, poissonRatio, polynomials);
  const simple =
    wavenumber > 0 && source[0] > 0 ? kelvinRing(0, poissonRatio, polynomials) : undefined;
  const [diagonal, sumsT, sumsU] = [9, 27, 27].map((length) => new Float64Array(length));
  const pair: RingPair = { radius: source[0], dr: 0, dz: 0, nr: 0, nz: 0 };

  model.elements.forEach((element, e) => {
    const own = element.nodes.indexOf(node);
    const { nodes, weights } =
      own < 0
        ? regularRule(element, source, model.sinh)
        : singularRule(element, own - 1, source[0], wavenumber);
    const { startX, startY, endX, endY, ax, ay, bx, by } = element;
    sumsT.fill(0);
    sumsU.fill(0);
    for (let q = 0; q < nodes.length; q++) {
      const xi = nodes[q];
      const tr = bx + 2 * xi * ax;
      const tz = by + 2 * xi * ay;
      const jacobian = Math.sqrt(tr * tr + tz * tz);
      pair.dr = coordinateAt(startX - source[0], endX - source[0], ax, xi);
      pair.dz = coordinateAt(startY - source[1], endY - source[1], ay, xi);
      pair.nr = tz / jacobian;
      pair.nz = -tr / jacobian;
      const weight = weights[q] * jacobian * (source[0] + pair.dr);
      const blocks = kelvin(pair);
      for (let a = 0; a < 3; a++) {
        const factor = weight * shapeFunction(2, a, xi);
        for (let i = 0; i < 9; i++) {
          sumsT[9 * a + i] += factor * blocks.traction[i];
          sumsU[9 * a + i] += factor * blocks.displacement[i];
        }
      }
      if (node >= 0) addSimpleSolutions(diagonal, simple ? simple(pair) : blocks, pair, weight);
    }
    for (let a = 0; a < 3; a++) {
      addToNode(model, h, element.nodes[a], sumsT, 9 * a);
      for (let k = 0; k < components.length; k++) {
        const slot = tractionSlot(model, e, a, k);
        for (let i = 0; i < 3; i++)
          g[i * tractionSize + slot] = sumsU[9 * a + 3 * i + components[k]];
      }
    }
  });
  if (node >= 0) addToNode(model, h, node, diagonal, 0);
  return { h, g };
}
