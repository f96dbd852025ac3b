/** Regular and nearly singular quadrature: an element is halved until its parts are far enough. */
import { gaussPanels } from "../../numerics/quadrature/panels.js";
import { passingPoints, storePoint, STRIDE, type FaceElement } from "./element.js";
import { distance, type Vector } from "./vector.js";

/** Cells down to this depth are kept, as many points share them. */
const KEPT_DEPTH = 7;
/** The distance, in a cell's radii, from which one Gauss rule serves it. */
const FAR_ENOUGH = 1.6;

/** Takes quadrature points of an element, and whether they are its own nodes, in their order. */
export type Visit = (element: FaceElement, points: Float64Array, atNodes?: boolean) => void;

/** A rectangle in an element's parameter space. */
export class Cell {
  readonly centre: Vector;
  /** Of a ball about the centre that holds the cell. */
  readonly radius: number;
  /** Its lengths along u and v. */
  readonly sides: number[];
  /** The direction, 0 for u and 1 for v, in which it is too curved for one rule; else −1. */
  readonly bent: number;
  private readonly rules: Float64Array[] = [];
  private kept?: Cell[];

  constructor(
    readonly element: FaceElement,
    private readonly u0: number,
    private readonly u1: number,
    private readonly v0: number,
    private readonly v1: number,
    private readonly depth = 0,
  ) {
    const grid = [v0, (v0 + v1) / 2, v1].flatMap((v) =>
      [u0, (u0 + u1) / 2, u1].map((u) => element.face.point(u, v)),
    );
    this.centre = grid[4];
    this.radius = Math.max(...grid.map((point) => distance(point, grid[4])));
    this.sides = [1, 3].map((k) => distance(grid[4 - k], grid[4]) + distance(grid[4], grid[4 + k]));
    // The chord is 2 % short of the two half-chords on an arc of 46°.
    const bent = [1, 3].findIndex(
      (k, i) => distance(grid[4 - k], grid[4 + k]) < 0.98 * this.sides[i],
    );
    this.bent = depth < KEPT_DEPTH ? bent : -1;
  }

  /** The order × order Gauss points, or more where a product element's polynomials need them. */
  rule(order: number): Float64Array {
    if (this.rules[order]) return this.rules[order];
    const [m, n] = this.element.orders?.map((p) => Math.max(p, order + ((p - 2) >> 1))) ?? [
      order,
      order,
    ];
    const [u, v] = [gaussPanels(m, [this.u0, this.u1]), gaussPanels(n, [this.v0, this.v1])];
    const kept = this.depth <= KEPT_DEPTH;
    const points = kept ? new Float64Array(m * n * STRIDE) : passingPoints(m * n);
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < n; j++) {
        const weight = u.weights[i] * v.weights[j];
        storePoint(this.element, u.nodes[i], v.nodes[j], weight, points, i * n + j);
      }
    }
    if (kept) this.rules[order] = points;
    return points;
  }

  /** Whether one of its rules is that of a whole product element's nodes, as it is from afar. */
  isAtNodes(points: Float64Array): boolean {
    const { u, v, nodes, orders } = this.element;
    const whole = this.u0 === u.from && this.u1 === u.to && this.v0 === v.from && this.v1 === v.to;
    return orders !== undefined && whole && points.length === nodes.length * STRIDE;
  }

  halves(): Cell[] {
    if (this.kept) return this.kept;
    const { element, u0, u1, v0, v1, depth } = this;
    const [u, v] = [(u0 + u1) / 2, (v0 + v1) / 2];
    const cutU = this.bent < 0 ? this.sides[0] >= this.sides[1] : this.bent === 0;
    const halves = [
      new Cell(element, u0, cutU ? u : u1, v0, cutU ? v1 : v, depth + 1),
      new Cell(element, cutU ? u : u0, u1, cutU ? v0 : v, v1, depth + 1),
    ];
    if (depth < KEPT_DEPTH) this.kept = halves;
    return halves;
  }
}

/**
 * Visits quadrature points for a kernel that is singular at `source`. Each cell is small against
 * its distance, which resolves exp(−κr) for every κ alike: where κ is too large for the cell, the
 * kernel has died. Cells that are still too near at the radius `smallest` are left out.
 */
export function visitCell(cell: Cell, source: Vector, smallest: number, visit: Visit): void {
  const apart = distance(source, cell.centre) / cell.radius;
  if (apart >= FAR_ENOUGH && cell.bent < 0) {
    const points = cell.rule(gaussOrder(apart));
    visit(cell.element, points, cell.isAtNodes(points));
  } else if (cell.radius > smallest) {
    for (const half of cell.halves()) visitCell(half, source, smallest, visit);
  }
}

/** The order that gives about six digits from a distance of `apart` radii. */
function gaussOrder(apart: number): number {
  return apart >= 9 ? 3 : apart >= 3 ? 4 : apart >= 2.1 ? 5 : 6;
}
