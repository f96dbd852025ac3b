// The stresses and loads that belong to any displacement, by automatic differentiation.
import type { CylindricalLoad, CylindricalVector } from "greenbook";

/** A value with its derivatives: f, f_r, f_z, f_rr, f_rz, f_zz. */
export type Jet = number[];
type Term = Jet | number;

const jet = (x: Term): Jet => (typeof x === "number" ? [x, 0, 0, 0, 0, 0] : x);
export const sum = (...terms: Term[]): Jet =>
  terms.map(jet).reduce((a, b) => a.map((x, i) => x + b[i]));
export const times = (...terms: Term[]): Jet =>
  terms
    .map(jet)
    .reduce((a, b) => [
      a[0] * b[0],
      a[1] * b[0] + a[0] * b[1],
      a[2] * b[0] + a[0] * b[2],
      a[3] * b[0] + 2 * a[1] * b[1] + a[0] * b[3],
      a[4] * b[0] + a[1] * b[2] + a[2] * b[1] + a[0] * b[4],
      a[5] * b[0] + 2 * a[2] * b[2] + a[0] * b[5],
    ]);
const chain = (a: Jet, f: number, slope: number, bend: number): Jet => [
  f,
  slope * a[1],
  slope * a[2],
  slope * a[3] + bend * a[1] * a[1],
  slope * a[4] + bend * a[1] * a[2],
  slope * a[5] + bend * a[2] * a[2],
];
export const exp = (a: Jet, e = Math.exp(a[0])): Jet => chain(a, e, e, e);
export const power = (a: Jet, p: number): Jet =>
  chain(a, a[0] ** p, p && p * a[0] ** (p - 1), p * (p - 1) && p * (p - 1) * a[0] ** (p - 2));

export interface Manufactured {
  displacement(point: readonly number[]): CylindricalVector;
  stress(point: readonly number[]): Record<string, number>;
  /** As a piece takes them. */
  held: CylindricalLoad;
  traction(normal: (r: number, z: number) => number[]): CylindricalLoad;
  bodyForce: CylindricalLoad;
}

/** The solver asks for a point's three components in turn, so the last point's are kept. */
function asLoad(f: (r: number, z: number) => number[]): CylindricalLoad {
  let last = { r: NaN, z: NaN, values: [0] };
  const part = (c: number) => (r: number, z: number) => {
    if (r !== last.r || z !== last.z) last = { r, z, values: f(r, z) };
    return last.values[c];
  };
  return { r: part(0), theta: part(1), z: part(2) };
}

/** `field` takes r and z in units of `length`, with z from `level`. */
export function manufacture(
  field: (r: Jet, z: Jet) => Term[],
  { youngsModulus, poissonRatio: nu }: { youngsModulus: number; poissonRatio: number },
  n: number,
  { length = 1, level = 0 } = {},
): Manufactured {
  const mu = youngsModulus / (2 + 2 * nu);
  const radius = (r: number): Jet => [Math.max(r, 1e-7 * length), 1, 0, 0, 0, 0];
  const at = (r: Jet, z: number): Jet[] =>
    field(times(r, 1 / length), times([z - level, 0, 1, 0, 0, 0], 1 / length)).map(jet);
  /** Only the first derivatives of these are right. */
  function stresses(r: number, z: number): Jet[] {
    const [u, v, w] = at(radius(r), z);
    const byR = (a: Jet): Jet => [a[1], a[3], a[4], 0, 0, 0];
    const byZ = (a: Jet): Jet => [a[2], a[4], a[5], 0, 0, 0];
    const overR = (...terms: Term[]): Jet => times(sum(...terms), power(radius(r), -1));
    const normal = [byR(u), overR(u, times(n, v)), byZ(w)];
    const pressure = times(sum(...normal), (2 * nu) / (1 - 2 * nu));
    return [
      ...normal.map((strain) => sum(pressure, times(2, strain))),
      sum(byZ(u), byR(w)),
      sum(byR(v), overR(times(-1, v), times(-n, u))),
      sum(byZ(v), overR(times(-n, w))),
    ].map((stress) => times(mu, stress));
  }
  const moved = (r: number, z: number): number[] => at(jet(r), z).map(([value]) => value);
  return {
    displacement([r, z]) {
      const [u, theta, w] = moved(r, z);
      return { r: u, theta, z: w };
    },
    stress([r, z]) {
      const [rr, thetaTheta, zz, rz, rTheta, thetaZ] = stresses(r, z).map(([value]) => value);
      return { rr, thetaTheta, zz, rz, rTheta, thetaZ };
    },
    held: asLoad(moved),
    traction: (normal) =>
      asLoad((r, z) => {
        const [[rr], , [zz], [rz], [rt], [tz]] = stresses(r, z);
        const [nr, nz] = normal(r, z);
        return [rr * nr + rz * nz, rt * nr + tz * nz, rz * nr + zz * nz];
      }),
    bodyForce: asLoad((x, z) => {
      const r = Math.max(x, 1e-5 * length);
      const [rr, tt, zz, rz, rt, tz] = stresses(r, z);
      return [
        -(rr[1] + rz[2] + (rr[0] - tt[0] + n * rt[0]) / r),
        -(rt[1] + tz[2] + (2 * rt[0] - n * tt[0]) / r),
        -(rz[1] + zz[2] + (rz[0] + n * tz[0]) / r),
      ];
    }),
  };
}
