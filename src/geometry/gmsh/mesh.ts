import { refuse, requireInteger, requireOptions } from "../../numerics/validate.js";
import { describePoint, segment, type Curve, type PlanePoint } from "../plane/curves.js";
import { meshEdges, type MeshEdge } from "./edges.js";
import { parseMsh } from "./parse.js";

export interface MeshPieceOptions<Condition> {
  /** For the boundary that no listed name covers. */
  otherwise?: Condition;
  /** Boundary elements on each of the mesh's. Default: 1. */
  subdivide?: number;
}

export type MeshPiece<Condition> = Condition & { curve: Curve; elements: number };

/** The outline of a plane Gmsh mesh. Each of its edges becomes a piece of a solver's boundary. */
export interface GmshMesh {
  /** Its physical curves: by name, or by number where they have none. */
  names: string[];
  /** The `boundary` of `solvePotential`, from a condition for each name. */
  boundary<Condition extends object = object>(
    conditions: Record<string, Condition>,
    options?: MeshPieceOptions<Condition>,
  ): MeshPiece<Condition>[];
  /** The `section` of the axisymmetric solvers: x is r and y is z. It leaves out the axis, and is free by default. */
  section<Condition extends object = object>(
    conditions?: Record<string, Condition>,
    options?: MeshPieceOptions<Condition>,
  ): MeshPiece<Condition>[];
}

/** The parabola through a second-order edge, which reaches its middle node at u = 1/2. */
function curveOf([a, b, middle]: PlanePoint[]): Curve {
  const chord = segment(a, b);
  if (!middle) return chord;
  const bulge = chord.point(0.5).map((half, k) => 4 * (middle[k] - half));
  const plus = (base: PlanePoint, share: number): PlanePoint => [
    base[0] + share * bulge[0],
    base[1] + share * bulge[1],
  ];
  return {
    point: (u) => plus(chord.point(u), u * (1 - u)),
    derivative: (u) => plus(chord.derivative(u), 1 - 2 * u),
  };
}

/** Reads the bytes or the text of a .msh file: format 2.2 or 4.1, ASCII or binary. */
export function parseGmsh(content: Uint8Array | string, name = "The mesh"): GmshMesh {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  if (!ArrayBuffer.isView(bytes)) refuse("content", "a file's bytes or text", content);
  const edges = meshEdges(parseMsh(bytes, name), name);
  const names = [...new Set(edges.flatMap((edge) => edge.names))];

  function pieces<Condition>(
    some: MeshEdge[],
    conditions: Record<string, Condition>,
    options: MeshPieceOptions<Condition>,
  ): MeshPiece<Condition>[] {
    requireOptions("options", options, ["otherwise", "subdivide"]);
    const elements = requireInteger("subdivide", options.subdivide ?? 1);
    if (typeof conditions !== "object" || !conditions)
      refuse("conditions", "an object", conditions);
    const unknown = Object.keys(conditions).find((key) => !names.includes(key));
    if (unknown !== undefined) {
      throw new RangeError(
        `${name} has no physical curve "${unknown}". It has: ${names.join(", ") || "none"}.`,
      );
    }
    return some.flatMap((edge) => {
      const fail = (cause: string): never => {
        const label = edge.names.map((own) => `"${own}"`).join(" and ") || "an unnamed curve";
        throw new RangeError(
          `${name}: the edge of ${label} at ${describePoint(edge.points[0])} ${cause}.`,
        );
      };
      const listed = edge.names.filter((own) => Object.hasOwn(conditions, own));
      if (edge.inner)
        return listed.length > 0 ? fail("is inside the region, which is not supported") : [];
      if (listed.length > 1) fail("has more than one condition");
      const condition = listed.length > 0 ? conditions[listed[0]] : options.otherwise;
      if (!condition) return fail("has no condition. Give it one, or give `otherwise`");
      return [{ ...condition, curve: curveOf(edge.points), elements }];
    });
  }

  const width = edges.reduce((most, { points }) => Math.max(most, points[0][0], points[1][0]), 0);
  const offAxis = edges.filter(({ points }) => points.some(([r]) => Math.abs(r) > 1e-10 * width));
  return {
    names,
    boundary: (conditions, options = {}) => pieces(edges, conditions, options),
    section: (conditions = {}, options = {}) =>
      pieces(offAxis, conditions, { otherwise: {} as never, ...options }),
  };
}
