/** The method that the options ask for. */
import { lobattoPoints } from "../../numerics/quadrature/lobatto.js";
import { gaussPanels } from "../../numerics/quadrature/panels.js";
import { ModalState } from "./modal/modal-state.js";
import { lowestModes, withStaticCorrection } from "./modal/reduction.js";
import { modesOf } from "./modal/soft-modes.js";
import type { CheckedSystem, Settings } from "./problem.js";
import { collocationStepper } from "./steps/collocation.js";
import { duhamelStepper, PARABOLA_NODES } from "./steps/duhamel.js";
import { hermiteStepper } from "./steps/hermite.js";
import { lobattoSteppers } from "./steps/lobatto.js";
import { newmarkStepper } from "./steps/newmark.js";
import { startAt } from "./steps/start.js";
import { copy, type Method, type Start, type Stepper } from "./steps/stepper.js";

/** A method whose steps move x, ẋ, ẍ and the force themselves. */
function direct(
  system: CheckedSystem,
  start: Start,
  order: number,
  steppers: (now: Start) => Method["stepper"],
): Method {
  const n = system.size;
  const memory = new Float64Array(4 * n);
  const [x, v, a, force] = [0, 1, 2, 3].map((k) => memory.subarray(k * n, (k + 1) * n));
  const put = (to: Start): void =>
    [to.x, to.v, to.a, to.force].forEach((part, k) => memory.set(part, k * n));
  put(start);
  return {
    order,
    modal: false,
    memory,
    oneSided: system.breaks.length > 0,
    stepper: steppers({ x, v, a, force }),
    restore: (saved) => copy(saved, memory),
    place: (to) => copy(to, x),
    resume: (t) => put(startAt(system, { x, v }, t)),
  };
}

/** A method whose steps are Duhamel's integral of each mode. */
function modal(
  system: CheckedSystem,
  start: Start,
  { modes: kept, staticCorrection }: Settings,
  { order, nodes }: { order: number; nodes: number },
  build: (state: ModalState, h: number) => Stepper,
): Method {
  const modes = modesOf(system);
  const state = new ModalState(system, lowestModes(modes, kept), start, nodes);
  const corrected = staticCorrection && kept < system.size;
  return {
    order,
    modal: true,
    memory: state.values.subarray(0, 2 * kept),
    oneSided: true,
    stepper: (h) =>
      corrected ? withStaticCorrection(build(state, h), modes, kept, h) : build(state, h),
    restore: (saved) => state.restore(saved),
    place: (x) => state.place(x),
    resume(): void {},
  };
}

/** Duhamel's integral of the force's polynomial. Lobatto's points see the ends of a step too. */
export function modalCollocation(
  system: CheckedSystem,
  start: Start,
  settings: Settings,
  points: "gauss" | "lobatto",
): Method {
  const { stages } = settings;
  const nodes = points === "gauss" ? gaussPanels(stages, [0, 1]).nodes : lobattoPoints(stages);
  return modal(system, start, settings, { order: 2 * stages, nodes: nodes.length }, (state, h) =>
    collocationStepper(state, h, nodes, system.varyingMass !== undefined),
  );
}

/** Lobatto IIIC on the whole equation, for stiff forces and coordinates without mass. */
export function stiffCollocation(system: CheckedSystem, start: Start, stages: number): Method {
  const method = direct(system, start, 2 * stages, (now) =>
    lobattoSteppers(system, now, stages + 1),
  );
  return { ...method, oneSided: true, resume(): void {} };
}

/** The method for a run in the user's steps. */
export function chooseMethod(system: CheckedSystem, start: Start, settings: Settings): Method {
  const { method, scheme, gamma } = settings;
  if (method === "hermite")
    return direct(system, start, 4, (now) => (h) => hermiteStepper(system, now, h));
  if (method === "newmark") {
    return direct(
      system,
      start,
      gamma === 1 / 2 ? 2 : 1,
      (now) => (step) => newmarkStepper(system, now, { ...settings, step }),
    );
  }
  // Coordinates without mass have no modes.
  if (system.massless.includes(true))
    return stiffCollocation(system, start, Math.max(settings.stages, 4));
  if (method === "collocation") return modalCollocation(system, start, settings, "gauss");
  const jumps = system.varyingMass ? [0, 1] : [];
  const shape = {
    order: scheme === "c" && !system.varyingMass ? 3 : 2,
    nodes: PARABOLA_NODES.length + jumps.length,
  };
  return modal(system, start, settings, shape, (state, step) =>
    duhamelStepper(state, { ...settings, step }, jumps),
  );
}
