import type { Curve, PlanePoint } from "../../geometry/plane/curves.js";
import type { AbortableOptions } from "../../numerics/contract.js";

/** Outwards, round the axis, or along it. */
export type CylindricalDirection = "r" | "theta" | "z";

/** Amplitudes of (cos nθ, sin nθ, cos nθ). At n = 0, `theta` is the same all round. */
export type CylindricalVector = Record<CylindricalDirection, number>;

/** A constant, or a function of the place in the section. */
export type MeridianFunction = number | ((r: number, z: number) => number);

/** The amplitudes of a load. Those left out are zero. */
export type CylindricalLoad = Partial<Record<CylindricalDirection, MeridianFunction>>;

/** The displacement at a point [r, z] inside the section or on its boundary. */
export type CylindricalField = (point: readonly number[]) => CylindricalVector;

/** Amplitudes: `rTheta` and `thetaZ` of sin nθ, and the others of cos nθ. At n = 0 all are of 1. */
export interface CylindricalStress {
  rr: number;
  thetaTheta: number;
  zz: number;
  rz: number;
  rTheta: number;
  thetaZ: number;
  /** The largest round the axis. */
  vonMises: number;
}

/** An isotropic elastic material. */
export interface AxisymmetricMaterial {
  youngsModulus: number;
  poissonRatio: number;
  /** Needed for modes only. */
  density?: number;
}

/** A piece of the section's boundary, in the (r, z) plane. */
export interface MeridianPiece {
  curve: Curve;
  /** Quadratic elements, at equal steps of the curve's parameter. */
  elements: number;
  /** The directions in which it can't move. It is free in the others. */
  fixed?: readonly CylindricalDirection[];
}

/** A piece that may leave its `elements` to `accuracy`. */
export type MeridianOutline = Omit<MeridianPiece, "elements"> & { elements?: number };

/** A piece of the boundary, with its loads. */
export interface LoadedMeridianPiece extends MeridianPiece {
  /** Force per area. */
  traction?: CylindricalLoad;
  /** Force per area along the inward normal. It adds to `traction`. */
  pressure?: MeridianFunction;
  /** The directions that it names are held at these values. */
  displacement?: CylindricalLoad;
}

/** The same, which may leave its `elements` to `accuracy`. */
export type LoadedMeridianOutline = Omit<LoadedMeridianPiece, "elements"> & { elements?: number };

/** The options that modes and statics share. */
export interface AxisymmetricBody extends AbortableOptions {
  material: AxisymmetricMaterial;
  /** In any order and direction. A solid body's section is left open along the axis. */
  section: readonly MeridianPiece[];
  /** The number n of waves round the axis. Default: 0. */
  wavenumber?: number;
  /** Chooses the mesh, for this relative error of each frequency, or of the displacement. */
  accuracy?: number;
  /** Points [r, z] for dual reciprocity. By default they are placed to suit the mesh. */
  interior?: readonly (readonly number[])[];
  /** The length A of the basis A + R. Default: the body's size, or 1,000 sizes in statics. */
  basisConstant?: number;
  /** "gauss" turns the sinh transformation off, to show what it does. Default: "sinh". */
  nearQuadrature?: "sinh" | "gauss";
  /** "polynomial" takes the paper's eqs 42 and 43, to show what they do. Default: "exact". */
  ellipticIntegrals?: "exact" | "polynomial";
}

/** The mesh that a result was computed on. */
export interface MeridianMesh {
  /** The nodes along each stretch of boundary. A closed one ends with its first node again. */
  outlines: PlanePoint[][];
  interior: PlanePoint[];
  elements: number;
  unknowns: number;
}
