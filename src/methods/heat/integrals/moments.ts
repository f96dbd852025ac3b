/** The integrals over the surface that belong to one source point, in a form that serves every s. */
import { visitCell } from "../../../geometry/faces/cells.js";
import {
  NORMAL,
  SHAPES,
  STRIDE,
  WEIGHT,
  type FaceElement,
} from "../../../geometry/faces/element.js";
import type { FaceMesh } from "../../../geometry/faces/mesh.js";
import { singularPoints } from "../../../geometry/faces/singular.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import { sharedInt32 } from "../../../numerics/pool/shared.js";
import { TERMS } from "./radial.js";
import type { MomentRow } from "./row.js";

/** The parts of some kernels that don't depend on s, without their 1/4π. */
export interface KernelShapes {
  count: number;
  /** Given r, and the unit vector e from the source to the point `at` of `points`. */
  write(out: Float64Array, r: number, e: Float64Array, points: Float64Array, at: number): void;
}

const slope = (e: Float64Array, points: Float64Array, at: number): number =>
  e[0] * points[at + NORMAL] + e[1] * points[at + NORMAL + 1] + e[2] * points[at + NORMAL + 2];

/** u* and q*: Guo et al. (2013), eqs 11 and 12. */
export const LAYERS: KernelShapes = {
  count: 2,
  write(out, r, e, points, at) {
    out[0] = 1 / r;
    out[1] = -slope(e, points, at) / (r * r);
  },
};

/**
 * Their derivatives by each coordinate of the source (eq. 40, with √λ for λ). Three parts for each:
 * that of u*, and that of q*, go with (1 + κr)·exp(−κr); the rest of q* goes with −κ²·exp(−κr).
 */
export const LAYER_GRADIENTS: KernelShapes = {
  count: 9,
  write(out, r, e, points, at) {
    const rn = slope(e, points, at);
    for (let k = 0; k < 3; k++) {
      out[3 * k] = e[k] / (r * r);
      out[3 * k + 1] = (points[at + NORMAL + k] - 3 * rn * e[k]) / (r * r * r);
      out[3 * k + 2] = (rn * e[k]) / r;
    }
  },
};

/** Integrates shape function × kernel shape × Chebyshev polynomial of r, for each node and panel. */
export class MomentIntegrator {
  private readonly sums: Float64Array;
  /** The first panel that each node's elements reach, and the one after the last. */
  private readonly reach: Int32Array;
  private readonly shapes: Float64Array;
  private readonly direction = new Float64Array(3);

  constructor(
    private readonly mesh: FaceMesh,
    private readonly panels: readonly number[],
    private readonly kernels: KernelShapes,
  ) {
    this.sums = new Float64Array(mesh.nodes.length * panels.length * kernels.count * TERMS);
    this.reach = new Int32Array(2 * mesh.nodes.length);
    this.shapes = new Float64Array(kernels.count);
  }

  /** For a node of the mesh, in memory that all threads share. */
  atNode(index: number, decayLength: number): MomentRow {
    const { point, u, v } = this.mesh.nodes[index];
    const add = this.start(point);
    for (const cell of this.mesh.cells) {
      const { element } = cell;
      if (element.nodes.includes(index)) add(element, singularPoints(element, u, v, decayLength));
      else visitCell(cell, point, 1e-9 * cell.radius, add);
    }
    return this.finish((length) => sharedInt32(length).buffer);
  }

  /** For any point. The surface within about `smallest` of it is left out. */
  atPoint(point: Vector, smallest: number): MomentRow {
    const add = this.start(point);
    for (const cell of this.mesh.cells) visitCell(cell, point, smallest, add);
    return this.finish((length) => new ArrayBuffer(4 * length));
  }

  private start(source: Vector): (element: FaceElement, points: Float64Array) => void {
    for (let j = 0; j < this.reach.length; j++) this.reach[j] = j % 2 ? 0 : this.panels.length;
    return (element, points) => this.add(source, element.nodes, points);
  }

  private add(source: Vector, nodes: readonly number[], points: Float64Array): void {
    const { sums, reach, shapes, direction: e, panels, kernels } = this;
    const { count } = kernels;
    const width = panels.length;
    let p = 0;
    let first = width;
    let last = 0;
    for (let at = 0; at < points.length; at += STRIDE) {
      const x = points[at] - source[0];
      const y = points[at + 1] - source[1];
      const z = points[at + 2] - source[2];
      const r = Math.sqrt(x * x + y * y + z * z);
      e[0] = x / r;
      e[1] = y / r;
      e[2] = z / r;
      kernels.write(shapes, r, e, points, at);
      while (r > panels[p + 1]) p++;
      while (r < panels[p]) p--;
      if (p < first) first = p;
      if (p > last) last = p;

      // Most of a solve's time on geometry is spent here, so the eight terms are written out.
      const t1 = (2 * r - panels[p] - panels[p + 1]) / (panels[p + 1] - panels[p]);
      const t2 = 2 * t1 * t1 - 1;
      const t3 = 2 * t1 * t2 - t1;
      const t4 = 2 * t2 * t2 - 1;
      const t5 = 2 * t2 * t3 - t1;
      const t6 = 2 * t3 * t3 - 1;
      const t7 = 2 * t3 * t4 - t1;
      for (let c = 0; c < count; c++) {
        const kernel = (shapes[c] * points[at + WEIGHT]) / (4 * Math.PI);
        if (kernel === 0) continue;
        for (let a = 0; a < 8; a++) {
          const w = kernel * points[at + SHAPES + a];
          const to = ((nodes[a] * count + c) * width + p) * TERMS;
          sums[to] += w;
          sums[to + 1] += w * t1;
          sums[to + 2] += w * t2;
          sums[to + 3] += w * t3;
          sums[to + 4] += w * t4;
          sums[to + 5] += w * t5;
          sums[to + 6] += w * t6;
          sums[to + 7] += w * t7;
        }
      }
    }
    for (const node of nodes) {
      reach[2 * node] = Math.min(reach[2 * node], first);
      reach[2 * node + 1] = Math.max(reach[2 * node + 1], last + 1);
    }
  }

  /** Packs the panels that were reached, and clears the sums for the next point. */
  private finish(allocate: (words: number) => ArrayBufferLike): MomentRow {
    const { sums, reach, panels } = this;
    const { count } = this.kernels;
    const n = reach.length / 2;
    let length = 0;
    for (let j = 0; j < n; j++) length += TERMS * Math.max(0, reach[2 * j + 1] - reach[2 * j]);
    const buffer = allocate(count * length + n);
    const moments = new Float32Array(buffer, 0, count * length);
    let to = 0;
    for (let c = 0; c < count; c++) {
      for (let j = 0; j < n; j++) {
        const start = (j * count + c) * panels.length * TERMS;
        const end = start + reach[2 * j + 1] * TERMS;
        for (let from = start + reach[2 * j] * TERMS; from < end; from++) {
          moments[to++] = sums[from];
          sums[from] = 0;
        }
      }
    }
    const row = { length, moments, reach: new Uint16Array(buffer, 4 * count * length) };
    row.reach.set(reach);
    return row;
  }
}
