/** GMRES for the fast method, whose products are the quicker the fewer digits they need. */
import { breathe } from "../../../numerics/pool/abort.js";
import { gmresSteps, type GmresReport } from "../../../numerics/sparse/gmres-iteration.js";
import type { GmresSettings } from "../../../numerics/sparse/gmres-iteration.js";

/** Gives a new array, which may have a relative error of about `slack`. */
export type Product = (x: Float64Array, slack?: number) => Promise<Float64Array>;

type Solve = (
  b: Float64Array,
  tolerance: number,
  onProgress?: GmresSettings["onProgress"],
) => Promise<GmresReport>;

/** A problem that takes more steps magnifies errors, so from then on products get no slack. */
export const EASY = 40;
/** The numbers that GMRES may keep between restarts. */
const BASIS = 2 ** 28;

/** Returns a solver for any right-hand side. It reports a failure, and doesn't throw. */
export function iteration(
  multiply: Product,
  precondition: Product,
  maxIterations: number,
  signal?: AbortSignal,
): Solve {
  /** `rough` steps at the start of the first cycle take their slack. */
  async function run(
    rough: number,
    ...[b, tolerance, onProgress]: Parameters<Solve>
  ): Promise<GmresReport> {
    const restart = Math.min(b.length, Math.max(30, Math.min(500, Math.floor(BASIS / b.length))));
    const settings = { tolerance, restart, maxIterations, onProgress };
    const steps = gmresSteps(b, undefined, { ...settings, preconditioned: true, flexible: false });
    let step = steps.next();
    while (!step.done) {
      const [map, x, slack] = step.value;
      await breathe(signal);
      if (map === "operator" && slack === undefined) rough = 0;
      const product = map === "operator" ? multiply(x, rough-- > 0 ? slack : 0) : precondition(x);
      step = steps.next(await product);
    }
    return step.value;
  }
  return async (...problem) => {
    const report = await run(EASY, ...problem);
    // If the first cycle gained nothing, its slack may be to blame.
    return report.reason === "stagnated" && report.residual > 0.999 ? run(0, ...problem) : report;
  };
}
