/** H·(u − Ψα) = G·(t − Pα) on panels. It answers as the paper's system does, in system/system.ts. */
import type { PlanePoint } from "../../../../geometry/plane/curves.js";
import type { Monitor } from "../../../../numerics/contract.js";
import { factorReal } from "../../../../numerics/dense/lu.js";
import { residentMatrix } from "../../../../numerics/dense/products.js";
import type { InfluenceRows } from "../../integrals/influence.js";
import type { Physics } from "../../mesh/model.js";
import { restrain, rigidMotions, type Motion } from "../../system/supports.js";
import { resident, withInertiaRelief } from "../../system/system.js";
import type { ElasticSystem, Response } from "../../system/system.js";
import { basisMatrices, type Basis, type Sample } from "./basis.js";
import { forceFitter } from "./fit.js";
import { panelRows } from "./influence.js";
import { nodesOf, type Panel, type PanelNode } from "./panel.js";

/** Plain data. A field has the basis's components at each node, and then at each sample. */
export interface PanelModel {
  panels: Panel[];
  basis: Basis;
  samples: Sample[];
  /** For each piece, whether it holds r, θ and z. */
  holds: boolean[][];
}

/** One static load, as the panels take it. */
export interface PanelLoad {
  /** At the nodes: the displacement where it is held, and the traction elsewhere. */
  known: Float64Array;
  /** At the nodes and samples: the field of a body force that the basis does not carry. */
  direct: Float64Array;
}

/** A field's components at some places, in one list. */
export function sampleAt<Place extends { point: PlanePoint }>(
  { components }: Physics,
  samples: Place[],
  field: (point: PlanePoint, sample: Place) => readonly number[],
): Float64Array {
  const values = new Float64Array(components.length * samples.length);
  samples.forEach((sample, p) => {
    const vector = field(sample.point, sample);
    components.forEach((c, k) => (values[p * components.length + k] = vector[c]));
  });
  return values;
}

/** Whether each of the nodes' unknowns is held. */
export function heldAt({ components }: Physics, holds: boolean[][], nodes: PanelNode[]): boolean[] {
  return nodes.flatMap(({ panel }) => components.map((c) => holds[panel.piece][c]));
}

/** The rigid motions that the supports allow, at the nodes and then at the samples. */
export function motionsOf(
  physics: Physics,
  holds: boolean[][],
  nodes: PanelNode[],
  samples: Sample[],
): Float64Array[] {
  const held = heldAt(physics, holds, nodes).flatMap((isHeld, i) => (isHeld ? [i] : []));
  const all = rigidMotions(physics).map((move) => sampleAt(physics, [...nodes, ...samples], move));
  return restrain(all, held).left;
}

/**
 * Adds the free term, and takes the quadrature's last error off the diagonal, so that rigid motions
 * need no force at all. A slender body would magnify that error by its slenderness to the fourth.
 */
function completeDiagonal(h: Float64Array, physics: Physics, nodes: PanelNode[], p: number): void {
  const { components } = physics;
  const [width, size] = [components.length, h.length / components.length];
  for (let i = 0; i < width; i++) h[i * size + p * width + i] += 0.5;
  // About the node's own height, the motions are at right angles to each other there.
  const level = nodes[p].point[1];
  for (const move of rigidMotions(physics)) {
    const moved: Motion = ([r, z]) => move([r, z - level]);
    const motion = sampleAt(physics, nodes, moved);
    const own = motion.subarray(p * width, (p + 1) * width);
    const square = own.reduce((sum, value) => sum + value * value, 0);
    for (let i = 0; i < width; i++) {
      let rest = 0;
      for (let j = 0; j < size; j++) rest += h[i * size + j] * motion[j];
      own.forEach((value, k) => (h[i * size + p * width + k] -= (rest * value) / square));
    }
  }
}

function assemble(
  { panels, basis }: PanelModel,
  nodes: PanelNode[],
  sources: (PanelNode | PlanePoint)[],
  progress: (done: number) => void,
): InfluenceRows {
  const block = basis.components.length ** 2 * nodes.length;
  const [h, g] = [0, 1].map(() => new Float64Array(block * sources.length));
  sources.forEach((source, p) => {
    const rows = panelRows(panels, basis, source);
    if (source === nodes[p]) completeDiagonal(rows.h, basis, nodes, p);
    h.set(rows.h, p * block);
    g.set(rows.g, p * block);
    if (p % 64 === 0) progress(p / sources.length);
  });
  return { h, g };
}

/** For known values of the field without body force, finds the others (eq. 38). */
function boundarySolver(
  { h, g }: InfluenceRows,
  held: boolean[],
  motions: Float64Array[],
  pins: number[],
): (known: Float64Array, columns: number, direct?: Float64Array) => Float64Array {
  const size = held.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0, at = i * size; j < size; j++, at++) {
      if (held[j]) [h[at], g[at]] = [-g[at], -h[at]];
    }
    pins.forEach((pin, m) => (h[i * size + pin] = motions[m][i]));
  }
  const lu = factorReal(h, size, { allowSingular: true, illConditioned: true });
  const fromKnown = residentMatrix(g, size, size);
  return (known, columns, direct) => {
    const right = fromKnown.times(known, columns);
    return lu.solve(direct ? right.map((value, i) => value + direct[i]) : right, columns);
  };
}

/** Without `inside`, a response has displacements only at the nodes, and zeros at the samples. */
export function factorPanels(
  model: PanelModel,
  inside: boolean,
  progress: Monitor["progress"],
): ElasticSystem<PanelLoad> {
  const { basis, samples, holds } = model;
  const nodes = nodesOf(model.panels);
  const held = heldAt(basis, holds, nodes);
  const [size, terms] = [held.length, basis.terms.length];
  const sampled = samples.length * basis.components.length;
  const motions = motionsOf(basis, holds, nodes, samples);
  const { pins } = restrain(motions, [...held.keys()]);

  const onBoundary = assemble(model, nodes, nodes, (done) => progress("assembly", done / 2));
  const points = inside ? samples.map(({ point }) => point) : [];
  const within = assemble(model, nodes, points, (done) => progress("assembly", (1 + done) / 2));
  progress("factoring", 0);
  const solve = boundarySolver(onBoundary, held, motions, pins);
  const [atNodes, atSamples] = [basisMatrices(basis, nodes), basisMatrices(basis, samples)];
  const fit = forceFitter(basis, { samples, ...atSamples }, { samples: nodes, ...atNodes });
  const [psi, p] = [atNodes.displacement, atNodes.traction].map((a) => resident(a, size, terms));
  const psiInside = resident(atSamples.displacement, sampled, terms);
  const [double, single] = [within.h, within.g].map((a) => resident(a, a.length / size, size));
  progress("factoring", 1);

  function pinned(force: Float64Array, columns = 1, load?: PanelLoad): Response {
    const coefficients = fit(force.subarray(size * columns), columns);
    const [up, tp] = [psi.times(coefficients, columns), p.times(coefficients, columns)];
    const isHeld = (i: number): boolean => held[Math.floor(i / columns)];
    const known = up.map((value, i) => (load?.known[i] ?? 0) - (isHeld(i) ? value : tp[i]));
    const found = solve(known, columns, load?.direct);
    const acceleration = new Float64Array(pins.length * columns);
    pins.forEach((pin, m) => {
      acceleration.set(found.subarray(pin * columns, (pin + 1) * columns), m * columns);
      found.fill(0, pin * columns, (pin + 1) * columns);
    });
    const u = found.map((value, i) => (isHeld(i) ? known[i] : value));
    const t = found.map((value, i) => (isHeld(i) ? value : known[i]));
    const [homogeneous, displacement] = [0, 1].map(() => new Float64Array(force.length));
    homogeneous.set(u);
    displacement.set(u.map((value, i) => value + up[i]));
    if (inside) {
      const [fromU, particular] = [
        double.times(u, columns),
        psiInside.times(coefficients, columns),
      ];
      const values = single
        .times(t, columns)
        .map((value, i) => value - fromU[i] + particular[i] + (load?.direct[size + i] ?? 0));
      displacement.set(values, u.length);
    }
    return { displacement, coefficients, homogeneous, homogeneousTraction: t, acceleration };
  }
  return { motions, freedoms: terms >> 1, respond: withInertiaRelief(pinned, motions) };
}
