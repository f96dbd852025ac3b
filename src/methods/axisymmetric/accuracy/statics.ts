/** Statics to a given accuracy, on panels. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import type { Monitor } from "../../../numerics/contract.js";
import { norm2 } from "../../../numerics/dense/entries.js";
import { matrixVector } from "../../../numerics/dense/products.js";
import { breathe, runStoppable } from "../../../numerics/pool/abort.js";
import type { BodyForce, Loads } from "../loads.js";
import type { Physics } from "../mesh/model.js";
import type { Section } from "../mesh/section.js";
import { subtract } from "../system/arrays.js";
import { centre, type Field } from "../system/field.js";
import type { Response } from "../system/system.js";
import { converge, samplesFor, type Attempt, type Domain, type Goal } from "./converge.js";
import { imbalanceOf, requireBalance } from "./loads/balance.js";
import { directField } from "./loads/direct.js";
import { patchRule, resolveForce, type Patch } from "./loads/patches.js";
import { probe, smoothnessTest } from "./loads/profiles.js";
import { basisMatrices, makeBasis } from "./panels/basis.js";
import { panelField, unknownsOf } from "./panels/field.js";
import { forceFitter } from "./panels/fit.js";
import { nearestPanel, nodesOf, type PanelNode } from "./panels/panel.js";
import { largestOf, panelsFor } from "./panels/refine.js";
import { valueAt } from "./panels/shapes.js";
import { factorPanels, motionsOf, sampleAt } from "./panels/system.js";
import type { PanelLoad, PanelModel } from "./panels/system.js";

/** The static field from one solve on panels. */
export interface PanelStatics extends Attempt {
  field: Field;
  imbalance: number;
}

/** The degrees of the basis that are tried on a body force. The first serves where there is none. */
const DEGREES = [4, 7, 11, 16];
/** Slight, since here the fit's error counts in full. */
const RESTRAINT = 1e-5;
const NO_FORCE: BodyForce = () => [0, 0, 0];

/** The share of a body force that a basis misses, on points that it was not fitted to. */
function misfit(domain: Domain, degree: number, bodyForce: BodyForce, patches: Patch[]): number {
  const { section, curves, physics } = domain;
  const basis = makeBasis(curves, physics, [degree, degree], RESTRAINT);
  const [samples, nodes] = [samplesFor(domain, basis), nodesOf(panelsFor(section, curves, basis))];
  const [inside, boundary] = [samples, nodes].map((on) => ({
    samples: on,
    ...basisMatrices(basis, on),
  }));
  const alpha = forceFitter(basis, inside, boundary)(sampleAt(physics, samples, bodyForce), 1);
  let [missed, whole] = [0, 0];
  const width = physics.components.length;
  for (const patch of patches) {
    const points = patchRule(patch, 7);
    const force = sampleAt(physics, points, bodyForce);
    const errors = matrixVector(
      basisMatrices(basis, points).force,
      force.length,
      alpha.length,
      alpha,
    );
    subtract(errors, force);
    points.forEach(({ weight }, p) => {
      missed += weight * norm2(errors.subarray(p * width, (p + 1) * width));
      whole += weight * norm2(force.subarray(p * width, (p + 1) * width));
    });
  }
  return missed && missed / whole;
}

/** A body force goes into the basis if that can follow it, and is integrated directly if not. */
function treatForce(
  domain: Domain,
  bodyForce: BodyForce | undefined,
  patches: Patch[],
  accuracy: number,
): {
  degree: number;
  insideError: number;
  direct?: (error: number) => (point: PlanePoint) => number[];
} {
  if (!bodyForce) return { degree: DEGREES[0], insideError: 0 };
  // So many patches mean detail that no polynomial has.
  for (const degree of patches.length > 40 * domain.slices.length ? [] : DEGREES) {
    const insideError = misfit(domain, degree, bodyForce, patches);
    if (insideError < accuracy / 20) return { degree, insideError };
  }
  return {
    degree: DEGREES[0],
    insideError: accuracy / 4,
    direct: (error) => directField(patches, bodyForce, domain.physics, error),
  };
}

/** The response of a panel model to one load. This may run on a thread of its own. */
export function respondOnPanels(
  {
    model,
    force,
    inside,
    load,
  }: { model: PanelModel; force: Float64Array; inside: boolean; load: PanelLoad },
  progress: Monitor["progress"],
): Response {
  return factorPanels(model, inside, progress).respond(force, 1, load);
}

/** The largest change at the nodes, and at the samples if they were solved for. */
function changeFrom(last: Attempt, nodes: PanelNode[], now: Float64Array, inside: boolean): number {
  const { panels, basis } = last.model;
  const before = last.responses[0].displacement;
  const atNodes = sampleAt(basis, nodes, (point, node) => {
    const { panel, xi } = nearestPanel(
      panels.filter(({ piece }) => piece === node.panel.piece),
      point,
    );
    return valueAt(panel, xi, before, basis.components);
  });
  const old = Float64Array.from([
    ...atNodes,
    ...(inside ? before.subarray(unknownsOf(last.model)) : []),
  ]);
  return (
    largestOf(old.map((value, i) => value - now[i])) / (largestOf(now.subarray(0, old.length)) || 1)
  );
}

/** The static field, on panels that are refined to the goal. */
export function staticsToAccuracy(
  section: Section,
  physics: Physics,
  loads: Loads,
  goal: Goal,
  monitor: Monitor,
): Promise<PanelStatics & { errorEstimate: number }> {
  const { bodyForce } = loads;
  return converge<PanelStatics>(section, physics, goal, monitor, (domain) => {
    const isSmooth = smoothnessTest(probe(section, loads.profiles), goal.accuracy / 10);
    const patches = resolveForce(domain.slices, bodyForce, goal.accuracy / 10);
    const imbalance = imbalanceOf(domain, loads, isSmooth, patches);
    requireBalance(imbalance);
    const { degree, insideError, ...treated } = treatForce(
      domain,
      bodyForce,
      patches,
      goal.accuracy,
    );
    // Stresses come from differences of the field, which so needs more digits than the solve.
    const [direct, finely] = [1e-2, 1e-5].map((share) => treated.direct?.(share * goal.accuracy));

    async function solve(model: PanelModel, last?: PanelStatics): Promise<PanelStatics> {
      const nodes = nodesOf(model.panels);
      const everywhere = [...nodes, ...model.samples];
      const known = sampleAt(physics, nodes, (point, { panel, normal }) =>
        loads.onPiece(panel.piece, point, normal),
      );
      const force = sampleAt(physics, everywhere, direct || !bodyForce ? NO_FORCE : bodyForce);
      const added = new Float64Array(force.length);
      for (let p = 0; direct && p < everywhere.length; p++) {
        added.set(sampleAt(physics, [everywhere[p]], direct), p * physics.components.length);
        monitor.progress("body force", (p + 1) / everywhere.length);
        await breathe(monitor.signal);
      }
      const task = { module: import.meta.url, name: "respondOnPanels", run: respondOnPanels };
      const input = { model, force, inside: !!bodyForce, load: { known, direct: added } };
      const response = await runStoppable(task, input, known.length, monitor);
      const weights = known.map((_, i) => nodes[Math.floor(i / physics.components.length)].weight);
      centre(response, motionsOf(physics, model.holds, nodes, model.samples), (u, v) =>
        weights.reduce((sum, weight, i) => sum + weight * u[i] * v[i], 0),
      );
      return {
        model,
        responses: [response],
        change: last ? changeFrom(last, nodes, response.displacement, !!bodyForce) : Infinity,
        insideError,
        field: panelField(section, model, response, finely),
        imbalance,
      };
    }
    return { isSmooth, restraint: RESTRAINT, degrees: () => [degree, degree], solve };
  });
}
