/** The loop behind `accuracy`: solve on panels, compare with the solution before, and refine. */
import { notReached } from "../../../numerics/accuracy.js";
import type { Monitor } from "../../../numerics/contract.js";
import { requireMemory } from "../../../numerics/kernel/memory-limit.js";
import { breathe } from "../../../numerics/pool/abort.js";
import { DIRECTIONS, type Physics } from "../mesh/model.js";
import type { Section } from "../mesh/section.js";
import type { Response } from "../system/system.js";
import { halfWaves, makeBasis, type Basis, type Sample } from "./panels/basis.js";
import { unknownsOf } from "./panels/field.js";
import { FIRST_ORDER, firstStretches, outline, OutOfRoom } from "./panels/layout.js";
import type { SmoothTest } from "./panels/layout.js";
import type { Panel } from "./panels/panel.js";
import { panelsFor, refinePanels, tailsOf } from "./panels/refine.js";
import { sliceSection, volumeRule, type Slice } from "./panels/slices.js";
import type { PanelModel } from "./panels/system.js";

/** What a refinement aims at, and where it gives up. */
export interface Goal {
  accuracy: number;
  /** The most unknowns on the boundary. The basis may have half as many terms. */
  maxUnknowns: number;
  /** Whether to start from the pieces' own elements. */
  keepMesh: boolean;
}

/** What stays the same from one solve to the next. */
export interface Domain {
  section: Section;
  physics: Physics;
  curves: Panel[];
  slices: Slice[];
  holds: boolean[][];
}

/** One solve, as the loop sees it. */
export interface Attempt {
  model: PanelModel;
  responses: Response[];
  /** From the solve before. Infinite if they can't be compared. */
  change: number;
  /** The error from the inside of the body, which no panel can mend. */
  insideError: number;
}

/** What modes and statics each bring to the refinement. */
export interface Plan<Solved extends Attempt> {
  isSmooth?: SmoothTest;
  /** See `Basis`. */
  restraint: number;
  /** The degrees of the basis for the next solve. */
  degrees(last?: Solved): number[];
  solve(model: PanelModel, last?: Solved): Promise<Solved>;
}

const MOST_SOLVES = 12;
/** Beyond this many, a given mesh is finer than panels need, and only its curves are kept. */
const MOST_KEPT_ELEMENTS = 100;

/** A section as panels see it: its curves and its supports. */
export function domainOf(section: Section, physics: Physics, mostPanels = Infinity): Domain {
  const curves = outline(section, mostPanels);
  const holds = section.pieces.map(({ fixed }) => DIRECTIONS.map((c) => !!fixed?.includes(c)));
  return { section, physics, curves, slices: sliceSection(curves), holds };
}

/** Enough points to fit the basis by least squares. */
export function samplesFor({ slices }: Domain, basis: Basis): Sample[] {
  return volumeRule(slices, (p, q) => 1.3 * halfWaves(basis, p, q) + 3);
}

function requireRoom(model: PanelModel, maxUnknowns: number): void {
  const { basis, samples } = model;
  const [size, terms] = [unknownsOf(model), basis.terms.length];
  const rows = samples.length * basis.components.length;
  if (size > maxUnknowns) {
    throw new OutOfRoom(`The boundary needs ${size} unknowns, and the limit is ${maxUnknowns}.`);
  }
  if (terms > maxUnknowns / 2 || rows > 3 * maxUnknowns) {
    throw new OutOfRoom(`The inside needs ${terms} polynomials on ${samples.length} points.`);
  }
  try {
    requireMemory("The next solve", 4 * (size + rows) * (size + 2 * terms));
  } catch (error) {
    throw new OutOfRoom((error as Error).message);
  }
}

/** Gives up early, where the best rate so far would not reach the goal before the limit. */
function requireHope(errors: number[], sizes: number[], { accuracy, maxUnknowns }: Goal): void {
  if (errors.length < 4) return;
  const [error, size] = [errors.at(-1)!, sizes.at(-1)!];
  const rate = Math.sqrt(errors.at(-3)! / error);
  const growth = (size - sizes.at(-3)!) / 2;
  const solves = rate > 1 ? Math.log(error / accuracy) / Math.log(rate) : Infinity;
  if (size > maxUnknowns / 3 && size + (solves / 2) * growth > maxUnknowns) {
    throw new OutOfRoom(
      rate > 1.5
        ? `At this rate it would take over ${maxUnknowns} unknowns, which is the limit.`
        : "Finer panels no longer help: rounding, or a jump in a held displacement, sets a floor.",
    );
  }
}

/** Solves on finer and finer panels, until the estimate meets the goal. */
export async function converge<Solved extends Attempt>(
  section: Section,
  physics: Physics,
  goal: Goal,
  monitor: Monitor,
  makePlan: (domain: Domain) => Plan<Solved> | Promise<Plan<Solved>>,
): Promise<Solved & { errorEstimate: number }> {
  const { accuracy, maxUnknowns } = goal;
  const [errors, sizes]: number[][] = [[], []];
  try {
    const most = maxUnknowns / (FIRST_ORDER * physics.components.length);
    const domain = domainOf(section, physics, most);
    const plan = await makePlan(domain);
    const given = section.pieces.reduce((sum, one) => sum + (one.meshed ? one.elements : 0), 0);
    const keepMesh = goal.keepMesh && given <= MOST_KEPT_ELEMENTS;
    const { curves, holds } = domain;
    let stretches = firstStretches(section, curves, { isSmooth: plan.isSmooth, keepMesh, most });
    let last: Solved | undefined;
    while (errors.length < MOST_SOLVES) {
      await breathe(monitor.signal);
      const basis = makeBasis(curves, physics, plan.degrees(last), plan.restraint);
      const panels = panelsFor(section, stretches, basis);
      const model = { panels, basis, samples: samplesFor(domain, basis), holds };
      // One solve alone gives no estimate, so the first must leave room for a second.
      requireRoom(model, last ? maxUnknowns : Math.floor(0.8 * maxUnknowns));
      last = await plan.solve(model, last);
      const error = last.change + last.insideError;
      if (error <= accuracy) return { ...last, errorEstimate: error };
      errors.push(Number.isNaN(error) ? Infinity : error);
      sizes.push(unknownsOf(model) + 2 * basis.terms.length);
      requireHope(errors, sizes, goal);
      const tails = tailsOf(model, last.responses);
      // The change was the error of the solve before, so this one's is less.
      const reached =
        last.change < Infinity ? last.change / 10 : Math.max(...tails.map(({ size }) => size));
      const gain = Math.max(8, Math.min(100, (3 * reached) / accuracy));
      stretches = refinePanels(section, panels, tails, gain);
    }
    throw new OutOfRoom(`It has not settled in ${MOST_SOLVES} solves.`);
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
    throw notReached(accuracy, Math.min(...errors), error.message);
  }
}
