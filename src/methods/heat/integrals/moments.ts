/** The integrals over the surface that belong to one source point, in a form that serves every s. */
import { visitCell, type Cell, type Visit } from "../../../geometry/faces/cells.js";
import type { ParametricFace } from "../../../geometry/faces/face.js";
import type { FaceMesh } from "../../../geometry/faces/mesh.js";
import { singularPoints, visitAround } from "../../../geometry/faces/singular.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import { withWorkspace } from "../../../numerics/kernel/workspace.js";
import { sharedInt32 } from "../../../numerics/pool/shared.js";
import type { KernelShapes } from "./kernels.js";
import type { MomentRow } from "./row.js";
import { MomentSums } from "./sums.js";

const shared = (words: number): ArrayBufferLike => sharedInt32(words).buffer;

/** Integrates shape function × kernel shape × Chebyshev polynomial of r, for each node and panel. */
export class MomentIntegrator {
  private readonly sums: MomentSums;
  /** For each element. */
  private readonly firstKernels: number[];

  /** On the `idle` faces, the first kernel would only multiply zeros, and is left out. */
  constructor(
    private readonly mesh: FaceMesh,
    panels: readonly number[],
    kernels: KernelShapes,
    idle: readonly ParametricFace[] = [],
  ) {
    this.sums = new MomentSums(mesh.nodes.length, panels, kernels);
    this.firstKernels = mesh.cells.map(({ element }) => (idle.includes(element.face) ? 1 : 0));
  }

  /** For a node of the mesh, in memory that all threads share. */
  atNode(index: number, decayLength: number): MomentRow {
    const { face, point, u, v } = this.mesh.nodes[index];
    return this.integrate(point, shared, (cell, add) => {
      const { element } = cell;
      const own = element.face === face && element.nodes.includes(index);
      if (!own) visitCell(cell, point, 1e-9 * cell.radius, add);
      else if (element.orders) visitAround(cell, u, v, decayLength, add);
      else add(element, singularPoints(element, u, v, decayLength));
    });
  }

  /** The same for a point within one element. */
  inElement(own: Cell, u: number, v: number, decayLength: number): MomentRow {
    const point = own.element.face.point(u, v);
    return this.integrate(point, shared, (cell, add) => {
      if (cell === own) visitAround(cell, u, v, decayLength, add);
      else visitCell(cell, point, 1e-9 * cell.radius, add);
    });
  }

  /** For any point. The surface within about `smallest` of it is left out. */
  atPoint(point: Vector, smallest: number): MomentRow {
    const unshared = (words: number): ArrayBuffer => new ArrayBuffer(4 * words);
    return this.integrate(point, unshared, (cell, add) => visitCell(cell, point, smallest, add));
  }

  private integrate(
    source: Vector,
    allocate: (words: number) => ArrayBufferLike,
    over: (cell: Cell, add: Visit) => void,
  ): MomentRow {
    const { sums } = this;
    return withWorkspace("The integrals over the surface", sums.size, (space) => {
      sums.start(space, source);
      let firstKernel = 0;
      const add: Visit = (element, points, atNodes = false) =>
        sums.add(element, points, atNodes, firstKernel);
      this.mesh.cells.forEach((cell, e) => {
        firstKernel = this.firstKernels[e];
        over(cell, add);
      });
      return sums.pack(allocate);
    });
  }
}
