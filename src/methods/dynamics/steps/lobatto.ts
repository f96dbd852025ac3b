/**
 * Collocation of the whole equation at Lobatto's points, in the form IIIC. With s points the order
 * is 2s − 2. It is stable under any stiffness, in the matrices or in the force, and needs no mass.
 * At the nodes, ẋ = ẋ₀ + h·A·ẍ and x = x₀ + h·A·ẋ.
 */
import { Matrix } from "ml-matrix";
import { lagrange } from "../../../numerics/polynomials/lagrange.js";
import { lobattoPoints } from "../../../numerics/quadrature/lobatto.js";
import { gaussIntegral } from "../../../numerics/quadrature/panels.js";
import { BandMatrix } from "../../../numerics/sparse/band-matrix.js";
import { SparseRows } from "../../../numerics/sparse/sparse-rows.js";
import type { CheckedSystem } from "../problem.js";
import { factorStep, type State, type Stepper } from "./stepper.js";

interface Tableau {
  nodes: number[];
  /** A and A², row by row. */
  once: Float64Array;
  twice: Float64Array;
}

const tableaux: Tableau[] = [];

/** Each row integrates polynomials up to its node, and gives the first node the rule's own weight. */
function buildTableau(count: number): Tableau {
  const nodes = lobattoPoints(count - 1);
  const [first, later] = [1 / (count * (count - 1)), nodes.slice(1)];
  const weight = (to: number, j: number): number =>
    gaussIntegral(count, [0, to], (t) => lagrange(later, j, t)) - first * lagrange(later, j, 0);
  const a = new Matrix(nodes.map((to) => [first, ...later.map((_, j) => weight(to, j))]));
  const [once, twice] = [a, a.mmul(a)].map((matrix) => Float64Array.from(matrix.to1DArray()));
  return { nodes, once, twice };
}

/** The equations for ẍ at the nodes. They run by coordinate and then by node, to keep the band. */
function stepMatrix(system: CheckedSystem, { nodes, once, twice }: Tableau, h: number): BandMatrix {
  const { size: n, mass, damping, stiffness, band } = system;
  const s = nodes.length;
  const matrix = new BandMatrix(n * s, (band + 1) * s - 1, (band + 1) * s - 1);
  for (let i = 0; i < n; i++) {
    for (let j = Math.max(0, i - band); j <= Math.min(n - 1, i + band); j++) {
      const [m, c, k] = [mass.get(i, j), h * damping.get(i, j), h * h * stiffness.get(i, j)];
      for (let p = 0; p < s; p++) {
        for (let q = 0; q < s; q++) {
          const entry = (p === q ? m : 0) + c * once[p * s + q] + k * twice[p * s + q];
          matrix.add(i * s + p, j * s + q, entry);
        }
      }
    }
  }
  return matrix;
}

/** Steppers of any length with `s` nodes, which all move `now`. */
export function lobattoSteppers(
  system: CheckedSystem,
  now: State,
  s: number,
): (h: number) => Stepper {
  const { size: n, massless } = system;
  const tableau = (tableaux[s] ??= buildTableau(s));
  const { nodes, once, twice } = tableau;
  const [c, k] = [system.damping, system.stiffness].map(SparseRows.from);
  const { x, v } = now;

  return (h) => {
    const matrix = stepMatrix(system, tableau, h);
    const scales = matrix
      .rowSizes()
      .map((_, row) => Math.sqrt(Math.abs(matrix.get(row, row))) || 1);
    const factors = factorStep(matrix, scales);
    const [known, a] = [0, 1].map(() => new Float64Array(n * s));
    /** Row `node` of A or A², times the accelerations of coordinate i. */
    function integral(rows: Float64Array, node: number, i: number): number {
      let sum = 0;
      for (let q = 0; q < s; q++) sum += rows[node * s + q] * a[i * s + q];
      return sum;
    }
    return {
      nodes,
      begin(loads): void {
        for (let i = 0; i < n; i++) {
          const resisting = c.dot(i, v) + k.dot(i, x);
          const stretching = h * k.dot(i, v);
          for (let p = 0; p < s; p++)
            known[i * s + p] = loads[p * n + i] - resisting - nodes[p] * stretching;
        }
      },
      solve(forces): void {
        for (let i = 0; i < n; i++) {
          for (let p = 0; p < s; p++) a[i * s + p] = known[i * s + p] + forces[p * n + i];
        }
        factors.solve(a);
      },
      trace(path): void {
        for (let p = 0, at = 0; p < s; p++) {
          for (let i = 0; i < n; i++, at++) {
            path.x[at] = x[i] + h * (nodes[p] * v[i] + h * integral(twice, p, i));
            path.v[at] = v[i] + h * integral(once, p, i);
            path.a[at] = a[i * s + p];
          }
        }
      },
      advance(): void {
        for (let i = 0; i < n; i++) {
          x[i] += h * (v[i] + h * integral(twice, s - 1, i));
          v[i] += h * integral(once, s - 1, i);
        }
      },
      // The path starts with a jump, which takes away any motion that is too fast for the step.
      dropped(): { x: number; v: number } {
        const jump = { x: 0, v: 0 };
        for (let i = 0; i < n; i++) {
          if (massless[i]) continue;
          jump.x = Math.max(jump.x, h * h * Math.abs(integral(twice, 0, i)));
          jump.v = Math.max(jump.v, h * Math.abs(integral(once, 0, i)));
        }
        return jump;
      },
      state: () => now,
    };
  };
}
