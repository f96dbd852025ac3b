import { printOnce } from "../../numerics/contract.js";
import {
  refuse,
  requireCallback,
  requireInteger,
  requireOptions,
} from "../../numerics/validate.js";
import { describePoint, segment, type Curve, type PlanePoint } from "../plane/curves.js";
import { meshEdges, type MeshEdge } from "./edges.js";
import { parseMsh, type MshFile } from "./parse.js";

/** How a mesh's edges become pieces of a boundary. */
export interface MeshPieceOptions<Condition> {
  /** For the boundary that no listed name covers. */
  otherwise?: Condition;
  /** Boundary elements on each of the mesh's. Default: 1. */
  subdivide?: number;
}

/** For `readGmsh` and `parseGmsh`. */
export interface GmshOptions {
  /** Gets each warning. By default it is printed, once. */
  onWarning?: (message: string) => void;
}

/** One edge of the mesh with its condition, as a solver takes it. */
export type MeshPiece<Condition> = Condition & { curve: Curve; elements: number };

/** The outline of a plane Gmsh mesh. Each of its edges becomes a piece of a solver's boundary. */
export interface GmshMesh {
  /** Its physical curves: by name, or by number where they have none. */
  names: string[];
  /** Sentences, each with the cause and what to do. Empty if all is well. */
  warnings: string[];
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

/** Says so if the surfaces are in different physical groups, which often stand for materials. */
function materialsWarning(
  { entities, entityOf, names }: MshFile,
  faces: number,
): string | undefined {
  const sizes = new Map<number, number>();
  for (const { dimension, groups } of entityOf.map((place) => entities[place])) {
    if (dimension === 2) for (const tag of groups) sizes.set(tag, (sizes.get(tag) ?? 0) + 1);
  }
  const tags = faces > 0 ? [...sizes.keys()] : [...names[2].keys()];
  // Two names for the whole region are no sign of two materials.
  if (tags.length < 2 || tags.every((tag) => sizes.get(tag) === faces)) return undefined;
  const list = tags
    .slice(0, 10)
    .map((tag) => `"${names[2].get(tag) ?? tag}"`)
    .join(", ");
  return `the physical surfaces ${list} are taken as one material, and the borders between them are left out. The solvers take no more than one.`;
}

/** Says so if the groups have names but no elements. */
function saveAllWarning({ version, entities, names }: MshFile): string | undefined {
  if (version !== 2 || names[1].size === 0 || entities.some(({ groups }) => groups.length > 0))
    return undefined;
  return "Mesh.SaveAll (-save_all) drops the physical groups in format 2.2. Save the mesh without it, or in format 4.1.";
}

/** Reads the bytes or the text of a .msh file: format 2.2 or 4.1, ASCII or binary. */
export function parseGmsh(
  content: Uint8Array | string,
  name = "The mesh",
  options: GmshOptions = {},
): GmshMesh {
  requireOptions("options", options, ["onWarning"]);
  const onWarning = requireCallback("onWarning", options.onWarning) ?? printOnce;
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  if (!ArrayBuffer.isView(bytes)) refuse("content", "a file's bytes or text", content);
  const file = parseMsh(bytes, name);
  const { edges, faces } = meshEdges(file, name);
  const found = new Set<string>();
  let width = 0;
  for (const { names, points } of edges) {
    for (const own of names) found.add(own);
    width = Math.max(width, points[0][0], points[1][0]);
  }
  const names = [...found];
  const lostGroups = saveAllWarning(file);
  const warnings = [materialsWarning(file, faces), lostGroups].flatMap((cause) =>
    cause ? [`${name}: ${cause}`] : [],
  );
  for (const message of warnings) onWarning(message);

  function pieces<Condition>(
    isWanted: (edge: MeshEdge) => boolean,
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
        `${name} has no physical curve "${unknown}". ${lostGroups ?? `It has: ${names.join(", ") || "none"}.`}`,
      );
    }
    return Array.from(edges, (edge) => {
      if (!isWanted(edge)) return [];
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
    }).flat();
  }

  const isOffAxis = ({ points }: MeshEdge): boolean =>
    points.some(([r]) => Math.abs(r) > 1e-10 * width);
  return {
    names,
    warnings,
    boundary: (conditions, options = {}) => pieces(() => true, conditions, options),
    section: (conditions = {}, options = {}) =>
      pieces(isOffAxis, conditions, { otherwise: {} as never, ...options }),
  };
}
