/** One element's integrals for many collocation points: on the SIMD kernel, but for the near ones. */
import type { Workspace } from "../../../numerics/kernel/workspace.js";
import { ElementIntegrator } from "./element-integrals.js";
import { shapeFunction, trueLength } from "../mesh/element.js";
import { MOST_GAUSS_POINTS, RuleChoice } from "./gauss-rules.js";
import { multipoleKernel, type MultipoleKernel } from "../../../numerics/multipole/kernel.js";
import type { System } from "../system/system.js";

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
    private readonly system: System,
    tolerance: number,
  ) {
    this.near = new ElementIntegrator(system, false, tolerance);
    this.choice = new RuleChoice(system.stretch, system.order, tolerance);
  }

  static room(rows: number): number {
    return 8 * rows + 10 * MOST_GAUSS_POINTS + 32;
  }

  /** Returns where `integrate` will put three `single` and three `double` integrals for each row. */
  prepare(space: Workspace, rows: Int32Array): number {
    [this.rows, this.heap, this.kernel] = [rows, space.heap, multipoleKernel(space)];
    this.targets = space.take(2 * rows.length);
    for (let k = 0; k < 2 * rows.length; k++) {
      this.heap[this.targets + k] = this.system.points[2 * rows[k >> 1] + (k & 1)];
    }
    this.rule = space.take(10 * MOST_GAUSS_POINTS);
    return (this.integrals = space.take(6 * (rows.length + 1)));
  }

  integrate(e: number): void {
    const { heap, rows, targets, integrals, near, choice } = this;
    const { shapes, homes, xis, order, stretch } = this.system;
    const x = shapes[6 * e],
      y = shapes[6 * e + 1];
    const ax = shapes[6 * e + 4],
      ay = shapes[6 * e + 5];
    const bx = (shapes[6 * e + 2] - x) / 2,
      by = (shapes[6 * e + 3] - y) / 2;
    choice.consider(ax, ay, bx, by);
    const reach = choice.reach * choice.reach;
    const nearRows: number[] = [];
    let nearestFar = Infinity;
    for (let r = 0; r < rows.length; r++) {
      const dx = heap[targets + 2 * r] - x - bx + ax,
        dy = heap[targets + 2 * r + 1] - y - by + ay;
      const square = dx * dx + dy * dy;
      if (square < reach) nearRows.push(r);
      else if (square < nearestFar) nearestFar = square;
    }

    if (nearestFar < Infinity) {
      const rule = choice.ruleAt(Math.sqrt(nearestFar));
      for (let g = 0, at = this.rule; g < rule.length; g += 2, at += 10) {
        const xi = rule[g];
        heap[at] = (xi + 1) * (bx + (xi - 1) * ax);
        heap[at + 1] = (xi + 1) * (by + (xi - 1) * ay);
        const length = trueLength(
          (heap[at + 2] = bx + 2 * xi * ax),
          (heap[at + 3] = by + 2 * xi * ay),
          stretch,
        );
        for (let j = 0; j < 3; j++) {
          heap[at + 7 + j] = j <= order ? rule[g + 1] * shapeFunction(order, j, xi) : 0;
          heap[at + 4 + j] = heap[at + 7 + j] * length;
        }
      }
      this.kernel.integrateLayers(
        rule.length / 2,
        this.rule,
        x,
        y,
        rows.length,
        targets,
        integrals,
      );
    }
    for (const r of nearRows) {
      near.integrate(
        e,
        heap[targets + 2 * r],
        heap[targets + 2 * r + 1],
        homes[rows[r]] === e ? xis[rows[r]] : NaN,
      );
      for (let j = 0; j <= order; j++) {
        heap[integrals + 6 * r + j] = near.single[j];
        heap[integrals + 6 * r + 3 + j] = near.double[j];
      }
    }
  }
}
