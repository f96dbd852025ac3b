/** The modal coordinates of a system during integration, and the way to and from the physical ones. */
import type { Matrix } from "ml-matrix";
import { flatten, product } from "../../../numerics/dense/small.js";
import {
  modalMatrix,
  modalStiffness,
  type NormalModes,
} from "../../../numerics/eigen/symmetric.js";
import { coupledGroups, type ModeGroup } from "./response.js";
import { SparseRows } from "../../../numerics/sparse/sparse-rows.js";
import type { State } from "../steps/stepper.js";
import type { LinearPart } from "../problem.js";

/** The state and the forces in modal coordinates, eq. 3. */
export class ModalState {
  readonly size: number;
  readonly count: number;
  /** q, q̇, and then the modal force at each node. */
  readonly values: Float64Array;
  private readonly loads: Float64Array;
  private readonly shapes: Float64Array;
  /** ΦᵀM, which takes physical vectors to modal ones. */
  private readonly inverse: SparseRows;
  private readonly groups: ModeGroup[];
  private readonly physical: State;
  private stale = true;

  constructor(
    system: LinearPart,
    modes: NormalModes,
    start: State,
    private readonly nodes: number,
  ) {
    const { rows: n, columns: m } = modes.shapes;
    [this.size, this.count] = [n, m];
    this.shapes = flatten(modes.shapes);
    const damping = modalMatrix(system.damping, modes.shapes);
    this.groups = coupledGroups(damping, modalStiffness(system.stiffness, modes));
    this.values = new Float64Array((2 + nodes) * m);
    this.loads = new Float64Array(this.values.length);
    this.physical = { x: new Float64Array(n), v: new Float64Array(n) };
    this.inverse = SparseRows.from(product(modes.shapes.transpose(), system.mass));
    this.place(start.x);
    this.inverse.times(start.v, this.values.subarray(m));
  }

  /** Joins a matrix for each group into one that acts on `values`, and gives `blocks` modal vectors. */
  assemble(blocks: number, build: (group: ModeGroup) => Matrix): SparseRows {
    const m = this.count;
    const homes: { modes: number[]; matrix: Matrix; place: number }[] = new Array(m);
    for (const group of this.groups) {
      const [modes, matrix] = [group.modes, build(group)];
      modes.forEach((mode, place) => (homes[mode] = { modes, matrix, place }));
    }
    return new SparseRows(blocks * m, (row, put) => {
      const { modes, matrix, place } = homes[row % m];
      const g = modes.length;
      for (let j = 0; j < matrix.columns; j++) {
        put(Math.floor(j / g) * m + modes[j % g], matrix.get(Math.floor(row / m) * g + place, j));
      }
    });
  }

  /** Adds Φᵀf at each node. Forces often act on a few coordinates only. */
  private project(forces: Float64Array, out: Float64Array): void {
    const { size: n, count: m, shapes } = this;
    for (let node = 0; node < this.nodes; node++) {
      const to = (2 + node) * m;
      for (let i = 0; i < n; i++) {
        const f = forces[node * n + i];
        if (f !== 0) for (let k = 0; k < m; k++) out[to + k] += f * shapes[i * m + k];
      }
    }
  }

  setLoads(loads: Float64Array): void {
    for (let k = 0; k < this.loads.length; k++) this.loads[k] = 0;
    this.project(loads, this.loads);
  }

  setForces(forces: Float64Array): void {
    const { values, loads } = this;
    for (let k = 2 * this.count; k < values.length; k++) values[k] = loads[k];
    this.project(forces, values);
  }

  /** Φ times the modal vector number `from`, into the physical vector number `to`. */
  expand(modal: Float64Array, from: number, out: Float64Array, to: number): void {
    const { size: n, count: m, shapes } = this;
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let k = 0; k < m; k++) sum += shapes[i * m + k] * modal[from * m + k];
      out[to * n + i] = sum;
    }
  }

  /** Adds the changes of q and q̇. */
  advance(change: Float64Array): void {
    for (let k = 0; k < change.length; k++) this.values[k] += change[k];
    this.stale = true;
  }

  place(x: Float64Array): void {
    this.inverse.times(x, this.values);
    this.stale = true;
  }

  restore(saved: Float64Array): void {
    for (let k = 0; k < saved.length; k++) this.values[k] = saved[k];
    this.stale = true;
  }

  state(): State {
    if (this.stale) {
      this.expand(this.values, 0, this.physical.x, 0);
      this.expand(this.values, 1, this.physical.v, 0);
      this.stale = false;
    }
    return this.physical;
  }
}
