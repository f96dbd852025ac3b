/**
 * Dual reciprocity with polynomials. The particular solutions ψ are chosen first, as products of
 * Chebyshev polynomials on a box round the section. Navier's equation then gives their body forces.
 */
import type { PlanePoint } from "../../../../geometry/plane/curves.js";
import type { BasisRows } from "../../integrals/reciprocity.js";
import type { Physics } from "../../mesh/model.js";
import { placeAt, type Panel } from "./panel.js";

/** Chebyshev polynomials on the section's box, which serve as particular solutions. */
export interface Basis extends Physics {
  /** The box, in r and in z. That of a solid body reaches as far to the other side of the axis. */
  centre: number[];
  reach: number[];
  degrees: number[];
  /** The weight of ψ on the boundary when a force is fitted, over the body's thickness. */
  restraint: number;
  /** ψ = direction · r^power · T_i(r) · T_j(z). */
  terms: { direction: number[]; power: number; i: number; j: number }[];
}

/** The box that the basis lives on. */
export function boxOf(panels: Panel[]): Pick<Basis, "centre" | "reach"> {
  const points = panels.flatMap((panel) => [-1, -0.5, 0, 0.5, 1].map((xi) => placeAt(panel, xi)));
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((k) => pick(...points.map((point) => point[k]))),
  );
  if (panels.some(({ start }) => start[0] === 0)) low[0] = -high[0];
  return {
    centre: [0, 1].map((k) => (high[k] + low[k]) / 2),
    reach: [0, 1].map((k) => (high[k] - low[k]) / 2),
  };
}

/** The basis of the given degrees in r and in z. */
export function makeBasis(
  panels: Panel[],
  physics: Physics,
  degrees: number[],
  restraint: number,
): Basis {
  const { wavenumber: n, poissonRatio, components } = physics;
  const box = boxOf(panels);
  const solid = box.centre[0] === 0;
  // Each direction, with the power of r that a smooth field has on the axis.
  // prettier-ignore
  const families: [number[], number][] = n === 0
    ? components.map((c) => [[0, 1, 2].map((k) => +(k === c)), c === 2 ? 0 : 1])
    : [[[1, -1, 0], n - 1], [[1, 1, 0], n + 1], [[0, 0, 1], n]];
  const terms: Basis["terms"] = [];
  for (const [direction, smooth] of families) {
    // A second or third power keeps the force finite, and higher ones would only cost digits.
    const power = solid ? Math.min(smooth, 2 + (smooth % 2)) : 0;
    for (let i = 0; i <= degrees[0]; i += solid ? 2 : 1) {
      for (let j = 0; Math.hypot(i / (degrees[0] + 0.5), j / (degrees[1] + 0.5)) <= 1; j++) {
        terms.push({ direction, power, i, j });
      }
    }
  }
  return { wavenumber: n, poissonRatio, components, ...box, degrees, restraint, terms };
}

/** The number of half waves that the basis may have between two points. */
export function halfWaves({ centre, reach, degrees }: Basis, p: PlanePoint, q: PlanePoint): number {
  const angle = (x: number, k: number): number =>
    Math.acos(Math.max(-1, Math.min(1, (x - centre[k]) / reach[k])));
  const [alongR, alongZ] = [0, 1].map((k) => degrees[k] * (angle(p[k], k) - angle(q[k], k)));
  return Math.hypot(alongR, alongZ) / Math.PI;
}

/** T_0 … T_degree at (x − centre) / reach, with their first and second derivatives in x. */
function chebyshev({ centre, reach, degrees }: Basis, k: number, x: number): Float64Array[] {
  const [t, scale] = [(x - centre[k]) / reach[k], 1 / reach[k]];
  const [value, slope, bend] = [0, 1, 2].map(() => new Float64Array(degrees[k] + 1));
  [value[0], value[1], slope[1]] = [1, t, scale];
  for (let i = 1; i < degrees[k]; i++) {
    value[i + 1] = 2 * t * value[i] - value[i - 1];
    slope[i + 1] = 2 * t * slope[i] + 2 * scale * value[i] - slope[i - 1];
    bend[i + 1] = 2 * t * bend[i] + 4 * scale * slope[i] - bend[i - 1];
  }
  return [value, slope, bend];
}

/** A row for each component, and a column for each term. On the axis only ψ itself is right. */
export function polynomialRows(
  basis: Basis,
  [r, z]: PlanePoint,
  [nr, nz]: PlanePoint = [0, 0],
): BasisRows {
  const { wavenumber: n, poissonRatio, components, terms } = basis;
  const [[A, A1, A2], [B, B1, B2]] = [chebyshev(basis, 0, r), chebyshev(basis, 1, z)];
  const bulk = 1 / (1 - 2 * poissonRatio); // (λ + μ) / μ
  const size = terms.length;
  const [displacement, traction, force] = [0, 1, 2].map(() => new Float64Array(3 * size));
  const powers = [1, r, r * r, r * r * r];
  for (let m = 0; m < size; m++) {
    const { direction, power, i, j } = terms[m];
    const [er, et, ez] = [direction[0], direction[1], direction[2]];
    const k = power / r;
    const a = powers[power] * A[i];
    const a1 = powers[power] * (A1[i] + k * A[i]);
    const a2 = powers[power] * (A2[i] + 2 * k * A1[i] + ((k * (power - 1)) / r) * A[i]);
    const [f, fr, fz] = [a * B[j], a1 * B[j], a * B1[j]];
    const [frr, frz, fzz] = [a2 * B[j], a1 * B1[j], a * B2[j]];
    const hoop = (er + n * et) / r;
    const swelling = er * fr + hoop * f + ez * fz;
    const laplacian = frr + fr / r - (n * n * f) / (r * r) + fzz;
    const pressure = (bulk - 1) * swelling;
    const shear = er * fz + ez * fr;
    displacement[m] = er * f;
    displacement[size + m] = et * f;
    displacement[2 * size + m] = ez * f;
    traction[m] = (pressure + 2 * er * fr) * nr + shear * nz;
    traction[size + m] =
      (et * fr - ((et + n * er) * f) / r) * nr + (et * fz - (n * ez * f) / r) * nz;
    traction[2 * size + m] = shear * nr + (pressure + 2 * ez * fz) * nz;
    force[m] =
      ((er + 2 * n * et) * f) / (r * r) -
      er * laplacian -
      bulk * (er * frr + hoop * (fr - f / r) + ez * frz);
    force[size + m] =
      ((et + 2 * n * er) * f) / (r * r) - et * laplacian + (bulk * n * swelling) / r;
    force[2 * size + m] = -ez * laplacian - bulk * (er * frz + hoop * fz + ez * fzz);
  }
  for (const rows of [displacement, traction, force]) {
    components.forEach((c, k) => rows.copyWithin(k * size, c * size, (c + 1) * size));
  }
  const used = (rows: Float64Array): Float64Array => rows.subarray(0, components.length * size);
  return { displacement: used(displacement), traction: used(traction), force: used(force) };
}

/** A weighted point at which a force is fitted. One on the boundary has a normal. */
export interface Sample {
  point: PlanePoint;
  normal?: PlanePoint;
  weight: number;
}

/** The rows of all the samples, one below another. */
export function basisMatrices(basis: Basis, samples: Sample[]): BasisRows {
  const block = basis.components.length * basis.terms.length;
  const [displacement, traction, force] = [0, 1, 2].map(
    () => new Float64Array(block * samples.length),
  );
  samples.forEach(({ point, normal }, p) => {
    const rows = polynomialRows(basis, point, normal);
    displacement.set(rows.displacement, p * block);
    traction.set(rows.traction, p * block);
    force.set(rows.force, p * block);
  });
  return { displacement, traction, force };
}
