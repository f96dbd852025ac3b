/**
 * Free vibration of a solid or hollow circular cylinder with free faces, by the Ritz method in
 * 3-D elasticity. The trial functions are products of Legendre polynomials in r and in z.
 */
import { ConvergenceError } from "../numerics/contract.js";
import { pencilEigen, requireRoomForPencil } from "../numerics/eigen/pencil.js";
import { refuse, requireBetween, requireChoice, requireInteger } from "../numerics/validate.js";
import { requireNonNegative, requireOptions, requirePositive } from "../numerics/validate.js";
import { ritzMatrices, type RitzCylinder } from "./cylinder-energy.js";
import { shearModulusOf, type Material } from "./input.js";

/** What `cylinderModesByRitz` takes. */
export interface CylinderRitzProblem {
  material: Material;
  /** 0 for a solid cylinder. */
  innerRadius: number;
  outerRadius: number;
  height: number;
  /** About the middle plane. In a symmetric mode, u_z is zero there. */
  symmetry: "symmetric" | "antisymmetric";
  /** Default: 0. */
  wavenumber?: number;
  /** At wavenumber 0: the torsional modes in place of the others. */
  torsional?: boolean;
  /** Default: 5. */
  count?: number;
  /** Each degree rises until that changes no frequency by more than this fraction. Default: 2e-8. */
  tolerance?: number;
  /** Fixed degrees in r and in z, in place of `tolerance`. */
  degrees?: readonly number[];
}

/** What `cylinderModesByRitz` returns. */
export interface CylinderRitzModes {
  /** In rad/s, ascending, without the rigid modes. Each is an upper bound. */
  frequencies: number[];
  /** The polynomials' degrees in r and in z. */
  degrees: number[];
}

const MOST_UNKNOWNS = 5000;
const REQUIRED = ["material", "innerRadius", "outerRadius", "height", "symmetry"];
const OPTIONS = [...REQUIRED, "wavenumber", "torsional", "count", "tolerance", "degrees"];

/** Lengths are in outer radii. */
function readCylinder(problem: CylinderRitzProblem): RitzCylinder {
  const outer = requirePositive("outerRadius", problem.outerRadius);
  const inner = requireNonNegative("innerRadius", problem.innerRadius);
  if (inner >= outer) refuse("innerRadius", "less than outerRadius", inner);
  const n = requireInteger("wavenumber", problem.wavenumber ?? 0, 0);
  return {
    inner: inner / outer,
    halfHeight: requirePositive("height", problem.height) / (2 * outer),
    poissonRatio: problem.material.poissonRatio,
    n,
    torsional: requireChoice("torsional", problem.torsional ?? false, n ? [false] : [true, false]),
    symmetric:
      requireChoice("symmetry", problem.symmetry, ["symmetric", "antisymmetric"]) === "symmetric",
  };
}

/** In units of the shear wave's speed over the outer radius. */
function frequenciesAt(cylinder: RitzCylinder, degrees: number[], count: number): number[] {
  const { n, torsional, symmetric, inner, halfHeight } = cylinder;
  const rigid = n === 1 || (n === 0 && torsional === symmetric) ? 1 : 0;
  const { stiffness, mass, size } = ritzMatrices(cylinder, degrees);
  const shift = -0.1 * Math.min(1, halfHeight ** -2, n > 1 ? 1 - inner : 1);
  const { re } = pencilEigen(stiffness, mass, size, { count: count + rigid, shift });
  return Array.from(re.subarray(rigid), Math.sqrt);
}

/** Raises one degree at a time, until neither makes a difference. */
function converge(cylinder: RitzCylinder, count: number, tolerance: number): CylinderRitzModes {
  // Start with a few polynomials for each mode, shared out by the section's sides.
  const aspect = Math.min(count, Math.max(1 / count, (1 - cylinder.inner) / cylinder.halfHeight));
  let degrees = [Math.sqrt(2 * count * aspect) + 1, 2 * Math.sqrt((2 * count) / aspect) + 4].map(
    Math.ceil,
  );
  function solve(tried: number[]): number[] {
    if (1.5 * tried[0] * tried[1] <= MOST_UNKNOWNS) return frequenciesAt(cylinder, tried, count);
    throw new ConvergenceError(
      `The Ritz frequencies have not settled to ${tolerance} below the degrees ${tried.join(" and ")}. ` +
        "Ask for fewer modes, or a larger tolerance.",
    );
  }
  let frequencies = solve(degrees);
  for (let k = 0, settled = 0; settled < 2;) {
    const raised = degrees.with(k, degrees[k] + Math.max(2 + 2 * k, Math.ceil(degrees[k] / 3)));
    const next = solve(raised);
    if (frequencies.every((value, i) => Math.abs(value - next[i]) <= tolerance * value)) {
      [k, settled] = [1 - k, settled + 1];
    } else [degrees, frequencies, settled] = [raised, next, 0];
  }
  return { frequencies, degrees };
}

function atDegrees(
  cylinder: RitzCylinder,
  count: number,
  given: readonly number[],
): CylinderRitzModes {
  const degrees = [0, 1].map((k) => requireInteger(`degrees[${k}]`, given?.[k], 1, 300));
  requireRoomForPencil(Math.ceil(1.5 * degrees[0] * degrees[1]), count);
  return { frequencies: frequenciesAt(cylinder, degrees, count), degrees };
}

/** Upper bounds on a free cylinder's frequencies, by a method that has no boundary elements. */
export function cylinderModesByRitz(problem: CylinderRitzProblem): CylinderRitzModes {
  requireOptions("The problem", problem, OPTIONS);
  const shearModulus = shearModulusOf(problem.material);
  const cylinder = readCylinder(problem);
  const count = requireInteger("count", problem.count ?? 5);
  const tolerance = requireBetween("tolerance", problem.tolerance ?? 2e-8, 1e-10, 0.1);
  const unit = Math.sqrt(shearModulus / problem.material.density) / problem.outerRadius;
  const { frequencies, degrees } =
    problem.degrees === undefined
      ? converge(cylinder, count, tolerance)
      : atDegrees(cylinder, count, problem.degrees);
  return { frequencies: frequencies.map((value) => value * unit), degrees };
}
