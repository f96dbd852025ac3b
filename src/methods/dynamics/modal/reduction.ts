/** Modal reduction: the low modes are integrated, and the others follow the force statically. */
import { Matrix } from "ml-matrix";
import { columnsOf, flatten, product } from "../../../numerics/dense/small.js";
import type { NormalModes } from "../../../numerics/eigen/symmetric.js";
import { lagrangeBasis } from "../../../numerics/polynomials/lagrange.js";
import { copy, type Stepper } from "../steps/stepper.js";

/** The modes that a reduction keeps. They must include all without stiffness. */
export function lowestModes({ shapes, eigenvalues }: NormalModes, count: number): NormalModes {
  if (eigenvalues[count] <= 0) {
    const needed = eigenvalues.filter((value) => value <= 0).length;
    throw new RangeError(`modes must be ${needed} or more, to keep all modes without stiffness.`);
  }
  return { shapes: columnsOf(shapes, 0, count), eigenvalues: eigenvalues.slice(0, count) };
}

/** Σ φφᵀ/ω² over the modes left out. It exists for a free body too, where K⁻¹ does not. */
function residualFlexibility({ shapes, eigenvalues }: NormalModes, kept: number): Float64Array {
  const high = columnsOf(shapes, kept, shapes.columns - kept);
  const scaled = new Matrix(high).divRowVector(eigenvalues.slice(kept));
  return flatten(product(scaled, high.transpose()));
}

/** Adds the static deflection of all but the `kept` lowest modes to a stepper's displacements. */
export function withStaticCorrection(
  inner: Stepper,
  modes: NormalModes,
  kept: number,
  step: number,
): Stepper {
  const n = modes.shapes.rows;
  const { nodes } = inner;
  const flexibility = residualFlexibility(modes, kept);
  const [byLoads, deflection] = [0, 1].map(() => new Float64Array(nodes.length * n));
  const state = { x: new Float64Array(n), v: new Float64Array(n) };
  // The polynomial through the nodes, and its rate, at the end of the step.
  const basis = lagrangeBasis(nodes);
  const atEnd = basis.map((c) => c.reduce((sum, ck) => sum + ck));
  const rateAtEnd = basis.map((c) => c.reduce((sum, ck, k) => sum + (k * ck) / step, 0));

  function addDeflection(forces: Float64Array, out: Float64Array): void {
    for (let at = 0; at < out.length; at += n) {
      for (let j = 0; j < n; j++) {
        const f = forces[at + j];
        if (f !== 0) for (let i = 0; i < n; i++) out[at + i] += f * flexibility[j * n + i];
      }
    }
  }
  return {
    ...inner,
    begin(loads): void {
      inner.begin(loads);
      addDeflection(loads, byLoads.fill(0));
    },
    solve(forces): void {
      inner.solve(forces);
      copy(byLoads, deflection);
      addDeflection(forces, deflection);
    },
    trace(path): void {
      inner.trace(path);
      for (let i = 0; i < deflection.length; i++) path.x[i] += deflection[i];
    },
    state(): typeof state {
      const { x, v } = inner.state();
      copy(x, state.x);
      copy(v, state.v);
      for (let node = 0; node < nodes.length; node++) {
        for (let i = 0; i < n; i++) {
          state.x[i] += atEnd[node] * deflection[node * n + i];
          state.v[i] += rateAtEnd[node] * deflection[node * n + i];
        }
      }
      return state;
    },
  };
}
