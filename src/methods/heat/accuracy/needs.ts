/** Turns the measured errors into an estimate, and into what each element needs. */
import type { Cell } from "../../../geometry/faces/cells.js";
import type { Errors } from "../checks/estimate.js";
import { largestIn } from "../checks/in-time.js";
import { rectanglesOn, type LoadMap } from "../checks/samples.js";
import type { Solve } from "../system/transformed.js";
import type { Need } from "./patches.js";

/** The check points lie where an element errs most, so a residual is close to the error itself. */
const FROM_RESIDUAL = 0.8;
/**
 * Where the temperature jumps, or its gradient is infinite, no mesh is right up to the edge. So
 * errors count in full only from this part of the body's thickness, or of a layer's depth, away.
 */
const MARGIN = 0.03;

export interface ElementError {
  /** By its four sides. */
  sides: number[];
  /** Of the data on it. */
  load: number;
}

/** How much an element's errors count: less if all of it lies in the margin of an edge or a jump. */
function weightOf(cell: Cell, margin: number, map: LoadMap, fixed: boolean): number {
  const { face, u, v } = cell.element;
  const reaches = [u, v].map(({ from, to }, k) => {
    const reach = Math.min(
      ...map.edges.get(face)![k].map((edge) => Math.max(to - edge, edge - from)),
    );
    return (cell.sides[k] * reach) / (to - from);
  });
  // A miss in a prescribed temperature is confined to the last nodes, and fades faster.
  const [along, across] = reaches.map((reach) => Math.min(1, ((fixed ? 0.3 : 1) * reach) / margin));
  return fixed ? (along * across) ** 2 : along * across;
}

export function elementErrors(
  { meshed, plan }: Solve,
  errors: Errors,
  map: LoadMap,
): ElementError[] {
  const { mesh, between, solid, system, conditions } = meshed;
  const margin = MARGIN * Math.min(3 * solid.thickness, 4 * plan.layer);
  const weights = mesh.cells.map((cell) =>
    weightOf(cell, margin, map, conditions.get(cell.element.face.name)!.kind === "fixed"),
  );
  // The errors of the whole body are laid on the elements that add most to them.
  const pulls = between.map(
    ({ element, share }, p) => errors.residuals[p] * share * system.checks.elements[element].area,
  );
  const [mostPull, mostMissed] = [largestIn(pulls) || 1, largestIn(errors.missedOn) || 1];
  const list = errors.misfits.map(({ error }, e) => ({
    sides: [0, 0, 0, 0],
    load: Math.max(weights[e] * error, (errors.missedHeat * errors.missedOn[e]) / mostMissed),
  }));
  between.forEach(({ element, sides: own }, p) => {
    const local = FROM_RESIDUAL * weights[element] * errors.residuals[p];
    const { sides } = list[element];
    for (const side of own)
      sides[side] = Math.max(sides[side], local, (errors.drift * pulls[p]) / mostPull);
  });
  return list;
}

export const worstIn = ({ sides, load }: ElementError): number => Math.max(load, ...sides);

/** What an element needs along u and along v, to bring its errors below `target`. */
export function needsOf(
  cell: Cell,
  { sides, load }: ElementError,
  loadAxis: number,
  target: number,
  { layer, thickness, map }: { layer: number; thickness: number; map: LoadMap },
): (Need | undefined)[] {
  const rectangles = rectanglesOn(cell, map);
  const worst = Math.max(...sides);
  return [cell.element.u, cell.element.v].map(({ from, to }, axis) => {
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
    // A polynomial errs alike at both ends, unless something sharp lies close to one.
    // In a thin body a rim looks sharp whatever is wrong, so higher orders are tried first.
    const lean =
      width > 15 * thickness && cell.element.orders![axis] < 6 ? 1 : error / Math.min(low, high);
    const onEdge = map.edges.get(cell.element.face)![axis].includes(low > high ? from : to);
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
