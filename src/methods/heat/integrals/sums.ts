/** Adds quadrature points up into one source's moments. Most of the time on geometry is spent here. */
import { MAX_ORDER, pointShapes, STRIDE, WEIGHT } from "../../../geometry/faces/element.js";
import type { FaceElement } from "../../../geometry/faces/element.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import type { Workspace } from "../../../numerics/kernel/workspace.js";
import type { KernelShapes } from "./kernels.js";
import { TERMS } from "./radial.js";
import type { MomentRow } from "./row.js";

/** Points of one panel whose terms are shared out to the nodes together, by the dense kernel. */
const BATCH = 36;

/** The sums, node after node, panel after panel and kernel after kernel, in a borrowed workspace. */
export class MomentSums {
  /** The doubles that the workspace must have. */
  readonly size: number;
  /** The doubles for one node and panel. */
  private readonly width: number;
  /** For each panel, the points in its batch. */
  private readonly waiting: Int32Array;
  /** The first panel that each node's elements reach, and the one after the last. */
  private readonly reach: Int32Array;
  /** For each node, a bit for each kernel that wasn't 0 throughout, as q* is on the source's plane. */
  private readonly used: Int32Array;
  private readonly source = new Float64Array(3);
  private readonly direction = new Float64Array(3);
  private readonly values: Float64Array;
  private space?: Workspace;
  /** Where the workspace holds the sums, and the batches' terms and shape functions. */
  private sums = 0;
  private terms = 0;
  private shapes = 0;

  constructor(
    private readonly nodes: number,
    private readonly panels: readonly number[],
    private readonly kernels: KernelShapes,
  ) {
    this.width = kernels.count * TERMS;
    this.size = panels.length * ((nodes + BATCH) * this.width + BATCH * MAX_ORDER ** 2);
    this.waiting = new Int32Array(panels.length);
    this.reach = new Int32Array(2 * nodes);
    this.used = new Int32Array(nodes);
    this.values = new Float64Array(kernels.count);
  }

  start(space: Workspace, source: Vector): void {
    const { reach, panels, width } = this;
    this.space = space;
    this.sums = space.zeros(this.nodes * panels.length * width);
    this.terms = space.take(panels.length * BATCH * width);
    this.shapes = space.take(panels.length * BATCH * MAX_ORDER ** 2);
    this.source.set(source);
    this.used.fill(0);
    for (let j = 0; j < reach.length; j++) reach[j] = j % 2 ? 0 : panels.length;
  }

  /** Adds some points of an element. If they are its nodes, each belongs to one shape function. */
  add(element: FaceElement, points: Float64Array, atNodes: boolean, firstKernel: number): void {
    const { panels, reach, width, waiting, source, direction, values, kernels } = this;
    const { nodes } = element;
    const { heap } = this.space!;
    let p = 0;
    let first = panels.length;
    let last = 0;
    let used = 0;
    for (let i = 0, at = 0; at < points.length; i++, at += STRIDE) {
      const x = points[at] - source[0];
      const y = points[at + 1] - source[1];
      const z = points[at + 2] - source[2];
      const r = Math.sqrt(x * x + y * y + z * z);
      const inverse = 1 / r;
      direction[0] = x * inverse;
      direction[1] = y * inverse;
      direction[2] = z * inverse;
      kernels.write(values, r, direction, points, at);
      while (r > panels[p + 1]) p++;
      while (r < panels[p]) p--;
      if (p < first) first = p;
      if (p > last) last = p;

      const slot = p * BATCH + waiting[p];
      const to = atNodes ? this.place(nodes[i], p) : this.terms + slot * width;
      const t = (2 * r - panels[p] - panels[p + 1]) / (panels[p + 1] - panels[p]);
      const weight = points[at + WEIGHT] / (4 * Math.PI);
      for (let c = firstKernel; c < values.length; c++) {
        if (values[c] !== 0) used |= 1 << c;
        writeChebyshev(heap, to + c * TERMS, weight * values[c], t);
      }
      if (atNodes) continue;
      pointShapes(element, points, at, heap, this.shapes + slot * nodes.length);
      if (++waiting[p] === BATCH) this.shareOut(nodes, p, firstKernel);
    }
    for (p = first; p <= last; p++) if (waiting[p] > 0) this.shareOut(nodes, p, firstKernel);
    for (let a = 0; a < nodes.length; a++) {
      this.used[nodes[a]] |= used;
      const j = 2 * nodes[a];
      if (first < reach[j]) reach[j] = first;
      if (last >= reach[j + 1]) reach[j + 1] = last + 1;
    }
  }

  private place(node: number, panel: number): number {
    return this.sums + (node * this.panels.length + panel) * this.width;
  }

  /** Each node gains the terms that wait for panel p, times its shape function at their points. */
  private shareOut(nodes: readonly number[], p: number, firstKernel: number): void {
    const { width, waiting } = this;
    const { kernel } = this.space!;
    const skip = firstKernel * TERMS;
    const terms = this.terms + p * BATCH * width + skip;
    const shapes = this.shapes + p * BATCH * nodes.length;
    for (let a = 0; a < nodes.length; a++) {
      const to = this.place(nodes[a], p) + skip;
      kernel.gevm(waiting[p], width - skip, 1, shapes + a, nodes.length, terms, width, to);
    }
    waiting[p] = 0;
  }

  /** The blocks that hold anything, as a row. */
  pack(allocate: (words: number) => ArrayBufferLike): MomentRow {
    const { reach, used } = this;
    const { heap } = this.space!;
    const count = this.kernels.count;
    const panels = this.panels.length;
    // First count the blocks of each kernel and panel, to know where each of those lists starts.
    const next = new Int32Array(count * panels + 1);
    for (let j = 0; j < this.nodes; j++) {
      for (let c = 0; c < count; c++) {
        if (!(used[j] & (1 << c))) continue;
        for (let p = reach[2 * j]; p < reach[2 * j + 1]; p++) next[c * panels + p + 1]++;
      }
    }
    for (let list = 1; list < next.length; list++) next[list] += next[list - 1];

    const blocks = next[next.length - 1];
    const buffer = allocate(blocks * TERMS + next.length + Math.ceil(blocks / 2));
    const moments = new Float32Array(buffer, 0, blocks * TERMS);
    const starts = new Int32Array(buffer, moments.byteLength, next.length);
    const nodes = new Uint16Array(buffer, moments.byteLength + starts.byteLength, blocks);
    starts.set(next);
    for (let j = 0; j < this.nodes; j++) {
      for (let c = 0; c < count; c++) {
        if (!(used[j] & (1 << c))) continue;
        for (let p = reach[2 * j]; p < reach[2 * j + 1]; p++) {
          const block = next[c * panels + p]++;
          nodes[block] = j;
          copyBlock(heap, this.place(j, p) + c * TERMS, moments, block * TERMS);
        }
      }
    }
    // A solution keeps its integrator, which must not keep a large workspace alive.
    this.space = undefined;
    return { panels, starts, nodes, moments };
  }
}

/** Writes w·T₀(t) … w·T₇(t), by the polynomials' recurrence. */
function writeChebyshev(heap: Float64Array, at: number, w: number, t: number): void {
  const twice = 2 * t;
  const w0 = (heap[at] = w);
  const w1 = (heap[at + 1] = w * t);
  const w2 = (heap[at + 2] = twice * w1 - w0);
  const w3 = (heap[at + 3] = twice * w2 - w1);
  const w4 = (heap[at + 4] = twice * w3 - w2);
  const w5 = (heap[at + 5] = twice * w4 - w3);
  const w6 = (heap[at + 6] = twice * w5 - w4);
  heap[at + 7] = twice * w6 - w5;
}

function copyBlock(heap: Float64Array, from: number, moments: Float32Array, to: number): void {
  for (let k = 0; k < TERMS; k++) moments[to + k] = heap[from + k];
}
