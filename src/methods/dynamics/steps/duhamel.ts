/** The method of Holl et al. (1999): Duhamel's integral, with the force taken along an assumed path. */
import { Matrix } from "ml-matrix";
import { toMatrix } from "../../../numerics/dense/input.js";
import { factorReal } from "../../../numerics/dense/lu.js";
import {
  columnsOf,
  flatten,
  fromBlocks,
  matrixSum,
  product,
} from "../../../numerics/dense/small.js";
import type { ModalState } from "../modal/modal-state.js";
import { groupResponse, type ModeGroup } from "../modal/response.js";
import type { Stepper } from "./stepper.js";
import type { DuhamelScheme, Settings } from "../problem.js";

/** Three values fix the parabola of eq. 13. */
export const PARABOLA_NODES: readonly number[] = [0, 0.5, 1];

/** A step's matrix has a block of columns, one column a mode, for each of these in turn. */
const [DISPLACEMENT, VELOCITY, FORCES, IMPULSES] = [0, 1, 2, 2 + PARABOLA_NODES.length];

/** The weights of Ẋ₀, ΔX and ΔẊ in X − X₀ and in Ẋ, at the fraction τ of a step. */
interface PathWeights {
  x: number[];
  v: number[];
}

const SCHEMES: Record<DuhamelScheme, (tau: number, h: number) => PathWeights> = {
  // Eq. 20a: the mean of the two velocities.
  a: (tau, h) => ({ x: [tau * h, 0, (tau * h) / 2], v: [1, 0, 0.5] }),
  // Eq. 20b: the straight line between the two displacements.
  b: (tau, h) => ({ x: [0, tau, 0], v: [0, 1 / h, 0] }),
  // Eq. 20c: the parabola between them that starts with the right velocity.
  c: (tau, h) => ({ x: [tau * (1 - tau) * h, tau * tau, 0], v: [1 - 2 * tau, (2 * tau) / h, 0] }),
};

/** Eq. 12 for the parabola, followed by the response to impulses at the start and the end. */
function stepResponse(group: ModeGroup, step: number, impulses: boolean): Matrix {
  const m = group.modes.length;
  const response = groupResponse(group, step, 1, PARABOLA_NODES);
  if (!impulses) return response;
  const atEnd = Matrix.zeros(2 * m, m).setSubMatrix(Matrix.eye(m, m, step), m, 0);
  const atStart = matrixSum([1, atEnd], [step, columnsOf(response, VELOCITY * m, m)]);
  const whole = new Matrix(2 * m, (IMPULSES + 2) * m).setSubMatrix(response, 0, 0);
  return whole.setSubMatrix(fromBlocks([[atStart, atEnd]]), 0, IMPULSES * m);
}

/**
 * The paper's treatment of non-classical damping, gyroscopic and circulatory terms: whatever
 * couples the modes is a force along the path. It is linear, so it is solved for once, as in eq. 21.
 */
function withCouplingAsForce(
  group: ModeGroup,
  path: PathWeights[],
  respond: (group: ModeGroup) => Matrix,
): Matrix {
  const m = group.modes.length;
  const [damping, stiffness] = [group.damping, group.stiffness].map((a) => Matrix.diag(a.diag()));
  const response = respond({ ...group, damping, stiffness });
  if (m === 1) return response;
  const [c, k] = [damping.sub(group.damping), stiffness.sub(group.stiffness)];
  // The forces at the nodes, and then their effect, in terms of q, q̇, Δq and Δq̇.
  const forces = fromBlocks(
    path.map(({ x, v }) => [k, ...x.map((w, j) => matrixSum([w, k], [v[j], c]))]),
  );
  const effect = product(columnsOf(response, FORCES * m, forces.rows), forces);
  const [ofState, ofChange] = [0, 2 * m].map((first) => columnsOf(effect, first, 2 * m));
  response.setSubMatrix(columnsOf(response, DISPLACEMENT * m, 2 * m).add(ofState), 0, 0);
  const implicit = flatten(Matrix.eye(2 * m).sub(ofChange));
  const factors = factorReal(implicit, 2 * m, { name: "The matrix of a time step" });
  return toMatrix(factors.solve(flatten(response), response.columns), 2 * m, response.columns);
}

/** `jumps` is [0, 1] where the mass varies, and otherwise empty. */
export function duhamelStepper(
  modal: ModalState,
  { step, scheme, interpolate, coupling }: Settings,
  jumps: number[],
): Stepper {
  const weights = PARABOLA_NODES.map((tau) => SCHEMES[scheme](tau, step));
  const respond = (group: ModeGroup): Matrix => stepResponse(group, step, jumps.length > 0);
  const transfer = modal.assemble(2, (group) =>
    coupling === "force" ? withCouplingAsForce(group, weights, respond) : respond(group),
  );
  const n = modal.size;
  const change = new Float64Array(2 * modal.count);
  const [dx, dv] = [new Float64Array(n), new Float64Array(n)];
  return {
    nodes: PARABOLA_NODES,
    jumps,
    // The second reading of eq. 20b: the parabola through the forces is then their straight line.
    averaged: interpolate === "force" ? PARABOLA_NODES.indexOf(0.5) : undefined,
    begin: (loads) => modal.setLoads(loads),
    solve(forces): void {
      modal.setForces(forces);
      transfer.times(modal.values, change); // eq. 12
    },
    trace(path): void {
      const { x, v } = modal.state();
      modal.expand(change, 0, dx, 0);
      modal.expand(change, 1, dv, 0);
      for (let node = 0; node < 3; node++) {
        const { x: wx, v: wv } = weights[node];
        for (let i = 0, at = node * n; i < n; i++, at++) {
          path.x[at] = x[i] + wx[0] * v[i] + wx[1] * dx[i] + wx[2] * dv[i];
          path.v[at] = wv[0] * v[i] + wv[1] * dx[i] + wv[2] * dv[i];
        }
      }
      if (jumps.length === 0) return;
      // The path's velocity is not the true one at its ends. Under (b), all inertia is in those jumps.
      const [startJump, endJump] = [3 * n, 4 * n]; // they follow the three nodes
      for (let i = 0; i < n; i++) {
        const first = path.v[i];
        const last = path.v[2 * n + i];
        path.a[i] = path.a[n + i] = path.a[2 * n + i] = (last - first) / step;
        path.a[startJump + i] = (first - v[i]) / step;
        path.a[endJump + i] = (v[i] + dv[i] - last) / step;
      }
    },
    advance: () => modal.advance(change),
    state: () => modal.state(),
  };
}
