/** Cuts the boundary into elements, loop by loop, with the domain on their left. */
import { describePoint, type PlanePoint } from "../../../geometry/plane/curves.js";
import type { PlaneRegion } from "../../../geometry/plane/region.js";
import { sharedFloat64, sharedInt32 } from "../../../numerics/pool/shared.js";
import { findRoot } from "../../../numerics/roots.js";
import { trueLength, type Elements } from "./element.js";
import { jacobianSemiAxis } from "../integrals/gauss-rules.js";
import { PlaneMap } from "./plane-map.js";
import { bothOf, type PotentialPiece, type Settings } from "../problem.js";

export interface Mesh extends Elements {
  count: number;
  map: PlaneMap;
  pieces: readonly PotentialPiece[];
  /** The elements of a piece are consecutive, from this one on. */
  firstOf: Int32Array;
  pieceOf: Int32Array;
  /** The curve's u at the start, the middle and the end of each element. */
  parameters: Float64Array;
  /** The neighbours in the loop. */
  previous: Int32Array;
  next: Int32Array;
}

/** Where the fraction s of a piece's elements ends. */
function graded(s: number, [start, end]: readonly number[]): number {
  return start === 1 && end === 1 ? s : s ** start / (s ** start + (1 - s) ** end);
}

export function buildMesh({ boundary, order, conductivity }: Settings, region: PlaneRegion): Mesh {
  const count = boundary.reduce((sum, piece) => sum + piece.elements, 0);
  const map = new PlaneMap(region.bounds, conductivity);
  const mesh: Mesh = {
    order,
    count,
    map,
    stretch: map.stretch,
    pieces: boundary,
    shapes: sharedFloat64(6 * count),
    firstOf: new Int32Array(boundary.length),
    pieceOf: new Int32Array(count),
    parameters: new Float64Array(3 * count),
    previous: sharedInt32(count),
    next: new Int32Array(count),
  };
  let e = 0;
  for (const loop of region.loops) {
    const first = e;
    for (const { index, reversed } of loop) {
      const { curve, elements, grading = 1 } = boundary[index];
      const exponents = bothOf(grading);
      const u = (i: number): number => graded((reversed ? elements - i : i) / elements, exponents);
      mesh.firstOf[index] = e;
      for (let i = 0; i < elements; i++, e++) {
        mesh.pieceOf[e] = index;
        mesh.parameters[3 * e] = u(i);
        mesh.parameters[3 * e + 2] = u(i + 1);
        mesh.shapes.set(map.forward(curve.point(u(i))), 6 * e);
      }
    }
    if (e - first < (order === 2 ? 2 : 3)) {
      throw new RangeError(
        `The loop of boundary[${loop[0].index}] has too few elements to enclose anything.`,
      );
    }
    for (let k = first; k < e; k++) {
      mesh.next[k] = k + 1 < e ? k + 1 : first;
      mesh.previous[mesh.next[k]] = k;
      finishElement(mesh, k);
    }
  }
  return mesh;
}

/** An element ends exactly where the next one starts, and a quadratic one bends to meet the curve. */
function finishElement(mesh: Mesh, e: number): void {
  const { shapes, parameters, map, stretch } = mesh;
  const { curve } = mesh.pieces[mesh.pieceOf[e]];
  shapes[6 * e + 2] = shapes[6 * mesh.next[e]];
  shapes[6 * e + 3] = shapes[6 * mesh.next[e] + 1];
  const [x, y] = [shapes[6 * e], shapes[6 * e + 1]];
  const [dx, dy] = [shapes[6 * e + 2] - x, shapes[6 * e + 3] - y];
  const chord = trueLength(dx, dy, stretch);
  const refuse = (fault: string): never => {
    throw new RangeError(
      `An element of boundary[${mesh.pieceOf[e]}] at ${describePoint(map.back(x, y))} ${fault}.`,
    );
  };
  const [trueX, trueY] = map.back(x, y);
  if (!(chord > 1e-13 * Math.max(1, (Math.abs(trueX) + Math.abs(trueY)) / map.length))) {
    refuse("is too short for double precision: use less grading or fewer elements");
  }

  // How much nearer to the end than to the start the point at u lies.
  const lean = (point: PlanePoint): number =>
    trueLength(point[0] - x, point[1] - y, stretch) -
    trueLength(point[0] - x - dx, point[1] - y - dy, stretch);
  let u = (parameters[3 * e] + parameters[3 * e + 2]) / 2;
  let middle = map.forward(curve.point(u));
  if (Math.abs(lean(middle)) > 0.3 * chord) {
    // Where u runs at a very uneven pace, a node at its midpoint would fold the element.
    u = findRoot(
      (t) => lean(map.forward(curve.point(t))),
      parameters[3 * e],
      parameters[3 * e + 2],
    );
    middle = map.forward(curve.point(u));
  }
  parameters[3 * e + 1] = u;
  if (mesh.order < 2) return;
  shapes[6 * e + 4] = dx / 2 - (middle[0] - x);
  shapes[6 * e + 5] = dy / 2 - (middle[1] - y);
  if (jacobianSemiAxis(shapes[6 * e + 4], shapes[6 * e + 5], dx / 2, dy / 2, stretch) < 1.03)
    refuse("folds back on itself: use more elements");
}

const DIFFERENCE = [48, -36, 16, -3];

/**
 * d point/du of the true curve at a point of element e, turned to run with the loop. It is taken
 * from differences inside the element, so that at a kink each side has its own.
 */
export function tangentAt(mesh: Mesh, e: number, u: number): PlanePoint {
  const { curve } = mesh.pieces[mesh.pieceOf[e]];
  const [from, to] = [mesh.parameters[3 * e], mesh.parameters[3 * e + 2]];
  const forward = Math.abs(u - from) < Math.abs(u - to) ? 1 : -1;
  const step = (forward * (to - from)) / 128;
  const origin = curve.point(u);
  let [x, y, farX, farY] = [0, 0, 0, 0];
  for (let i = 0; i < 4; i++) {
    const point = curve.point(u + (i + 1) * step);
    farX = point[0] - origin[0];
    farY = point[1] - origin[1];
    x += DIFFERENCE[i] * farX;
    y += DIFFERENCE[i] * farY;
  }
  // Where the curve starts from rest, only a secant shows the direction.
  if (x * farX + y * farY <= 1e-3 * (farX * farX + farY * farY)) [x, y] = [3 * farX, 3 * farY];
  const scale = forward / (12 * Math.abs(step));
  return [x * scale, y * scale];
}

/** Whether the flux may jump where element e starts: between two pieces, or at a kink in one. */
export function startsAtCorner(mesh: Mesh, e: number): boolean {
  const before = mesh.previous[e];
  if (mesh.pieceOf[before] !== mesh.pieceOf[e]) return true;
  const p = tangentAt(mesh, before, mesh.parameters[3 * before + 2]);
  const q = tangentAt(mesh, e, mesh.parameters[3 * e]);
  return Math.abs(p[0] * q[1] - p[1] * q[0]) > 1e-5 * (p[0] * q[0] + p[1] * q[1]);
}
