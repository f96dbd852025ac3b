/** Checks that several references share. */
import { requireBetween, requireOptions, requirePositive } from "../numerics/validate.js";

/**
 * Refuses unknown keys. A reference is often handed the solver's own problem or result, so the
 * keys of that are `passedOn`: they are ignored, as are the solvers' listeners.
 */
export function requireKeys(name: string, value: object, own: string[], passedOn: string[]): void {
  const ignored = [...passedOn, "onWarning", "onProgress"];
  requireOptions(name, value, [...own, ...ignored.filter((key) => key in Object(value))]);
}

export interface Material {
  youngsModulus: number;
  poissonRatio: number;
  density: number;
}

/** Checks a material, and gives its shear modulus. */
export function shearModulusOf(material: Material): number {
  requireOptions("material", material, ["youngsModulus", "poissonRatio", "density"]);
  requirePositive("density", material.density);
  const nu = requireBetween("poissonRatio", material.poissonRatio, -0.9999, 0.4999);
  return requirePositive("youngsModulus", material.youngsModulus) / (2 + 2 * nu);
}
