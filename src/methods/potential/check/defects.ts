/**
 * What the mesh loses of the problem: the loads between its nodes, and the sliver between an element
 * and its curve. Both become changes of the potential and the flux on the element, linear in ξ.
 */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import { coordinateAt, type Parabola } from "../../../geometry/plane/element.js";
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";
import type { SolvedMesh } from "../field/field.js";
import { elementOf, interpolate, jacobian } from "../mesh/element.js";
import { chordOf } from "../mesh/mesh.js";
import { panelsFor, sampleCurve } from "./samples.js";
import { turnBetween } from "./tips.js";

/** What an element misses of the true curve and its data. */
export interface Defect {
  /** The mean of each change, and its slope by ξ. */
  potential: [number, number];
  flux: [number, number];
  /** The integral of the flux's change. */
  inflow: number;
  /** The largest errors of the potential that the loads and the sliver cause on the spot. */
  load: number;
  shape: number;
}

/** ξ of the element's point that faces another, and how far outside the element that one lies. */
function footOn(z: Parabola, point: PlanePoint): { xi: number; outside: number } {
  let xi = 0,
    outside = 0;
  for (let step = 0, moved = 1; step < 8 && moved > 1e-6; step++) {
    const gapX = coordinateAt(z.startX - point[0], z.endX - point[0], z.ax, xi),
      gapY = coordinateAt(z.startY - point[1], z.endY - point[1], z.ay, xi);
    const dx = z.bx + 2 * xi * z.ax,
      dy = z.by + 2 * xi * z.ay;
    const square = dx * dx + dy * dy;
    const next = Math.max(-1, Math.min(1, xi - (gapX * dx + gapY * dy) / square));
    outside = (gapY * dx - gapX * dy) / Math.sqrt(square);
    moved = Math.abs(next - xi);
    xi = next;
  }
  return { xi, outside };
}

/** The values on element e as c₀ + c₁·ξ + c₂·ξ². A constant element takes a slope from its neighbours. */
function polynomial({ mesh }: SolvedMesh, values: Float64Array, e: number): number[] {
  if (mesh.order > 0) {
    const start = values[e * (mesh.order + 1)],
      end = values[e * (mesh.order + 1) + mesh.order],
      middle = interpolate(mesh.order, values, e, 0);
    return [middle, (end - start) / 2, (start + end) / 2 - middle];
  }
  const [before, after] = [mesh.previous[e], mesh.next[e]].map(
    (other) => (values[other] - values[e]) / (1 + chordOf(mesh, other) / chordOf(mesh, e)),
  );
  // The side without a corner or, failing that, the gentler one, which has no jump.
  const [smoothBefore, smoothAfter] = [mesh.previous[e], mesh.next[e]].map(
    (other) => turnBetween(mesh, e, other) > 0.95,
  );
  const back = smoothBefore === smoothAfter ? Math.abs(before) < Math.abs(after) : smoothBefore;
  return [values[e], back ? -before : after, 0];
}

/** The defect of element e, from samples of its curve. */
export function defectOf(solved: SolvedMesh, e: number): Defect {
  const { mesh, values, offset } = solved;
  const { map, stretch, order } = mesh;
  const { kind, value, coefficient } = mesh.pieces[mesh.pieceOf[e]];
  const z = elementOf(mesh, e);
  const [p0, p1, p2] = polynomial(solved, values.potential, e);
  const [q0, q1, q2] = polynomial(solved, values.flux, e);
  const span = jacobian(z, 0, stretch);
  let [length, potential0, potential1, flux0, flux1] = [0, 0, 0, 0, 0];
  let [running, load, shape] = [0, 0, 0];

  sampleCurve(mesh, e, panelsFor(mesh, e), (point, normal, share) => {
    const ds = share / map.length;
    const { xi, outside } = footOn(z, map.forward(point));
    const potential = p0 + xi * (p1 + xi * p2),
      flux = q0 + xi * (q1 + xi * q2);
    const trueSpeed = jacobian(z, xi, stretch);
    const speed = jacobian(z, xi, 1);
    // From the element out to the curve the potential rises, and heat flows along the sliver.
    const rise = (outside * flux * trueSpeed) / speed;
    const along = (outside * (p1 + 2 * xi * p2)) / speed;
    const given = value(point, normal);
    let potentialGap = 0,
      fluxGap = 0,
      held = true;
    if (kind === "fixed") potentialGap = given - offset - potential - rise;
    else {
      const h = coefficient(point, normal) / map.fluxUnit;
      const wanted =
        kind === "flux" ? given / map.fluxUnit : h * (given - offset - potential - rise);
      // Strong convection is mended as a given potential is, and weak convection as a given flux.
      held = h * span > 2;
      if (held) potentialGap = (wanted - flux) / h;
      else fluxGap = wanted - flux;
    }
    length += ds;
    potential0 += ds * potentialGap;
    potential1 += ds * potentialGap * xi;
    if (kind !== "fixed") {
      flux0 += ds * (flux + fluxGap);
      flux1 += ds * ((flux + fluxGap) * xi - along / trueSpeed);
    }
    running += ds * fluxGap;
    load = Math.max(load, Math.abs(held ? potentialGap + rise : running));
    shape = Math.max(shape, Math.abs(held ? rise : along));
  });

  // Less what the element lets in already.
  const { nodes, weights } = gaussLegendre(6);
  for (let i = 0; i < nodes.length && kind !== "fixed"; i++) {
    const xi = nodes[i];
    const inflow = weights[i] * jacobian(z, xi, stretch) * (q0 + xi * (q1 + xi * q2));
    flux0 -= inflow;
    flux1 -= inflow * xi;
  }
  // The slopes that a constant element borrowed are changes too.
  const [potentialSlope, fluxSlope] = order === 0 ? [p1, q1] : [0, 0];
  return {
    potential: [potential0 / length, (3 * potential1) / length + potentialSlope],
    flux: [flux0 / length, (3 * flux1) / length + fluxSlope],
    inflow: flux0,
    load,
    shape,
  };
}
