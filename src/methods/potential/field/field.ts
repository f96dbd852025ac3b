/** The solved problem, as users see it. */
import { describePoint, requirePoint, type PlanePoint } from "../../../geometry/plane/curves.js";
import type { PlaneRegion } from "../../../geometry/plane/region.js";
import { requireInteger } from "../../../numerics/validate.js";
import { nodeParameter } from "../mesh/boundary-data.js";
import { continueSolution, stepFromElement } from "./continuation.js";
import type { NodalValues } from "../mesh/element.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Quadtree } from "../../../numerics/multipole/quadtree.js";
import { nearestElement } from "./nearest-element.js";
import { outlines } from "./outlines.js";
import { representation, type LocalField } from "./representation.js";

/** A node of the boundary, with its two values. */
export interface PotentialNode {
  point: PlanePoint;
  potential: number;
  flux: number;
}

/** What can be read from a solution. */
export interface PotentialValues {
  /** Inside or on the boundary. A point outside is an error. */
  potential(point: readonly number[]): number;
  /** [∂φ/∂x, ∂φ/∂y], likewise. */
  gradient(point: readonly number[]): PlanePoint;
  /** Both, for drawing: with no warning next to a singular point, which a picture can't avoid. */
  sample(point: readonly number[]): { potential: number; gradient: PlanePoint };
  /** Whether a point is inside or on the boundary. */
  contains(point: readonly number[]): boolean;
  /**
   * The boundary integrals as they stand, which `potential` and `gradient` improve on within an
   * element's length of the boundary. They vanish outside the mesh, and are refused on it.
   */
  integrals(point: readonly number[]): { potential: number; gradient: PlanePoint };
  /** The nodes of `boundary[piece]`, from u = 0 to 1. Where the flux jumps, a node comes twice. */
  nodes(piece: number): PotentialNode[];
  /** The integral of the flux over `boundary[piece]`: the heat that enters there. */
  totalFlux(piece: number): number;
  /**
   * Points on the boundary, about `step` apart at most, and nearer where the mesh is finer. The outer
   * loop comes first, and the domain is on the left. The default is a hundredth of the domain's size.
   */
  outlines(step?: number): PlanePoint[][];
}

/** A mesh with all its nodal values. */
export interface SolvedMesh {
  region: PlaneRegion;
  mesh: Mesh;
  tree: Quadtree;
  values: NodalValues;
  weights: Float64Array;
  /** C of the integral equation, and the constant that was taken out of the potential. */
  constant: number;
  offset: number;
}

/** Told what is read, since next to a singular point some values are wrong on any mesh. */
export interface Reader {
  /** `beyond` is the distance of a point that is clear of the element. */
  nearElement(e: number, beyond?: number): void;
  totalFlux(piece: number): void;
}

/** Beyond this many element lengths, the integrals no longer show the facets of the mesh. */
const SMOOTH = 1.5;
/** By order: the relative error of the gradient up to which the polynomial may reach far out. */
const RESOLVED = [3e-2, 1e-2, 1e-4];
/** In element lengths: how far it may reach otherwise. */
const SHORT_STEP = 0.1;
/** Nearer to the mesh than this, in element lengths, the integrals lose digits or have no value. */
const TOUCHING = 1e-3;

/** The solution in the user's coordinates and units. */
export function potentialValues(solved: SolvedMesh, reader?: Reader): PotentialValues {
  const { region, mesh, tree, values, weights, constant, offset } = solved;
  const { map, order } = mesh;
  let prepared: ReturnType<typeof representation> | undefined;
  const integrate = (x: number, y: number): LocalField =>
    (prepared ??= representation(mesh, tree, values, constant))(x, y);

  function evaluate(given: readonly number[], kind: 0 | 1, told?: Reader): LocalField {
    const point = requirePoint("The point", given);
    if (region.locate(point) === "outside") {
      const { index, distance } = region.nearest(point, Infinity)!;
      throw new RangeError(
        `The point ${describePoint(point)} is outside the domain, ${+distance.toPrecision(3)} from boundary[${index}].`,
      );
    }
    const [x, y] = map.forward(point);
    const foot = nearestElement(mesh, tree, x, y);
    if (foot.inside && foot.distance > SMOOTH * foot.length) {
      told?.nearElement(foot.element, foot.distance);
      return integrate(x, y);
    }
    if (foot.distance > 4 * map.rounding || Math.abs(foot.xi) < 0.9)
      told?.nearElement(foot.element);
    const { field, doubt } = continueSolution(mesh, values, foot, [x, y]);
    const clear = foot.inside && foot.distance > TOUCHING * foot.length;
    if (!clear && order === 0) return field;
    // Next to a singular point, the polynomial is good for a short step only.
    const resolved = doubt[1] < RESOLVED[order] * Math.hypot(field[1], field[2]);
    if (clear && !resolved && foot.distance > SHORT_STEP * foot.length) return integrate(x, y);
    // The polynomial wins where its own error is well below its difference from the plainer value.
    const plain = clear ? integrate(x, y) : stepFromElement(mesh, values, foot, [x, y]);
    const apart =
      kind === 0
        ? Math.abs(field[0] - plain[0])
        : Math.hypot(field[1] - plain[1], field[2] - plain[2]);
    return doubt[kind] < apart / 2 ? field : plain;
  }

  function slotsOf(piece: number): number[] {
    requireInteger("piece", piece, 0, mesh.pieces.length - 1);
    const first = mesh.firstOf[piece];
    const slots = Array.from(
      { length: (mesh.pieces[piece].cuts.length - 1) * (order + 1) },
      (_, k) => first * (order + 1) + k,
    );
    return mesh.parameters.start[first] === 0 ? slots : slots.reverse();
  }

  return {
    potential: (point) => offset + evaluate(point, 0, reader)[0],
    gradient(point) {
      const [, dx, dy] = evaluate(point, 1, reader);
      return map.gradientBack(dx, dy);
    },
    sample(point) {
      const [, dx, dy] = evaluate(point, 1);
      return { potential: offset + evaluate(point, 0)[0], gradient: map.gradientBack(dx, dy) };
    },
    contains: (point) => region.locate(point) !== "outside",
    integrals(point) {
      const [x, y] = map.forward(requirePoint("The point", point));
      const { distance, inside } = nearestElement(mesh, tree, x, y);
      if (distance < 1e-15)
        throw new RangeError(
          `The integrals have no value at ${describePoint(point)}, on the mesh.`,
        );
      const [value, dx, dy] = integrate(x, y);
      return { potential: value + (inside ? offset : 0), gradient: map.gradientBack(dx, dy) };
    },
    nodes(piece) {
      const parameter = (slot: number): number =>
        nodeParameter(mesh, Math.floor(slot / (order + 1)), slot % (order + 1));
      const repeats = (slot: number, before?: number): boolean =>
        before !== undefined &&
        parameter(slot) === parameter(before) &&
        Math.abs(values.flux[slot] - values.flux[before]) <= 1e-6 * largest;
      const slots = slotsOf(piece);
      const largest = slots.reduce((most, slot) => Math.max(most, Math.abs(values.flux[slot])), 0);
      return slots
        .filter((slot, k) => !repeats(slot, slots[k - 1]))
        .map((slot) => ({
          point: mesh.pieces[piece].curve.point(parameter(slot)),
          potential: offset + values.potential[slot],
          flux: values.flux[slot] * map.fluxUnit,
        }));
    },
    totalFlux(piece) {
      const total = slotsOf(piece).reduce(
        (sum, slot) => sum + weights[slot] * values.flux[slot],
        0,
      );
      reader?.totalFlux(piece);
      return total * map.fluxUnit * map.length;
    },
    outlines: (step) => outlines(region, mesh.pieces, step),
  };
}
