/** Stresses of a solution: by Hooke's law inside, and with the help of the traction on the boundary. */
import type { PlanePoint } from "../../../geometry/plane/curves.js";
import type { CylindricalStress } from "../types.js";
import { readPlace, type Field, type Surface } from "./field.js";

/** rr, θθ, zz, rz, rθ, θz. */
type Stress = number[];

/** By central differences of the fourth order. */
function derivative(f: (x: number) => number[], x: number, step: number): number[] {
  const [a, b, c, d] = [-2, -1, 1, 2].map((k) => f(x + k * step));
  return a.map((_, i) => (a[i] - d[i] + 8 * (c[i] - b[i])) / (12 * step));
}

/** The parts of the strains θθ, rθ and θz that come from going round the axis, given u / r. */
function roundAxis(n: number, [r, theta, z]: number[]): number[] {
  return [r + n * theta, -theta - n * r, -n * z];
}

/** The traction gives three stresses, and the strains in the surface give the other three. */
function onBoundary({ physics }: Field, surface: Surface): Stress {
  const { wavenumber: n, poissonRatio: nu } = physics;
  const { xi, place, pace, displacement, traction } = surface;
  const speed = Math.hypot(...pace(xi));
  const [sr, sz] = pace(xi).map((x) => x / speed);
  const slope = derivative(displacement, xi, 1e-3).map((x) => x / speed);
  // On the axis those parts vanish with r. Panels only come close to that, so the rest is taken off.
  const pole = [-1, 1].find((end) => place(end)[0] < 1e-14);
  const rest = pole === undefined ? [0, 0, 0] : displacement(pole);
  const [r] = place(xi);
  const [hoop, twist, tilt] = roundAxis(
    n,
    displacement(xi).map((u, c) => (r > 1e-7 * speed ? (u - rest[c]) / r : slope[c] / sr)),
  );
  const [tr, tTheta, tz] = traction(xi);
  const [nn, ns] = [tr * sz - tz * sr, tr * sr + tz * sz];
  const along = slope[0] * sr + slope[2] * sz;
  const ss = (2 * (along + nu * hoop) + nu * nn) / (1 - nu);
  const sTheta = slope[1] + twist * sr + tilt * sz;
  return [
    nn * sz * sz + ss * sr * sr + 2 * ns * sr * sz,
    (2 * (hoop + nu * along) + nu * nn) / (1 - nu),
    nn * sr * sr + ss * sz * sz - 2 * ns * sr * sz,
    (ss - nn) * sr * sz + ns * (sz * sz - sr * sr),
    tTheta * sz + sTheta * sr,
    sTheta * sz - tTheta * sr,
  ];
}

/** At a point that lies `depth` from the boundary. */
function byDifferences({ physics, inside }: Field, [r, z]: PlanePoint, depth: number): Stress {
  const { wavenumber: n, poissonRatio: nu } = physics;
  const step = Math.min(depth / 16, 1e-3);
  // Across the axis lies θ + π, where r and θ point the other way.
  const acrossAxis = (x: number): number[] =>
    inside([Math.abs(x), z]).map((u, c) => (x < 0 && (n + +(c < 2)) % 2 ? -u : u));
  const byR = derivative(acrossAxis, r, step);
  const byZ = derivative((y) => inside([r, y]), z, step);
  const overR =
    r > step / 10 ? inside([r, z]).map((u) => u / r) : derivative(acrossAxis, r / 2, step);
  const [hoop, twist, tilt] = roundAxis(n, overR);
  const pressure = ((2 * nu) / (1 - 2 * nu)) * (byR[0] + hoop + byZ[2]);
  const normal = [byR[0], hoop, byZ[2]].map((strain) => pressure + 2 * strain);
  return [...normal, byZ[0] + byR[2], byR[1] + twist, byZ[1] + tilt];
}

/**
 * Just under the boundary, a parabola joins the stress on it to that at two points further in.
 * At a corner those may lie near the other face, which takes a second pass.
 */
function stressAt(field: Field, point: PlanePoint, passes = 2): Stress {
  const surface = field.nearest(point);
  const { distance, xi } = surface;
  if (field.locate(point) !== "inside") return onBoundary(field, surface);
  const foot = surface.place(xi);
  const inward = (depth: number): PlanePoint =>
    foot.map((x, k) => x + ((point[k] - x) * depth) / distance) as PlanePoint;
  // A thin wall may leave less room.
  for (let skin = surface.skin; passes > 0 && skin > distance; skin /= 2) {
    if (![1, 2, 4].every((k) => field.locate(inward(k * skin)) === "inside")) continue;
    const [a, b] = [1, 2].map((k) => stressAt(field, inward(k * skin), passes - 1));
    const x = distance / skin;
    return onBoundary(field, surface).map(
      (value, i) => (value * (x - 1) * (x - 2)) / 2 + a[i] * x * (2 - x) + (b[i] * x * (x - 1)) / 2,
    );
  }
  return byDifferences(field, point, distance);
}

/** The stress of a solved field, as a function of a user's point. */
export function stressField(field: Field): (point: readonly number[]) => CylindricalStress {
  return (point) => {
    const [rr, thetaTheta, zz, rz, rTheta, thetaZ] = stressAt(field, readPlace(field, point));
    const differences = Math.hypot(rr - thetaTheta, thetaTheta - zz, zz - rr) / Math.SQRT2;
    const inPlane = Math.hypot(differences, Math.sqrt(3) * rz);
    const across = Math.sqrt(3) * Math.hypot(rTheta, thetaZ);
    // With waves round the axis, the one peaks where the other is zero.
    const vonMises = (field.physics.wavenumber === 0 ? Math.hypot : Math.max)(inPlane, across);
    return { rr, thetaTheta, zz, rz, rTheta, thetaZ, vonMises };
  };
}
