/** Gathers the errors of a call's results by their causes, and warns of the large ones. */
import { warnIfOff } from "../../../numerics/accuracy.js";
import type { Monitor } from "../../../numerics/contract.js";
import type { RotorModel } from "../model.js";
import { energyRounding, entriesOf, overlap } from "../roots/forms.js";
import type { Pencil } from "../roots/pencil.js";
import { dampingRatio, type Root } from "../roots/roots.js";
import { meshDefect, type MeshDefect } from "./defect.js";

/** Four parts show 15/16 of an error of order 2, and the estimate is of first order in it. */
const SAFETY = 2;
/** So many of the modes above those listed are checked for belonging among them. */
export const SPARE_MODES = 4;

/** Gathers the errors that the mesh and rounding leave in a rotor's results. */
export class Audit {
  readonly defect?: MeshDefect;
  private mesh = 0;
  private rounding = 0;

  constructor(
    model: RotorModel,
    private readonly monitor: Monitor,
  ) {
    this.defect = meshDefect(model);
  }

  add(mesh: number, rounding: number): void {
    this.mesh = Math.max(this.mesh, SAFETY * mesh);
    this.rounding = Math.max(this.rounding, rounding);
  }

  /** How far a finer mesh would move a root, relative to it. */
  private shift({ speed }: Pencil, { s, shape, slope }: Root): number {
    if (!this.defect) return 0;
    return overlap(shape, this.defect.forces(shape, s, speed)).abs() / slope;
  }

  /** `gain` is how much a result's relative error exceeds that of its root. */
  addRoots(pencil: Pencil, roots: Root[], gain = 1): void {
    for (const root of roots.filter(({ s }) => s.im > 0)) {
      this.add(gain * this.shift(pencil, root), gain * root.rounding);
    }
  }

  /** Modes that belong below the frequency `top`, but that the mesh puts above it or lacks. */
  addMissing(pencil: Pencil, roots: Root[], top: number): void {
    const above = roots.filter((root) => root.s.im > top && dampingRatio(root) < 0.9);
    for (const root of above.slice(0, SPARE_MODES)) {
      const shift = Math.min(this.shift(pencil, root), 0.5);
      this.add((top / root.s.im) * (1 + shift) - 1, 0);
    }
    this.add(top / (this.defect?.innerFrequency ?? Infinity) - 1, 0);
    this.addLostBearings(pencil);
  }

  /** A bearing that is far softer than the shaft leaves no trace in their sum. */
  private addLostBearings({ model, rigid }: Pencil): void {
    for (const { shape } of rigid) {
      const stored = model.bearings.reduce(
        (sum, { node, kxx, kyy }) =>
          sum + kxx * shape[4 * node] ** 2 + kyy * shape[4 * node + 1] ** 2,
        0,
      );
      const x = { re: shape, im: new Float64Array(shape.length) };
      const share = stored / energyRounding(entriesOf(model.stiffness), x);
      if (share > 1e-12 && share < 100) this.add(0, 1);
    }
  }

  /** Gives the error estimate. */
  finish(what: string): number | null {
    const finer = "The shaft's elements are too long for this motion: cut each into two or more.";
    warnIfOff(this.monitor, what, this.mesh, finer);
    const softer =
      "The forces that decide it are lost in rounding. Either the speed is right on an undamped critical " +
      "one, or the shaft is far too stiff: for a rigid one, a million times the bearings' stiffness " +
      "is enough, and very short elements are best avoided.";
    warnIfOff(this.monitor, what, this.rounding, softer);
    return this.defect ? this.mesh + this.rounding + 1e-12 : null;
  }
}
