/** The true curve under an element, sampled far more finely than by its nodes. */
import { cross, dot, hasDerivative } from "../../../geometry/plane/curves.js";
import type { Curve, PlanePoint } from "../../../geometry/plane/curves.js";
import { lagrangeBasis } from "../../../numerics/polynomials/lagrange.js";
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";
import { chordOf, type Mesh } from "../mesh/mesh.js";
import type { Piece } from "../problem.js";

/** In the mapped plane, where the domain's diameter is ½. No two samples are 1/2,000 of that apart. */
const PANEL = 1 / 1100;
const { nodes: GAUSS, weights: WEIGHTS } = gaussLegendre(5);
/** Row i takes the five points of a panel to the slope of their quartic at point i. */
const SLOPES = GAUSS.map((t) =>
  lagrangeBasis(GAUSS).map((c) => c[1] + t * (2 * c[2] + t * (3 * c[3] + t * 4 * c[4]))),
);

/** Whether a piece's condition varies along it. */
export function hasFunctions({ value, coefficient }: Piece): boolean {
  return value.constant === undefined || coefficient.constant === undefined;
}

/** How many panels of samples element e needs. */
export function panelsFor(mesh: Mesh, e: number): number {
  return hasFunctions(mesh.pieces[mesh.pieceOf[e]]) ? Math.ceil(chordOf(mesh, e) / PANEL) : 1;
}

/** The curve's own derivative has more digits, where it bears out a normal. */
function sharpened(curve: Curve, u: number, normal: PlanePoint): PlanePoint {
  let tangent: PlanePoint;
  try {
    tangent = curve.derivative(u);
  } catch {
    return normal; // It may be infinite in places.
  }
  const speed = Math.sign(cross(normal, tangent)) * Math.sqrt(dot(tangent, tangent));
  const agrees = Math.abs(dot(normal, tangent)) < 1e-9 * Math.abs(speed);
  return agrees ? [tangent[1] / speed, -tangent[0] / speed] : normal;
}

/** Visits Gauss points, each with its outward normal and its share of the length. */
export function sampleCurve(
  mesh: Mesh,
  e: number,
  panels: number,
  visit: (point: PlanePoint, normal: PlanePoint, length: number) => void,
): void {
  const { curve } = mesh.pieces[mesh.pieceOf[e]];
  const sharpen = hasFunctions(mesh.pieces[mesh.pieceOf[e]]) && hasDerivative(curve);
  const from = mesh.parameters.start[e];
  const half = (mesh.parameters.end[e] - from) / (2 * panels);
  for (let k = 0; k < panels; k++) {
    const points = GAUSS.map((t) => curve.point(from + half * (2 * k + 1 + t)));
    for (let i = 0; i < points.length; i++) {
      let dx = 0,
        dy = 0;
      for (let j = 0; j < points.length; j++) {
        dx += SLOPES[i][j] * (points[j][0] - points[i][0]);
        dy += SLOPES[i][j] * (points[j][1] - points[i][1]);
      }
      const speed = Math.sqrt(dx * dx + dy * dy);
      if (speed === 0) continue;
      const normal: PlanePoint = [dy / speed, -dx / speed];
      const u = from + half * (2 * k + 1 + GAUSS[i]);
      visit(points[i], sharpen ? sharpened(curve, u, normal) : normal, WEIGHTS[i] * speed);
    }
  }
}
