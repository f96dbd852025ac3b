/** Words for a mesh that was measured to be off: the likeliest cause, and the cure. */
import { describePoint, dot, type PlanePoint } from "../../../../geometry/plane/curves.js";
import { nearestPoint, outwardNormal } from "../../../../geometry/plane/element.js";
import { fromScaled, measure, type BoundaryMesh, type Element } from "../../mesh/mesh.js";

/** The elements' length over the wall's thickness, or 0 unless both the body and they are long. */
export function slenderness(mesh: BoundaryMesh): number {
  const { area, perimeter } = measure(mesh);
  const length = mesh.elements.reduce((sum, { reach }) => sum + 4 * reach * reach, 0) / perimeter;
  const thickness = (2 * area) / perimeter;
  return thickness < 0.1 && length > thickness / 4 ? length / thickness : 0;
}

/** A node that an element faces from under a quarter of that element's length, if there is one. */
function narrowGap({ elements, nodes }: BoundaryMesh): PlanePoint | undefined {
  const faces = (one: Element, other: Element): boolean =>
    dot(outwardNormal(one, 0), outwardNormal(other, 0)) < -0.5 &&
    nearestPoint(other, one.cx, one.cy).distance < other.reach / 2;
  // The two sides of a sharp corner face each other too.
  const found = elements.find((one, i) =>
    elements.slice(i + 4).some((other) => faces(one, other) || faces(other, one)),
  );
  return found && nodes[found.nodes[1]];
}

/** Why a mesh is likely to be too coarse, as the start of a warning. */
export function meshCause(mesh: BoundaryMesh): string {
  const times = +slenderness(mesh).toPrecision(2);
  if (times > 0)
    return `The body is slender, and its elements are ${times} times as long as its wall is thick`;
  const gap = narrowGap(mesh);
  return gap
    ? `A wall is thin, or boundaries nearly touch, at ${describePoint(fromScaled(mesh.section, gap).map((x) => +x.toPrecision(3)))}, and the elements there are too long`
    : "The elements are too few for this body";
}

/** What to do about it. */
export function cure(more = "more elements"): string {
  return `Set accuracy, such as 1e-3, or use ${more}.`;
}

/** The warning for a result that nothing could be compared with. */
export function unchecked(what: string): string {
  return `${what} could not be checked: the mesh can't be halved, and the body has too much detail for panels. ${cure()}`;
}
