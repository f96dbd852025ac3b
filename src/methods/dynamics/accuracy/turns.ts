/** A light touch on a stop lasts an instant, where the motion turns. The nodes may well miss it. */
import { lagrange } from "../../../numerics/polynomials/lagrange.js";
import type { CheckedSystem } from "../problem.js";
import type { Step } from "../steps/step.js";

/** Up to this many coordinates, the gap between each two is watched too. */
const FEW = 10;

/**
 * Calls `force` wherever a coordinate or a gap turns in the step just taken. It gives the largest
 * change of velocity that a force there could make, if the forces at the nodes give no hint of it.
 */
export function unseenAtTurns(system: CheckedSystem, step: Step, t: number, h: number): number {
  const { size: n, force, varyingMass } = system;
  const { nodes } = step.stepper;
  const path = step.path();
  if (!force || varyingMass || !path || nodes.length < 4) return 0;
  let most = 0;

  function look(place: number): void {
    const shares = nodes.map((_, p) => lagrange(nodes, p, place));
    function between(values: Float64Array): number[] {
      const mixed = new Array<number>(n).fill(0);
      shares.forEach((share, p) => {
        for (let i = 0; i < n; i++) mixed[i] += share * values[p * n + i];
      });
      return mixed;
    }
    const [there, expected] = [
      force!(t + place * h, between(path!.x), between(path!.v)),
      between(step.found),
    ];
    for (let i = 0; i < n; i++) {
      const surprise = Math.abs(there[i] - expected[i]);
      if (
        !(surprise > 0) ||
        nodes.some((_, p) => Math.abs(step.found[p * n + i] - expected[i]) > 4 * surprise)
      )
        continue;
      most = Math.max(most, (h * surprise) / step.weights[i] ** 2);
    }
  }

  for (let p = 1; p < nodes.length; p++) {
    const [before, after] = [(p - 1) * n, p * n];
    for (let i = 0; i < n; i++) {
      // j = −1 stands for the ground.
      for (let j = -1; j < (n <= FEW ? i : 0); j++) {
        const from = path.v[before + i] - (j < 0 ? 0 : path.v[before + j]);
        const to = path.v[after + i] - (j < 0 ? 0 : path.v[after + j]);
        if (from * to < 0) look(nodes[p - 1] + ((nodes[p] - nodes[p - 1]) * from) / (from - to));
      }
    }
  }
  return most;
}
