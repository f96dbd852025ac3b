/** A meshed body at one wavenumber, and the numbering of its unknowns. */
import { distance, type PlanePoint } from "../../../geometry/plane/curves.js";
import { outwardNormal } from "../../../geometry/plane/element.js";
import { fromScaled, type BoundaryMesh, type Element } from "./mesh.js";
import type { CylindricalDirection, MeridianMesh } from "../types.js";

/** The components' names, in the order of their numbers. */
export const DIRECTIONS: readonly CylindricalDirection[] = ["r", "theta", "z"];
/** The components' numbers. */
export const [R, THETA, Z] = [0, 1, 2];

/** What any discretisation needs to know. */
export interface Physics {
  wavenumber: number;
  poissonRatio: number;
  /** Of R, THETA and Z. At n = 0, twisting is apart from the other two. */
  components: readonly number[];
}

/** With the choices of the paper's scheme. */
export interface Settings extends Physics {
  /** A, scaled. */
  constant: number;
  sinh: boolean;
  /** Whether the elliptic integrals come from the paper's polynomials. */
  polynomials: boolean;
}

/** A boundary node with one normal. */
export interface Face {
  node: number;
  normal: PlanePoint;
}

/** A mesh with its interior points and numbered unknowns, as plain data. */
export interface Model extends Settings {
  elements: Element[];
  /** The boundary nodes, then the interior points. */
  points: PlanePoint[];
  /** The unknown for component c of point p is `slots[p][c]`, or −1 if there is none. */
  slots: number[][];
  size: number;
  /** The boundary's unknowns come first. */
  boundarySize: number;
  /** Tractions may jump at a node, which then has one of these for each side. */
  faces: Face[];
  /** For each element, the faces at its three nodes. */
  facesOf: number[][];
  tractionSize: number;
}

/**
 * On the axis a displacement must be one vector for every θ. That leaves u_z at n = 0, a sideways
 * shift u_r = −u_θ at n = 1, and nothing above. The other rows and columns would be zero, and
 * are left out, as in Zhou & Chen (2019), Fig. 4.
 */
function movesOnAxis(wavenumber: number, component: number): boolean {
  return (wavenumber === 0 && component === Z) || (wavenumber === 1 && component === R);
}

/** Two elements of one piece share a traction where they meet with one normal, to rounding. */
function numberFaces(elements: Element[]): Pick<Model, "faces" | "facesOf"> {
  const faces: Face[] = [];
  const facesOf = elements.map((element, e) =>
    element.nodes.map((node, a) => {
      const [normal, last] = [outwardNormal(element, a - 1), faces[faces.length - 1]];
      const follows = a === 0 && elements[e - 1]?.piece === element.piece && last.node === node;
      if (!follows || distance(normal, last.normal) > 1e-13) faces.push({ node, normal });
      return faces.length - 1;
    }),
  );
  return { faces, facesOf };
}

/** Numbers the unknowns, and leaves out those that vanish on the axis. */
export function makeModel(mesh: BoundaryMesh, interior: PlanePoint[], settings: Settings): Model {
  const { wavenumber, poissonRatio, components, constant, sinh, polynomials } = settings;
  const points = [...mesh.nodes, ...interior];
  const slots = points.map(() => [-1, -1, -1]);
  let [size, boundarySize] = [0, 0];
  points.forEach(([r], p) => {
    for (const c of components) if (r > 0 || movesOnAxis(wavenumber, c)) slots[p][c] = size++;
    if (p < mesh.nodes.length) boundarySize = size;
  });
  const { elements } = mesh;
  const { faces, facesOf } = numberFaces(elements);
  const sizes = { size, boundarySize, tractionSize: faces.length * components.length };
  const chosen = { wavenumber, poissonRatio, components, constant, sinh, polynomials };
  return { elements, points, slots, faces, facesOf, ...sizes, ...chosen };
}

/** Component c at point p is `shareOf` times the unknown `slotOf`, where there is one. */
export function slotOf({ slots, points, wavenumber }: Model, p: number, c: number): number {
  return slots[p][c === THETA && wavenumber === 1 && points[p][0] === 0 ? R : c];
}

/** The sign that goes with `slotOf`. */
export function shareOf({ slots }: Model, p: number, c: number): number {
  return slots[p][c] < 0 ? -1 : 1;
}

/** One of the tractions: the `k`th of the model's components, at a node 0, 1 or 2 of an element. */
export function tractionSlot(model: Model, element: number, node: number, k: number): number {
  return model.facesOf[element][node] * model.components.length + k;
}

/** A field's values, in the order of the unknowns. */
export function sample(
  model: Model,
  field: (point: PlanePoint) => readonly number[],
): Float64Array {
  const values = new Float64Array(model.size);
  model.points.forEach((point, p) =>
    field(point).forEach((value, c) => {
      if (model.slots[p][c] >= 0) values[model.slots[p][c]] = value;
    }),
  );
  return values;
}

/** The three components at point p. */
export function vectorAt(model: Model, values: Float64Array, p: number): number[] {
  return [R, THETA, Z].map((c) => {
    const slot = slotOf(model, p, c);
    return slot < 0 ? 0 : shareOf(model, p, c) * values[slot];
  });
}

/** A model as the user's `mesh`. */
export function describeMesh(mesh: BoundaryMesh, model: Model): MeridianMesh {
  const points = model.points.map((point) => fromScaled(mesh.section, point));
  return {
    outlines: mesh.outlines.map((outline) => outline.map((node) => points[node])),
    interior: points.slice(mesh.nodes.length),
    elements: mesh.elements.length,
    unknowns: model.size,
  };
}
