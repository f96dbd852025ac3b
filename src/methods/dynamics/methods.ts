/** The stepper that the options ask for. */
import { gaussPanels } from "../../numerics/quadrature/panels.js";
import { collocationStepper } from "./steps/collocation.js";
import { duhamelStepper, PARABOLA_NODES } from "./steps/duhamel.js";
import { hermiteStepper } from "./steps/hermite.js";
import { ModalState } from "./modal/modal-state.js";
import { newmarkStepper } from "./steps/newmark.js";
import { normalModes } from "../../numerics/eigen/symmetric.js";
import { lowestModes, withStaticCorrection } from "./modal/reduction.js";
import type { Start, Stepper } from "./steps/stepper.js";
import type { CheckedSystem, Settings } from "./problem.js";

export function chooseStepper(system: CheckedSystem, start: Start, settings: Settings): Stepper {
  const { method, step, modes: kept } = settings;
  if (method === "hermite") return hermiteStepper(system, start, step);
  if (method === "newmark") return newmarkStepper(system, start, settings);

  const modes = normalModes(system.mass, system.stiffness);
  const nodes =
    method === "collocation" ? gaussPanels(settings.stages, [0, 1]).nodes : PARABOLA_NODES;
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
      : duhamelStepper(modal, settings, jumps);
  const corrected = settings.staticCorrection && kept < system.size;
  return corrected ? withStaticCorrection(stepper, modes, kept, step) : stepper;
}
