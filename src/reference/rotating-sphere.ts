import { factorReal } from "../numerics/dense/lu.js";
import { requireFinite, requireOptions, requirePositive } from "../numerics/validate.js";
import { shearModulusOf, type Material } from "./input.js";

/** A solid sphere that spins about the z axis. */
export interface RotatingSphere {
  material: Material;
  radius: number;
  /** About the z axis, in rad/s. */
  speed: number;
}

/**
 * The exact displacement at [r, z] of a free, spinning sphere whose centre is at the origin. It is
 * the cubic u_r = r·(a₀ + a₁r² + a₂z²), u_z = z·(b₀ + b₁r² + b₂z²).
 */
export function rotatingSphere(
  sphere: RotatingSphere,
): (point: readonly number[]) => { r: number; z: number } {
  requireOptions("The sphere", sphere, ["material", "radius", "speed"]);
  const shearModulus = shearModulusOf(sphere.material);
  const { poissonRatio: nu, density } = sphere.material;
  const radius = requirePositive("radius", sphere.radius);
  const load = density * requireFinite("speed", sphere.speed) ** 2;
  const scale = (load * radius ** 3) / shearModulus;

  const l = nu / (1 - 2 * nu); // λ / 2μ
  // prettier-ignore
  const conditions = Float64Array.of(
    0, 16 * (l + 1), 2, 0, 4 * l + 2, 0,      // equilibrium along r
    0, 0, 8 * l + 4, 0, 4, 12 * (l + 1),      // and along z
    2 * l + 1, 4 * l + 3, 0, l, l, 0,         // no traction along r: the terms in r²
    2 * l + 1, 0, 2 * l + 2, l, 1, 3 * l,     // and those in z²
    2 * l, 4 * l, 1, l + 1, l + 2, 0,         // none along z, likewise
    2 * l, 0, 2 * l, l + 1, 0, 3 * l + 3,
  );
  const [a0, a1, a2, b0, b1, b2] = factorReal(conditions, 6).solve(
    Float64Array.of(-1, 0, 0, 0, 0, 0),
  );
  return (point) => {
    const [r, z] = [0, 1].map(
      (k) => requireFinite("A coordinate of the point", point?.[k]) / radius,
    );
    return {
      r: scale * r * (a0 + a1 * r * r + a2 * z * z),
      z: scale * z * (b0 + b1 * r * r + b2 * z * z),
    };
  };
}
