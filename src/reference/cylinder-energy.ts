/** The Ritz matrices of a cylinder of outer radius 1, shear modulus 1 and density 1. */
import { matrixProduct } from "../numerics/dense/products.js";
import { legendre } from "../numerics/polynomials/legendre.js";
import { gaussLegendre } from "../numerics/quadrature/gauss-legendre.js";

/** A cylinder in units of its outer radius, and the family of modes that is sought. */
export interface RitzCylinder {
  inner: number;
  halfHeight: number;
  poissonRatio: number;
  n: number;
  torsional: boolean;
  symmetric: boolean;
}

/** A trial function: direction·(r if `vanishes`)·P_degree(r) times a polynomial in z. */
interface RadialShape {
  direction: number[];
  vanishes: boolean;
  degree: number;
  /** The degrees in z that it is paired with. */
  axial: number[];
}

function radialShapes(
  { n, inner, torsional, symmetric }: RitzCylinder,
  degrees: readonly number[],
): RadialShape[] {
  // On the axis, only a shift along it (n = 0) or across it (n = 1) has a finite energy.
  const across = n === 1 && inner === 0 ? [1, -1, 0] : [1, 0, 0];
  const [around, along] = [[0, 1, 0], [0, 0, 1]]; // prettier-ignore
  const directions = torsional ? [around] : n === 0 ? [across, along] : [across, around, along];
  return directions.flatMap((direction) => {
    const vanishes = inner === 0 && direction !== [along, across][n];
    const odd = (direction === along) === symmetric;
    const axial = [...Array(degrees[1] + 1).keys()].filter((j) => j % 2 === Number(odd));
    return Array.from({ length: degrees[0] + 1 }, (_, degree) => ({
      direction,
      vanishes,
      degree,
      axial,
    }));
  });
}

/**
 * For u = direction·f(r)·g(z): the strains rr, θθ, zz, rθ, rz and θz, as the parts that multiply
 * g and the parts that multiply g′.
 */
function strains([a, b, c]: number[], n: number, r: number, f: number, slope: number): number[][] {
  return [
    [
      a * slope,
      ((a + n * b) * f) / r,
      0,
      b * slope - ((b + n * a) * f) / r,
      c * slope,
      (-n * c * f) / r,
    ],
    [0, 0, c * f, 0, a * f, b * f],
  ];
}

function stresses(lame: number, strain: number[]): number[] {
  const pressure = lame * (strain[0] + strain[1] + strain[2]);
  return strain.map((e, k) => (k < 3 ? pressure + 2 * e : e));
}

/** ∫ g h, ∫ g h′, ∫ g′ h and ∫ g′ h′ over the height, for Legendre's polynomials of degrees i and j. */
function axialIntegrals(i: number, j: number, half: number): number[] {
  const [odd, low] = [(i + j) % 2 === 1, Math.min(i, j)];
  if (odd) return [0, i < j ? 2 : 0, i > j ? 2 : 0, 0];
  return [i === j ? (2 * half) / (2 * i + 1) : 0, 0, 0, (low * (low + 1)) / half];
}

/** Over the radius: the energies between each two shapes' two parts, and their inertias. */
function radialIntegrals(
  { inner, poissonRatio, n }: RitzCylinder,
  shapes: RadialShape[],
  highest: number,
): { energy: Float64Array; inertia: Float64Array } {
  const lame = (2 * poissonRatio) / (1 - 2 * poissonRatio);
  // The extra points are for the factor 1/r, which matters if the bore is narrow.
  const extra = inner > 0 ? Math.min(2000, Math.ceil(8 / Math.sqrt(inner))) : 0;
  const { nodes, weights } = gaussLegendre(highest + 3 + extra);
  const halfWall = (1 - inner) / 2;
  const [rows, count] = [shapes.length, nodes.length];
  const [strain, stress] = [0, 1].map(() => new Float64Array(2 * rows * 6 * count));
  const motion = new Float64Array(rows * 3 * count);
  nodes.forEach((x, q) => {
    const r = inner + halfWall * (1 + x);
    const root = Math.sqrt(weights[q] * r); // each of two factors carries half the weight
    shapes.forEach(({ direction, vanishes, degree }, s) => {
      const [value, rate] = legendre(degree, x);
      const [p, dp] = [root * value, (root * rate) / halfWall];
      const [f, slope] = vanishes ? [r * p, p + r * dp] : [p, dp];
      motion.set(
        direction.map((c) => c * f),
        3 * (s * count + q),
      );
      strains(direction, n, r, f, slope).forEach((part, k) => {
        strain.set(part, 6 * ((2 * s + k) * count + q));
        stress.set(stresses(lame, part), 6 * ((2 * s + k) * count + q));
      });
    });
  });
  return {
    energy: matrixProduct(strain, stress, 2 * rows, 6 * count, 2 * rows, { transposeB: true }),
    inertia: matrixProduct(motion, motion, rows, 3 * count, rows, { transposeB: true }),
  };
}

/** The stiffness and mass matrices, for polynomials of the given degrees in r and in z. */
export function ritzMatrices(
  cylinder: RitzCylinder,
  degrees: readonly number[],
): { stiffness: Float64Array; mass: Float64Array; size: number } {
  const shapes = radialShapes(cylinder, degrees);
  const { energy, inertia } = radialIntegrals(cylinder, shapes, degrees[0]);
  const upTo = [...Array(degrees[1] + 1).keys()];
  const axial = upTo.map((i) => upTo.map((j) => axialIntegrals(i, j, cylinder.halfHeight)));
  const trials = shapes.flatMap((shape, s) => shape.axial.map((i) => ({ s, i })));
  const [size, row] = [trials.length, 2 * shapes.length];
  const [stiffness, mass] = [0, 1].map(() => new Float64Array(size * size));
  let at = 0;
  for (const { s, i } of trials) {
    for (const { s: t, i: j } of trials) {
      const z = axial[i][j];
      const k = 2 * (s * row + t); // the 2 × 2 block between the shapes s and t
      stiffness[at] =
        energy[k] * z[0] +
        energy[k + 1] * z[1] +
        energy[k + row] * z[2] +
        energy[k + row + 1] * z[3];
      mass[at++] = inertia[s * shapes.length + t] * z[0];
    }
  }
  return { stiffness, mass, size };
}
