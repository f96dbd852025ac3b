/** Elements along a section. They are scaled to size 1, so that no result depends on the units. */
import { parametric, type Curve, type PlanePoint } from "../../../geometry/plane/curves.js";
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";
import { findRoot } from "../../../numerics/roots.js";
import { linspace } from "../../../numerics/sequences.js";
import { makeElement, offset, tangent, type Element } from "./element.js";
import { joinSection, type Section } from "./section.js";

export interface BoundaryMesh {
  section: Section;
  nodes: PlanePoint[];
  elements: Element[];
  /** The nodes along each chain of the section. */
  outlines: number[][];
  /** Like the section's, but for the elements, and in scaled coordinates. */
  locate: Section["locate"];
}

export function toScaled({ size, middle, tolerance }: Section, [r, z]: PlanePoint): PlanePoint {
  return [r <= tolerance ? 0 : r / size, (z - middle) / size];
}

export function fromScaled({ size, middle }: Section, [r, z]: PlanePoint): PlanePoint {
  return [r * size, z * size + middle];
}

/** Halfway in u, unless the curve's pace is so uneven that the element would be distorted. */
function middleNode(curve: Curve, from: number, to: number): PlanePoint {
  const [start, end] = [curve.point(from), curve.point(to)];
  const apart = (p: PlanePoint, q: PlanePoint): number => Math.hypot(p[0] - q[0], p[1] - q[1]);
  const lean = (u: number): number => apart(curve.point(u), start) - apart(curve.point(u), end);
  const halfway = (from + to) / 2;
  const even = Math.abs(lean(halfway)) <= 0.21 * apart(start, end);
  return curve.point(even ? halfway : findRoot(lean, from, to));
}

/** Coarse elements stray from their curves, and in a thin wall they may then cross. */
function joinElements(elements: Element[]): Section {
  const pieces = elements.map((element) => ({
    curve: parametric((u) => [offset(element, 0, 2 * u - 1), offset(element, 1, 2 * u - 1)]),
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
        outline.push(add(middleNode(curve, u[k - 1], u[k])));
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
export function measure({
  elements,
}: BoundaryMesh): Record<"area" | "perimeter" | "volume", number> {
  const { nodes, weights } = gaussLegendre(3);
  let [area, perimeter, volume] = [0, 0, 0];
  for (const element of elements) {
    for (const [q, xi] of nodes.entries()) {
      const [r, rise] = [offset(element, 0, xi), tangent(element, 1, xi)];
      area += weights[q] * r * rise;
      perimeter += weights[q] * Math.hypot(tangent(element, 0, xi), rise);
      volume += (weights[q] * r * r * rise) / 2;
    }
  }
  return { area, perimeter, volume };
}
