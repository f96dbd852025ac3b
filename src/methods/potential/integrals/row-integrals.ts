/** One element's integrals for many collocation points: on the SIMD kernel, but for the near ones. */
import type { Parabola } from "../../../geometry/plane/element.js";
import type { Workspace } from "../../../numerics/kernel/workspace.js";
import { ElementIntegrator } from "./element-integrals.js";
import { ElementView } from "./analytic-moments.js";
import { loadElement, trueLength, type Elements, type NodalValues } from "../mesh/element.js";
import { elementRule, MOST_GAUSS_POINTS, RULE_ROW, RuleChoice } from "./gauss-rules.js";
import { multipoleKernel, type MultipoleKernel } from "../../../numerics/multipole/kernel.js";
import {
  DOUBLE,
  LAYERS,
  RULE_POINT,
  TANGENT,
  WEIGHTS,
} from "../../../numerics/multipole/kernel.js";
import type { System } from "../system/system.js";

/** Elements, and points on them. */
export type Collocation = Elements & Pick<System, "points" | "homes" | "xis">;

/** Integrates one element after another for a block of rows. */
export class RowIntegrator {
  /** Where `integrate` puts its `LAYERS` lists, each with a number for every row, and their distance. */
  integrals = 0;
  stride = 0;
  private readonly near: ElementIntegrator;
  private readonly choice: RuleChoice;
  private readonly z = new ElementView();
  private rows!: Int32Array;
  private nearRows = new Int32Array(0);
  private space!: Workspace;
  private kernel!: MultipoleKernel;
  private targets = 0;
  private rule = 0;
  private factors = 0;

  constructor(
    private readonly system: Collocation,
    tolerance: number,
  ) {
    this.near = new ElementIntegrator(system, false, tolerance);
    this.choice = new RuleChoice(system.stretch, system.order, tolerance);
  }

  static room(rows: number): number {
    return (2 + LAYERS) * rows + RULE_POINT * MOST_GAUSS_POINTS + 64;
  }

  /** Turns to a block of rows. */
  prepare(space: Workspace, rows: Int32Array): void {
    [this.rows, this.space, this.kernel] = [rows, space, multipoleKernel(space)];
    if (this.nearRows.length < rows.length) this.nearRows = new Int32Array(2 * rows.length);
    this.targets = space.take(2 * rows.length);
    for (let k = 0; k < 2 * rows.length; k++) {
      space.heap[this.targets + k] = this.system.points[2 * rows[k >> 1] + (k & 1)];
    }
    this.rule = space.take(RULE_POINT * MOST_GAUSS_POINTS);
    this.factors = space.take(LAYERS);
    this.stride = rows.length + (rows.length % 2);
    this.integrals = space.zeros(LAYERS * this.stride);
  }

  integrate(e: number): void {
    const { rows, nearRows, targets, integrals, stride, near, choice, z } = this;
    const { heap } = this.space;
    const { homes, xis } = this.system;
    loadElement(this.system, e, z);
    const { cx, cy } = z;
    choice.consider(z);
    const reach = choice.reach * choice.reach;
    let nearCount = 0,
      nearestFar = Infinity;
    for (let r = 0, count = rows.length; r < count; r++) {
      const dx = heap[targets + 2 * r] - cx,
        dy = heap[targets + 2 * r + 1] - cy;
      const square = dx * dx + dy * dy;
      if (square < reach) nearRows[nearCount++] = r;
      else if (square < nearestFar) nearestFar = square;
    }
    if (nearestFar < Infinity) this.integrateFar(z, choice.pointsFor(Math.sqrt(nearestFar)));
    for (let k = 0; k < nearCount; k++) {
      const r = nearRows[k];
      const onElement = homes[rows[r]] === e ? xis[rows[r]] : NaN;
      near.integrate(e, heap[targets + 2 * r], heap[targets + 2 * r + 1], onElement);
      // Unused layers too, where Gauss's rule may have left a NaN.
      for (let j = 0; j < DOUBLE; j++) {
        heap[integrals + stride * j + r] = near.single[j];
        heap[integrals + stride * (DOUBLE + j) + r] = near.double[j];
      }
    }
  }

  /**
   * After `integrate(e)`: each row's Σ singleⱼ·fluxⱼ − Σ doubleⱼ·φⱼ is added to a list in the
   * heap, and its Σ doubleⱼ to another.
   */
  addSums(e: number, { flux, potential }: NodalValues, sums: number, angles: number): void {
    const { factors, integrals, stride } = this;
    const { heap, kernel } = this.space;
    const [nodes, count] = [this.system.order + 1, this.rows.length];
    for (let j = 0; j < DOUBLE; j++) {
      heap[factors + j] = j < nodes ? flux[e * nodes + j] : 0;
      heap[factors + DOUBLE + j] = j < nodes ? -potential[e * nodes + j] : 0;
    }
    kernel.gevm(LAYERS, count, 1, factors, 1, integrals, stride, sums);
    heap[factors] = 1;
    kernel.gevm(nodes, count, 1, factors, 0, integrals + DOUBLE * stride, stride, angles);
  }

  private integrateFar(z: Parabola, points: number): void {
    const { kernel, rule, targets, integrals, stride } = this;
    const { heap } = this.space;
    const { startX, startY, ax, ay, bx, by } = z;
    const table = elementRule(this.system.order, points);
    for (let g = 0, at = rule; g < table.length; g += RULE_ROW, at += RULE_POINT) {
      const xi = table[g],
        dx = bx + 2 * xi * ax,
        dy = by + 2 * xi * ay;
      heap[at] = (xi + 1) * (bx + (xi - 1) * ax);
      heap[at + 1] = (xi + 1) * (by + (xi - 1) * ay);
      heap[at + TANGENT] = dx;
      heap[at + TANGENT + 1] = dy;
      const length = trueLength(dx, dy, this.system.stretch);
      for (let j = 0; j < DOUBLE; j++) {
        heap[at + WEIGHTS + j] = table[g + 1 + j] * length;
        heap[at + WEIGHTS + DOUBLE + j] = table[g + 1 + j];
      }
    }
    const count = this.rows.length;
    kernel.integrateLayers(points, rule, startX, startY, count, targets, integrals, stride);
  }
}
