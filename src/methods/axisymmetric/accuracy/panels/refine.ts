/** Where the panels need more nodes, or cutting up. The tails of their Legendre series tell. */
import { linspace } from "../../../../numerics/sequences.js";
import type { Section } from "../../mesh/section.js";
import type { Response } from "../../system/system.js";
import { halfWaves, type Basis } from "./basis.js";
import { balance, FIRST_ORDER, SHRINK, split } from "./layout.js";
import { makePanels, type Panel, type Stretch } from "./panel.js";
import { seriesSizes } from "./shapes.js";
import type { PanelModel } from "./system.js";

const MOST_ORDER = 18;
/** In sizes of the body. Points much closer than this count as one. */
const LEAST_LENGTH = 1e-8;
/** A series whose terms fall by less than this factor each has a singularity nearby. */
const SMOOTH_DECAY = 1.9;

/** How a panel's Legendre series ends. */
export interface Tail {
  /** The last terms, over the largest displacement. */
  size: number;
  /** The factor by which each term is less than the one before. */
  decay: number;
}

/** The largest magnitude in a list. */
export const largestOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** For each panel, the worst tail of all the responses. */
export function tailsOf({ panels, basis }: PanelModel, responses: Response[]): Tail[] {
  const width = basis.components.length;
  const scales = responses.map(({ displacement }) => largestOf(displacement) || 1);
  return panels.map((panel) => {
    const { order, length } = panel;
    const terms = new Array<number>(order).fill(Number.MIN_VALUE);
    responses.forEach(({ displacement, homogeneous, homogeneousTraction }, m) => {
      // A traction's term moves the surface by about its half wavelength, over the stiffness.
      const factors = [1, 1, length / (2 * order)];
      [displacement, homogeneous, homogeneousTraction].forEach((values, kind) =>
        seriesSizes(panel, values, width).forEach(
          (term, k) => (terms[k] = Math.max(terms[k], (factors[kind] * term) / scales[m])),
        ),
      );
    });
    const pair = (k: number): number => Math.max(terms[k], terms[k - 1]);
    const back = order > 7 ? 4 : 2;
    return {
      size: pair(order - 1),
      decay: (pair(order - 1 - back) / pair(order - 1)) ** (1 / back),
    };
  });
}

/** Makes a panel's tail `gain` times smaller. */
function improve(section: Section, panel: Panel, gain: number, decay: number): Stretch[] {
  const { order, powers, length } = panel;
  const more = Math.max(2, Math.ceil(Math.log(gain) / Math.log(decay)));
  const smooth = decay > SMOOTH_DECAY && !powers.some((power) => power > 0 && power < 1);
  const raised = order + Math.min(more, 5);
  if (smooth && raised <= MOST_ORDER) return [{ ...panel, order: raised }];
  const [before, after] = powers.map((power) => {
    const layers =
      power > 0 ? Math.min(5, Math.ceil(Math.log(gain) / -Math.log(SHRINK ** power))) : 0;
    const shares = Array.from({ length: layers }, (_, k) => SHRINK ** (k + 1));
    return shares.filter((share) => share * length > LEAST_LENGTH);
  });
  const cuts = [...before.map((x) => 2 * x - 1).reverse(), ...after.map((x) => 1 - 2 * x)];
  if (cuts.length === 0) return length > 2 * LEAST_LENGTH ? split(section, panel, [0]) : [panel];
  // The small panels at a singular end matter little, and need few nodes.
  return split(section, panel, cuts).map((part, k) => {
    const depth = Math.abs(k - before.length);
    return { ...part, order: Math.max(FIRST_ORDER, Math.min(MOST_ORDER - 4, order + 2) - depth) };
  });
}

/** Lowers the worst tail by `gain`. Every panel changes, so that two solutions share no error. */
export function refinePanels(
  section: Section,
  panels: Panel[],
  tails: Tail[],
  gain: number,
): Stretch[] {
  const goal = Math.max(...tails.map(({ size }) => size)) / gain;
  return panels.flatMap((panel, i) => {
    const { size, decay } = tails[i];
    if (size > goal) return improve(section, panel, size / goal, decay);
    if (panel.order < MOST_ORDER) return [{ ...panel, order: panel.order + 1 }];
    return split(section, { ...panel, order: MOST_ORDER - 4 }, [0]);
  });
}

/** Panels with nodes enough to follow the basis. */
export function panelsFor(section: Section, stretches: Stretch[], basis: Basis): Panel[] {
  const suited = balance(section, stretches).flatMap((panel) => {
    const waves = halfWaves(basis, panel.start, panel.end);
    const parts = Math.ceil(waves / (MOST_ORDER - 4)) || 1;
    const order = Math.max(panel.order, Math.ceil(waves / parts) + 3);
    return split(section, { ...panel, order }, linspace(-1, 1, parts + 1).slice(1, -1));
  });
  return makePanels(section, suited);
}
