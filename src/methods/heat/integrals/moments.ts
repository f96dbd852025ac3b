/** The integrals over the surface that belong to one source point, in a form that serves every s. */
import { visitCell, type Cell } from "../../../geometry/faces/cells.js";
import {
  lineShapes,
  MAX_ORDER,
  SHAPES,
  STRIDE,
  WEIGHT,
  type FaceElement,
} from "../../../geometry/faces/element.js";
import type { FaceMesh } from "../../../geometry/faces/mesh.js";
import { singularPoints, visitAround } from "../../../geometry/faces/singular.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import { sharedInt32 } from "../../../numerics/pool/shared.js";
import type { KernelShapes } from "./kernels.js";
import { TERMS } from "./radial.js";
import type { MomentRow } from "./row.js";

const SLOTS = Array.from({ length: MAX_ORDER + 1 }, (_, n) => [...Array(n).keys()]);

/** Integrates shape function × kernel shape × Chebyshev polynomial of r, for each node and panel. */
export class MomentIntegrator {
  private readonly sums: Float64Array;
  /** The first panel that each node's elements reach, and the one after the last. */
  private readonly reach: Int32Array;
  private readonly shapes: Float64Array;
  private readonly direction = new Float64Array(3);
  /** Like `sums`, for one line of a product element. */
  private readonly line: Float64Array;
  private readonly alongU = new Float64Array(MAX_ORDER);
  /** The panels that the latest points reached. */
  private first = 0;
  private end = 0;

  constructor(
    private readonly mesh: FaceMesh,
    private readonly panels: readonly number[],
    private readonly kernels: KernelShapes,
  ) {
    this.sums = new Float64Array(mesh.nodes.length * panels.length * kernels.count * TERMS);
    this.line = new Float64Array(MAX_ORDER * panels.length * kernels.count * TERMS);
    this.reach = new Int32Array(2 * mesh.nodes.length);
    this.shapes = new Float64Array(kernels.count);
  }

  /** For a node of the mesh, in memory that all threads share. */
  atNode(index: number, decayLength: number): MomentRow {
    const { point, u, v } = this.mesh.nodes[index];
    const add = this.start(point);
    for (const cell of this.mesh.cells) {
      const { element } = cell;
      if (!element.nodes.includes(index)) visitCell(cell, point, 1e-9 * cell.radius, add);
      else if (element.orders) visitAround(cell, u, v, decayLength, add);
      else add(element, singularPoints(element, u, v, decayLength));
    }
    return this.finish((length) => sharedInt32(length).buffer);
  }

  /** The same for a point within one element. */
  inElement(own: Cell, u: number, v: number, decayLength: number): MomentRow {
    const point = own.element.face.point(u, v);
    const add = this.start(point);
    for (const cell of this.mesh.cells) {
      if (cell === own) visitAround(cell, u, v, decayLength, add);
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
    return (element, points) => {
      if (element.orders) return this.addProduct(source, element, points);
      this.add(source, points, 0, points.length, this.sums, element.nodes);
      this.widenReach(element.nodes);
    };
  }

  /** Points of one u are summed for the factors along v, and only then spread over those along u. */
  private addProduct(source: Vector, element: FaceElement, points: Float64Array): void {
    const { sums, line, alongU } = this;
    const [m, n] = element.orders!;
    const block = this.panels.length * TERMS;
    const blocks = n * this.kernels.count;
    for (let from = 0, to = 0; from < points.length; from = to) {
      const u = points[from + SHAPES + MAX_ORDER];
      while (to < points.length && points[to + SHAPES + MAX_ORDER] === u) to += STRIDE;
      this.add(source, points, from, to, line, SLOTS[n]);
      this.widenReach(element.nodes);
      lineShapes(m, u, alongU);
      const start = element.nodes[0] * this.kernels.count * block;
      for (let b = 0; b < blocks; b++) {
        for (
          let k = b * block + this.first * TERMS, end = b * block + this.end * TERMS;
          k < end;
          k++
        ) {
          const value = line[k];
          if (value === 0) continue;
          for (let a = 0, at = start + k; a < m; a++, at += blocks * block)
            sums[at] += alongU[a] * value;
          line[k] = 0;
        }
      }
    }
  }

  private widenReach(nodes: readonly number[]): void {
    const { reach, first, end } = this;
    for (let a = 0; a < nodes.length; a++) {
      const j = 2 * nodes[a];
      if (first < reach[j]) reach[j] = first;
      if (end > reach[j + 1]) reach[j + 1] = end;
    }
  }

  /** Adds the points between two offsets to `sums`, where their shapes belong to `nodes`. */
  private add(
    source: Vector,
    points: Float64Array,
    from: number,
    end: number,
    sums: Float64Array,
    nodes: readonly number[],
  ): void {
    const { shapes, direction: e, panels, kernels } = this;
    const { count } = kernels;
    const width = panels.length;
    let p = 0;
    let first = width;
    let last = 0;
    for (let at = from; at < end; at += STRIDE) {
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
        for (let a = 0; a < nodes.length; a++) {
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
    this.first = first;
    this.end = last + 1;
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
