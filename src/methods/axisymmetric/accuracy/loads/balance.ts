/** Whether the load on a body that is free to move is balanced, by integration and with no solve. */
import { factorReal } from "../../../../numerics/dense/lu.js";
import type { Loads } from "../../loads.js";
import type { Domain } from "../converge.js";
import { firstStretches, type SmoothTest } from "../panels/layout.js";
import { makePanels, nodesOf } from "../panels/panel.js";
import { heldAt, motionsOf, sampleAt } from "../panels/system.js";
import { patchRule, type Patch } from "./patches.js";

/** A load that is out of balance by less is taken to be meant as balanced. */
export const MOST_IMBALANCE = 0.005;

/** The inertia that would balance the load, over the load, both by their mean sizes. */
export function imbalanceOf(
  domain: Domain,
  loads: Loads,
  isSmooth: SmoothTest,
  patches: Patch[],
): number {
  const { section, physics, curves, holds } = domain;
  const stretches = firstStretches(section, curves, { isSmooth, keepMesh: false, most: 5000 });
  const nodes = nodesOf(
    makePanels(
      section,
      stretches.map((one) => ({ ...one, order: 12 })),
    ),
  );
  const samples = patches.flatMap((patch) => patchRule(patch, 8));
  const motions = motionsOf(physics, holds, nodes, samples);
  if (motions.length === 0) return 0;
  const held = heldAt(physics, holds, nodes);
  const known = sampleAt(physics, nodes, (point, { panel, normal }) =>
    loads.onPiece(panel.piece, point, normal),
  );
  const force = sampleAt(physics, samples, loads.bodyForce ?? (() => [0, 0, 0]));
  const load = Float64Array.from([...known.map((value, i) => (held[i] ? 0 : value)), ...force]);

  const width = physics.components.length;
  const weights = [...nodes, ...samples].map(({ weight }) => weight);
  const product = (u: Float64Array, v: Float64Array, first: number): number =>
    u.reduce(
      (sum, x, i) => (i < first * width ? sum : sum + weights[Math.floor(i / width)] * x * v[i]),
      0,
    );
  const sizeOf = (u: Float64Array, first: number): number =>
    weights.reduce(
      (sum, w, p) =>
        p < first ? sum : sum + w * Math.hypot(...u.subarray(p * width, (p + 1) * width)),
      0,
    );
  const mass = Float64Array.from(
    motions.flatMap((u) => motions.map((v) => product(u, v, nodes.length))),
  );
  const accelerations = factorReal(mass, motions.length).solve(
    Float64Array.from(motions, (u) => product(u, load, 0)),
  );
  const inertia = load.map((_, i) =>
    motions.reduce((sum, u, m) => sum + u[i] * accelerations[m], 0),
  );
  return sizeOf(inertia, nodes.length) / (sizeOf(load, 0) || 1);
}

/** Refuses a load that would set a free body moving. */
export function requireBalance(imbalance: number): void {
  if (imbalance <= MOST_IMBALANCE) return;
  throw new RangeError(
    `The body is unrestrained: it is free to move, and ${(100 * imbalance).toPrecision(3)} % of ` +
      "its load is out of balance. Make a piece fixed, or balance the load.",
  );
}
