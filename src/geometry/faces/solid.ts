/** The solid that oriented faces enclose: its measures, and points in it. */
import { seededRandom } from "../../numerics/sequences.js";
import type { Cell } from "./cells.js";
import { STRIDE, WEIGHT } from "./element.js";
import type { Bounds, ParametricFace } from "./face.js";
import { meshFaces, nodeAt, type FaceNode } from "./mesh.js";
import { encloses, moment } from "./orient.js";
import { along, type Vector } from "./vector.js";

/** A cell's area on the exact face. */
export function areaOf(cell: Cell): number {
  return cell.rule(4).reduce((sum, value, at) => (at % STRIDE === WEIGHT ? sum + value : sum), 0);
}

/** The volume that some oriented faces enclose: its measures, and points inside it. */
export class Solid {
  readonly volume: number;
  /** Twice the volume over the area: a plate's thickness, or a wire's radius. */
  readonly thickness: number;
  readonly fillsBox: boolean;
  private readonly cells: Cell[];
  private readonly areas: number[];
  private readonly random = seededRandom(2);
  private readonly found: Vector[] = [];

  constructor(
    readonly faces: readonly ParametricFace[],
    readonly bounds: Bounds,
  ) {
    const { low, high } = bounds;
    this.cells = meshFaces(faces, 2).cells;
    this.areas = this.cells.map(areaOf);
    this.volume = this.cells.reduce((sum, cell) => sum + moment(cell.rule(6), low, 0), 0) / 3;
    this.thickness = (2 * this.volume) / this.areas.reduce((a, b) => a + b);
    const box = high.reduce((product, x, k) => product * (x - low[k]), 1);
    this.fillsBox = Math.abs(this.volume / box - 1) < 1e-7;
  }

  contains(point: Vector): boolean {
    const { low, high, size } = this.bounds;
    if (this.fillsBox) return point.every((x, k) => x > low[k] && x < high[k]);
    return encloses(this.cells, point, 1e-9 * size);
  }

  private onSurface(): FaceNode {
    const { random, areas } = this;
    let left = random() * areas.reduce((a, b) => a + b);
    const { face, u, v } = this.cells.at(areas.findIndex((area) => (left -= area) < 0))!.element;
    const [a, b] = [u, v].map(({ from, to }) => from + random() * (to - from));
    return nodeAt(face, a, b);
  }

  /** Scattered points, the same each time. Every third is just under the surface. */
  scatter(count: number): Vector[] {
    const { found, random, thickness } = this;
    const { low, high } = this.bounds;
    while (found.length < count) {
      const { point, normal } = this.onSurface();
      const turn = found.length % 3;
      if (turn === 0) found.push(along(point, normal, -1e-6 * thickness));
      else {
        // Points of the box would seldom hit a thin wall.
        const deep = along(point, normal, -1.5 * thickness * random());
        const anywhere = low.map((x, k) => x + random() * (high[k] - x));
        const hit = (turn === 1 ? [anywhere, deep] : [deep]).find((one) => this.contains(one));
        if (hit) found.push(hit);
      }
    }
    return found.slice(0, count);
  }
}
