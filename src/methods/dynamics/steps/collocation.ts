/**
 * Duhamel's integral with no assumed path: the force is the polynomial through its values at the
 * Gauss points, and the motion there is the exact response to it. With s points the order is 2s.
 */
import { Matrix } from "ml-matrix";
import { fromBlocks, product } from "../../../numerics/dense/small.js";
import type { ModalState } from "../modal/modal-state.js";
import { groupResponse, type ModeGroup } from "../modal/response.js";
import type { Stepper } from "./stepper.js";

/** q and q̇ at each node in turn, and q̈ too if asked. */
function motionAtNodes(
  group: ModeGroup,
  step: number,
  nodes: readonly number[],
  withInertia: boolean,
): Matrix {
  const m = group.modes.length;
  const blocks = nodes.map((fraction, node) => {
    const state = groupResponse(group, step, fraction, nodes);
    state.add(Matrix.eye(state.rows, state.columns));
    if (!withInertia) return [state];
    const acceleration = product(fromBlocks([[group.stiffness, group.damping]]), state).neg();
    for (let k = 0, at = (2 + node) * m; k < m; k++, at++) {
      acceleration.set(k, at, acceleration.get(k, at) + 1);
    }
    return [new Matrix([...state.to2DArray(), ...acceleration.to2DArray()])];
  });
  return fromBlocks(blocks);
}

/** Duhamel's integral of the polynomial through the forces at `nodes`, which gives the motion there too. */
export function collocationStepper(
  modal: ModalState,
  step: number,
  nodes: readonly number[],
  withInertia: boolean,
): Stepper {
  const perNode = withInertia ? 3 : 2;
  const transfer = modal.assemble(2, (group) => groupResponse(group, step, 1, nodes));
  const change = new Float64Array(2 * modal.count);
  const motion = new Float64Array(perNode * nodes.length * modal.count);
  // A linear problem never asks for the motion within a step, which is the dearer part to build.
  let within: typeof transfer | undefined;
  const build = (group: ModeGroup): Matrix => motionAtNodes(group, step, nodes, withInertia);
  return {
    nodes,
    begin: (loads) => modal.setLoads(loads),
    solve: (forces) => modal.setForces(forces),
    trace(path): void {
      within ??= modal.assemble(perNode * nodes.length, build);
      within.times(modal.values, motion);
      for (let node = 0; node < nodes.length; node++) {
        modal.expand(motion, perNode * node, path.x, node);
        modal.expand(motion, perNode * node + 1, path.v, node);
        if (withInertia) modal.expand(motion, perNode * node + 2, path.a, node);
      }
    },
    advance(): void {
      transfer.times(modal.values, change);
      modal.advance(change);
    },
    state: () => modal.state(),
  };
}
