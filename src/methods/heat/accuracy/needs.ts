/** Turns the measured errors into an estimate, and into what each element needs. */
import type { Cell } from "../../../geometry/faces/cells.js";
import type { Errors } from "../checks/estimate.js";
import { largestIn } from "../checks/in-time.js";
import { rectanglesOn, type LoadMap } from "../checks/samples.js";
import type { Solve } from "../system/transformed.js";
import type { Need } from "./patches.js";

/** The check points lie where an element errs most, so a residual is close to the error itself. */
const FROM_RESIDUAL = 1.2;
/** A misfit is judged on its own element, and its neighbours' add to it. */
const FROM_MISFIT = 3;
/**
 * Where the temperature jumps, or its gradient is infinite, no mesh is right up to the edge. So
 * errors count in full only from this part of the body's thickness, or of a layer's depth, away.
 */
const MARGIN = 0.03;

/** One element's errors, by where they arise. */
export interface ElementError {
  /** By which sides a prescribed temperature seems to jump, as no order would mend. */
  jumps: boolean[];
  /** By its four sides. */
  sides: number[];
  /** Of the data on it. */
  load: number;
}

function isEdge({ element }: Cell, side: number, map: LoadMap): boolean {
  const { from, to } = side >> 1 ? element.v : element.u;
  return map.edges.get(element.face)![side >> 1].includes(side & 1 ? to : from);
}

/** How much an error by one side counts: less if the element lies in the margin of an edge or a jump. */
function weightOf(cell: Cell, margin: number, map: LoadMap, fixed: boolean, side = -1): number {
  const { face, u, v } = cell.element;
  const [along, across] = [u, v].map(({ from, to }, k) => {
    const reach = Math.min(
      ...map.edges.get(face)![k].map((edge) => Math.max(to - edge, edge - from)),
    );
    // A miss in a prescribed temperature is confined to the last nodes, most of all at the edge itself.
    const part = !fixed ? 1 : side >> 1 === k && isEdge(cell, side, map) ? 0.07 : 0.3;
    return Math.min(1, (part * cell.sides[k] * reach) / (to - from) / margin);
  });
  // Between two walls, it fades as the square of the distance.
  return (along * across) ** (fixed ? 2 : 1);
}

/** Shares out a solve's measured errors among its elements. */
export function elementErrors(
  { meshed, plan }: Solve,
  errors: Errors,
  map: LoadMap,
): ElementError[] {
  const { mesh, between, solid, system, conditions } = meshed;
  const margin = MARGIN * Math.min(3 * solid.thickness, 4 * plan.layer);
  const fixed = mesh.cells.map(
    ({ element }) => conditions.get(element.face.name)!.kind === "fixed",
  );
  const weight = (e: number, side?: number): number =>
    weightOf(mesh.cells[e], margin, map, fixed[e], side);
  // The errors of the whole body are laid on the elements that add most to them.
  const pulls = between.map(
    ({ element, share }, p) => errors.residuals[p] * share * system.checks.elements[element].area,
  );
  const [mostPull, mostMissed] = [largestIn(pulls) || 1, largestIn(errors.missedOn) || 1];
  const list = errors.misfits.map(({ error }, e) => ({
    jumps: [false, false, false, false],
    sides: [0, 0, 0, 0],
    load: Math.max(
      FROM_MISFIT * weight(e) * error,
      (errors.missedHeat * errors.missedOn[e]) / mostMissed,
    ),
  }));
  between.forEach(({ element, sides: own }, p) => {
    const local = FROM_RESIDUAL * weight(element, own[0]) * errors.residuals[p];
    const { sides, jumps } = list[element];
    if (fixed[element] && errors.residuals[p] > 0.1)
      for (const side of own) jumps[side] ||= isEdge(mesh.cells[element], side, map);
    for (const side of own)
      sides[side] = Math.max(sides[side], local, (errors.drift * pulls[p]) / mostPull);
  });
  return list;
}

/** The largest of an element's errors. */
export const worstIn = ({ sides, load }: ElementError): number => Math.max(load, ...sides);

/** What an element needs along u and along v, to bring its errors below `target`. */
export function needsOf(
  cell: Cell,
  { jumps, sides, load }: ElementError,
  loadAxis: number,
  target: number,
  { layer, thickness, map }: { layer: number; thickness: number; map: LoadMap },
): (Need | undefined)[] {
  const rectangles = rectanglesOn(cell, map);
  const worst = Math.max(...sides);
  return [cell.element.u, cell.element.v].map((_, axis) => {
    const width = cell.sides[axis];
    const pieces = new Set(rectangles.map((ranges) => ranges[axis][0])).size;
    const forLoad =
      load > target && (loadAxis < 0 ? width > 0.4 * cell.sides[1 - axis] : loadAxis === axis);
    if (forLoad && pieces > 3) return { excess: load / target, cut: 0.5 };
    const [low, high] = sides.slice(2 * axis, 2 * axis + 2);
    const error = Math.max(low, high);
    // One direction's error also shows, more weakly, in the other.
    if (error <= Math.max(target, 0.3 * worst))
      return forLoad ? { excess: load / target } : undefined;
    const excess = error / target;
    const jump = jumps.slice(2 * axis, 2 * axis + 2).indexOf(true);
    if (jump >= 0) return { excess, cut: jump ? 0.85 : 0.15, singular: true };
    // A polynomial errs alike at both ends, unless something sharp lies close to one.
    // In a thin body a rim looks sharp whatever is wrong, so higher orders are tried first.
    const lean =
      width > 15 * thickness && cell.element.orders![axis] < 6 ? 1 : error / Math.min(low, high);
    const onEdge = isEdge(cell, 2 * axis + Number(high >= low), map);
    const inLayer = onEdge && width > 12 * layer;
    if (excess < 3 || !(inLayer || lean > (onEdge ? 4 : 8)))
      return { excess, cut: width > 20 * layer && excess > 10 ? 0.5 : undefined };
    const part = inLayer
      ? Math.min(0.3, (5 * layer) / width)
      : onEdge
        ? lean > 15
          ? 0.12
          : 0.25
        : 0.35;
    return {
      excess,
      cut: low > high ? part : 1 - part,
      singular: !inLayer && part * width < thickness,
    };
  });
}
