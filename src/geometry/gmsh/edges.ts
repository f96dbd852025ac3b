import { describePoint, type PlanePoint } from "../plane/curves.js";
import type { MshFile } from "./parse.js";

export interface MeshEdge {
  /** Its two ends, then its middle if it is of the second order. */
  points: PlanePoint[];
  /** Its physical curves: by name, or by number where they have none. */
  names: string[];
  /** It lies between two surface elements. */
  inner: boolean;
}

/**
 * The line elements, and the rim of any surface elements: Gmsh saves no lines for a curve that is
 * in no physical group.
 */
export function meshEdges(file: MshFile, name: string): MeshEdge[] {
  const found = new Map<string, { nodes: number[]; groups: Set<number>; faces: Set<string> }>();
  for (const { corners, nodes, groups } of file.elements) {
    for (let k = 0; k < (corners === 2 ? 1 : corners); k++) {
      const ends = [nodes[k], nodes[(k + 1) % corners]];
      const key = [Math.min(...ends), Math.max(...ends)].join();
      const middle = nodes.length > corners ? [nodes[corners + k]] : [];
      const edge = found.get(key) ?? {
        nodes: [...ends, ...middle],
        groups: new Set(),
        faces: new Set(),
      };
      found.set(key, edge);
      // Format 2.2 repeats an element for each of its groups, hence the sets.
      if (corners === 2) groups.forEach((tag) => edge.groups.add(tag));
      else edge.faces.add(nodes.join());
    }
  }
  const kept = [...found.values()].filter(({ faces, groups }) => faces.size < 2 || groups.size > 0);
  if (kept.length === 0)
    throw new RangeError(`${name} has no line or surface elements. Mesh it first.`);

  const position = (tag: number): number[] => {
    const node = file.nodes.get(tag);
    if (!node) throw new RangeError(`${name}: an element uses node ${tag}, which is not listed.`);
    return node;
  };
  requirePlane(
    kept.flatMap(({ nodes }) => nodes.map(position)),
    name,
  );
  return kept.map(({ nodes, groups, faces }) => ({
    points: nodes.map((tag): PlanePoint => [position(tag)[0], position(tag)[1]]),
    names: [...groups].map((tag) => file.names.get(tag) ?? String(tag)),
    inner: faces.size > 1,
  }));
}

function requirePlane(points: number[][], name: string): void {
  const [x0, y0, z0] = points[0];
  const size = points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - x0, y - y0)), 0);
  const off = points.find(([, , z]) => Math.abs(z - z0) > 1e-9 * size);
  if (!off) return;
  throw new RangeError(
    `${name}: only meshes in the x–y plane are supported, but z changes from ${z0} to ${off[2]} at ${describePoint(off)}.`,
  );
}
