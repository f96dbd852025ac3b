/** Calls the user's functions at the nodes of a step, and checks what they return. */
import { Matrix } from "ml-matrix";
import { refuse, requirePositive } from "../../../numerics/validate.js";
import { choleskyFactor } from "../../../numerics/eigen/symmetric.js";
import { SparseRows } from "../../../numerics/sparse/sparse-rows.js";
import { SAME_TIME } from "../breaks.js";
import { factorStep, type Path, type Start, type State, type Stepper } from "../steps/stepper.js";
import { readSquare, withUnitMasses, type CheckedSystem } from "../problem.js";

/** A time, as messages give it. */
export function atTime(t: number): string {
  return `t = ${Number(t.toPrecision(10))}`;
}

/** The loads, forces and changes of mass at the nodes of one step. */
export class Forces {
  /** The load at each node of the present step. */
  readonly loads: Float64Array;
  private readonly nodes: number[];
  /** How many of the nodes are not jumps. At a jump, only inertia counts. */
  private readonly smooth: number;
  private readonly averaged: number;
  private readonly times: Float64Array;
  /** M(t) − M at each node, as a factor times a matrix. */
  private readonly massChanges: { factor: number; matrix: SparseRows }[];
  private readonly mass: SparseRows;
  private readonly x: number[];
  private readonly v: number[];

  constructor(
    private readonly system: CheckedSystem,
    stepper: Pick<Stepper, "nodes" | "jumps" | "averaged">,
    private readonly oneSided = false,
  ) {
    const nodes = (this.nodes = [...stepper.nodes, ...(stepper.jumps ?? [])]);
    this.smooth = stepper.nodes.length;
    this.averaged = stepper.averaged ?? -1;
    this.loads = new Float64Array(nodes.length * system.size);
    this.times = new Float64Array(nodes.length);
    this.mass = SparseRows.from(system.mass);
    this.massChanges = nodes.map(() => ({ factor: 0, matrix: this.mass }));
    [this.x, this.v] = [Array.from(system.weights), Array.from(system.weights)];
  }

  private store(name: string, values: ArrayLike<number>, node: number, out: Float64Array): void {
    const n = this.system.size;
    let valid = values?.length === n;
    for (let i = 0; valid && i < n; i++) {
      if (typeof values[i] === "number") out[node * n + i] = values[i];
      else valid = false;
    }
    if (!valid) refuse(`${name} at ${atTime(this.times[node])}`, `a list of ${n} numbers`, values);
  }

  private requireFinite(name: string, values: Float64Array): void {
    for (let i = 0; i < values.length; i++) {
      if (Number.isFinite(values[i])) continue;
      const when = atTime(this.times[Math.floor(i / this.system.size)]);
      throw new RangeError(
        `${name} is not finite at ${when}: it holds ${values[i]}. Check its formula.`,
      );
    }
  }

  /** M(t), as the factor or the matrix that the user gave. */
  private massAt(t: number): number | Matrix {
    const given = this.system.varyingMass?.(t) ?? (this.system.varyingMass ? NaN : 1);
    if (typeof given === "number" && given > 0 && given < Infinity) return given;
    const name = `varyingMass at ${atTime(t)}`;
    if (typeof given === "number") return requirePositive(name, given);
    const matrix = readSquare(name, given, this.system.size);
    choleskyFactor(name, withUnitMasses(matrix, this.system.massless));
    return matrix;
  }

  /** Evaluates what depends on time alone, for the step that follows `done` others from `origin`. */
  begin(origin: number, done: number, step: number): void {
    const { load, varyingMass, mass } = this.system;
    // A load that jumps where a step ends has two values there, and the step needs its own.
    const share = this.system.breaks.length > 0 ? 2 * SAME_TIME : 3 * Number.EPSILON;
    const inwards = this.oneSided ? Math.min(step / 4, share * (origin + (done + 1) * step)) : 0;
    for (let node = 0; node < this.nodes.length; node++) {
      const place = this.nodes[node];
      const exact = origin + (done + place) * step;
      const t = (this.times[node] =
        place === 0 ? exact + inwards : place === 1 ? exact - inwards : exact);
      if (load && node < this.smooth) this.store("load", load(t), node, this.loads);
      if (!varyingMass) continue;
      const now = this.massAt(exact);
      const change = this.massChanges[node];
      change.factor = typeof now === "number" ? now - 1 : 1;
      change.matrix = typeof now === "number" ? this.mass : SparseRows.from(now.sub(mass));
    }
    if (load) this.requireFinite("load", this.loads);
  }

  /** The forces that depend on the motion, with the varying part of the inertia as in eq. 32. */
  evaluate(path: Path, out: Float64Array): void {
    const { size: n, force, varyingMass } = this.system;
    const { x, v } = this;
    for (let node = 0, at = 0; node < this.nodes.length; node++, at += n) {
      for (let i = 0; i < n; i++) {
        x[i] = path.x[at + i];
        v[i] = path.v[at + i];
        out[at + i] = 0;
      }
      if (force && node < this.smooth && node !== this.averaged)
        this.store("force", force(this.times[node], x, v), node, out);
      if (!varyingMass) continue;
      const { factor, matrix } = this.massChanges[node];
      for (let i = 0; i < n; i++) out[at + i] -= factor * matrix.dot(i, path.a, at);
    }
    if (this.averaged < 0) return;
    for (let i = 0, at = this.averaged * n; i < n; i++, at++)
      out[at] = (out[at - n] + out[at + n]) / 2;
  }

  /** Completes a state by the equation of motion, just after any jump at t. */
  static start(system: CheckedSystem, { x, v }: State, t: number): Start {
    const forces = new Forces(system, { nodes: [0] }, t > 0);
    const [force, a] = [0, 1].map(() => new Float64Array(system.size));
    forces.begin(t, 0, system.step);
    forces.evaluate({ x, v, a }, force);
    forces.requireFinite("force", force);
    const [c, k] = [system.damping, system.stiffness].map(SparseRows.from);
    a.forEach((_, i) => (a[i] = force[i] + forces.loads[i] - c.dot(i, v) - k.dot(i, x)));
    const mass = forces.massAt(t);
    const matrix = typeof mass === "number" ? Matrix.mul(system.mass, mass) : mass;
    factorStep(withUnitMasses(matrix, system.massless), system.weights).solve(a);
    system.massless.forEach((none, i) => none && (a[i] = 0));
    forces.evaluate({ x, v, a }, force);
    return { x, v, a, force: force.map((value, i) => value + forces.loads[i]) };
  }
}
