/** One element's integrals for many collocation points: on the SIMD kernel, but for the near ones. */
import { shapeFunction } from "../../../geometry/plane/element.js";
import type { Workspace } from "../../../numerics/kernel/workspace.js";
import { ElementIntegrator } from "./element-integrals.js";
import { elementOf, jacobian, type Elements } from "../mesh/element.js";
import { MOST_GAUSS_POINTS, RuleChoice } from "./gauss-rules.js";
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
  private readonly near: ElementIntegrator;
  private readonly choice: RuleChoice;
  private rows!: Int32Array;
  private heap!: Float64Array;
  private kernel!: MultipoleKernel;
  private targets = 0;
  private rule = 0;
  private integrals = 0;

  constructor(
    private readonly system: Collocation,
    tolerance: number,
  ) {
    this.near = new ElementIntegrator(system, false, tolerance);
    this.choice = new RuleChoice(system.stretch, system.order, tolerance);
  }

  static room(rows: number): number {
    return (2 + LAYERS) * rows + RULE_POINT * MOST_GAUSS_POINTS + 32;
  }

  /** Returns where `integrate` will put the `LAYERS` integrals of each row. */
  prepare(space: Workspace, rows: Int32Array): number {
    [this.rows, this.heap, this.kernel] = [rows, space.heap, multipoleKernel(space)];
    this.targets = space.take(2 * rows.length);
    for (let k = 0; k < 2 * rows.length; k++) {
      this.heap[this.targets + k] = this.system.points[2 * rows[k >> 1] + (k & 1)];
    }
    this.rule = space.take(RULE_POINT * MOST_GAUSS_POINTS);
    return (this.integrals = space.take(LAYERS * (rows.length + 1)));
  }

  integrate(e: number): void {
    const { heap, rows, targets, integrals, near, choice, kernel } = this;
    const { homes, xis, order, stretch } = this.system;
    const z = elementOf(this.system, e);
    const { startX, startY, ax, ay, bx, by, cx, cy } = z;
    choice.consider(z);
    const reach = choice.reach * choice.reach;
    const nearRows: number[] = [];
    let nearestFar = Infinity;
    for (let r = 0; r < rows.length; r++) {
      const dx = heap[targets + 2 * r] - cx,
        dy = heap[targets + 2 * r + 1] - cy;
      const square = dx * dx + dy * dy;
      if (square < reach) nearRows.push(r);
      else if (square < nearestFar) nearestFar = square;
    }

    if (nearestFar < Infinity) {
      const { nodes, weights } = choice.ruleAt(Math.sqrt(nearestFar));
      for (let g = 0, at = this.rule; g < nodes.length; g++, at += RULE_POINT) {
        const xi = nodes[g];
        heap[at] = (xi + 1) * (bx + (xi - 1) * ax);
        heap[at + 1] = (xi + 1) * (by + (xi - 1) * ay);
        heap[at + TANGENT] = bx + 2 * xi * ax;
        heap[at + TANGENT + 1] = by + 2 * xi * ay;
        const length = jacobian(z, xi, stretch);
        for (let j = 0; j < 3; j++) {
          const weight = j <= order ? weights[g] * shapeFunction(order, j, xi) : 0;
          heap[at + WEIGHTS + j] = weight * length;
          heap[at + WEIGHTS + DOUBLE + j] = weight;
        }
      }
      const count = rows.length;
      kernel.integrateLayers(nodes.length, this.rule, startX, startY, count, targets, integrals);
    }
    for (const r of nearRows) {
      const onElement = homes[rows[r]] === e ? xis[rows[r]] : NaN;
      near.integrate(e, heap[targets + 2 * r], heap[targets + 2 * r + 1], onElement);
      for (let j = 0; j <= order; j++) {
        heap[integrals + LAYERS * r + j] = near.single[j];
        heap[integrals + LAYERS * r + DOUBLE + j] = near.double[j];
      }
    }
  }
}
