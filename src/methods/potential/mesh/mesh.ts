/** Cuts the boundary into elements, loop by loop, with the domain on their left. */
import {
  cross,
  describePoint,
  dot,
  isExact,
  type PlanePoint,
} from "../../../geometry/plane/curves.js";
import { middleParameter, parabolaThrough, pointAt } from "../../../geometry/plane/element.js";
import type { PlaneRegion } from "../../../geometry/plane/region.js";
import { curveTangent } from "../../../geometry/plane/tangent.js";
import { sharedFloat64, sharedInt32 } from "../../../numerics/pool/shared.js";
import { BEND, elementOf, END, SHAPE, trueLength, type Elements } from "./element.js";
import { jacobianSemiAxis } from "../integrals/gauss-rules.js";
import { PlaneMap } from "./plane-map.js";
import type { Piece, Settings } from "../problem.js";

/** The elements in the mapped plane, with their neighbours and their places on the curves. */
export interface Mesh extends Elements {
  count: number;
  map: PlaneMap;
  pieces: readonly Piece[];
  /** The elements of a piece are consecutive, from this one on. */
  firstOf: Int32Array;
  pieceOf: Int32Array;
  /** The curve's u at the start, the middle and the end of each element. */
  parameters: Record<"start" | "middle" | "end", Float64Array>;
  /** The neighbours in the loop. */
  previous: Int32Array;
  next: Int32Array;
}

/** Of a middle node: see `middleParameter`. */
const MOST_LEAN = 0.3;
/** The `jacobianSemiAxis` of an element is 1 where its tangent vanishes, and this is too near. */
const FOLDED = 1.03;
/** In radians: a smaller turn between two elements is no corner. */
const SMOOTH_TURN = 1e-5;

/** Cuts the pieces into elements, with the domain on their left. */
export function buildMesh({ boundary, order, conductivity }: Settings, region: PlaneRegion): Mesh {
  const count = boundary.reduce((sum, piece) => sum + piece.cuts.length - 1, 0);
  const map = new PlaneMap(region.bounds, conductivity);
  const [start, middle, end] = [0, 1, 2].map(() => new Float64Array(count));
  const mesh: Mesh = {
    order,
    count,
    map,
    stretch: map.stretch,
    pieces: boundary,
    shapes: sharedFloat64(SHAPE * count),
    firstOf: new Int32Array(boundary.length),
    pieceOf: new Int32Array(count),
    parameters: { start, middle, end },
    previous: sharedInt32(count),
    next: new Int32Array(count),
  };
  let e = 0;
  for (const loop of region.loops) {
    const first = e;
    for (const { index, reversed } of loop) {
      const { curve, cuts } = boundary[index];
      const elements = cuts.length - 1;
      const u = (i: number): number => cuts[reversed ? elements - i : i];
      mesh.firstOf[index] = e;
      for (let i = 0; i < elements; i++, e++) {
        mesh.pieceOf[e] = index;
        start[e] = u(i);
        end[e] = u(i + 1);
        mesh.shapes.set(map.forward(curve.point(u(i))), SHAPE * e);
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
  const { parameters, map, stretch } = mesh;
  const { curve, breaks } = mesh.pieces[mesh.pieceOf[e]];
  const start = pointAt(elementOf(mesh, e), -1);
  const end = pointAt(elementOf(mesh, mesh.next[e]), -1);
  const place = map.back(start[0], start[1]);
  const refuse = (fault: string): never => {
    throw new RangeError(
      `An element of boundary[${mesh.pieceOf[e]}] at ${describePoint(place)} ${fault}.`,
    );
  };
  const chord = trueLength(end[0] - start[0], end[1] - start[1], stretch);
  const shortest = 1e-13 * Math.max(1, (Math.abs(place[0]) + Math.abs(place[1])) / map.length);
  // Refinement keeps to a limit of its own.
  if (!(chord > (breaks ? 0 : shortest))) {
    refuse("is too short for double precision: use less grading or fewer elements");
  }
  mesh.shapes.set(end, SHAPE * e + END);
  parameters.middle[e] = middleParameter(curve, parameters.start[e], parameters.end[e], MOST_LEAN);
  if (mesh.order < 2) return;
  const bent = parabolaThrough(start, map.forward(curve.point(parameters.middle[e])), end);
  if (jacobianSemiAxis(bent, stretch) >= FOLDED)
    mesh.shapes.set([bent.ax, bent.ay], SHAPE * e + BEND);
  // Refinement finds the fault of an element that is left straight.
  else if (!breaks) refuse("folds back on itself: use more elements");
}

/** d point/du of the true curve at a point of element e, turned to run with the loop. */
export function trueTangent(
  { pieces, pieceOf, parameters }: Mesh,
  e: number,
  u: number,
): PlanePoint {
  return curveTangent(pieces[pieceOf[e]].curve, u, parameters.start[e], parameters.end[e]);
}

/** Whether element e starts at a break that refinement found, or at an end of a refined piece. */
export function startsAtBreak({ pieces, pieceOf, parameters }: Mesh, e: number): boolean {
  return pieces[pieceOf[e]].breaks?.has(parameters.start[e]) ?? false;
}

/** The chord of element e in the mapped plane. */
export function chordOf({ shapes: s }: Elements, e: number): number {
  const at = SHAPE * e;
  return Math.sqrt((s[at + END] - s[at]) ** 2 + (s[at + END + 1] - s[at + 1]) ** 2);
}

/** Whether the flux may jump where element e starts: between two pieces, or at a kink in one. */
export function startsAtCorner(mesh: Mesh, e: number): boolean {
  const before = mesh.previous[e];
  if (mesh.pieceOf[before] !== mesh.pieceOf[e]) return true;
  if (mesh.pieces[mesh.pieceOf[e]].breaks) return startsAtBreak(mesh, e);
  if (isExact(mesh.pieces[mesh.pieceOf[e]].curve)) return false;
  const p = trueTangent(mesh, before, mesh.parameters.end[before]);
  const q = trueTangent(mesh, e, mesh.parameters.start[e]);
  return Math.abs(cross(p, q)) > SMOOTH_TURN * dot(p, q);
}
