/** H·(u − Ψα) = G·(t − Pα) on panels. It answers as the paper's system does, in system/system.ts. */
import type { PlanePoint } from "../../../../geometry/plane/curves.js";
import type { Monitor } from "../../../../numerics/contract.js";
import { dot } from "../../../../numerics/dense/entries.js";
import { factorReal } from "../../../../numerics/dense/lu.js";
import type { InfluenceRows } from "../../integrals/influence.js";
import type { Physics } from "../../mesh/model.js";
import { restrain, rigidMotions } from "../../system/supports.js";
import { add, resident, residentZeros, rowsOf, subtract } from "../../system/arrays.js";
import { withInertiaRelief } from "../../system/system.js";
import type { ElasticSystem, Response } from "../../system/system.js";
import { basisMatrices, type Basis, type Sample } from "./basis.js";
import { forceFitter } from "./fit.js";
import { rowFiller } from "./influence.js";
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
function completeDiagonal(h: Float64Array, width: number, rigid: Float64Array[], p: number): void {
  const size = h.length / width;
  const own = (motion: Float64Array): Float64Array => motion.subarray(p * width, (p + 1) * width);
  for (let i = 0; i < width; i++) h[i * size + p * width + i] += 0.5;
  rigid.forEach((motion, m) => {
    // At the node, a second motion is made square to the first, so that neither undoes the other.
    if (m > 0) {
      const share = dot(own(motion), own(rigid[0])) / dot(own(rigid[0]), own(rigid[0]));
      motion = motion.map((value, j) => value - share * rigid[0][j]);
    }
    const here = own(motion);
    for (let i = 0; i < width; i++) {
      const rest = dot(h.subarray(i * size, (i + 1) * size), motion) / dot(here, here);
      for (let k = 0; k < width; k++) h[i * size + p * width + k] -= rest * here[k];
    }
  });
}

function assemble(
  { panels, basis }: PanelModel,
  nodes: PanelNode[],
  sources: (PanelNode | PlanePoint)[],
  progress: (done: number) => void,
): InfluenceRows {
  const width = basis.components.length;
  const block = width * width * nodes.length;
  const h = residentZeros(width * sources.length, width * nodes.length);
  const g = residentZeros(width * sources.length, width * nodes.length);
  const rigid = rigidMotions(basis).map((move) => sampleAt(basis, nodes, move));
  const fillRows = rowFiller(panels, basis);
  for (let p = 0; p < sources.length; p++) {
    const [from, to] = [p * block, (p + 1) * block];
    const rows = { h: h.subarray(from, to), g: g.subarray(from, to) };
    fillRows(sources[p], rows);
    if (sources === nodes) completeDiagonal(rows.h, width, rigid, p);
    if (p % 64 === 0) progress(p / sources.length);
  }
  return { h, g };
}

/** Exchanges some rows of two matrices. */
function exchangeRows(a: Float64Array, b: Float64Array, rows: number[], columns: number): void {
  for (const row of rows) {
    for (let at = row * columns; at < (row + 1) * columns; at++) {
      const value = a[at];
      a[at] = b[at];
      b[at] = value;
    }
  }
}

/** For known values of the field without body force, finds the others (eq. 38). */
function boundarySolver(
  { h, g }: InfluenceRows,
  size: number,
  held: number[],
  motions: Float64Array[],
  pins: number[],
): (known: Float64Array, columns: number, direct?: Float64Array) => Float64Array {
  for (let i = 0; i < size; i++) {
    for (const j of held) {
      const value = h[i * size + j];
      h[i * size + j] = -g[i * size + j];
      g[i * size + j] = -value;
    }
    pins.forEach((pin, m) => (h[i * size + pin] = motions[m][i]));
  }
  const lu = factorReal(h, size, { allowSingular: true, illConditioned: true });
  const fromKnown = resident(g, size, size);
  return (known, columns, direct) => {
    const right = fromKnown.times(known, columns);
    if (direct) add(right, direct.subarray(0, size));
    return lu.solve(right, columns);
  };
}

/** Factored equations on panels. */
export interface PanelSystem extends ElasticSystem<PanelLoad> {
  /** The basis's forces at the samples, with a column for each term. */
  forces: Float64Array;
}

/** Without `inside`, a response has displacements only at the nodes, and zeros at the samples. */
export function factorPanels(
  model: PanelModel,
  inside: boolean,
  progress: Monitor["progress"],
): PanelSystem {
  const { basis, samples, holds } = model;
  const nodes = nodesOf(model.panels);
  const isHeld = heldAt(basis, holds, nodes);
  const held = [...isHeld.keys()].filter((i) => isHeld[i]);
  const [size, terms] = [isHeld.length, basis.terms.length];
  const sampled = samples.length * basis.components.length;
  const motions = motionsOf(basis, holds, nodes, samples);
  const { pins } = restrain(motions, [...isHeld.keys()]);

  const onBoundary = assemble(model, nodes, nodes, (done) => progress("assembly", done / 2));
  const points = inside ? samples.map(({ point }) => point) : [];
  const within = assemble(model, nodes, points, (done) => progress("assembly", (1 + done) / 2));
  progress("factoring", 0);
  const solve = boundarySolver(onBoundary, size, held, motions, pins);
  const [atNodes, atSamples] = [basisMatrices(basis, nodes), basisMatrices(basis, samples)];
  const fit = forceFitter(basis, { samples, ...atSamples }, { samples: nodes, ...atNodes });
  const [psi, p] = [atNodes.displacement, atNodes.traction].map((a) => resident(a, size, terms));
  const psiInside = resident(atSamples.displacement, sampled, terms);
  const [double, single] = [within.h, within.g].map((a) => resident(a, a.length / size, size));
  progress("factoring", 1);

  function pinned(force: Float64Array, columns = 1, load?: PanelLoad): Response {
    const coefficients = fit(force.subarray(size * columns), columns);
    const up = psi.times(coefficients, columns);
    const particular = p.times(coefficients, columns);
    // What is known is the traction, but the displacement where that is held.
    exchangeRows(particular, up.slice(), held, columns);
    const t = load?.known.slice() ?? new Float64Array(particular.length);
    subtract(t, particular);
    const u = solve(t, columns, load?.direct);
    const acceleration = rowsOf(u, pins, columns);
    for (const pin of pins) u.fill(0, pin * columns, (pin + 1) * columns);
    exchangeRows(u, t, held, columns);
    const homogeneous = new Float64Array(force.length);
    homogeneous.set(u);
    const displacement = homogeneous.slice();
    add(displacement, up);
    if (inside) {
      displacement.set(single.times(t, columns), u.length);
      subtract(displacement, double.times(u, columns), u.length);
      add(displacement, psiInside.times(coefficients, columns), u.length);
      if (load) add(displacement, load.direct.subarray(size), size);
    }
    return { displacement, coefficients, homogeneous, homogeneousTraction: t, acceleration };
  }
  const respond = withInertiaRelief(pinned, motions);
  return { motions, freedoms: terms >> 1, respond, forces: atSamples.force };
}
