/** Elements along a section. They are scaled to size 1, so that no result depends on the units. */
import { parametric, type PlanePoint } from "../../../geometry/plane/curves.js";
import {
  middleParameter,
  parabolaThrough,
  pointAt,
  tangentAt,
  type Parabola,
} from "../../../geometry/plane/element.js";
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";
import { linspace } from "../../../numerics/sequences.js";
import { joinSection, type Section } from "./section.js";

/** Of a middle node: see `middleParameter`. */
const MOST_LEAN = 0.21;

/** A quadratic element, with r as x and z as y. */
export interface Element extends Parabola {
  nodes: number[];
  /** Its place in the caller's list of pieces. */
  piece: number;
  /** Half its chord, |b|. */
  reach: number;
  /** |a|/|b|: 0 if it is straight, and 1 for a half circle. */
  curvature: number;
}

/** Quadratic elements along a section's outline. */
export interface BoundaryMesh {
  section: Section;
  nodes: PlanePoint[];
  elements: Element[];
  /** The nodes along each chain of the section. */
  outlines: number[][];
  /** Like the section's, but for the elements, and in scaled coordinates. */
  locate: Section["locate"];
}

/** A user's point in units of the body's size, with z from its middle. */
export function toScaled({ size, middle, tolerance }: Section, [r, z]: PlanePoint): PlanePoint {
  return [r <= tolerance ? 0 : r / size, (z - middle) / size];
}

/** The inverse of `toScaled`. */
export function fromScaled({ size, middle }: Section, [r, z]: PlanePoint): PlanePoint {
  return [r * size, z * size + middle];
}

function makeElement(points: PlanePoint[], nodes: number[], piece: number): Element {
  const z = parabolaThrough(points[nodes[0]], points[nodes[1]], points[nodes[2]]);
  const reach = Math.hypot(z.bx, z.by);
  // With the spread first, V8 would give each element a layout of its own, and read them slowly.
  return { nodes, piece, reach, curvature: Math.hypot(z.ax, z.ay) / reach, ...z };
}

/** Coarse elements stray from their curves, and in a thin wall they may then cross. */
function joinElements(elements: Element[]): Section {
  const pieces = elements.map((element) => ({
    curve: parametric((u) => pointAt(element, 2 * u - 1)),
    elements: 1,
  }));
  try {
    return joinSection(pieces, (i) => `an element of section[${elements[i].piece}]`);
  } catch (cause) {
    const advice =
      "The elements follow the curves too loosely: use more. On the mesh scaled to size 1";
    throw new RangeError(`${advice}: ${(cause as Error).message}`, { cause });
  }
}

/** `breaks` gives, for each piece, the values of u at which its elements end. */
export function meshSection(
  section: Section,
  breaks: number[][] = section.pieces.map(({ elements }) => linspace(0, 1, elements + 1)),
): BoundaryMesh {
  const nodes: PlanePoint[] = [];
  const elements: Element[] = [];
  const add = (point: PlanePoint): number => nodes.push(toScaled(section, point)) - 1;
  const outlines = section.chains.map(({ links, closed }) => {
    const outline: number[] = [];
    for (const [place, { index, reversed }] of links.entries()) {
      const { curve } = section.pieces[index];
      const u = reversed ? breaks[index].toReversed() : breaks[index];
      if (place === 0) outline.push(add(curve.point(u[0])));
      for (let k = 1; k < u.length; k++) {
        const closing = closed && place === links.length - 1 && k === u.length - 1;
        outline.push(add(curve.point(middleParameter(curve, u[k - 1], u[k], MOST_LEAN))));
        outline.push(closing ? outline[0] : add(curve.point(u[k])));
        const element = makeElement(nodes, outline.slice(-3), index);
        if (!(element.curvature < 1.01)) {
          throw new RangeError(`section[${index}] turns too far within an element: use more.`);
        }
        elements.push(element);
      }
    }
    return outline;
  });
  return { section, nodes, elements, outlines, locate: joinElements(elements).locate };
}

/** The section's area, the length of its boundary without the axis, and the volume per radian. */
export function measure(mesh: BoundaryMesh): Record<"area" | "perimeter" | "volume", number> {
  const { nodes, weights } = gaussLegendre(3);
  let [area, perimeter, volume] = [0, 0, 0];
  for (const element of mesh.elements) {
    for (const [q, xi] of nodes.entries()) {
      const [[r], [run, rise]] = [pointAt(element, xi), tangentAt(element, xi)];
      area += weights[q] * r * rise;
      perimeter += weights[q] * Math.hypot(run, rise);
      volume += (weights[q] * r * r * rise) / 2;
    }
  }
  return { area, perimeter, volume };
}
