/** Hermite cubic finite elements for a beam: a reference that counts every mode. */
import { Matrix } from "ml-matrix";
import { gaussPanels } from "../numerics/quadrature/panels.js";
import { addAt, outer } from "../numerics/dense/small.js";
import { normalModes } from "../numerics/eigen/symmetric.js";
import { requireBetween, requireChoice, requireInteger } from "../numerics/validate.js";
import { coefficientsAt, stationsOf, type ReferenceBeam } from "./beam-description.js";
import { requireKeys } from "./input.js";

/** The options of `beamByElements`. */
export interface BeamElementOptions {
  problem: "vibration" | "buckling";
  /** Elements between two springs or breaks. The error falls as their fourth power. */
  elements: number;
}

/** What `beamByElements` returns. */
export interface BeamElementModes {
  /** ω² or buckling loads, ascending, with zeros for rigid modes. */
  values: number[];
  /** The deflection of mode k (from 0) at x, with ∫K₂W² = 1 and either sign. */
  deflection: (k: number, x: number) => number;
  /** ∫W′² of that mode. */
  stretch: (k: number) => number;
}

/** The four shape functions at the fraction t of an element, then their two derivatives. */
function hermite(t: number, h: number): number[][] {
  return [
    [1 - t * t * (3 - 2 * t), h * t * (1 - t) ** 2, t * t * (3 - 2 * t), h * t * t * (t - 1)],
    [(6 * t * (t - 1)) / h, (1 - t) * (1 - 3 * t), (6 * t * (1 - t)) / h, t * (3 * t - 2)],
    [(12 * t - 6) / h ** 2, (6 * t - 4) / h, (6 - 12 * t) / h ** 2, (6 * t - 2) / h],
  ];
}

/** For buckling, the beam must be held rigidly against deflection somewhere. */
export function beamByElements(beam: ReferenceBeam, options: BeamElementOptions): BeamElementModes {
  requireKeys("beamByElements", options, ["problem", "elements"], ["count", "accuracy"]);
  const problem = requireChoice("problem", options.problem, ["vibration", "buckling"]);
  const stations = stationsOf(beam, requireInteger("elements", options.elements, 1, 500));
  const springs = stations.flatMap(({ translation, rotation }) => [translation, rotation]);
  const [elastic, mass, geometric] = [0, 1, 2].map(() =>
    Matrix.zeros(springs.length, springs.length),
  );
  const { nodes, weights } = gaussPanels(6, [0, 1]);
  stations.slice(1).forEach(({ x: end }, e) => {
    const h = end - stations[e].x;
    const own = [0, 1, 2, 3].map((i) => 2 * e + i);
    nodes.forEach((node, q) => {
      const [stiffness, density, foundation] = coefficientsAt(beam, end - h * (1 - node));
      const [w, slope, curvature] = hermite(node, h);
      const add = (matrix: Matrix, factor: number, f: number[]): void =>
        addAt(matrix, own, own, outer(f, factor * h * weights[q]));
      add(elastic, stiffness, curvature);
      add(elastic, foundation, w);
      add(mass, density, w);
      add(geometric, 1, slope);
    });
  });
  mass.add(Matrix.diag(stations.flatMap((station) => [station.mass, station.inertia])));
  const free = [...springs.keys()].filter((i) => springs[i] < Infinity);
  const [k, m, g] = [elastic, mass, geometric].map((matrix) => matrix.selection(free, free));
  k.add(Matrix.diag(free.map((i) => springs[i])));
  // Solving for 1/(λ + 1) keeps the digits of the lowest eigenvalues, and allows rigid modes.
  const b = problem === "vibration" ? m : g;
  const { eigenvalues, shapes } = normalModes(k.add(b), b, { name: "stiffness", polished: false });
  if (eigenvalues[0] <= 0)
    throw new RangeError("mass is not positive definite, or the eigenvalues span over 16 digits.");
  const vectors = shapes.transpose().to2DArray().reverse();
  const energy = (matrix: Matrix, mode: number): number =>
    Matrix.rowVector(vectors[mode]).mmul(matrix).dot(Matrix.columnVector(vectors[mode]));
  const norms: number[] = [];
  const normOf = (mode: number): number => (norms[mode] ??= energy(m, mode));
  return {
    values: eigenvalues.map((reciprocal) => 1 / reciprocal - 1).reverse(),
    deflection(mode, x) {
      requireBetween("x", x, 0, 1);
      const e = stations.findLastIndex((station) => station.x <= x && station.x < 1);
      const h = stations[e + 1].x - stations[e].x;
      const [w] = hermite((x - stations[e].x) / h, h);
      const nodal = w.map((_, i) => vectors[mode][free.indexOf(2 * e + i)] ?? 0);
      return w.reduce((sum, value, i) => sum + value * nodal[i], 0) / Math.sqrt(normOf(mode));
    },
    stretch: (mode) => energy(g, mode) / normOf(mode),
  };
}
