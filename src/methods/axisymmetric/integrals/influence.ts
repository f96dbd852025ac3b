/** The matrices H and G of Zhou & Chen (2019), eq. 35, one source point at a time. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import { coordinateAt } from "../../../geometry/plane/element.js";
import type { QuadratureRule } from "../../../numerics/quadrature/gauss-legendre.js";
import type { Element } from "../mesh/mesh.js";
import { R, shareOf, slotOf, THETA, tractionSlot, Z, type Model } from "../mesh/model.js";
import { regularRule, singularRule } from "./quadrature.js";
import { kelvinRing, type RingBlocks, type RingKernel, type RingPair } from "./ring-kernels.js";

/** Three rows each, for a source in the directions r, θ and z. */
export interface InfluenceRows {
  h: Float64Array;
  g: Float64Array;
}

/** The entry θθ of a 3 × 3 block. */
const TWIST = 3 * THETA + THETA;
/** The diagonal block of H for the node in hand. */
const diagonal = new Float64Array(9);

/**
 * Eqs 44 and 45: the diagonal block of H is whatever makes simple solutions satisfy the equation.
 * This adds one quadrature point's part. The solutions are a shift along z, the stretch
 * (r, 0, −2z), and a turn about the axis. The strong singularity is the same at every wavenumber,
 * so what completes the block at n = 0 completes it at any n.
 */
function addSimpleSolutions(
  { displacement: U, traction: T }: RingBlocks,
  { radius, dr, dz, nr, nz }: RingPair,
  weight: number,
): void {
  diagonal[3 * R + Z] -= weight * T[3 * R + Z];
  diagonal[3 * Z + Z] -= weight * T[3 * Z + Z];
  if (radius === 0) {
    diagonal[R] -= weight * (T[R] - T[THETA]); // a sideways shift, at n = 1
    return;
  }
  const r = radius + dr;
  const share = weight / radius;
  for (let i = 3 * R; i <= 3 * Z; i += 3 * Z) {
    const misfit = r * T[i + R] - 2 * dz * T[i + Z] - 2 * nr * U[i + R] + 4 * nz * U[i + Z];
    diagonal[i + R] -= share * misfit;
  }
  diagonal[TWIST] -= share * r * T[TWIST];
}

/** Adds the 3 × 3 block from `at` on to the columns of a node. */
function addToNode(
  model: Model,
  h: Float64Array,
  node: number,
  block: Float64Array,
  at: number,
): void {
  const { components, boundarySize } = model;
  for (let k = 0; k < components.length; k++) {
    const c = components[k];
    const slot = slotOf(model, node, c);
    if (slot < 0) continue;
    const share = shareOf(model, node, c);
    for (let i = 0; i < 3; i++) h[i * boundarySize + slot] += share * block[at + 3 * i + c];
  }
}

/** What the integrals from one source share. */
interface Source {
  point: PlanePoint;
  pair: RingPair;
  kelvin: RingKernel;
  /** Kelvin's ring for the simple solutions, if the source is a node. */
  simple?: RingKernel;
  /** The entries of a block that join the model's components. */
  entries: number[];
}

/** One element's integrals of T and of U, as a 3 × 3 block for each node. */
const sumsT = new Float64Array(27);
const sumsU = new Float64Array(27);

/** Fills the sums, and adds the element's part to the diagonal. */
function integrateElement(source: Source, element: Element, rule: QuadratureRule): void {
  const { point, pair, kelvin, simple, entries } = source;
  const { startX, startY, endX, endY, ax, ay, bx, by } = element;
  const { nodes, weights } = rule;
  for (let i = 0; i < 27; i++) sumsT[i] = sumsU[i] = 0;
  for (let q = 0; q < nodes.length; q++) {
    const xi = nodes[q];
    const tr = bx + 2 * xi * ax;
    const tz = by + 2 * xi * ay;
    const jacobian = Math.sqrt(tr * tr + tz * tz);
    pair.dr = coordinateAt(startX - point[0], endX - point[0], ax, xi);
    pair.dz = coordinateAt(startY - point[1], endY - point[1], ay, xi);
    pair.nr = tz / jacobian;
    pair.nz = -tr / jacobian;
    const weight = weights[q] * jacobian * (point[0] + pair.dr);
    const blocks = kelvin(pair);
    const { traction, displacement } = blocks;
    // The three shape functions.
    const first = (weight * xi * (xi - 1)) / 2;
    const middle = weight * (1 - xi * xi);
    const last = (weight * xi * (xi + 1)) / 2;
    for (let k = 0; k < entries.length; k++) {
      const i = entries[k];
      const t = traction[i];
      const u = displacement[i];
      sumsT[i] += first * t;
      sumsT[i + 9] += middle * t;
      sumsT[i + 18] += last * t;
      sumsU[i] += first * u;
      sumsU[i + 9] += middle * u;
      sumsU[i + 18] += last * u;
    }
    if (simple) addSimpleSolutions(simple === kelvin ? blocks : simple(pair), pair, weight);
  }
}

/** Room for the rows of one source. */
export function emptyInfluenceRows({ boundarySize, tractionSize }: Model): InfluenceRows {
  return { h: new Float64Array(3 * boundarySize), g: new Float64Array(3 * tractionSize) };
}

/** The rows for a boundary node, if its number is given, or else for a point inside. */
export function influenceRows(
  model: Model,
  point: PlanePoint,
  node = -1,
  rows = emptyInfluenceRows(model),
): InfluenceRows {
  const { wavenumber, poissonRatio, components, elements, tractionSize, polynomials } = model;
  const [h, g] = [rows.h.fill(0), rows.g.fill(0)];
  const kelvin = kelvinRing(wavenumber, poissonRatio, polynomials);
  const simple = wavenumber > 0 && point[0] > 0 ? kelvinRing(0, poissonRatio, polynomials) : kelvin;
  const source: Source = {
    point,
    pair: { radius: point[0], dr: 0, dz: 0, nr: 0, nz: 0 },
    kelvin,
    simple: node < 0 ? undefined : simple,
    entries: components.flatMap((i) => components.map((j) => 3 * i + j)),
  };
  diagonal.fill(0);
  for (let e = 0; e < elements.length; e++) {
    const element = elements[e];
    const own = element.nodes.indexOf(node);
    const rule =
      own < 0
        ? regularRule(element, point, model.sinh)
        : singularRule(element, own - 1, point[0], wavenumber);
    integrateElement(source, element, rule);
    for (let a = 0; a < 3; a++) {
      addToNode(model, h, element.nodes[a], sumsT, 9 * a);
      for (let k = 0; k < components.length; k++) {
        const slot = tractionSlot(model, e, a, k);
        for (let i = 0; i < 3; i++)
          g[i * tractionSize + slot] += sumsU[9 * a + 3 * i + components[k]];
      }
    }
  }
  if (node >= 0) addToNode(model, h, node, diagonal, 0);
  return rows;
}
