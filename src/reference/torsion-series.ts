import { requireInteger, requireNonNegative, requirePositive } from "../numerics/validate.js";
import { requireKeys } from "./input.js";

/** A simply supported member, cut into equal elements. */
export interface SimpleTorsionMesh {
  length: number;
  torsionalRigidity: number;
  warpingRigidity: number;
  rotaryInertia: number;
  elements: number;
}

const ALIASES = 20_000;
const OPTIONS = ["length", "torsionalRigidity", "warpingRigidity", "rotaryInertia", "elements"];
/** The other keys of a problem for `torsionModes`, and those of a section. */
const PASSED_ON = [
  ...["ends", "method", "count", "iterations", "eigensolver", "accuracy", "warpingFactor"],
  ...["area", "torsionConstant", "warpingConstant", "polarMoment", "centroid", "shearCentre"],
];

/**
 * The eigenvalue that static torsion elements must give for a mode of a simply supported beam,
 * found without shape functions or assembly.
 *
 * Those elements span the static responses to torques and bimoments at the nodes. On N equal
 * elements, nodal loads that follow wave n excite just the waves q = n + 2jN, each in proportion to
 * its flexibility. That leaves two trial functions, whose energies are sums over q.
 */
export function staticTorsionBySeries(beam: SimpleTorsionMesh, mode: number): number {
  requireKeys("staticTorsionBySeries", beam, OPTIONS, PASSED_ON);
  const elements = requireInteger("elements", beam.elements, 2);
  requireInteger("mode", mode, 1, elements - 1);
  const wave = Math.PI / requirePositive("length", beam.length);
  const bending = requirePositive("warpingRigidity", beam.warpingRigidity) * wave ** 4;
  const twisting = requireNonNegative("torsionalRigidity", beam.torsionalRigidity) * wave ** 2;
  const ratio = twisting / bending;

  const k = [0, 0, 0];
  const m = [0, 0, 0];
  for (let j = -ALIASES; j <= ALIASES; j++) {
    const q = mode + 2 * j * elements;
    const flexibility = 1 / (ratio * q ** 2 + q ** 4);
    for (let power = 0; power < 3; power++) {
      // q − n in place of q spans the same pair of functions, and keeps them apart.
      k[power] += (q - mode) ** power * flexibility;
      m[power] += (q - mode) ** power * flexibility ** 2;
    }
  }
  k[2] += 2 / ((2 * elements) ** 2 * (ALIASES + 0.5)); // the slow tail, Σ 1/q²

  // The lower root of det(k − λm) = 0.
  const a = m[0] * m[2] - m[1] ** 2;
  const b = k[0] * m[2] + k[2] * m[0] - 2 * k[1] * m[1];
  const c = k[0] * k[2] - k[1] ** 2;
  const root = (2 * c) / (b + Math.sqrt(b * b - 4 * a * c));
  return (root * bending) / requirePositive("rotaryInertia", beam.rotaryInertia);
}
