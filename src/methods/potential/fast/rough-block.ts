/**
 * Square blocks of the matrix for the preconditioner, which needs few digits, and so no integrals.
 * The near field has the hard entries already. For the others, a node is a point charge and dipole.
 */
import type { Workspace } from "../../../numerics/kernel/workspace.js";
import {
  multipoleKernel,
  SOURCE,
  type MultipoleKernel,
} from "../../../numerics/multipole/kernel.js";
import { sharedFloat64 } from "../../../numerics/pool/shared.js";
import { NODES } from "../../../geometry/plane/element.js";
import { elementOf, trueLength } from "../mesh/element.js";
import { freeTerm, type System } from "../system/system.js";
import { ROW_PLACE, type NearField } from "./near-field.js";

/** ∫ Nⱼ dξ, by order. */
const NODE_WEIGHTS = [[2], [1, 1], [1 / 3, 4 / 3, 1 / 3]];

/** A point's strengths are its charge and the two parts of its dipole. */
const STRENGTHS = 3;

/** Adds a slot's strengths to those at `list[at]`. */
function addSlot(system: System, slot: number, list: Float64Array, at: number): void {
  const { order, stretch, shares } = system;
  const node = slot % (order + 1);
  const { ax, ay, bx, by } = elementOf(system, (slot - node) / (order + 1));
  const dx = NODE_WEIGHTS[order][node] * (bx + 2 * NODES[order][node] * ax),
    dy = NODE_WEIGHTS[order][node] * (by + 2 * NODES[order][node] * ay);
  list[at] += shares.flux[slot] * trueLength(dx, dy, stretch);
  list[at + 1] += shares.potential[slot] * dy;
  list[at + 2] -= shares.potential[slot] * dx;
}

/** The strengths of every unknown. */
export function pointStrengths(system: System): Float64Array {
  const strengths = sharedFloat64(STRENGTHS * system.size);
  for (let slot = 0; slot < system.unknownOf.length; slot++)
    addSlot(system, slot, strengths, STRENGTHS * system.unknownOf[slot]);
  return strengths;
}

/** What the entries are taken from. */
export interface RoughMatrix {
  system: System;
  near: NearField;
  strengths: Float64Array;
}

/** Puts together one block after another, each in a workspace and column by column. */
export class RoughBlocks {
  /** The place of each unknown in the block at hand, counted from 1. The others have 0. */
  private readonly placeOf: Int32Array;
  private unknowns: readonly number[] = [];
  private heap!: Float64Array;
  private kernel!: MultipoleKernel;
  private block = 0;
  private targets = 0;
  private source = 0;
  private spare = 0;

  constructor(private readonly matrix: RoughMatrix) {
    this.placeOf = new Int32Array(matrix.system.size);
  }

  static room(n: number): number {
    return n * (n + 4) + 64;
  }

  /** Returns where the block is. Its kernel is ln r − `shift`. */
  assemble(space: Workspace, unknowns: readonly number[], shift: number): number {
    const n = unknowns.length;
    [this.unknowns, this.heap, this.kernel] = [unknowns, space.heap, multipoleKernel(space)];
    this.block = space.zeros(n * n + 1);
    this.targets = space.take(2 * n);
    this.source = space.take(SOURCE);
    this.spare = space.take(2 * n);
    this.mark(true);
    this.fillFromPoints();
    for (let row = 0; row < n;) row = this.fillFromNearField(row);
    this.addRest(shift, space);
    this.mark(false);
    return this.block;
  }

  private mark(inside: boolean): void {
    const { unknowns, placeOf } = this;
    for (let k = 0; k < unknowns.length; k++) placeOf[unknowns[k]] = inside ? k + 1 : 0;
  }

  private fillFromPoints(): void {
    const { unknowns, heap, block, targets, source } = this;
    const { system, strengths } = this.matrix;
    const n = unknowns.length;
    for (let k = 0; k < 2 * n; k++)
      heap[targets + k] = system.points[2 * unknowns[k >> 1] + (k & 1)];
    for (let k = 0; k < n; k++) {
      this.moveSource(k);
      for (let j = 0; j < STRENGTHS; j++)
        heap[source + 2 + j] = strengths[STRENGTHS * unknowns[k] + j];
      // The kernel takes two rows at a time, so an odd column spills into the next.
      heap[block + n * k] = 0;
      this.kernel.addDirect(1, source, n, targets, block + n * k);
    }
  }

  /** Overwrites the near entries of the rows from `top` on that lie in one leaf, and returns their end. */
  private fillFromNearField(top: number): number {
    const { unknowns, heap, block, spare, placeOf } = this;
    const { groups, places } = this.matrix.near;
    const n = unknowns.length;
    const place = ROW_PLACE * unknowns[top];
    const group = places[place],
      first = places[place + 1];
    let end = top + 1;
    for (; end < n; end++) {
      const next = ROW_PLACE * unknowns[end];
      if (places[next] !== group || places[next + 1] !== first) break;
    }
    const { columns, farSlots, values } = groups[group];
    for (let c = first, last = places[place + 2]; c < last; c++) {
      const column = placeOf[columns[c]] - 1;
      if (column < 0) continue;
      const partial = farSlots[c] >= 0;
      if (partial) this.fieldOfSlot(farSlots[c], column, top, end);
      for (let row = top; row < end; row++) {
        const stored = values[places[ROW_PLACE * unknowns[row] + 3] + 4 * (c - first)];
        heap[block + n * column + row] = partial ? stored + heap[spare + row] : stored;
      }
    }
    return end;
  }

  /** Puts what one slot of a column adds to some rows into `spare`. */
  private fieldOfSlot(slot: number, column: number, top: number, end: number): void {
    const { heap, source, spare } = this;
    this.moveSource(column);
    heap[source + 2] = heap[source + 3] = heap[source + 4] = 0;
    addSlot(this.matrix.system, slot, heap, source + 2);
    for (let row = top; row < end; row++) heap[spare + row] = 0;
    this.kernel.addDirect(1, source, end - top, this.targets + 2 * top, spare + top);
  }

  private moveSource(column: number): void {
    const { heap, source, targets } = this;
    heap[source] = heap[targets + 2 * column];
    heap[source + 1] = heap[targets + 2 * column + 1];
  }

  /** The free terms, and the shift of the logarithm. */
  private addRest(shift: number, space: Workspace): void {
    const { unknowns, heap, block } = this;
    const { system, strengths } = this.matrix;
    const n = unknowns.length;
    const charges = this.spare,
      ones = charges + n;
    for (let k = 0; k < n; k++) {
      heap[block + n * k + k] += freeTerm(system, unknowns[k]);
      heap[charges + k] = strengths[STRENGTHS * unknowns[k]];
      heap[ones + k] = 1;
    }
    if (shift !== 0) space.kernel.rankOne(n, n, -shift, charges, ones, block, n);
  }
}
