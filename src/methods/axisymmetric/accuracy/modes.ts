/** Modes to a given accuracy, on panels. */
import type { Monitor } from "../../../numerics/contract.js";
import { matrixVector } from "../../../numerics/dense/products.js";
import { runStoppable } from "../../../numerics/pool/abort.js";
import type { Physics } from "../mesh/model.js";
import type { Section } from "../mesh/section.js";
import { modesOf, RESIDUAL, type MeshSpectrum } from "../system/spectrum.js";
import type { Response } from "../system/system.js";
import { converge, type Attempt, type Domain, type Goal } from "./converge.js";
import { boxOf } from "./panels/basis.js";
import { unknownsOf } from "./panels/field.js";
import { factorPanels, type PanelModel } from "./panels/system.js";

/** The modes from one solve on panels. */
export interface PanelModes extends Attempt, MeshSpectrum {
  /** The frequencies, scaled. */
  values: number[];
}

/** Modes that are found beyond those asked for. */
const GUARDS = 2;
/** With much less, the panels' error on a large ψ could pass for a mode. More would bias the fit. */
const RESTRAINT = 0.1;

/** The eigenvectors' residual over the accuracy, up to an accuracy of 1e-4. */
const RESIDUAL_SHARE = 1e-3;

/** Factors a panel model and finds its modes. This may run on a thread of its own. */
export function findPanelModes(
  { model, count, accuracy }: { model: PanelModel; count: number; accuracy: number },
  progress: Monitor["progress"],
): MeshSpectrum & { missed: number[] } {
  const size = unknownsOf(model) + model.samples.length * model.basis.components.length;
  const system = factorPanels(model, true, progress);
  const residual = Math.max(RESIDUAL, RESIDUAL_SHARE * Math.min(accuracy, 1e-4));
  const found = modesOf(system, size, { count, shapes: true, residual }, progress);
  const missed = found.modes.map(({ re }, k) =>
    misfit(model, system.forces, re, found.responses[k]),
  );
  return { ...found, missed };
}

/** The share of a mode's kinetic energy that the basis misses. Its ω² is too high by as much. */
function misfit(
  model: PanelModel,
  forces: Float64Array,
  square: number,
  response: Response,
): number {
  const { coefficients, displacement } = response;
  const inside = displacement.subarray(unknownsOf(model));
  const fitted = matrixVector(forces, inside.length, coefficients.length, coefficients);
  const width = model.basis.components.length;
  let missed = 0;
  let whole = 0;
  for (let i = 0; i < inside.length; i++) {
    const { weight } = model.samples[Math.floor(i / width)];
    missed += weight * (fitted[i] - square * inside[i]) ** 2;
    whole += weight * (square * inside[i]) ** 2;
  }
  return missed / whole;
}

/** About two degrees to each half wave of the last mode, shared out by the sides of the box. */
function firstDegrees({ curves, physics }: Domain, count: number): number[] {
  const { reach, centre } = boxOf(curves);
  const modes = count * (centre[0] === 0 ? 2 : 1);
  return [0, 1].map((k) => {
    const aspect = reach[k] / reach[1 - k];
    const waves = Math.min(modes, Math.sqrt((modes * aspect) / physics.components.length));
    return Math.round(3 + 3 * Math.min(1, aspect) + 1.6 * waves);
  });
}

/** The lowest modes, on panels that are refined to the goal. */
export function modesToAccuracy(
  section: Section,
  physics: Physics,
  count: number,
  goal: Goal,
  monitor: Monitor,
): Promise<PanelModes & { errorEstimate: number }> {
  return converge<PanelModes>(section, physics, goal, monitor, (domain) => ({
    restraint: RESTRAINT,
    degrees(last) {
      if (!last) return firstDegrees(domain, count);
      const short = last.insideError / goal.accuracy;
      const growth = short > 100 ? 0.45 : short > 0.2 ? 0.3 : 0;
      return last.model.basis.degrees.map((d) => d + Math.max(1, Math.round(growth * (d - 2))));
    },
    async solve(model, last) {
      const task = { module: import.meta.url, name: "findPanelModes", run: findPanelModes };
      const work = unknownsOf(model) + model.basis.terms.length;
      const input = { model, count: count + GUARDS, accuracy: goal.accuracy };
      const { missed, ...found } = await runStoppable(task, input, work, monitor);
      const modes = found.modes.slice(0, count);
      const values = modes.map(({ re }) => Math.sqrt(re));
      const top = modes[count - 1]?.re ?? Infinity;
      const spurious = found.spurious.filter(({ re }) => re < top);
      const sound = values.length === count && spurious.length === 0;
      const changes = values.map((value, k) => Math.abs((last?.values[k] ?? Infinity) / value - 1));
      // A later mode that is badly fitted may truly lie below the last one.
      const drops = found.modes.map(({ re }, k) => 1 - (re * (1 - missed[k])) / top).slice(count);
      return {
        model,
        modes,
        values,
        spurious,
        rigidModes: found.rigidModes,
        responses: found.responses.slice(0, count),
        change: sound ? Math.max(...changes) : Infinity,
        insideError: Math.max(...missed.slice(0, count), ...drops, sound ? 0 : 1),
      };
    },
  }));
}
