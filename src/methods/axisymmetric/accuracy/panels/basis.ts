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

/** T_0 … T_degree at a point, with their first and second derivatives. */
type Series = Record<"value" | "slope" | "bend", Float64Array>;

/** Fills them in at x, along the axis k of the box. */
function chebyshev({ value, slope, bend }: Series, basis: Basis, k: number, x: number): void {
  const scale = 1 / basis.reach[k];
  const t = (x - basis.centre[k]) / basis.reach[k];
  value[0] = 1;
  value[1] = t;
  slope[1] = scale;
  for (let i = 1; i < value.length - 1; i++) {
    value[i + 1] = 2 * t * value[i] - value[i - 1];
    slope[i + 1] = 2 * t * slope[i] + 2 * scale * value[i] - slope[i - 1];
    bend[i + 1] = 2 * t * bend[i] + 4 * scale * slope[i] - bend[i - 1];
  }
}

/** A radius and a normal, and the polynomials in r and in z there. */
interface Place {
  r: number;
  nr: number;
  nz: number;
  radial: Series;
  axial: Series;
}

/** Fills the rows r, θ and z, with a column for each term. */
function termFields(basis: Basis, place: Place, rows: BasisRows): void {
  const { wavenumber: n, poissonRatio, terms } = basis;
  const { r, nr, nz, radial, axial } = place;
  const { displacement, traction, force } = rows;
  const { value: A, slope: A1, bend: A2 } = radial;
  const { value: B, slope: B1, bend: B2 } = axial;
  const bulk = 1 / (1 - 2 * poissonRatio); // (λ + μ) / μ
  const size = terms.length;
  const overR = 1 / r;
  for (let m = 0; m < size; m++) {
    const { direction, power, i, j } = terms[m];
    const er = direction[0];
    const et = direction[1];
    const ez = direction[2];
    let lead = 1;
    for (let k = 0; k < power; k++) lead *= r;
    const k = power * overR;
    const a = lead * A[i];
    const a1 = lead * (A1[i] + k * A[i]);
    const a2 = lead * (A2[i] + 2 * k * A1[i] + k * (power - 1) * overR * A[i]);
    // The scalar part f of ψ, f / r, and the derivatives of f.
    const f = a * B[j];
    const g = f * overR;
    const fr = a1 * B[j];
    const fz = a * B1[j];
    const frr = a2 * B[j];
    const frz = a1 * B1[j];
    const fzz = a * B2[j];
    const hoop = (er + n * et) * overR;
    const swelling = er * fr + hoop * f + ez * fz;
    const laplacian = frr + (fr - n * n * g) * overR + fzz;
    const pressure = (bulk - 1) * swelling;
    const shear = er * fz + ez * fr;
    displacement[m] = er * f;
    displacement[size + m] = et * f;
    displacement[2 * size + m] = ez * f;
    traction[m] = (pressure + 2 * er * fr) * nr + shear * nz;
    traction[size + m] = (et * fr - (et + n * er) * g) * nr + (et * fz - n * ez * g) * nz;
    traction[2 * size + m] = shear * nr + (pressure + 2 * ez * fz) * nz;
    force[m] =
      (er + 2 * n * et) * g * overR -
      er * laplacian -
      bulk * (er * frr + hoop * (fr - g) + ez * frz);
    force[size + m] = ((et + 2 * n * er) * g + bulk * n * swelling) * overR - et * laplacian;
    force[2 * size + m] = -ez * laplacian - bulk * (er * frz + hoop * fz + ez * fzz);
  }
}

/** A row for each component, and a column for each term. On the axis only ψ itself is right. */
export function polynomialRows(basis: Basis, point: PlanePoint, normal?: PlanePoint): BasisRows {
  return basisMatrices(basis, [{ point, normal }]);
}

/** A weighted point at which a force is fitted. One on the boundary has a normal. */
export interface Sample {
  point: PlanePoint;
  normal?: PlanePoint;
  weight: number;
}

/** The rows of all the samples, one below another. */
export function basisMatrices(basis: Basis, samples: Omit<Sample, "weight">[]): BasisRows {
  const { components, degrees, terms } = basis;
  const [size, width] = [terms.length, components.length];
  function three(length: number): BasisRows {
    const [displacement, traction, force] = [0, 1, 2].map(() => new Float64Array(length));
    return { displacement, traction, force };
  }
  const [radial, axial] = degrees.map((degree): Series => {
    const [value, slope, bend] = [0, 1, 2].map(() => new Float64Array(degree + 1));
    return { value, slope, bend };
  });
  const [matrices, rows] = [three(width * size * samples.length), three(3 * size)];
  const place = { r: NaN, nr: NaN, nz: NaN, radial, axial };
  samples.forEach(({ point, normal }, p) => {
    place.r = point[0];
    place.nr = normal?.[0] ?? 0;
    place.nz = normal?.[1] ?? 0;
    chebyshev(radial, basis, 0, point[0]);
    chebyshev(axial, basis, 1, point[1]);
    termFields(basis, place, rows);
    for (let k = 0; k < width; k++) {
      const from = components[k] * size;
      const to = (p * width + k) * size;
      matrices.displacement.set(rows.displacement.subarray(from, from + size), to);
      matrices.traction.set(rows.traction.subarray(from, from + size), to);
      matrices.force.set(rows.force.subarray(from, from + size), to);
    }
  });
  return matrices;
}
