/** Where the boundary equation is tested: between the nodes, and in any layer along an edge. */
import type { Cell } from "../../../geometry/faces/cells.js";
import type { FaceMesh } from "../../../geometry/faces/mesh.js";
import { feetWithin } from "../../../geometry/faces/nearest.js";
import { along, type Vector } from "../../../geometry/faces/vector.js";
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";
import type { HeatModel } from "../problem.js";
import type { LoadMap } from "./samples.js";

/** A place between the nodes, where the boundary equation's residual is taken. */
export interface CheckPoint {
  element: number;
  u: number;
  v: number;
  /** The part of its element that it stands for. None, if it is there for a layer. */
  share: number;
  /** Along u and v: −1 or 1 if it stands for one end of the element, and 0 if for both. */
  tilt: number[];
  /** In a product element, the sides that it lies by: 0 and 1 are the ends of u, 2 and 3 of v. */
  sides: number[];
}

/** The lengths that decide how near to an element's end a point must lie. */
interface Scales {
  layer: number;
  thickness: number;
  edges: LoadMap["edges"];
}

/** Where a quadratic through both ends and the middle errs most, as a part of the width. */
const BETWEEN = 0.22;
/** A thin body's equations are worst met beyond the last node, towards the face's edge. */
const BEYOND = 0.04;

/** The parameter that lies a part `gap` of the element's width from one of its ends. */
function fromEnd({ element }: Cell, axis: number, end: number, gap: number): number {
  const { from, to } = axis ? element.v : element.u;
  return end ? to - gap * (to - from) : from + gap * (to - from);
}

/**
 * A smaller gap than `usual`, if one is needed. A layer along an edge shows only within its depth,
 * and in a thin body a step between two elements only within the thickness.
 */
function closerGap(
  cell: Cell,
  axis: number,
  end: number,
  usual: number,
  scales: Scales,
): number | undefined {
  const { face, orders, u, v } = cell.element;
  const onEdge = scales.edges.get(face)![axis].includes((axis ? v : u)[end ? "to" : "from"]);
  const reach = Math.min(
    onEdge ? scales.layer : Infinity,
    onEdge || orders ? 1.5 * scales.thickness : Infinity,
  );
  const gap = Math.max(1e-6, (0.4 * reach) / cell.sides[axis]);
  return gap < 0.6 * usual ? gap : undefined;
}

function bySide(
  element: number,
  side: number,
  at: number,
  across: number,
  share: number,
): CheckPoint {
  const [axis, sign] = [side >> 1, side & 1 ? 1 : -1];
  const [u, v] = axis ? [across, at] : [at, across];
  return { element, u, v, share, tilt: [0, 0].with(axis, sign), sides: [side] };
}

/** One point, or two where the element spans its face; and one for the layer along each edge. */
function onQuadratic(cell: Cell, element: number, scales: Scales): CheckPoint[] {
  const spans = [cell.element.u, cell.element.v];
  const ends = spans.map(({ from, to }, k) => (from === 0 ? 0 : to === 1 ? 1 : (element >> k) & 1));
  const whole = spans.map(({ from, to }) => from === 0 && to === 1);
  const places = whole.includes(true) ? [ends, ends.map((end, k) => (whole[k] ? 1 : end))] : [ends];
  const gaps = spans.map(({ from, to }, k) =>
    (from === 0 || to === 1) && cell.sides[k] > 4 * scales.thickness ? BEYOND : BETWEEN,
  );
  const between = places.map((place) => {
    const [u, v] = place.map((end, axis) => fromEnd(cell, axis, end, gaps[axis]));
    const tilt = place.map((end, k) => (whole[k] ? 2 * end - 1 : 0));
    // Three nodes along the whole of a wire are too stiff to give way to their residual.
    const stiff = whole.some((spansFace, k) => spansFace && cell.sides[k] > 40 * scales.thickness);
    return { element, u, v, share: (stiff ? 4 : 1) / places.length, tilt, sides: [] };
  });
  const inLayers = [0, 1, 2, 3].flatMap((side) => {
    const [axis, end, across] = [side >> 1, side & 1, side & 1 ? 0.41 : 0.62];
    const gap = closerGap(cell, axis, end, gaps[axis], scales);
    if (!gap || across <= spans[1 - axis].from || across >= spans[1 - axis].to) return [];
    return bySide(element, side, fromEnd(cell, axis, end, gap), across, 0);
  });
  return [...between, ...inLayers];
}

/** Points by each side, on lines of nodes, so that each sees the error of one direction alone. */
function onProduct(cell: Cell, element: number, scales: Scales): CheckPoint[] {
  const orders = cell.element.orders!;
  const places = orders.map((order) => gaussLegendre(order).nodes.map((x) => (1 + x) / 2));
  return [0, 1, 2, 3].flatMap((side) => {
    const [axis, end] = [side >> 1, side & 1];
    const usual = 0.3 * places[axis][0];
    const closer = closerGap(cell, axis, end, usual, scales);
    const lines = places[1 - axis];
    const point = (gap: number, line: number, share: number): CheckPoint =>
      bySide(
        element,
        side,
        fromEnd(cell, axis, end, gap),
        fromEnd(cell, 1 - axis, end, lines[line]),
        share,
      );
    // A residual that vanishes at Gauss points has almost no mean, unless the body is thin.
    const share = Math.min(1.2, Math.max(0.15, (0.05 * cell.sides[axis]) / scales.thickness)) / 4;
    if (closer) return [point(usual, 0, share), point(closer, lines.length - 2, 0)];
    return [0, (lines.length - 1) >> 1].map((line) => point(usual, line, share / 2));
  });
}

/** A point on each element that has a much smaller neighbour, since what that resolves spills over. */
function bySmallNeighbours(cells: Cell[]): CheckPoint[] {
  const found = new Map<Cell, { length: number; point: CheckPoint }>();
  for (const small of cells) {
    for (const side of [0, 1, 2, 3]) {
      const [axis, length] = [side >> 1, small.sides[1 - (side >> 1)]];
      const { u, v } = bySide(
        0,
        side,
        fromEnd(small, axis, side & 1, 0),
        fromEnd(small, 1 - axis, 0, 0.5),
        0,
      );
      const large = cells.filter(
        (cell) =>
          cell !== small &&
          Math.max(...cell.sides) > 6 * length &&
          length < (found.get(cell)?.length ?? Infinity),
      );
      for (const { cell, ...foot } of feetWithin(
        large,
        small.element.face.point(u, v),
        1e-3 * length,
      )) {
        const parts = [cell.element.u, cell.element.v].map(
          ({ from, to }, k) => ((k ? foot.v : foot.u) - from) / (to - from),
        );
        const along = Number(Math.abs(parts[0] - 0.5) > Math.abs(parts[1] - 0.5));
        if (cell.sides[along] <= 6 * length) continue;
        const [u, v] = parts.map((part, k) => {
          const gap = Math.min(0.03, (0.3 * length) / cell.sides[k]);
          return fromEnd(cell, k, 0, Math.min(1 - gap, Math.max(gap, part)));
        });
        // Across the edge, it tells of an error only if the element is long that way too.
        const sides = parts.flatMap((part, k) =>
          cell.sides[k] > 3 * length ? 2 * k + Number(part > 0.5) : [],
        );
        found.set(cell, {
          length,
          point: { element: cells.indexOf(cell), u, v, share: 0, tilt: [0, 0], sides },
        });
      }
    }
  }
  return [...found.values()].map(({ point }) => point);
}

/** The check points of a mesh, for either kind of element. */
export function checkPoints({ cells }: FaceMesh, scales: Scales): CheckPoint[] {
  if (!cells[0].element.orders) return cells.flatMap((cell, e) => onQuadratic(cell, e, scales));
  return [...cells.flatMap((cell, e) => onProduct(cell, e, scales)), ...bySmallNeighbours(cells)];
}

/** How much of a point's residual each node of its element takes. */
export function spreadOf(
  { element, share, tilt }: CheckPoint,
  { cells, nodes }: FaceMesh,
): number[] {
  const { u, v, nodes: own } = cells[element].element;
  const local = ({ from, to }: typeof u, t: number): number => (2 * t - from - to) / (to - from);
  return own.map(
    (j) => share * (1 + tilt[0] * local(u, nodes[j].u) + tilt[1] * local(v, nodes[j].v)),
  );
}

/** A few points where the temperature inside may be at its largest. */
export function innerPoints({ solid, loads, bounds }: HeatModel, { nodes }: FaceMesh): Vector[] {
  const middle = bounds.low.map((x, k) => (x + bounds.high[k]) / 2);
  const below = [0.21, 0.57, 0.83].map((share) => {
    const { point, normal } = nodes[Math.floor(share * nodes.length)];
    return along(point, normal, -0.5 * solid.thickness);
  });
  const peaks = loads
    .flatMap(({ field }) => field.peaks)
    .map((peak) => along(peak, along(middle, peak, -1), 0.01));
  return [middle, ...peaks.slice(0, 6), ...below].filter((point) => solid.contains(point));
}
