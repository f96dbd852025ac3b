/**
 * The solution next to the boundary. However well they are integrated, eqs 1 and 6 show the facets
 * of the mesh there: the gradient grows without bound at each node, and between the mesh and the
 * true curve both give nothing. But φ + iψ, with ψ the running integral of the flux, is analytic in
 * z. So a polynomial in z through nearby nodes carries their accuracy to both sides of the mesh.
 */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import { NODES, pointAt, tangentAt } from "../../../geometry/plane/element.js";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { gaussIntegral } from "../../../numerics/quadrature/panels.js";
import { hasPotential } from "../mesh/boundary-data.js";
import { elementOf, interpolate, jacobian, type NodalValues } from "../mesh/element.js";
import { startsAtBreak, type Mesh } from "../mesh/mesh.js";
import type { Foot } from "./nearest-element.js";
import type { LocalField } from "./representation.js";

const complex = (p: readonly number[]): ComplexNumber => new ComplexNumber(p[0], p[1]);

interface Sample {
  z: ComplexNumber;
  value: ComplexNumber;
}

/** The nodes that the polynomial takes besides those of the nearest element. */
const EXTRA = 5;
/** The cosine of a sharp turn, of about 37°. */
const SHARP = 0.8;

function fluxIntegral(mesh: Mesh, flux: Float64Array, e: number, from: number, to: number): number {
  const z = elementOf(mesh, e);
  const density = (xi: number): number =>
    interpolate(mesh.order, flux, e, xi) * jacobian(z, xi, mesh.stretch);
  return gaussIntegral(mesh.order === 2 ? 4 : 1, [from, to], density);
}

/** Whether the solution is likely singular where element e starts: at a sharp turn, or a new kind of condition. */
function breaksAt(mesh: Mesh, e: number): boolean {
  if (startsAtBreak(mesh, e)) return true;
  const before = mesh.previous[e];
  const tangent = (element: number, xi: number): ComplexNumber => {
    const [dx, dy] = tangentAt(elementOf(mesh, element), xi);
    return new ComplexNumber(dx / mesh.stretch, dy * mesh.stretch);
  };
  const turn = tangent(e, -1).over(tangent(before, 1));
  return turn.re < SHARP * turn.abs() || hasPotential(mesh, e) !== hasPotential(mesh, before);
}

/** The nodes met on a walk from the middle of an element, forwards (1) or backwards (−1), up to a break. */
function walk(
  mesh: Mesh,
  values: NodalValues,
  degree: number,
  start: number,
  way: number,
): Sample[] {
  const samples: Sample[] = [];
  const ahead = way > 0 ? mesh.next : mesh.previous;
  let [e, xi, psi] = [start, 0, 0];
  do {
    for (const node of NODES[degree]) {
      if (node <= way * xi) continue;
      psi += fluxIntegral(mesh, values.flux, e, xi, (xi = way * node));
      samples.push(sampleAt(mesh, values, e, xi, psi));
    }
    psi += fluxIntegral(mesh, values.flux, e, xi, way);
    // A constant element needs one neighbour at any price, or it would have no slope.
    const needed =
      mesh.order === 0 &&
      samples.length === 0 &&
      breaksAt(mesh, mesh.next[start]) &&
      breaksAt(mesh, start);
    if (!needed && breaksAt(mesh, way > 0 ? ahead[e] : e)) break;
    [e, xi] = [ahead[e], -way];
  } while (samples.length <= EXTRA && e !== start);
  return samples;
}

function sampleAt(mesh: Mesh, values: NodalValues, e: number, xi: number, psi: number): Sample {
  return {
    z: complex(pointAt(elementOf(mesh, e), xi)),
    value: new ComplexNumber(interpolate(mesh.order, values.potential, e, xi), psi),
  };
}

/** The field next to the boundary, as continued from the nodes. */
export interface Continuation {
  field: LocalField;
  /** The size of the last term, in the potential and in the gradient: a measure of the error. */
  doubt: [number, number];
}

/**
 * The middle nodes of quadratic elements err differently from the end nodes, and that zigzag costs
 * the gradient an order. So on a fine mesh the end nodes alone do better, and we try both.
 */
export function continueSolution(
  mesh: Mesh,
  values: NodalValues,
  foot: Foot,
  point: PlanePoint,
): Continuation {
  const all = polynomialThrough(mesh.order, mesh, values, foot, complex(point));
  if (mesh.order < 2) return all;
  const ends = polynomialThrough(1, mesh, values, foot, complex(point));
  return ends.doubt[1] < all.doubt[1] ? ends : all;
}

/**
 * Newton's form of the polynomial at z, on the nodes of elements of a degree. It grows evenly to both sides, but shuns a side that
 * is much rougher, such as one where the data jump, and stops where its terms stop shrinking.
 */
function polynomialThrough(
  degree: number,
  mesh: Mesh,
  values: NodalValues,
  foot: Foot,
  z: ComplexNumber,
): Continuation {
  const sides = [-1, 1].map((way) => walk(mesh, values, degree, foot.element, way));
  const own = degree === 0 ? [] : sides.map((side) => side.shift()!);
  if (degree !== 1) own.push(sampleAt(mesh, values, foot.element, 0, 0));
  const places: ComplexNumber[] = [];
  const coefficients: ComplexNumber[] = [];
  let [value, derivative, product, productSlope] = [0, 0, 1, 0].map(ComplexNumber.from);
  const dividedDifference = (sample: Sample): ComplexNumber =>
    places.reduce(
      (rest, place, k) => rest.minus(coefficients[k]).over(sample.z.minus(place)),
      sample.value,
    );
  const add = (sample: Sample, coefficient: ComplexNumber): void => {
    value = value.plus(coefficient.times(product));
    derivative = derivative.plus(coefficient.times(productSlope));
    const offset = z.minus(sample.z);
    productSlope = productSlope.times(offset).plus(product);
    product = product.times(offset);
    places.push(sample.z);
    coefficients.push(coefficient);
  };
  for (const sample of own) add(sample, dividedDifference(sample));

  // A term's size is taken over the element's length, so that it can't be small by chance.
  const size = (k: number, coefficient: ComplexNumber): number =>
    coefficient.abs() * (foot.length / Math.max(1, degree)) ** k;
  let doubt: [number, number] = [Infinity, Infinity];
  for (let added = 0, bias = foot.xi; added < EXTRA; added++) {
    const options = sides.map(([sample]) => sample && dividedDifference(sample));
    const roughness = options.map((option) =>
      option && option.abs() < Infinity ? option.abs() : Infinity,
    );
    const due = bias > 0 ? 1 : 0;
    const side = roughness[due] > 4 * roughness[1 - due] ? 1 - due : due;
    if (roughness[side] === Infinity) break;
    doubt = [roughness[side] * product.abs(), roughness[side] * productSlope.abs()];
    const k = places.length;
    const earlier = Math.max(
      size(k - 1, coefficients[k - 1]),
      k > 2 ? size(k - 2, coefficients[k - 2]) : 0,
    );
    if (k > 2 && size(k, options[side]) > earlier / 2) break;
    add(sides[side].shift()!, options[side]);
    bias += side ? -1 : 1;
  }
  return { field: [value.re, derivative.re, -derivative.im], doubt };
}

/** One step of Taylor's series from the nearest point of a linear or quadratic element. */
export function stepFromElement(
  mesh: Mesh,
  values: NodalValues,
  { element, xi }: Foot,
  point: PlanePoint,
): LocalField {
  const potential = (at: number): number => interpolate(mesh.order, values.potential, element, at);
  const z = elementOf(mesh, element);
  const flux = interpolate(mesh.order, values.flux, element, xi) * jacobian(z, xi, mesh.stretch);
  // A central difference is exact for a quadratic.
  const along = new ComplexNumber((potential(xi + 1) - potential(xi - 1)) / 2, flux);
  const derivative = along.over(complex(tangentAt(z, xi)));
  const fall = derivative.times(complex(pointAt(z, xi, ...point)));
  return [potential(xi) - fall.re, derivative.re, -derivative.im];
}
