/** How short double precision lets an element get. */
import { elementOf } from "./element.js";
import type { Mesh } from "./mesh.js";

/** Of an element's step in its curve's u. */
export const LEAST_STEP = 32 * Number.EPSILON;

/** In the mapped plane. At the tip of a crack or a sliver, the two faces must stay many roundings apart too. */
export function leastLength(mesh: Mesh): number {
  let narrowest = 1;
  for (let e = 0; e < mesh.count; e++) {
    const [p, q] = [elementOf(mesh, mesh.previous[e]), elementOf(mesh, e)];
    const along = p.bx * q.bx + p.by * q.by;
    if (along < 0) narrowest = Math.min(narrowest, Math.abs(p.bx * q.by - p.by * q.bx) / -along);
  }
  return mesh.map.rounding * Math.max(200, Math.min(1e7, 40 / narrowest));
}
