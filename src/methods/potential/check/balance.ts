/** Where only fluxes are given, they must balance. */
import type { Mesh } from "../mesh/mesh.js";
import { panelsFor, sampleCurve } from "./samples.js";

/** Judged on the true curves, so that a coarse mesh neither causes nor hides an imbalance. */
export function requireBalance(mesh: Mesh): void {
  let [net, gross, doubt] = [0, 0, 0];
  for (let e = 0; e < mesh.count; e++) {
    const { kind, value, coefficient } = mesh.pieces[mesh.pieceOf[e]];
    const integrate = (panels: number): [number, number] => {
      let [sum, size] = [0, 0];
      sampleCurve(mesh, e, panels, (point, normal, length) => {
        const term = length * (kind === "flux" ? value : coefficient)(point, normal);
        sum += term;
        size += Math.abs(term);
      });
      return [sum, size];
    };
    const panels = panelsFor(mesh, e);
    const [sum, size] = integrate(2 * panels + 3);
    if (kind === "convection" && size > 0) {
      throw new RangeError(
        `The convection of boundary[${mesh.pieceOf[e]}] is so narrow that every node misses it, and ` +
          "nothing else fixes the potential. Give it a piece of its own, or ask for an `accuracy`.",
      );
    }
    net += sum;
    gross += size;
    // A jump in the flux inside an element shows as a difference between rules.
    for (const others of [panels, panels + 1]) doubt += Math.abs(sum - integrate(others)[0]);
  }
  if (Math.abs(net) <= 1e-6 * gross + 2 * doubt) return;
  throw new RangeError(
    `The flux is given everywhere, and does not balance: it integrates to ${+net.toPrecision(6)}, ` +
      `an imbalance of ${+((100 * Math.abs(net)) / gross).toPrecision(3)} % of the integral of its size. No steady state exists.`,
  );
}
