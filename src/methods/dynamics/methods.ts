/** The options of `integrate`, and the stepper that they ask for. */
import { refuse, requireBetween, requireChoice, requireInteger } from "../../numerics/validate.js";
import { requirePositive } from "../../numerics/validate.js";
import { collocationStepper, gaussNodes } from "./steps/collocation.js";
import { duhamelStepper, PARABOLA_NODES, type DuhamelScheme } from "./steps/duhamel.js";
import { hermiteStepper } from "./steps/hermite.js";
import { ModalState } from "./modal/modal-state.js";
import { newmarkStepper } from "./steps/newmark.js";
import { normalModes } from "../../numerics/eigen/symmetric.js";
import { lowestModes, withStaticCorrection } from "./modal/reduction.js";
import type { Start, Stepper } from "./steps/stepper.js";
import type { CheckedSystem } from "./problem.js";

export type IntegrationMethod = "duhamel" | "collocation" | "newmark" | "hermite";

export interface IntegrationOptions {
  /** Default: zeros. */
  x0?: ArrayLike<number>;
  /** Default: zeros. */
  v0?: ArrayLike<number>;
  step: number;
  steps: number;
  /** Default: "duhamel". */
  method?: IntegrationMethod;
  /** Stores only every so many steps, and the last. Default: 1. */
  every?: number;
  /** The relative misfit of the force at which a step's iteration ends. Default: 1e-12. */
  tolerance?: number;
  /** duhamel: the path along which `force` is taken, eq. 20. Default: "b". */
  scheme?: DuhamelScheme;
  /** duhamel: linear terms that couple the modes are integrated exactly (default), or as a force, as in the paper. */
  coupling?: "exact" | "force";
  /** duhamel and collocation: how many of the lowest modes to integrate. Default: all. */
  modes?: number;
  /** duhamel and collocation: whether the other modes deflect statically. Default: true. */
  staticCorrection?: boolean;
  /** collocation: Gauss points per step, 2 to 5. The order is twice that. Default: 3. */
  stages?: number;
  /** newmark: default 1/4. */
  beta?: number;
  /** newmark: default 1/2. */
  gamma?: number;
}

const OWN_OPTIONS: Record<IntegrationMethod, (keyof IntegrationOptions)[]> = {
  duhamel: ["scheme", "coupling", "modes", "staticCorrection"],
  collocation: ["stages", "modes", "staticCorrection"],
  newmark: ["beta", "gamma"],
  hermite: [],
};
const METHODS = Object.keys(OWN_OPTIONS) as IntegrationMethod[];
export const METHOD_OPTIONS = [...new Set(Object.values(OWN_OPTIONS).flat())];

function modalStepper(system: CheckedSystem, start: Start, options: IntegrationOptions): Stepper {
  const { step, method = "duhamel" } = options;
  const scheme = requireChoice<DuhamelScheme>("scheme", options.scheme ?? "b", ["a", "b", "c"]);
  const coupling = requireChoice("coupling", options.coupling ?? "exact", [
    "exact",
    "force",
  ] as const);
  const stages = requireInteger("stages", options.stages ?? 3, 2, 5);
  const kept = requireInteger("modes", options.modes ?? system.size, 1, system.size);
  const corrected = requireChoice("staticCorrection", options.staticCorrection ?? true, [
    true,
    false,
  ]);

  const modes = normalModes(system.mass, system.stiffness);
  const nodes = method === "collocation" ? gaussNodes(stages) : [...PARABOLA_NODES];
  const varying = system.varyingMass !== undefined;
  const jumps = varying && method === "duhamel" ? [0, 1] : [];
  const modal = new ModalState(
    system,
    lowestModes(modes, kept),
    start,
    nodes.length + jumps.length,
  );
  const stepper =
    method === "collocation"
      ? collocationStepper(modal, step, nodes, varying)
      : duhamelStepper(modal, step, scheme, coupling, jumps);
  return corrected && kept < system.size
    ? withStaticCorrection(stepper, modes, kept, step)
    : stepper;
}

export function chooseStepper(
  system: CheckedSystem,
  start: Start,
  options: IntegrationOptions,
): Stepper {
  const method = requireChoice("method", options.method ?? "duhamel", METHODS);
  for (const name of METHOD_OPTIONS) {
    if (options[name] === undefined || OWN_OPTIONS[method].includes(name)) continue;
    refuse(name, `left out for the method "${method}"`, options[name]);
  }
  if (method === "hermite") return hermiteStepper(system, start, options.step);
  if (method !== "newmark") return modalStepper(system, start, options);
  const beta = requirePositive("beta", options.beta ?? 1 / 4);
  const gamma = requireBetween("gamma", options.gamma ?? 1 / 2, 0, 2);
  return newmarkStepper(system, start, options.step, beta, gamma);
}
