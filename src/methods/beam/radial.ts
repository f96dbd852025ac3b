/**
 * The scheme just as Elfelsoufi & Azrar (2005) print it, for a uniform beam: dual reciprocity with
 * the radial basis f = 1 + r, in dense matrices. It is here to be read, and to check the solver by.
 */
import { Matrix, solve } from "ml-matrix";
import { linspace } from "../../numerics/sequences.js";
import { refuse, requireBetween, requireChoice, requireInteger } from "../../numerics/validate.js";
import { requireOptions } from "../../numerics/validate.js";
import { readEnds } from "./model.js";

/** W = (ω²·inertia + λ·axial)·W at the nodes: eq. 18, with the boundary unknowns eliminated. */
export interface BeamRadialScheme {
  /** Both ends and the interior points. */
  nodes: number[];
  inertia: Matrix;
  axial: Matrix;
  /** The nodes' deflections under a unit force at x. A spring enters by this (eq. 11d). */
  influence: (x: number) => number[];
}

/** A function of x with its derivatives, by their order. */
type Smooth = (x: number, order: number) => number;

const FACTORIALS = [1, 1, 2, 6, 24, 120];

/** xⁿ/n!. */
const power = (n: number, x: number): number => (n < 0 ? 0 : x ** n / FACTORIALS[n]);

function monomial(n: number): Smooth {
  return (x, order) => power(n - order, x);
}

/** |x − centre|ⁿ/n! for odd n. At the centre itself, derivatives are taken from the given side. */
function radial(n: number, centre: number, side: number): Smooth {
  return (x, order) => (Math.sign(x - centre) || side) * power(n - order, x - centre);
}

const inward = (x: number): number => (x < 0.5 ? 1 : -1);

/** The derivatives of W that vanish at an end. So the load on a free end follows it (eq. 22). */
const VANISHING = { clamped: [0, 1], simple: [0, 2], free: [2, 3] };

/** The matrices of eq. 18 for a uniform beam, on evenly spaced points. */
export function beamRadialScheme(beam: {
  ends: readonly ("clamped" | "simple" | "free")[];
  points: number;
}): BeamRadialScheme {
  requireOptions("beamRadialScheme", beam, ["ends", "points"]);
  const { ends } = beam;
  readEnds(ends);
  if (ends.includes("free") && !ends.includes("clamped")) {
    refuse("ends", "a pair that holds the beam still", ends);
  }
  const nodes = linspace(0, 1, requireInteger("points", beam.points, 1, 500) + 2);
  const conditions = ends.flatMap((end, x) => {
    const name = requireChoice(`ends[${x}]`, end, ["clamped", "simple", "free"] as const);
    return VANISHING[name].map((order) => ({ x, order }));
  });
  const atEnds = (fs: Smooth[]): Matrix =>
    new Matrix(conditions.map(({ x, order }) => fs.map((f) => f(x, order))));
  const atNodes = (fs: Smooth[]): Matrix => new Matrix(nodes.map((x) => fs.map((f) => f(x, 0))));

  // The boundary terms of eqs 8 and 11 are cubics in s, so the end conditions settle them together.
  const cubics = [0, 1, 2, 3].map(monomial);
  const withEnds = (particular: Smooth[]): Matrix =>
    atNodes(particular).sub(atNodes(cubics).mmul(solve(atEnds(cubics), atEnds(particular))));

  // Eq. 10: g⁗ = f gives g = r⁴/24 + r⁵/120.
  const g = nodes.map(
    (centre): Smooth =>
      (x, order) =>
        power(4 - order, x - centre) + radial(5, centre, inward(centre))(x, order),
  );
  const minusCurvatures = g.map(
    (gj): Smooth =>
      (x, order) =>
        -gj(x, order + 2),
  );
  const f = new Matrix(nodes.map((x) => nodes.map((centre) => 1 + Math.abs(x - centre)))); // eq. 9
  const inverse = solve(f, Matrix.eye(nodes.length));
  return {
    nodes,
    inertia: withEnds(g).mmul(inverse), // eq. 11a
    axial: withEnds(minusCurvatures).mmul(inverse), // eq. 11b
    influence(x) {
      // The fundamental solution is r³/12. A force on an end acts just inside it.
      const twice = radial(3, requireBetween("x", x, 0, 1), -inward(x));
      return withEnds([twice]).div(2).getColumn(0);
    },
  };
}
