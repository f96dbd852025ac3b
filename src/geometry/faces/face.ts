import { linspace } from "../../numerics/sequences.js";
import { refuse, requireOptions, requirePositive } from "../../numerics/validate.js";
import { requirePoint, type Vector } from "./vector.js";

/** A smooth piece of a body's surface. Either orientation will do, and an edge may be a pole. */
export interface ParametricFace {
  /** What boundary conditions call it. Several pieces may share a name. */
  name: string;
  /** [x, y, z] for 0 ≤ u, v ≤ 1. */
  point: (u: number, v: number) => readonly number[];
  /** Elements along u and along v, as multiples of the mesh's `divisions`. Default: [1, 1]. */
  density?: readonly number[];
}

/** Faces that meet along their edges and enclose a solid. It may have cavities. */
export interface FacedBody {
  faces: readonly ParametricFace[];
}

/** A face's point, and its derivatives by u and v. */
export interface Frame {
  point: Vector;
  du: Vector;
  dv: Vector;
}

/** The box around a body, and its longest side. */
export interface Bounds {
  low: number[];
  high: number[];
  size: number;
}

const STEP = 5e-4;

/** The derivative along u or v, by a fourth-order difference that stays inside the unit square. */
function tangent(face: ParametricFace, u: number, v: number, point: Vector, byU: boolean): Vector {
  const t = byU ? u : v;
  const central = t >= 2 * STEP && t <= 1 - 2 * STEP;
  const { offsets, weights } = central ? CENTRAL : ONE_SIDED;
  const step = t < 0.5 ? STEP : -STEP;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let k = 0; k < 4; k++) {
    const near = byU ? face.point(u + offsets[k] * step, v) : face.point(u, v + offsets[k] * step);
    x += weights[k] * (near[0] - point[0]);
    y += weights[k] * (near[1] - point[1]);
    z += weights[k] * (near[2] - point[2]);
  }
  return [x / step, y / step, z / step];
}

const CENTRAL = { offsets: [-2, -1, 1, 2], weights: [1 / 12, -2 / 3, 2 / 3, -1 / 12] };
const ONE_SIDED = { offsets: [1, 2, 3, 4], weights: [4, -3, 4 / 3, -1 / 4] };

/** A face's point at (u, v), with its tangents along u and v. */
export function frameAt(face: ParametricFace, u: number, v: number): Frame {
  const point = face.point(u, v);
  return { point, du: tangent(face, u, v, point, true), dv: tangent(face, u, v, point, false) };
}

/** Checks the form of a user's body, and finds its bounds from a grid on each face. */
export function checkBody(body: FacedBody): Bounds {
  if (!Array.isArray(body?.faces) || body.faces.length === 0) {
    refuse("body", "a box, sphere, cylinder or elbowPipe, or { faces: [...] }", body);
  }
  requireOptions("body", body, ["faces"]);
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  const grid = linspace(0, 1, 17).flatMap((v, _, all) => all.map((u) => [u, v]));
  body.faces.forEach((face: ParametricFace, index) => {
    const label = `body.faces[${index}]`;
    requireOptions(label, face, ["name", "point", "density"]);
    const { name, point, density = [1, 1] } = face;
    if (typeof name !== "string") refuse(`${label}.name`, "a text", name);
    if (typeof point !== "function") refuse(`${label}.point`, "a function of u and v", point);
    for (const k of [0, 1]) requirePositive(`${label}.density[${k}]`, density?.[k]);
    for (const [u, v] of grid) {
      requirePoint(`${label}.point(${u}, ${v})`, point(u, v)).forEach((x, k) => {
        [low[k], high[k]] = [Math.min(low[k], x), Math.max(high[k], x)];
      });
    }
  });
  return { low, high, size: Math.max(...high.map((x, k) => x - low[k])) };
}

/** Coordinates from the centre of the body's box, in units of its size. */
export function toLocal({ low, high, size }: Bounds, point: Vector): number[] {
  return point.map((x, k) => (x - (low[k] + high[k]) / 2) / size);
}

/** The inverse of `toLocal`. */
export function fromLocal({ low, high, size }: Bounds, point: Vector): number[] {
  const along = (k: number): number => (low[k] + high[k]) / 2 + size * point[k];
  return [along(0), along(1), along(2)];
}
